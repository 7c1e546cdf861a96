"""Where the book's sources and the committed rows are: in a clone, or inside an installed wheel."""

from pathlib import Path

_IN_A_WHEEL = Path(__file__).with_name("_project")
ROOT = _IN_A_WHEEL if _IN_A_WHEEL.exists() else Path(__file__).parents[2]
COMMITTED_ROWS = ROOT / "data" / "results"
BOOK_SOURCES = ["_config.yml", "_toc.yml", "book/*", "book/_static/*", "notebooks/*", "data/*.md"]
