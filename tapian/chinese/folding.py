"""Folding of simplified, traditional and variant characters, for matching only: folded text is never shown."""

import re
import unicodedata
from array import array
from collections.abc import Iterator
from pathlib import Path

from tapian import definitions
from tapian.chinese.characters import DESCRIBING_RANGES
from tapian.errors import TapianError

_CASED = (range(0x41, 0x530), range(0x1E00, 0x2000))  # Latin, Greek and Cyrillic
# Only where Unicode's compatibility form is the same sign: elsewhere it would turn ① and ² into digits.
_COMPATIBLE = (
    range(0xA0, 0xA1),  # spaces
    range(0x2000, 0x200B),
    range(0x202F, 0x2030),
    range(0x3000, 0x3001),
    range(0x2E80, 0x2FD6),  # radicals
    range(0x3038, 0x303B),  # 〸 〹 〺
    range(0xF900, 0xFB00),  # compatibility ideographs
    range(0x2F800, 0x2FA1E),
    range(0xFE10, 0xFE6C),  # vertical and small punctuation
    range(0xFF00, 0xFFEF),  # full and half width
)
_NOT_IN_KEY = re.compile(rf"[^\w□{DESCRIBING_RANGES}\ue000-\uf8ff\U000f0000-\U0010fffd]|_")


def fold(text: str) -> str:
    """One character for each of the text's, so that a match in the folded text has the same place in the original."""
    return text.translate(_table())


def match_key(text: str) -> str:
    """The folded letters and digits of a name, without spaces, punctuation or variation selectors.

    □ and private-use characters stay, since each stands for a character: 張□之 is not 張之. So do the signs
    that describe a character: ⿰山卯 is not ⿱山卯.
    """
    folded = fold(unicodedata.normalize("NFC", text))
    return folded if folded.isalnum() else _NOT_IN_KEY.sub("", folded)


def forms_of(folded: str) -> str:
    """A folded character, and after it every other that folds to it."""
    return folded + _other_forms().get(folded, "")


@definitions.cached
def _other_forms() -> dict[str, str]:
    forms: dict[str, str] = {}
    for code, standard in enumerate(_table()):
        if code != standard:
            forms[chr(standard)] = forms.get(chr(standard), "") + chr(code)
    return forms


def lexicon_lines(file: Path) -> Iterator[tuple[int, list[str]]]:
    """The number and the words of each line of a plain word list, without comments and empty lines."""
    try:
        text = file.read_text(encoding="utf-8-sig")
    except UnicodeDecodeError:
        raise TapianError("{file}: not UTF-8; save it again as UTF-8", file=file) from None
    for number, line in enumerate(text.splitlines(), start=1):
        if words := line.partition("#")[0].split():
            yield number, words


@definitions.cached
def _table() -> "array[int]":
    """Indexed by code point: in a dict, every character that stays as it is would cost `translate` a KeyError."""
    steps = dict(_unicode_forms())
    for _, groups in lexicon_lines(definitions.path("vocab/lexicon/simplified.txt")):
        steps.update((form, group[0]) for group in groups for form in group[1:])
    for file in definitions.files("vocab/lexicon/variants*.txt"):
        for _, groups in lexicon_lines(file):
            for group in groups:
                _add_group(steps, group)
    table = array("I", range(ord(max(steps)) + 1))
    for form in steps:
        table[ord(form)] = ord(_standard(steps, form))
    return table


def _unicode_forms() -> Iterator[tuple[str, str]]:
    forms = {chr(code): chr(code).lower() for codes in _CASED for code in codes}
    forms |= {chr(code): unicodedata.normalize("NFKC", chr(code)) for codes in _COMPATIBLE for code in codes}
    return ((form, plain) for form, plain in forms.items() if len(plain) == 1 and plain != form)


def _add_group(steps: dict[str, str], group: str) -> None:
    """A lone character stands for itself. A variant points to the end of a chain, so no chain can become a loop."""
    if len(group) == 1:
        steps.pop(group, None)
    standard = _standard(steps, group[0])
    steps.update((form, standard) for form in group[1:] if form != standard)


def _standard(steps: dict[str, str], form: str) -> str:
    for _ in range(len(steps) + 1):
        if form not in steps:
            return form
        form = steps[form]
    raise TapianError(
        "vocab/lexicon/simplified.txt: {form} is a variant of its own variant; remove one of the two", form=form
    )
