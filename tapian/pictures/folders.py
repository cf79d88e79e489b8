"""Finds the files in a folder that are meant as scans."""

import os
from collections.abc import Callable, Iterator
from pathlib import Path

# Those of the second line cannot be read. They are listed so that they are refused, and not passed over in silence.
_SUFFIXES = {
    *(".tif", ".tiff", ".ptif", ".jpg", ".jpeg", ".jpe", ".jfif", ".png", ".webp"),
    *(".jp2", ".j2k", ".jpx", ".jxl", ".pdf", ".djvu", ".bmp", ".gif", ".heic", ".avif", ".psd", ".psb", ".dng"),
    *(".cr2", ".cr3", ".nef", ".arw"),
}


def scans_in(folder: Path, own: Path, on_error: Callable[[OSError], None]) -> Iterator[Path]:
    """Without hidden files, and without `own`, where the site keeps its tiles. Links are followed, once."""
    seen = {own.resolve()}
    for parent, folders, files in os.walk(folder, onerror=on_error, followlinks=True):
        if (real := Path(parent).resolve()) in seen:
            folders.clear()
            continue
        seen.add(real)
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        found = (Path(parent, name) for name in sorted(files) if not name.startswith("."))
        yield from (file for file in found if file.suffix.lower() in _SUFFIXES)
