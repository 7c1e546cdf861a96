"""A file that d847454 read rightly reads the same.

Each line of the corpus is a file, its options, and what d847454 made of it. The files are those
that the tests of d847454 read, all made up, and the same saved or typed in other ways: with other
delimiters, encodings and spellings of numbers, with titles, empty rows, and so on.
"""

import json
import lzma
from pathlib import Path

import smcc

CORPUS = Path(__file__).with_name("d847454_readings.jsonl.xz")


def reading(reader, path, options):
    found = getattr(smcc, reader)(path, **options)
    if reader == "read_features":
        return [found.index.tolist(), found.columns.tolist(), found.to_numpy().tolist()]
    arcs = found.matrix.tocoo()
    triples = zip(arcs.row.tolist(), arcs.col.tolist(), arcs.data.tolist(), strict=True)
    return [found.format, found.weighted, list(found.labels), sorted(triples)]


def test_the_corpus_reads_as_it_did(tmp_path):
    with lzma.open(CORPUS, "rt", encoding="utf-8") as lines:
        cases = [json.loads(line) for line in lines]
    assert len(cases) > 10_000
    for case in cases:
        (path := tmp_path / case["name"]).write_bytes(case["bytes"].encode("latin-1"))
        found = reading(case["reader"], path, case["options"])
        assert json.dumps(found) == json.dumps(case["reading"]), case
