"""A date as it is written, before any calendar is opened, and the scanner that gathers a statement's dates."""

from dataclasses import dataclass
from typing import Any

from tapian.chinese.dates.before_qin import read_early_names
from tapian.chinese.dates.idioms import rewrite_idioms
from tapian.chinese.dates.names import Era, Ruler
from tapian.chinese.dates.senses import END, settle
from tapian.chinese.dates.tokens import Months, TextSpan, Token, TokenKind, tokenize
from tapian.chinese.dynasties import DynastyName
from tapian.model.values import ConceptId

DYNASTY, RULER, ERA, YEAR, MONTH, DAY = range(1, 7)
RUBBED = "date-basis/rubbed"

_LONGEST_GLOSS = 24  # tokens
_DEPTHS = {TokenKind.OPEN: 1, TokenKind.CLOSE: -1}


@dataclass(slots=True)
class DateMention:
    start: int
    end: int
    reached: int = 0  # the last part that was filled
    dynasty: DynastyName | None = None
    rulers: tuple[Ruler, ...] = ()
    eras: tuple[Era, ...] = ()
    year: int | None = None  # of the era; 民國前三年 is -3
    year_cycle: int | None = None
    months: Months | None = None
    days: tuple[int, int] | None = None
    new_moon_cycle: int | None = None
    day_cycle: int | None = None
    solar: bool | None = None
    phase: tuple[int, int] | None = None
    stated: TextSpan | None = None
    until: "DateMention | None" = None
    bound: TokenKind | None = None  # BEFORE or AFTER
    basis: ConceptId | None = None
    basis_touches: bool = False  # no name stands between the date and its basis
    of_birth: bool = False
    inferred: bool = False
    doubtful: bool = False
    of_rubbing: bool = False
    in_prose: bool = False  # other text touches its names, which may then be a person's or a place's
    confirmed: bool = False  # by a word such as 代, 初 or 拓
    paused: bool = False  # by a comma
    closed: bool = False  # by its basis

    @property
    def has_year(self) -> bool:
        return self.year is not None or self.stated is not None or (self.year_cycle is not None and bool(self.eras))

    @property
    def is_a_date(self) -> bool:
        """A name without a year counts only where it stands clear of other text, or a word confirms it."""
        if self.has_year:
            return True
        end = self.until or self
        return bool(self.dynasty or self.eras) and (
            self.confirmed or end.confirmed or not (self.in_prose or end.in_prose)
        )


def belongs(era: Era | Ruler, dynasties: tuple[ConceptId, ...]) -> bool:
    """Whether the era is of one of these dynasties, or of the country that one of them is a period of."""
    if not era.regime.lineage.isdisjoint(dynasties):
        return True
    return any(key in dynasties and start <= era.end and era.start <= end for start, end, key in era.regime.periods)


class DateScanner:
    """The place reached in a statement's tokens, and the mentions so far."""

    def __init__(self, text: str) -> None:
        self.text = text = rewrite_idioms(text)
        self.tokens = settle(read_early_names(tokenize(text), text), text)
        self.at = 0
        self.found: list[DateMention] = []
        self.current: DateMention | None = None  # the last mention, or the end of its range
        self.previous: DateMention | None = None  # what a bare year or month continues
        self.pending: dict[str, Any] = {}  # what words before a date say about it
        self.clause_start = 0  # how many mentions came before the last stop
        self.ranging = False
        self.square = False
        self.rubbing_dates: int | None = None  # how many came before 原本

    def near(self, offset: int) -> Token:
        at = self.at + offset
        return self.tokens[at] if 0 <= at < len(self.tokens) else END

    def begin(self, token: Token) -> DateMention:
        mention = DateMention(token[2], token[3], inferred=self.square)
        before = self.tokens[self.at - 1]
        mention.in_prose = before[3] == token[2] and before[0] is TokenKind.NOISE
        if self.pending:
            for field, value in self.pending.items():
                setattr(mention, field, value)
            self.pending = {}
        if self.ranging and self.found[-1].is_a_date:
            self.found[-1].until = mention
        else:
            self.found.append(mention)
        self.previous, self.current, self.ranging = self.current or self.previous, mention, False
        return mention

    def open_for(self, part: int) -> DateMention | None:
        """The current mention, if this part comes in its turn."""
        mention = self.current
        return mention if mention and mention.reached < part and not self.ranging and not mention.closed else None

    def continued(self, token: Token) -> DateMention | None:
        """A new mention in the year of the one before."""
        source = self.current or self.previous
        if source is None or not source.has_year:
            return None
        mention = self.begin(token)
        mention.dynasty, mention.rulers, mention.eras = source.dynasty, source.rulers, source.eras
        mention.year, mention.year_cycle, mention.stated = source.year, source.year_cycle, source.stated
        mention.solar, mention.reached = source.solar, YEAR
        return mention

    def bracketed(self) -> list[Token]:
        depth = 0
        for at in range(self.at, min(self.at + _LONGEST_GLOSS, len(self.tokens))):
            depth += _DEPTHS.get(self.tokens[at][0], 0)
            if not depth:
                return self.tokens[self.at + 1 : at]
        return []
