"""Reads the register's files: a table for each entry, under its slug. See docs/reference/register-rules.md."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, TypeVar

from tapian import definitions
from tapian.checking import checked
from tapian.errors import TapianError

FOLDER = "vocab/register"
_SLUG = re.compile("[a-z0-9]+(-[a-z0-9]+)*")


@dataclass(frozen=True, slots=True, kw_only=True)
class WrittenEntry:
    aliases: tuple[str, ...] = ()
    matches: tuple[str, ...] = ()  # URIs of the same thing elsewhere
    witnesses: tuple[str, ...] = ()
    note_en: str = ""
    note_zh: str = ""


@dataclass(frozen=True, slots=True, kw_only=True)
class WrittenStone(WrittenEntry):
    title: str
    kind: Literal["stone", "text", "group"] = "stone"
    shared_titles: tuple[str, ...] = ()
    type: str = ""
    date: str = ""
    other_years: tuple[int, ...] = ()
    script: str = ""
    makers: str = ""
    origin: str = ""
    keeper: str = ""
    faces: tuple[str, ...] = ()
    carved_with: str = ""  # the slug of the main inscription of the same stone
    lost: bool = False
    national_list: tuple[int, ...] = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class WrittenPerson(WrittenEntry):
    name: str
    dynasties: tuple[str, ...]
    born: int | None = None
    died: int | None = None
    courtesy_names: tuple[str, ...] = ()  # 字
    art_names: tuple[str, ...] = ()  # 號
    temple_name: str = ""
    romanised: tuple[str, ...] = ()
    unmistakable: bool = False


W = TypeVar("W", bound=WrittenEntry)


def _tables(folder: str) -> Iterator[tuple[Path, str, dict[str, Any]]]:
    """The built-in entries, and then the site's. A file of the site hides none of ours, so no entry's URI is lost."""
    for root in reversed(definitions.roots()):
        for file in sorted((root / FOLDER / folder).glob("*.toml")):
            for slug, table in definitions.read_toml(file).items():
                if not _SLUG.fullmatch(slug) or not isinstance(table, dict):
                    raise TapianError(
                        "{file}: {slug!r} must head an entry in small letters and hyphens: [cao-quan-bei]",
                        file=file,
                        slug=slug,
                    )
                yield file, slug, table


def read_entries(folder: str, kind: type[W]) -> Iterator[tuple[str, W, Path]]:
    """Each entry with its slug and its file. A site's table with one of our slugs changes only the keys that it has."""
    found: dict[str, tuple[dict[str, Any], Path]] = {}
    for file, slug, table in _tables(folder):
        found[slug] = (found[slug][0] if slug in found else {}) | table, file
    for slug, (table, file) in found.items():
        if definitions.is_local(file):
            yield slug, checked(kind, table, f"{file}: [{slug}] "), file
        else:  # the tests check these, which spares every command the time
            values: dict[str, Any] = {key: tuple(one) if type(one) is list else one for key, one in table.items()}
            yield slug, kind(**values), file
