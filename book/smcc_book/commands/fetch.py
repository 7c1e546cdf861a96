"""`smcc fetch NAME`."""

import argparse

from smcc_experiments.datasets import DATASETS, Published
from smcc_experiments.fetch import fetch

PUBLISHED = {name: data for name, data in DATASETS.items() if isinstance(data, Published)}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("names", nargs="+", choices=PUBLISHED, help="the datasets to download")
    parser.epilog = "Files go to the folder that SMCC_DATA names, or else to ~/.cache/smcc."


def run(options: argparse.Namespace) -> None:
    for name in options.names:
        outcome = "downloaded to" if fetch(PUBLISHED[name]) else "already at"
        print(f"{name}: {outcome} {PUBLISHED[name].path}, and its hash is right")
