"""Run the benchmarks and print their tables: `make bench`."""

import argparse
import os
import platform
import re
import subprocess
from collections.abc import Callable, Iterable
from importlib.metadata import version
from pathlib import Path

import against_commit
import against_cpp
import against_peers
import certificates
import footprint
import in_browser
import own_code
import reading_growth
import selection
import sizes
import waiting
from measuring import Line

from smcc_experiments import shares

CASES = [
    against_peers.cut,
    against_peers.facility,
    against_peers.neighbours,
    against_peers.first_answer,
    selection.units,
    selection.steps,
    selection.cliffs,
    selection.sparse_growth,
    selection.limits,
    waiting.first_calls,
    certificates.against_first_release,
    certificates.hardest,
    footprint.many_images,
    footprint.reading,
    reading_growth.reading_growth,
    footprint.engines,
    own_code.public_gains,
    own_code.lazy_source,
    own_code.calls_of_maximize,
    against_cpp.growth,
    against_cpp.large,
    against_cpp.window,
]
PACKAGES = ["numba", "numpy", "scipy", "pandas"]
PEERS = ["apricot-select", "submodlib-py"]
PAGE = Path(__file__).parents[1] / "book" / "speed.md"


def setting(with_peers: bool) -> str:
    cpuinfo = Path("/proc/cpuinfo")
    models = re.findall(r"model name\s*: (.*)", cpuinfo.read_text() if cpuinfo.exists() else "")
    software = [f"{name} {version(name)}" for name in PACKAGES + PEERS * with_peers]
    if with_peers:
        software.append(subprocess.check_output(["c++", "--version"], text=True).splitlines()[0])
    return (
        f"Measured on {os.cpu_count()} cores of {models[0] if models else platform.processor()}, "
        f"under {platform.system()}, with Python {platform.python_version()}, "
        f"{', '.join(software[:-1])}, and {software[-1]}."
    )


def rewrite(places: dict[str, list[str]]) -> None:
    """Put each text between the two comments of the page that bear its name."""
    page = PAGE.read_text()
    for name, lines in places.items():
        before, _, after = page.split(mark := f"<!-- {name} -->")
        page = mark.join([before, "\n".join(["", "", *lines, "", ""]), after])
    PAGE.write_text(page)


def by_size() -> dict[str, list[str]]:
    places = {}
    for name, lines in sizes.tables():
        print(*lines, "", sep="\n", flush=True)
        places[name] = lines
    print(machine := setting(with_peers=False))
    return places | {"machine": [machine]}


def comparisons(cases: list[Callable[[], Iterable[Line]]], with_peers: bool = True) -> list[str]:
    """Print each result beside its target. The book gets the results alone."""
    lines = ["| Work | Result |", "|---|---|"]
    print("| Work | Measured | Target | |", "|---|---|---|---|", sep="\n")
    for case in cases:
        for line in case():
            print(line, flush=True)
            lines.append(f"| {line.work} | {line.measured} |")
    print("", machine := setting(with_peers), sep="\n")
    return [*lines, "", machine]


def every_certificate(update_book: bool) -> None:
    print(*certificates.published(), "", sep="\n")
    measured = list(certificates.every_share())
    if update_book and len(measured) < len(list(shares.problems())):
        raise SystemExit("--update-book needs every dataset: see `smcc fetch`")
    if update_book:
        shares.write(measured)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--sizes", action="store_true", help="time and memory by size of problem")
    mode.add_argument("--browser", action="store_true", help="how soon a built page answers")
    mode.add_argument("--make", choices=waiting.TARGETS, help="time the book, or the tests too")
    mode.add_argument("--certificates", action="store_true", help="on every dataset and k")
    mode.add_argument("--only", nargs="+", choices=[case.__name__ for case in CASES])
    mode.add_argument("--against", metavar="COMMIT", help="time this checkout beside a commit")
    parser.add_argument("--update-book", action="store_true", help=f"rewrite {PAGE.name}")
    options = parser.parse_args()
    if options.update_book and (options.only or options.against):
        parser.error("--update-book needs a whole run: leave out --only and --against")
    cases = [case for case in CASES if not options.only or case.__name__ in options.only]
    if options.against:
        cases = [lambda: against_commit.compare(options.against)]

    if options.certificates:
        return every_certificate(options.update_book)
    if options.browser:
        places = {"browser": [*in_browser.table(), setting(with_peers=False).split(",")[0] + "."]}
        print(*places["browser"], sep="\n")
    elif options.make:
        places = {"make": comparisons([lambda: waiting.make(options.make)], False)[:-2]}
    else:
        places = by_size() if options.sizes else {"comparisons": comparisons(cases)}
    if options.update_book:
        rewrite(places)


if __name__ == "__main__":
    main()
