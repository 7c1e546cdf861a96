"""Put the book's pages and rows into the wheel, so that `smcc book` works outside a clone.

pyproject.toml cannot say this, because two of the packages lie inside the pages' folders.
"""

from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

FILES = ["_*.yml", "book/*", "book/_static/*", "book/proofs/*", "notebooks/*", "data/**/*"]


class AddPages(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":  # it reads them from the clone
            return
        for pattern in FILES:
            for path in filter(Path.is_file, Path(self.root).glob(pattern)):
                place = path.relative_to(self.root).as_posix()
                build_data["force_include"][str(path)] = f"smcc_experiments/_project/{place}"
