"""Read a folder of images as arrays of one size."""

import warnings
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from smcc.io.text.problems import counted, printable, quoted

COMMON_SIZE = (32, 32)  # that of CIFAR-10, on which the paper measures
MOST_PIXELS_KEPT = 64 * 64
# Only these decoders run, whatever a file's name: that of EPS would start another program.
_FORMATS = ("BMP", "GIF", "JPEG", "PNG", "PPM", "TIFF", "WEBP")
_SUFFIXES = (".bmp", ".gif", ".jpeg", ".jpg", ".pgm", ".png", ".ppm", ".tif", ".tiff", ".webp")


def folder_features(folder: Path, notes: list[str]) -> tuple[NDArray[np.uint8], list[str]]:
    """Return the RGB pixels and the names of the images in the folder and below, by name."""
    files = sorted(path.relative_to(folder) for path in folder.rglob("*") if path.is_file())
    visible = [file.as_posix() for file in files if not any(p[0] == "." for p in file.parts)]
    names = [name for name in visible if name.lower().endswith(_SUFFIXES)]
    if not names:
        raise ValueError(f"the folder holds no images ({', '.join(_SUFFIXES)})")
    if others := [name for name in visible if not name.lower().endswith(_SUFFIXES)]:
        notes.append(f"skipped {counted(len(others), 'other file')}, such as {quoted(others[0])}")

    images, shrunk = zip(*(_small_image(folder, name) for name in names), strict=True)
    if any(shrunk) or len({image.size for image in images}) > 1:
        images = tuple(image.resize(COMMON_SIZE) for image in images)
        notes.append("resized every image to {} x {} pixels".format(*COMMON_SIZE))
    return np.stack([np.asarray(image) for image in images]), names


def _small_image(folder: Path, name: str) -> tuple[Any, bool]:
    """Return the image upright and in RGB, and whether it had to be shrunk."""
    from PIL import Image, ImageOps

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error", Image.DecompressionBombWarning)
            with Image.open(folder / name, formats=_FORMATS) as stored:
                large = stored.width * stored.height > MOST_PIXELS_KEPT
                if large:
                    stored.draft("RGB", (128, 128))  # a JPEG decodes far faster at a small scale
                image = ImageOps.exif_transpose(stored)
    except (Image.DecompressionBombWarning, Image.DecompressionBombError):
        limit = f"{Image.MAX_IMAGE_PIXELS:,} pixels"
        raise ValueError(f"the image {quoted(name)} is past the limit of {limit}") from None
    except (OSError, SyntaxError, ValueError) as error:
        raise ValueError(f"the image {quoted(name)} is damaged: {printable(str(error))}") from None
    if image.mode == "F":
        raise ValueError(f"the image {quoted(name)} has pixels of no fixed range: save it as PNG")
    if image.mode.startswith("I"):  # converting would clip 16 bits, not scale them
        image = Image.fromarray((np.asarray(image).clip(0, 65535) >> 8).astype(np.uint8))
    if image.has_transparency_data:
        image = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA"))
    image = image.convert("RGB")
    return (image.resize(COMMON_SIZE) if large else image), large
