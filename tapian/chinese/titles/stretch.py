"""A part of a title, folded for matching, that can still give its words as they were written."""

import re
from dataclasses import dataclass

from tapian.chinese.characters import DESCRIBED, STAND_IN
from tapian.chinese.enclosures import HIDDEN, QUOTED, TITLED
from tapian.chinese.folding import fold

# An entity stands for one character. Square brackets hold a shelfmark, or words that the cataloguer supplied: 鐘[銘].
_MARKUP = re.compile(
    r"&\w{2,12};|[\[〔【][a-z0-9][a-z0-9 ./:_-]{0,30}[\]〕】]|[\[\]〔〕【】<>\ufe00-\ufe0f\U000e0100-\U000e01ef]"
)
_QUOTATION = re.compile(f"{TITLED}|{QUOTED}")


@dataclass(frozen=True, slots=True)
class Stretch:
    title: str
    folded: str
    places: tuple[int, ...]  # where each folded character stands in the title

    @classmethod
    def of(cls, title: str) -> "Stretch":
        folded = _MARKUP.sub(lambda found: ("〓" if found[0][0] == "&" else "").ljust(len(found[0]), "\0"), fold(title))
        folded = DESCRIBED.sub(lambda found: STAND_IN.ljust(len(found[0]), "\0"), folded)
        return cls(title, folded.replace("\0", ""), tuple(at for at, one in enumerate(folded) if one != "\0"))

    def __len__(self) -> int:
        return len(self.folded)

    def __getitem__(self, part: slice) -> "Stretch":
        return Stretch(self.title, self.folded[part], self.places[part])

    def __add__(self, other: "Stretch") -> "Stretch":
        return Stretch(self.title, self.folded + other.folded, self.places + other.places)

    def matched(self, found: re.Match[str], group: int | str = 0) -> "Stretch":
        return self[found.start(group) : found.end(group)]

    def strip(self, characters: str = " ") -> "Stretch":
        return self[len(self) - len(self.folded.lstrip(characters)) : len(self.folded.rstrip(characters))]

    def _end(self, place: int) -> int:
        described = DESCRIBED.match(self.title, place)
        return described.end() if described else place + 1

    @property
    def written(self) -> str:
        """The words as they stand in the title, with any brackets among them."""
        return self.title[self.places[0] : self._end(self.places[-1])] if self.places else ""

    @property
    def plain(self) -> str:
        """The characters as they were written, without those brackets."""
        return "".join(
            " " if one == " " else self.title[at : self._end(at)]
            for one, at in zip(self.folded, self.places, strict=True)
        )

    @property
    def unquoted(self) -> str:
        """The folded text with quotations hidden, since what a stone says is not said of the stone."""
        return _QUOTATION.sub(lambda found: HIDDEN * len(found[0]), self.folded)
