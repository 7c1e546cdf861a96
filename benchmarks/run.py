"""Run the benchmarks and print their table: `make bench`."""

import argparse
import os
import platform
import re
import subprocess
from importlib.metadata import version
from pathlib import Path

import against_commit
import against_cpp
import against_peers
import footprint

CASES = [
    against_peers.cut,
    against_peers.facility,
    against_peers.first_answer,
    footprint.many_images,
    footprint.reading,
    footprint.engines,
    against_cpp.growth,
    against_cpp.large,
]
PACKAGES = ["numba", "numpy", "scipy", "pandas", "apricot-select", "submodlib-py"]
PAGE = Path(__file__).parents[1] / "book" / "speed.md"


def setting() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    models = re.findall(r"model name\s*: (.*)", cpuinfo.read_text() if cpuinfo.exists() else "")
    compiler = subprocess.check_output(["c++", "--version"], text=True).splitlines()[0]
    packages = ", ".join(f"{name} {version(name)}" for name in PACKAGES)
    return (
        f"Measured on {os.cpu_count()} cores of {models[0] if models else platform.processor()}, "
        f"under {platform.system()}, with Python {platform.python_version()}, {packages}, "
        f"and {compiler}."
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    mode = parser.add_mutually_exclusive_group()  # the book's table comes from one whole run
    mode.add_argument("--only", nargs="+", choices=[case.__name__ for case in CASES])
    mode.add_argument("--against", metavar="COMMIT", help="time this checkout beside a commit")
    mode.add_argument("--update-book", action="store_true", help=f"rewrite {PAGE.name}")
    options = parser.parse_args()
    cases = [case for case in CASES if not options.only or case.__name__ in options.only]
    if options.against:
        cases = [lambda: against_commit.compare(options.against)]

    lines = ["| Work | Measured | Target | |", "|---|---|---|---|"]
    print(*lines, sep="\n")
    for case in cases:
        for line in case():
            print(line, flush=True)
            lines.append(str(line))
    print(f"\n{setting()}")
    if options.update_book:
        before, _, after = PAGE.read_text().split("<!-- measured -->")
        table = "\n".join(["", "", *lines, "", setting(), "", ""])
        PAGE.write_text("<!-- measured -->".join([before, table, after]))


if __name__ == "__main__":
    main()
