"""The datasets of the experiments, by name. Files are read from the folder that SMCC_DATA names."""

import hashlib
import os
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse

from smcc.io.graph_files import read_graph
from smcc_experiments import synthetic


def data_folder() -> Path:
    return Path(os.environ.get("SMCC_DATA") or "~/.cache/smcc").expanduser()


@dataclass(frozen=True)
class Dataset:
    """Data that is made on the spot. `hash` is the `fingerprint` of what `make` returns."""

    name: str
    title: str
    n: int
    hash: str
    make: Callable[..., Any]

    @property
    def stamp(self) -> str:
        """What a row says of the data."""
        return self.hash[:16]

    def present(self) -> bool:
        return True

    def require_intact(self) -> None:
        """Raise if the data is not what its rows were measured on. `load` checks made data."""

    def load(self) -> Any:
        data = self.make()
        if fingerprint(data) != self.hash:
            raise ValueError(
                f"the dataset {self.name} has the hash {fingerprint(data)} here, not {self.hash}: "
                "install the versions of NumPy and networkx that requirements.txt pins"
            )
        return data


@dataclass(frozen=True)
class Published(Dataset):
    """A third party's file, which the project does not carry. `hash` is its SHA-256."""

    file: str
    url: str
    archive_hash: str | None = None  # where the URL leads to an archive that holds the file

    @property
    def path(self) -> Path:
        return data_folder() / self.file

    def present(self) -> bool:
        return self.path.is_file()

    def load(self) -> Any:
        self.require_intact()
        return self.make(self.path)

    def require_intact(self) -> None:
        remedy = f"run `smcc fetch {self.name}`"
        if not self.present():
            raise FileNotFoundError(f"{self.path} is missing: {remedy}, or set SMCC_DATA")
        with self.path.open("rb") as file:
            found = hashlib.file_digest(file, "sha256").hexdigest()
        if found != self.hash:
            raise ValueError(
                f"{self.path} is damaged or another version, as its SHA-256 is not {self.hash}: "
                f"move it away and {remedy}"
            )


def fingerprint(matrix: sparse.csr_array) -> str:
    digest = hashlib.sha256()
    for array, kind in (matrix.indptr, "<i8"), (matrix.indices, "<i4"), (matrix.data, "<f8"):
        digest.update(np.ascontiguousarray(array, dtype=kind).data)
    return digest.hexdigest()[:16]


def _read_snap(path: Path) -> sparse.csr_array:
    return read_graph(path).matrix


def _read_cifar(path: Path) -> Any:
    """Return the first 500 images. A record is a label byte and then 3,072 pixel bytes."""
    return np.fromfile(path, np.uint8, count=500 * 3073).reshape(500, 3073)[:, 1:]


def _snap(name: str, n: int, file: str) -> Published:
    url = f"https://snap.stanford.edu/data/{file}"
    return Published(name, name, n, _SHA256[name], _read_snap, file, url)


_SHA256 = {
    "fb": "125e84db872eeba443d270c70315c256b0af43a502fcfe51f50621166ad035d7",
    "slashdot": "19032d99359c28501c14d3cd5658cb8b996e1f411e3bc5f06dc3ba3509b3e9a8",
    "pokec": "1a23e0ec8a4e497752125f6b3f01696fea7fcdb696fa61d1e822faf4d0d69b14",
}
_SCALING_HASHES = {
    1_000: "18dcbbfc20a4c2fc",
    3_000: "5ad8026a28d84ba5",
    10_000: "94532c7c347f9bd6",
    30_000: "537e769adbe3bd69",
    100_000: "1458a9e4417730cf",
    300_000: "eead9b260dc92685",
    1_000_000: "2390ca313223d715",
}
SCALING = [
    Dataset(f"synthetic-{n}", "synthetic", n, digest, partial(synthetic.heavy_tailed, n, 5 * n))
    for n, digest in _SCALING_HASHES.items()
]
_NAMED = [
    Dataset("er", "er (synthetic)", 5000, "c7aab4eb1b2b6f0c", synthetic.erdos_renyi),
    Dataset("ba", "ba (synthetic)", 5000, "c4c2386fc1bb19ab", synthetic.barabasi_albert),
    _snap("fb", 4039, "facebook_combined.txt.gz"),
    _snap("slashdot", 77_360, "soc-Slashdot0811.txt.gz"),
    _snap("pokec", 1_632_803, "soc-pokec-relationships.txt.gz"),
    Dataset("stand-in", "synthetic stand-in", 1_632_803, "c6db7526c75bde01", synthetic.like_pokec),
    Published(
        "cifar10",
        "CIFAR-10",
        500,
        "cee916563c9f80d84e3cc88e17fdc0941787f1244f00a67874d45b261883ada5",
        _read_cifar,
        "data_batch_1.bin",
        "https://www.cs.toronto.edu/~kriz/cifar-10-binary.tar.gz",
        "md5:c32a1d4ab5d03f1284b67883e8d87530",
    ),
]
DATASETS = {dataset.name: dataset for dataset in _NAMED + SCALING}
