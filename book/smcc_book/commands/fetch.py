"""`smcc fetch NAME`. This is the only module that uses the network."""

import argparse
import shutil
import sys
import tarfile
import tempfile
from pathlib import Path

import pooch
import requests

from smcc_experiments.datasets import DATASETS, Published

PUBLISHED = {name: data for name, data in DATASETS.items() if isinstance(data, Published)}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("names", nargs="+", choices=PUBLISHED, help="the datasets to download")
    parser.epilog = "Files go to the folder that SMCC_DATA names, or else to ~/.cache/smcc."


def run(options: argparse.Namespace) -> None:
    for name in options.names:
        dataset = PUBLISHED[name]
        outcome = "already at" if dataset.present() else "downloaded to"
        if not dataset.present():
            _fetch(dataset)
        dataset.require_intact()
        print(f"{name}: {outcome} {dataset.path}, and its hash is right")


def _fetch(dataset: Published) -> None:
    """Put the file in the data folder, but only once it is checked."""
    dataset.path.parent.mkdir(parents=True, exist_ok=True)
    pooch.get_logger().setLevel("WARNING")
    with tempfile.TemporaryDirectory(dir=dataset.path.parent, prefix=".download-") as folder:
        download = _download(dataset.url, dataset.archive_hash or dataset.hash, Path(folder))
        if dataset.archive_hash:
            download = _extract(download, dataset)
        (plain := Path(folder, ".mode")).touch()  # a temporary file is private, whatever the umask
        shutil.copymode(plain, download)
        download.replace(dataset.path)


def _download(url: str, known_hash: str, folder: Path) -> Path:
    downloader = pooch.HTTPDownloader(progressbar=sys.stderr.isatty(), chunk_size=2**16)
    try:
        return Path(pooch.retrieve(url, known_hash, "download", folder, downloader=downloader))
    except requests.HTTPError as error:
        raise OSError(f"could not download {url}: {error}") from error
    except requests.RequestException as error:
        cause = f"failed or was cut off ({type(error).__name__})"
        raise OSError(f"the download of {url} {cause}: try again") from error
    except ValueError as error:
        raise ValueError(f"{url} arrived with the wrong hash and was discarded") from error


def _extract(archive: Path, dataset: Published) -> Path:
    target = archive.with_name(dataset.file)
    with tarfile.open(archive) as tar, target.open("wb") as copy:
        for member in tar:
            if Path(member.name).name == dataset.file and (source := tar.extractfile(member)):
                shutil.copyfileobj(source, copy)
                break
    if pooch.file_hash(target) != dataset.hash:
        raise ValueError(f"{dataset.url} does not hold the expected {dataset.file}")
    return target
