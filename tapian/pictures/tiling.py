"""Cuts one scan into the files of IIIF Image level 0. The scan is streamed, so its size costs little memory."""

import shutil
from pathlib import Path
from typing import Any

from tapian.errors import TapianError
from tapian.model.pictures import TILE, Picture, Size
from tapian.pictures.problems import OTHER_FORMAT, SEVERAL_PAGES, TOO_LARGE, UNREADABLE, RefusedScanError
from tapian.translation import Message

try:
    import pyvips
except (ImportError, OSError):
    raise TapianError("tiling scans needs pyvips: pip install 'tapian[images]'") from None

MOST_PIXELS, LONGEST_SIDE = 4_000_000_000, 500_000
MOST_INTERLACED_PIXELS = 150_000_000  # such a file can only be decoded whole
QUALITY = 85

# Only these loaders ever see a file, whatever else libvips could read.
_LOADERS = {
    (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"): "tiffload",
    (b"\xff\xd8\xff",): "jpegload",
    (b"\x89PNG",): "pngload",
    (b"RIFF",): "webpload",
}

pyvips.cache_set_max(0)  # it would hold files open, and answer for a file that has changed since


def _field(image: Any, name: str, default: int) -> int:
    return int(image.get(name)) if image.get_typeof(name) else default


def _open(file: Path) -> Any:
    with file.open("rb") as stream:
        head = stream.read(4)
    if not (loader := next((name for marks, name in _LOADERS.items() if head.startswith(marks)), None)):
        raise RefusedScanError(OTHER_FORMAT.found())

    def load(**options: object) -> Any:
        return getattr(pyvips.Image, loader)(str(file), fail_on="error", **options)

    image = load(access="sequential")
    most = MOST_INTERLACED_PIXELS if _field(image, "interlaced", 0) else MOST_PIXELS
    if image.width * image.height > most or max(image.width, image.height) > LONGEST_SIDE:
        limits = Message("≤ {most:,} px, ≤ {longest_side:,} px/side", most=most, longest_side=LONGEST_SIDE)
        raise RefusedScanError(TOO_LARGE.found(f"{image.width:,} × {image.height:,}", detail=limits))
    # The later pages of a TIFF may be only a preview, or the smaller levels of a pyramid.
    pages = _field(image, "n-pages", 1)
    if any(load(page=page).width > image.width // 2 + 1 for page in range(1, pages)):
        raise RefusedScanError(SEVERAL_PAGES.found(str(pages)))
    return image if _field(image, "orientation", 1) == 1 else load(access="random").autorot()


def _for_the_screen(image: Any) -> Any:
    is_grey = image.interpretation in ("b-w", "grey16")
    if image.get_typeof("icc-profile-data") and not is_grey:
        image = image.icc_transform("srgb", embedded=True)
    image = image.colourspace("b-w" if is_grey else "srgb")
    return image.flatten(background=255) if image.hasalpha() else image


def _file(folder: Path, region: str, size: Size) -> Path:
    return folder / region / str(size) / "0" / "default.jpg"


def _write_wholes(picture: Picture, folder: Path) -> None:
    """libvips writes only tiles. Joining those of a small level spares reading the scan again."""
    factor = min(picture.wholes)
    step, tiles = TILE * factor, []
    for top in range(0, picture.height, step):
        for left in range(0, picture.width, step):
            part = Size(min(step, picture.width - left), min(step, picture.height - top))
            files = (_file(folder, region, part.reduced(factor)) for region in (f"{left},{top},{part}", "full"))
            tiles.append(pyvips.Image.jpegload(str(next(filter(Path.is_file, files)))))
    joined = pyvips.Image.arrayjoin(tiles, across=-(-picture.width // step))
    whole = joined.crop(0, 0, *picture.largest).copy_memory()
    for size in picture.wholes.values():
        if not (file := _file(folder, "full", size)).exists():
            file.parent.mkdir(parents=True)
            whole.thumbnail_image(size.width, height=size.height, size="force").jpegsave(
                str(file), Q=QUALITY, keep="none"
            )


def cut(file: Path, picture_id: str, folder: Path) -> Picture:
    """The folder appears only when it is whole. The tiles carry none of the scan's metadata."""
    unfinished = folder.parents[1] / "unfinished"
    shutil.rmtree(unfinished, ignore_errors=True)
    unfinished.mkdir(parents=True)
    try:
        image = _for_the_screen(_open(file))
        picture, tiles = Picture(picture_id, image.width, image.height), unfinished / "tiles"
        image.dzsave(str(tiles), layout="iiif3", tile_size=TILE, overlap=0, Q=QUALITY, keep="none")
        (tiles / "info.json").unlink()  # it names the site's address, so the service writes it
        _write_wholes(picture, tiles)
        shutil.rmtree(folder, ignore_errors=True)
        folder.parent.mkdir(exist_ok=True)
        tiles.rename(folder)
    except pyvips.Error as error:
        cause = (error.detail or error.message).strip().partition("\n")[0]
        raise RefusedScanError(UNREADABLE.found(detail=cause)) from None
    finally:
        shutil.rmtree(unfinished, ignore_errors=True)
    return picture
