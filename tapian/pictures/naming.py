"""Which record the name of a scan means, and where the scan stands among that record's others."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from pathlib import PurePosixPath
from typing import NamedTuple

from tapian.chinese.folding import fold
from tapian.chinese.numerals import read_integer

Words = tuple[str, ...]

_WORD = re.compile(r"\d+|[a-z]+|[^\W\da-z_]+")
_NUMBER = re.compile(r"\d+|[〇一二三四五六七八九十廿卅百]+")
_PARTS_IN_ORDER = str.maketrans("上中下", "123")


def _plain(text: str) -> str:
    return fold(unicodedata.normalize("NFKC", text)).casefold()


def words(text: str) -> Words:
    """Runs of digits and of letters. File names cannot hold every mark that a shelfmark has, so marks do not count."""
    return tuple(_WORD.findall(_plain(text)))


def sort_key(name: str) -> str:
    """2 comes before 10, 卷二 before 卷十, and 上 before 下."""

    def padded(found: re.Match[str]) -> str:
        number = found[0] if found[0].isdecimal() else read_integer(found[0])
        return found[0] if number is None else f" {number:0>20} "

    stem = _plain(name.removesuffix(PurePosixPath(name).suffix))
    return " ".join(_WORD.findall(_NUMBER.sub(padded, stem).translate(_PARTS_IN_ORDER)))


class NameMatch(NamedTuple):
    records: set[str]
    name: str  # the path from the part that names the record, which is the same wherever the folder lies


class CodeIndex:
    """The records' shelfmarks and identifiers."""

    def __init__(self, codes: Iterable[tuple[str, str]]) -> None:
        self._records: defaultdict[Words, set[str]] = defaultdict(set)
        for code, record in codes:
            self._records[words(code)].add(record)
        self._records.pop((), None)

    def records(self, code: str) -> set[str]:
        return self._records.get(words(code), set())

    def match(self, path: PurePosixPath) -> NameMatch:
        """A code of letters and digits may stand anywhere. A bare number could be a page, so it must come first."""
        placed = [(word, at) for at, part in enumerate([*path.parent.parts, path.stem]) for word in words(part)]
        said = tuple(word for word, _ in placed)
        runs = ((start, end) for start in range(len(said)) for end in range(start + 1, len(said) + 1))
        found = [(start, end) for start, end in runs if said[start:end] in self._records]
        distinct = [(start, end) for start, end in found if len({word.isdecimal() for word in said[start:end]}) == 2]
        found = distinct or [(start, end) for start, end in found if start == 0]
        longest = [one for one in found if not any(o != one and o[0] <= one[0] and one[1] <= o[1] for o in found)]
        records = {record for start, end in longest for record in self._records[said[start:end]]}
        return NameMatch(records, "/".join(path.parts[placed[longest[0][0]][1] if longest else 0 :]))
