"""Finds the files that define the system: ontology/, vocab/, shapes/, mapping/ and service/.

A site may overlay any of them with a file of the same name under its own folder, or add new ones beside them.
"""

import functools
import hashlib
import inspect
import re
import tomllib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import Any, NamedTuple, ParamSpec, TypeVar, cast

from tapian.errors import TapianError
from tapian.translation import Message

FOLDERS = ("ontology", "vocab", "shapes", "mapping", "service")

_PACKAGE = Path(__file__).parent
_IN_WHEEL = _PACKAGE / "_definitions"
BUILT_IN = _IN_WHEEL if _IN_WHEEL.is_dir() else _PACKAGE.parent

P = ParamSpec("P")
T = TypeVar("T")


class Overlay(NamedTuple):
    """A site's own definition files. The stamp changes when one of them does, and so retires cached readings."""

    folder: Path
    stamp: int

    def __hash__(self) -> int:
        return self.stamp


_overlay: ContextVar[Overlay | None] = ContextVar("overlay", default=None)
_tables: list[Callable[[], object]] = []


def overlay_files(folder: Path) -> list[Path]:
    return [file for name in FOLDERS for file in sorted((folder / name).rglob("*")) if file.is_file()]


def overlay_in(folder: Path) -> Overlay | None:
    """The overlay that a site's folder holds now, if any."""
    found = [(file, file.stat()) for file in overlay_files(folder)]
    stamp = hash(tuple((status.st_ino, status.st_mtime_ns, status.st_size) for _, status in found))
    return Overlay(folder.resolve(), stamp) if found else None


@contextmanager
def using(overlay: Overlay | None) -> Iterator[None]:
    """Within the block, every definition is read through this overlay."""
    token = _overlay.set(overlay)
    try:
        yield
    finally:
        _overlay.reset(token)


def roots() -> list[Path]:
    """The folders that hold definitions, the one that wins first."""
    overlay = _overlay.get()
    return [overlay.folder, BUILT_IN] if overlay else [BUILT_IN]


def path(name: str) -> Path:
    """The file of this name, such as ``vocab/script.ttl``."""
    return next((root / name for root in roots() if (root / name).is_file()), BUILT_IN / name)


def files(pattern: str) -> list[Path]:
    """The files that match a glob such as ``vocab/*.ttl``, in order of name."""
    found = {file.relative_to(root): file for root in reversed(roots()) for file in root.glob(pattern)}
    return [found[name] for name in sorted(found) if found[name].is_file()]


def is_local(file: Path) -> bool:
    """Whether a definition file is a site's own."""
    return not any(file.is_relative_to(BUILT_IN / folder) for folder in FOLDERS)


class _Table(dict[str, Any]):
    """A site's copy of a file may be older than ours. A key that it lacks is taken from the built-in file."""

    file: Path

    def __missing__(self, key: str) -> Any:
        overlay = _overlay.get()
        if overlay and self.file.is_relative_to(overlay.folder):
            built_in = BUILT_IN / self.file.relative_to(overlay.folder)
            if built_in.is_file():
                return self.setdefault(key, read_toml(built_in)[key])
        raise TapianError("{file}: lacks `{key}`", file=self.file, key=key)


def read_text(file: Path) -> str:
    try:
        return file.read_text(encoding="utf-8-sig")
    except UnicodeDecodeError as error:
        line = error.object[: error.start].count(b"\n") + 1
        raise TapianError("{file}: not UTF-8; save it again as UTF-8 (at line {line})", file=file, line=line) from None


def read_toml(file: Path) -> dict[str, Any]:
    text = read_text(file)
    try:
        table = _Table(tomllib.loads(text))
    except tomllib.TOMLDecodeError as error:
        lines = text.split("\n")
        number = int(place[1]) if (place := re.search(r"at line (\d+)", str(error))) else len(text.rstrip().split("\n"))
        advice = (
            Message('; write straight quotes (") around a text') if re.search("[“”‘’＂]", lines[number - 1]) else ""
        )
        raise TapianError(
            "{file}: {toml_error}{advice}",
            file=file,
            toml_error=str(error).replace("end of document", f"line {number}"),
            advice=advice,
        ) from None
    table.file = file
    return table


def read_layers(name: str) -> list[dict[str, Any]]:
    """The built-in TOML file of this name and then the site's copy, which may be older or hold only its changes."""
    return [read_toml(root / name) for root in reversed(roots()) if (root / name).is_file()]


def merged_table(name: str, table: str) -> dict[str, Any]:
    return {key: value for layer in read_layers(name) for key, value in layer.get(table, {}).items()}


def cached(function: Callable[P, T]) -> Callable[P, T]:
    """Remember recent results of a function whose answer depends on the definitions, apart for each overlay."""

    @functools.lru_cache(maxsize=8192)
    def cached_call(_: Overlay | None, /, *args: Any, **kwargs: Any) -> T:
        return function(*args, **kwargs)

    @functools.wraps(function)
    def wrapper(*args: Any, **kwargs: Any) -> T:
        return cached_call(_overlay.get(), *args, **kwargs)

    @functools.wraps(function)
    def table() -> T:
        return cached_call(_overlay.get())

    if inspect.signature(function).parameters:
        return cast(Callable[P, T], wrapper)
    # The tables that take no argument are asked for hundreds of times a record.
    _tables.append(table)
    return cast(Callable[P, T], table)


def load_tables() -> None:
    """Build now every table that this program might ask for later, so that a fault in one shows now."""
    for table in _tables:
        table()


@cached
def fingerprint(*patterns: str) -> str:
    """A digest of the contents of the files that match."""
    digest = hashlib.sha256()
    for pattern in patterns:
        for file in files(pattern):
            digest.update(hashlib.sha256(file.name.encode() + file.read_bytes()).digest())
    return digest.hexdigest()
