"""Profiles: what one source does its own way, in a few lines of TOML."""

import tomllib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from tapian import definitions
from tapian.checking import unknown
from tapian.chinese.folding import match_key
from tapian.describe.crosswalk import LANGUAGE_TAG
from tapian.describe.entries import COMPANIONS, IDENTIFIER, IGNORE, known_elements
from tapian.describe.headers import Column, column_of
from tapian.errors import TapianError, system_cause
from tapian.translation import Message

_KEYS = ("description", "han_language", "layout_191", "date_260", "ignore", "columns", "constants")


@dataclass(frozen=True)
class Profile:
    """Two profiles are equal when their TOML is."""

    text: str = ""
    columns: dict[str, Column] = field(default_factory=dict, compare=False)  # by the match key of a header or field
    constants: tuple[tuple[str, str], ...] = field(default=(), compare=False)  # element and text
    han_language: str = field(default="", compare=False)
    layout_191: int | None = field(default=None, compare=False)
    date_260: str = field(default="", compare=False)  # what 260 $c and 264 $c date: stone or rubbing

    def column(self, header: str) -> Column | None:
        """What this profile makes of a header, or of a MARC field such as ``998 $a``."""
        return self.columns.get(_key(header)) if self.columns else None


NO_PROFILE = Profile()


def _key(header: str) -> str:
    return match_key(header) or header


def _column(name: str, origin: str) -> Column:
    found = Column(name) if name in known_elements() or name in COMPANIONS else column_of(name)
    if found is None:
        raise TapianError("{origin}: {cause}", origin=origin, cause=unknown(Message("element"), name, known_elements()))
    return found


def _texts(content: dict[str, Any], key: str, origin: str) -> dict[str, str]:
    table = content.get(key, {})
    if not isinstance(table, dict) or not all(isinstance(value, str) for value in table.values()):
        raise TapianError('{origin}: [{key}] must be a table of lines such as "name" = "text"', origin=origin, key=key)
    return table


def parse_profile(text: str, origin: str) -> Profile:
    try:
        content = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise TapianError("{origin}: {error}", origin=origin, error=error) from None
    if stray := [key for key in content if key not in _KEYS]:
        raise TapianError("{origin}: {cause}", origin=origin, cause=unknown(Message("key"), stray[0], _KEYS))
    ignored, language, layout = content.get("ignore", []), content.get("han_language", ""), content.get("layout_191")
    if not isinstance(ignored, list) or not all(isinstance(header, str) for header in ignored):
        raise TapianError("{origin}: ignore must be a list of headers", origin=origin)
    if not isinstance(language, str) or (language and not LANGUAGE_TAG.fullmatch(language.lower())):
        raise TapianError("{origin}: han_language must be a language tag such as zh-hant or ja", origin=origin)
    if layout not in (None, 7, 12):
        raise TapianError("{origin}: layout_191 must be 7 or 12", origin=origin)
    if content.get("date_260") not in (None, "stone", "rubbing"):
        raise TapianError('{origin}: date_260 must be "stone" or "rubbing"', origin=origin)
    names = _texts(content, "columns", origin) | dict.fromkeys(ignored, IGNORE)
    columns = {_key(header): _column(name, origin) for header, name in names.items()}
    constants = [(_column(name, origin).element, value) for name, value in _texts(content, "constants", origin).items()]
    if barred := [element for element, _ in constants if element in COMPANIONS or element == IDENTIFIER]:
        raise TapianError("{origin}: {barred} cannot be a constant", origin=origin, barred=barred[0])
    return Profile(text, columns, tuple(constants), language.lower(), layout, content.get("date_260", ""))


def load_profile(name_or_file: str) -> Profile:
    """The profile in this file, or the one of this name under mapping/profiles/."""
    named = {file.stem: file for file in definitions.files("mapping/profiles/*.toml")}
    file = Path(name_or_file)
    try:
        if not file.is_file() and name_or_file in named:
            file = named[name_or_file]
        return parse_profile(file.read_text(encoding="utf-8-sig"), str(file))
    except FileNotFoundError:
        raise TapianError(
            "{name_or_file}: no such file or profile; the profiles are {names}",
            name_or_file=name_or_file,
            names=", ".join(named),
        ) from None
    except UnicodeDecodeError:
        raise TapianError("{file}: not UTF-8; save it again as UTF-8", file=file) from None
    except OSError as error:
        raise TapianError("{file}: {cause}", file=file, cause=system_cause(error)) from None
