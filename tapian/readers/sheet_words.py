"""The tell-tale words of mapping/sheets.toml, and what a caption or a sheet's name is made of."""

import re
from typing import NamedTuple

from tapian import definitions
from tapian.chinese.dynasties import whole_dynasty_name
from tapian.chinese.folding import fold
from tapian.errors import TapianError

_FILE = "mapping/sheets.toml"
_TELLING_LENGTH = 200  # of a longer cell only the beginning is looked at
_LONGEST_CAPTION = 40
_LONGEST_DYNASTY = 8
_LONGEST_DITTO = 8
_ASIDE = re.compile(r"\([^()]*\d[^()]*\)$|:$")  # 唐（618-907）, 墓誌（12種）


class Caption(NamedTuple):
    dynasty: str  # as written
    marked: bool  # by a number, an ending or a count, or by being a dynasty alone; 唐墓誌 could be a title


@definitions.cached
def _patterns() -> dict[str, re.Pattern[str]]:
    patterns = {}
    for layer in definitions.read_layers(_FILE):
        for name, choices in layer.items():
            if not isinstance(choices, list) or not all(isinstance(choice, str) for choice in choices):
                raise TapianError("{file}: {name} must be a list of patterns", file=definitions.path(_FILE), name=name)
            try:
                patterns[name] = re.compile(f"(?:{'|'.join(choices) or '(?!)'})")
            except re.error as error:
                raise TapianError(
                    "{file}: {name}: {error}", file=definitions.path(_FILE), name=name, error=error
                ) from None
    return patterns


@definitions.cached
def _any_of(signs: tuple[str, ...]) -> re.Pattern[str]:
    return re.compile("|".join(_patterns()[sign].pattern for sign in signs))


def _squeezed(text: str) -> str:
    return "".join(fold(text[:_TELLING_LENGTH]).split())


def says(text: str, *signs: str) -> bool:
    """Whether the whole of a text is what one of these lists describes."""
    return _any_of(signs).fullmatch(_squeezed(text)) is not None


@definitions.cached
def after_ditto(text: str) -> str | None:
    """What follows the ditto mark with which a cell begins, or None if it begins with none."""
    if len(text) <= _LONGEST_DITTO and says(text, "ditto"):
        return ""
    opening = _patterns()["ditto_opening"].match(fold(text[:_LONGEST_DITTO]))
    return text[opening.end() :] if opening else None


def caption(text: str) -> Caption | None:
    """The caption that a text is, if it names no more than a dynasty and a kind of stone."""
    if len(text) > _LONGEST_CAPTION:
        return None
    written = "".join(text.split()).strip("【】[]")
    whole = fold(written)
    number = _patterns()["caption_number"].match(whole)
    start = number.end() if number else 0
    rest = re.sub(_patterns()["caption_ending"].pattern + "$", "", _ASIDE.sub("", whole[start:]))
    marked = rest != whole
    for cut in range(min(len(rest), _LONGEST_DYNASTY), 0, -1):
        if not says(rest, "kind") and whole_dynasty_name(rest[:cut]) and (cut == len(rest) or says(rest[cut:], "kind")):
            return Caption(written[start : start + cut], marked or cut == len(rest))
    if says(rest, "kind") or (number and not says(rest, "stone_title")) or says(whole[-2:], "caption_ending"):
        return Caption("", marked)
    return None


def is_stone_title(text: str) -> bool:
    """Whether a text seems to name one stone, and not a kind of them."""
    return says(text, "stone_title") and caption(text) is None
