"""Where the book's sources and the committed rows are: in a clone, or inside an installed wheel."""

from pathlib import Path

_PACKAGE = Path(__file__).parents[1]
ROOT = _PACKAGE / "_project" if (_PACKAGE / "_project" / "_toc.yml").exists() else _PACKAGE.parent
COMMITTED_ROWS = ROOT / "data" / "results"
BOOK_SOURCES = ["_config.yml", "_toc.yml", "book/*", "book/_static/*", "notebooks/*", "data/*.md"]
