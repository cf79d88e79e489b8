"""Refuses, before any work is done, to write over a file that is not Tapian's to replace."""

import os
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple

from tapian import definitions
from tapian.errors import TapianError, system_cause
from tapian.release.pictures import IMAGES
from tapian.site.files import CATALOGUE, RELEASES, SETTINGS
from tapian.translation import Message

_JOURNALS = tuple(f"{CATALOGUE}-{suffix}" for suffix in ("journal", "wal", "shm"))
_OWN = (SETTINGS, CATALOGUE, *_JOURNALS, RELEASES, "authorities", IMAGES, *definitions.FOLDERS)
_DUMPS = "dumps"  # its numbered folders are served, with their checksums


class OutputKind(NamedTuple):
    name: str
    recognises: Callable[[Path], bool]


def check_target(file: Path, kind: OutputKind, inputs: Iterable[Path] = (), site: Path | None = None) -> None:
    """Allow a new file, an empty one, a pipe, a device, or an earlier output of this kind."""
    refusal = Message("{file}: cannot write the {name}", file=file, name=kind.name)
    try:
        check_not_of_a_site(file, site)
        if file.is_dir():
            raise TapianError("{refusal}, for this is a folder", refusal=refusal)
        if file.exists() and not file.is_file():
            return
        folder = real_path(file).parent if file.is_symlink() else file.parent
        if not folder.is_dir():
            raise TapianError("{refusal}, for there is no folder {folder}", refusal=refusal, folder=folder)
        if not os.access(folder, os.W_OK):
            raise TapianError("{refusal}, for the folder {folder} is read-only", refusal=refusal, folder=folder)
        if file.exists():
            if any(source.exists() and source.samefile(file) for source in inputs):
                raise TapianError(
                    "{file}: the {name} would overwrite a file that is being read", file=file, name=kind.name
                )
            if file.stat().st_size and not kind.recognises(file):
                raise TapianError(
                    "{file}: exists, and is not a {name} that Tapian wrote; name another file",
                    file=file,
                    name=kind.name,
                )
            file.open("ab").close()  # fails on Windows while Excel has the file open
    except OSError as error:
        raise TapianError("{refusal}: {cause}", refusal=refusal, cause=system_cause(error)) from None


def real_path(file: Path) -> Path:
    return Path(os.path.realpath(file))  # Path.resolve fails on a loop of links


def check_not_of_a_site(file: Path, site: Path | None = None) -> None:
    """Refuse a path that any site keeps for itself, whether or not it exists yet.

    A site's own folder may be a link to another disk, so the path counts both as it is written and where it leads.
    """
    real, written = real_path(file), Path(os.path.normpath(file.absolute()))
    for folder in dict.fromkeys([*real.parents, *written.parents, *([site] if site else [])]):
        if not any(os.path.lexists(folder / name) for name in (SETTINGS, CATALOGUE)):
            continue
        inside = real.relative_to(folder).as_posix().lower() if real.is_relative_to(folder) else ""
        first, _, rest = inside.partition("/")  # in lower case, since many disks ignore case
        is_dump = first == _DUMPS and "/" in rest
        if is_dump or first in _OWN or any(real.is_relative_to(real_path(folder / name)) for name in _OWN):
            raise TapianError(
                "{file}: belongs to the site in {folder}, and is never written over; name another file",
                file=file,
                folder=folder,
            )
