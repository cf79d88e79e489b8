"""Gathers tokens into the dates that a statement mentions, as they are written and before any calendar is opened.

A date runs from dynasty through ruler, era, year and month to day. A part that comes out of turn begins the next date.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from tapian.chinese.dates.names import Era, Name, Ruler, regimes
from tapian.chinese.dates.senses import COUNTS_A_YEAR, END, settle
from tapian.chinese.dates.tokens import Kind, Months, Span, Token, tokenize
from tapian.chinese.dynasties import DynastyName, periods
from tapian.model.values import ConceptId

_DYNASTY, _RULER, _ERA, _YEAR, _MONTH, _DAY = range(1, 7)
_LONGEST_GLOSS = 24  # tokens
_RUBBED = "date-basis/rubbed"


@dataclass(slots=True)
class Mention:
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
    stated: Span | None = None
    until: "Mention | None" = None
    bound: Kind | None = None  # BEFORE or AFTER
    basis: ConceptId | None = None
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


def find_mentions(folded: str) -> list[Mention]:
    return _Gatherer(folded).gather()


def belongs(era: Era | Ruler, dynasties: tuple[ConceptId, ...]) -> bool:
    """Whether the era is of one of these dynasties, or of the country that one of them is a period of."""
    if not era.regime.lineage.isdisjoint(dynasties):
        return True
    return any(key in dynasties and start <= era.end and era.start <= end for start, end, key in era.regime.periods)


class _Gatherer:
    def __init__(self, text: str) -> None:
        self.text = text
        self.tokens = settle(tokenize(text), text)
        self.at = 0
        self.found: list[Mention] = []
        self.current: Mention | None = None  # the last mention, or the end of its range
        self.previous: Mention | None = None  # what a bare year or month continues
        self.pending: dict[str, Any] = {}  # what words before a date say about it
        self.ranging = False
        self.square = False
        self.rubbing_dates = 0

    def gather(self) -> list[Mention]:
        tokens = self.tokens
        while self.at < len(tokens):
            token = tokens[self.at]
            _STEPS[token[0]](self, token)
            self.at += 1
        if self.rubbing_dates < len(self.found):
            for mention in self.found[: self.rubbing_dates]:
                mention.of_rubbing = True
        return [mention for mention in self.found if _is_a_date(mention)]

    def near(self, offset: int) -> Token:
        at = self.at + offset
        return self.tokens[at] if 0 <= at < len(self.tokens) else END

    def begin(self, token: Token) -> Mention:
        mention = Mention(token[2], token[3], inferred=self.square)
        before = self.tokens[self.at - 1]
        mention.in_prose = before[0] is Kind.NOISE and before[3] == token[2]
        if self.pending:
            for field, value in self.pending.items():
                setattr(mention, field, value)
            self.pending = {}
        if self.ranging and _is_a_date(self.found[-1]):
            self.found[-1].until = mention
        else:
            self.found.append(mention)
        self.previous, self.current, self.ranging = self.current or self.previous, mention, False
        return mention

    def open_for(self, part: int) -> Mention | None:
        """The current mention, if this part comes in its turn."""
        mention = self.current
        return mention if mention and mention.reached < part and not self.ranging and not mention.closed else None

    def name(self, token: Token) -> None:
        name: Name = token[1]
        following = self.tokens[self.at + 1]
        if name.dynasty and not (name.eras and following[0] in COUNTS_A_YEAR):
            self.dynasty(token, name.dynasty)
        elif name.eras and not (name.rulers and self.is_ruler(name, following)):
            self.era(token, name.eras)
        else:
            mention = self.open_for(_ERA) or self.begin(token)
            mention.rulers, mention.reached, mention.end = name.rulers, _RULER, token[3]

    def is_ruler(self, name: Name, following: Token) -> bool:
        if following[0] is Kind.NAME and following[1].eras:
            return True
        dynasty = mention.dynasty if (mention := self.open_for(_ERA)) else None
        return name.shared_title and not (dynasty and any(belongs(era, dynasty.possible) for era in name.eras))

    def dynasty(self, token: Token, name: DynastyName) -> None:
        mention = self.open_for(_RULER)
        if mention and mention.dynasty:
            if not mention.phase and (narrower := _narrowed(mention.dynasty, name)):
                name = narrower  # 五代南唐, 晋時代・東晋
            else:
                self.ranging = mention.end == token[2] and _follows(mention.dynasty, name)  # 明末清初
                mention.confirmed |= self.ranging and bool(mention.phase)
                mention = None
        mention = mention or self.begin(token)
        mention.dynasty, mention.reached, mention.end = name, _DYNASTY, token[3]

    def era(self, token: Token, eras: tuple[Era, ...]) -> None:
        mention = self.open_for(_ERA)
        if mention and mention.dynasty and (mention.paused or mention.phase or mention.in_prose):
            dynasties = mention.dynasty.possible
            if not any(belongs(era, dynasties) for era in eras):
                mention = None
        mention = mention or self.begin(token)
        mention.eras, mention.reached, mention.end, mention.phase = eras, _ERA, token[3], None

    def year(self, token: Token) -> None:
        mention = self.open_for(_YEAR)
        after_prose = self.tokens[self.at - 1][0] is Kind.NOISE
        if mention is None or (after_prose and (mention.eras or not mention.confirmed)):
            mention = self.begin(token)
            if self.previous and not after_prose:
                mention.dynasty, mention.rulers = self.previous.dynasty, self.previous.rulers
                mention.eras = self.previous.eras
        mention.year, mention.reached, mention.end = token[1], _YEAR, token[3]

    def number(self, token: Token) -> None:
        """A number without a unit is the part that is due, or the start of a range: 文政5, 正月十八, 三至五月."""
        mention, before = self.current, self.tokens[self.at - 1][0]
        kind = self.near(2)[0] if self.near(1)[0] is Kind.RANGE else None
        if mention and (before is Kind.NAME and mention.reached == _ERA):
            self.year(token)
        elif mention and kind is Kind.MONTH:
            self.month((Kind.MONTH, Months(token[1], token[1]), token[2], token[3]))
        elif mention and before is Kind.MONTH:
            self.day((Kind.DAY, (token[1], token[1]), token[2], token[3]))
        elif mention and self.ranging and mention.reached == _YEAR and mention.eras:
            self.year(token)
        else:
            self.noise(token)

    def relative_year(self, token: Token) -> None:
        if mention := self.continued(token):
            mention.year_cycle = None
            if mention.year is not None:
                mention.year += token[1]
            if mention.stated:
                mention.stated = Span(mention.stated.start + token[1], mention.stated.end + token[1])
            if not mention.has_year:
                mention.eras, mention.dynasty = (), None

    def continued(self, token: Token) -> Mention | None:
        """A new mention in the year of the one before."""
        source = self.current or self.previous
        if source is None or not source.has_year:
            return None
        mention = self.begin(token)
        mention.dynasty, mention.rulers, mention.eras = source.dynasty, source.rulers, source.eras
        mention.year, mention.year_cycle, mention.stated = source.year, source.year_cycle, source.stated
        mention.solar, mention.reached = source.solar, _YEAR
        return mention

    def common_era(self, token: Token) -> None:
        mention, before = self.current, self.tokens[self.at - 1][0]
        own_event = before in (Kind.PAUSE, Kind.OPEN, Kind.NOISE) and self.near(1)[0] is Kind.BASIS
        if (
            mention is None
            or mention.stated
            or self.ranging
            or (mention.closed and before is not Kind.OPEN)
            or (own_event and mention.year is not None)
            or not (mention.year is not None or _is_a_date(mention) or mention.dynasty)
            or (mention.in_prose and not mention.confirmed and mention.year is None and mention.end - mention.start < 2)
        ):
            mention = self.begin(token)
        elif mention.year is None:
            mention.inferred |= self.square
            mention.reached = max(mention.reached, _YEAR)
        mention.stated, mention.end = token[1], token[3]

    def cycle(self, token: Token) -> None:
        mention = self.current
        if mention and self.ranging and mention.eras and mention.months is None:  # 乾隆甲子至丙寅
            source, mention = mention, self.begin(token)
            mention.dynasty, mention.eras, mention.reached = source.dynasty, source.eras, _ERA
        if mention is None or mention.closed:
            return
        if mention.months is None:
            mention.year_cycle = token[1]
        elif self.near(1)[:2] == (Kind.DAY, (1, 1)) and self.text[self.near(1)[2]] == "朔" and not mention.days:
            mention.new_moon_cycle = token[1]
            self.at += 1
        else:
            mention.day_cycle = token[1]
        mention.end = self.tokens[self.at][3]

    def month(self, token: Token) -> None:
        mention = self.current
        after_season = mention and mention.months and mention.months.first != mention.months.last
        mention = self.open_for(_DAY if after_season else _MONTH) or self.continued(token)  # 秋七月 is one month
        if mention:
            mention.months, mention.reached, mention.end = token[1], _MONTH, token[3]

    def day(self, token: Token) -> None:
        source = self.current
        if source is None:
            return
        after_new_moon = source.days == (1, 1) and self.text[source.end - 1] in ("朔", *"子丑寅卯辰巳午未申酉戌亥")
        mention = self.open_for(_DAY + after_new_moon)
        if mention is None and source.days and (mention := self.continued(token)):
            mention.months = source.months
        if mention:
            if after_new_moon and mention.day_cycle is not None:  # 三月朔甲子十五日
                mention.new_moon_cycle, mention.day_cycle = mention.day_cycle, None
            mention.days, mention.reached, mention.end = token[1], _DAY, token[3]

    def festival(self, token: Token) -> None:
        month, day = token[1]
        if (mention := self.current) and mention.months is None and mention.has_year and not self.ranging:
            mention.months, mention.days, mention.reached = Months(month, month), (day, day), _DAY
        self.detail(token)

    def phase(self, token: Token) -> None:
        mention, following = self.current, self.near(1)
        if mention and mention.end >= token[2] - 1 and not mention.phase and not self.ranging:
            during = mention.eras and self.text[token[2] : token[3]] == "中"  # 貞觀中 is any year of the era
            mention.phase, mention.confirmed, mention.end = None if during else token[1], True, token[3]
        elif following[0] is Kind.NAME and following[1].dynasty and self.near(-1)[0] is not Kind.NOISE:  # 晚清
            mention = self.begin(token)
            mention.phase, mention.confirmed = token[1], True
        else:
            self.noise(token)

    def during(self, token: Token) -> None:
        if (mention := self.current) and self.tokens[self.at - 1][0] is not Kind.NOISE:
            mention.confirmed, mention.end = True, token[3]

    def detail(self, token: Token) -> None:
        if (mention := self.current) and mention.has_year:
            mention.end = token[3]
        else:
            self.noise(token)

    def basis(self, token: Token) -> None:
        mention, following = self.current, self.near(1)
        if following[0] is Kind.INTRODUCES and self.near(2)[0] in (Kind.NAME, Kind.COMMON, Kind.YEAR):
            self.stop(token)
            self.pending.update(basis=token[1], start=token[2], confirmed=True)
        elif mention and not self.ranging and (mention.end == token[2] or following[0] is not Kind.NOISE):
            mention.confirmed |= mention.end == token[2] and (token[1] == _RUBBED or not mention.in_prose)
            mention.basis, mention.closed, mention.end = mention.basis or token[1], True, token[3]
        else:
            self.noise(token)

    def bound(self, token: Token) -> None:
        mention, before = self.current, self.tokens[self.at - 1][0]
        lone = token[3] - token[2] == 1 and self.near(1)[0] in (Kind.NOISE, Kind.NAME, Kind.NUMBER, Kind.YEAR)
        if mention and before is Kind.DETAIL and self.text[token[2] - 1] not in "年日":  # 小雪後 is in the same year
            mention.end = token[3]
        elif mention and mention.end == token[2] and not lone:
            mention.bound, mention.end = token[0], token[3]
        else:
            self.noise(token)

    def open_bracket(self, token: Token) -> None:
        """A bracket after a reign year that restates it gives its year of the common era, and nothing else."""
        mention = self.current
        inner = self.bracketed() if mention and mention.reached >= _ERA and not self.ranging else []
        kinds = [each[0] for each in inner]
        if kinds in ([Kind.YEAR], [Kind.NUMBER]) and self.text[inner[0][2]].isascii():
            inner, kinds = [(Kind.COMMON, Span(inner[0][1], inner[0][1]), 0, 0)], [Kind.COMMON]
        counted = mention and (mention.year is not None or mention.year_cycle is not None or kinds == [Kind.COMMON])
        if mention and counted and Kind.BASIS not in kinds and (Kind.COMMON in kinds or Kind.NAME in kinds):
            stated = next((value for kind, value, _, _ in inner if kind is Kind.COMMON), None)
            mention.stated = mention.stated or stated
            mention.doubtful |= Kind.DOUBT in kinds
            self.at += len(inner) + 1
            mention.end = self.tokens[self.at][3]
        else:
            self.square = token[1]

    def bracketed(self) -> list[Token]:
        depth = 0
        for at in range(self.at, min(self.at + _LONGEST_GLOSS, len(self.tokens))):
            depth += (self.tokens[at][0] is Kind.OPEN) - (self.tokens[at][0] is Kind.CLOSE)
            if not depth:
                return self.tokens[self.at + 1 : at]
        return []

    def close_bracket(self, token: Token) -> None:
        if (mention := self.current) and mention.end == token[2]:
            mention.inferred |= self.square
            mention.end = token[3]
        self.square = False

    def range_mark(self, _: Token) -> None:
        self.ranging = self.current is not None

    def doubt(self, token: Token) -> None:
        if self.current:
            self.current.doubtful = True
            self.current.end = token[3]

    def about(self, token: Token) -> None:
        if mention := self.open_for(_YEAR):
            mention.doubtful = True
        else:
            self.pending.update(doubtful=True, start=token[2])

    def alternative(self, token: Token) -> None:
        if self.current:
            self.current.doubtful = True
            self.stop(token)
            self.pending["doubtful"] = True

    def limit(self, token: Token) -> None:
        self.stop(token)
        self.pending.update(bound=Kind.BEFORE if token[0] is Kind.NOT_AFTER else Kind.AFTER, start=token[2])

    def reckoning(self, token: Token) -> None:
        if mention := self.open_for(_MONTH):
            mention.solar = token[0] is Kind.SOLAR
        else:
            self.pending["solar"] = token[0] is Kind.SOLAR

    def original(self, token: Token) -> None:
        self.stop(token)
        self.rubbing_dates = self.rubbing_dates or len(self.found)
        self.previous = None

    def pause(self, _: Token) -> None:
        if self.current:
            self.current.paused = True

    def stop(self, _: Token) -> None:
        self.previous, self.current, self.ranging = self.current or self.previous, None, False
        self.pending = {}

    def noise(self, token: Token) -> None:
        self.ranging = False
        if (mention := self.current) and mention.end == token[2] and not mention.confirmed:
            mention.in_prose = True

    def skip(self, _: Token) -> None:
        pass


def _is_a_date(mention: Mention) -> bool:
    if mention.has_year:
        return True
    end = mention.until or mention
    named = bool(mention.dynasty or mention.eras)
    return named and (mention.confirmed or end.confirmed or not (mention.in_prose or end.in_prose))


def _narrowed(wide: DynastyName, name: DynastyName) -> DynastyName | None:
    inside = tuple(each for each in name.possible if not regimes()[each].lineage.isdisjoint(wide.possible))
    return DynastyName(inside, inside, inside) if inside else None


def _follows(first: DynastyName, second: DynastyName) -> bool:
    starts = [[periods()[each].start or 0 for each in name.usual] for name in (first, second)]
    return all(starts) and min(starts[0]) < max(starts[1])


_STEPS: dict[Kind, Callable[[_Gatherer, Token], None]] = {
    Kind.NAME: _Gatherer.name,
    Kind.YEAR: _Gatherer.year,
    Kind.NUMBER: _Gatherer.number,
    Kind.RELATIVE_YEAR: _Gatherer.relative_year,
    Kind.COMMON: _Gatherer.common_era,
    Kind.CYCLE: _Gatherer.cycle,
    Kind.MONTH: _Gatherer.month,
    Kind.DAY: _Gatherer.day,
    Kind.FESTIVAL: _Gatherer.festival,
    Kind.PHASE: _Gatherer.phase,
    Kind.BASIS: _Gatherer.basis,
    Kind.OPEN: _Gatherer.open_bracket,
    Kind.CLOSE: _Gatherer.close_bracket,
    Kind.PAUSE: _Gatherer.pause,
    Kind.STOP: _Gatherer.stop,
    Kind.NOISE: _Gatherer.noise,
    Kind.RANGE: _Gatherer.range_mark,
    Kind.DURING: _Gatherer.during,
    Kind.BEFORE: _Gatherer.bound,
    Kind.AFTER: _Gatherer.bound,
    Kind.NOT_AFTER: _Gatherer.limit,
    Kind.NOT_BEFORE: _Gatherer.limit,
    Kind.DOUBT: _Gatherer.doubt,
    Kind.ABOUT: _Gatherer.about,
    Kind.OR: _Gatherer.alternative,
    Kind.SOLAR: _Gatherer.reckoning,
    Kind.LUNAR: _Gatherer.reckoning,
    Kind.ORIGINAL: _Gatherer.original,
    Kind.INTRODUCES: _Gatherer.skip,
    Kind.DETAIL: _Gatherer.detail,
}
