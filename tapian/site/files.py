"""The files of a site's folder, and the copies of them that let catalogue.sqlite alone restore it."""

import sqlite3
from contextlib import closing
from pathlib import Path, PurePosixPath

from tapian import definitions
from tapian.errors import TapianError
from tapian.release.reading import current_folder
from tapian.storage.history import History
from tapian.storage.schema import connect
from tapian.translation import Message

SETTINGS, CATALOGUE, RELEASES = "tapian.toml", "catalogue.sqlite", "releases"


def has_catalogue(folder: Path) -> bool:
    return (folder / CATALOGUE).is_file() and (folder / CATALOGUE).stat().st_size > 0


def open_catalogue(folder: Path) -> sqlite3.Connection:
    # An empty catalogue made here would take the place of everything that is published.
    if not has_catalogue(folder) and current_folder(folder / RELEASES):
        fault = (
            Message("an empty {file}", file=CATALOGUE)
            if (folder / CATALOGUE).exists()
            else Message("no {file}", file=CATALOGUE)
        )
        raise TapianError(
            "{folder}: holds releases but {fault}, so it can only be served; restore that file",
            folder=folder,
            fault=fault,
        )
    return connect(folder / CATALOGUE)


def site_files(folder: Path) -> dict[str, bytes]:
    overlay = [file for name in definitions.FOLDERS for file in (folder / name).rglob("*") if file.is_file()]
    return {file.relative_to(folder).as_posix(): file.read_bytes() for file in [folder / SETTINGS, *overlay]}


def restore_site_files(folder: Path) -> None:
    """Write out the settings and the overlay that a catalogue holds, leaving alone any file that is there."""
    with closing(connect(folder / CATALOGUE)) as db:
        for name, content in History(db).site_files().items():
            parts = PurePosixPath(name).parts
            ours = name == SETTINGS or (parts[0] in definitions.FOLDERS and ".." not in parts and "\\" not in name)
            if ours and not (folder / name).exists():
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                (folder / name).write_bytes(content)
