"""What a date that names an era may mean, and which of its meanings the statement and the record leave standing."""

from tapian.chinese.dates import problems
from tapian.chinese.dates.calendars import CYCLE, cycle_of_year, show_years, western_date
from tapian.chinese.dates.days import add_lunar_days, add_solar_days
from tapian.chinese.dates.mentions import DateMention, belongs
from tapian.chinese.dates.names import LAST_YEAR, Era, Ruler, regimes
from tapian.chinese.dates.options import Context, Flaw, Option, by_record, by_title, part_of, prefer
from tapian.chinese.dates.tokens import TextSpan
from tapian.chinese.dynasties import DynastyName, periods

_SLIP_YEARS = 3  # a stated year that is out by no more still shows which era is meant


def reign_options(mention: DateMention, context: Context) -> list[Option]:
    name = mention.dynasty
    eras = [era for era in mention.eras if (belongs(era, name.possible) if name else _may_be_meant(era, mention))]
    options = [option for era in eras for option in _in_era(era, mention)]
    if name and all(option.impossible for option in options):
        options = _of_neighbours(mention, name, options)
    if len(options) > 1:
        options = _choose(options, mention, context)
    stated = mention.stated
    if stated:
        for option in options:
            if not _agrees(option, stated):
                option.add(problems.STATED_YEAR, f"{option.years()} ≠ {show_years(stated.start, stated.end)}")
            elif option.start_year != option.end_year and option.start_year is not None and option.end_year is not None:
                option.start_year = max(option.start_year, stated.start)
                option.end_year = min(option.end_year, stated.end)
            elif stated.start == stated.end:
                option.flaws = tuple(map(_keeping_the_year, option.flaws))
    return options


def _keeping_the_year(flaw: Flaw) -> Flaw:
    """A year that is given in two ways stands, though its month or day is not in the calendar."""
    in_the_year = flaw.problem in (problems.NO_SUCH_MONTH, problems.NO_SUCH_DAY)
    return flaw._replace(problem=problems.ONLY_THE_YEAR) if in_the_year else flaw


def _may_be_meant(era: Era, mention: DateMention) -> bool:
    stated = mention.stated
    return not era.named_only or (stated is not None and era.start <= stated.start <= era.end)


def _in_era(era: Era, mention: DateMention) -> list[Option]:
    if mention.year is not None:
        return [_in_year(era, era.start + mention.year - (mention.year >= 0), mention)]
    end = era.end if era.end < LAST_YEAR else periods()[era.regime.id].end
    if mention.year_cycle is None:
        start, end = part_of(era.start, end, mention.phase) if end is not None else (era.start, None)
        return [Option(start, end, _period(era, era.start, era.end), era)]
    first = era.start + (mention.year_cycle - cycle_of_year(era.start)) % 60
    return [_in_year(era, year, mention) for year in range(first, max(end or first, first) + 1, 60)]


def _in_year(era: Era, year: int, mention: DateMention) -> Option:
    regime = era.regime
    option = Option(year, year, _period(era, year, year) if regime.periods else regime.id, era)
    if year < era.start:
        if era.end < LAST_YEAR or mention.year == 0 or year < 1:
            return option.add(problems.NO_SUCH_YEAR, show_years(era.start, era.end))
        option.dynasty = None
    elif era.end < year <= (era.kept_until or era.end):
        return _kept_up(option, year, mention)
    elif year > era.end:
        # News of a change travelled slowly, and many eras were changed in the course of a first month.
        lingers = year == era.end + 1 and mention.months is not None and mention.months[:3] == (1, 1, False)
        confirmed = mention.stated == TextSpan(year, year) or (
            mention.year is not None and mention.year_cycle == cycle_of_year(year)
        )
        if year > LAST_YEAR or not (lingers or confirmed):
            return option.add(problems.NO_SUCH_YEAR, show_years(era.start, era.end))
        option.add(problems.PAST_THE_END, show_years(era.start, era.end))
    if mention.year_cycle is not None and mention.year_cycle != cycle_of_year(year):
        option.add(problems.CYCLE, CYCLE[cycle_of_year(year)])
    if year > 0 and (year >= regime.solar_from if mention.solar is None else mention.solar):
        add_solar_days(option, mention, year)
    else:
        add_lunar_days(option, mention, year, regime.calendar)
    return option


def _kept_up(option: Option, year: int, mention: DateMention) -> Option:
    """Whose calendar it was is not said, so there are no days, and no dynasty after its fall."""
    if option.dynasty and not periods()[option.dynasty].overlaps(year, year):
        option.dynasty = None
    if mention.year_cycle not in (None, cycle_of_year(year)):
        option.add(problems.CYCLE, CYCLE[cycle_of_year(year)])
    return option


def _period(era: Era, start: int, end: int) -> str:
    found = [key for first, last, key in era.regime.periods if first <= start and end <= last]
    if len(found) > 1:  # a year that two periods share goes with its era
        found = [key for first, last, key in era.regime.periods if first <= era.start and era.end <= last]
    return found[0] if len(found) == 1 else era.regime.id


def _of_neighbours(mention: DateMention, name: DynastyName, own: list[Option]) -> list[Option]:
    """Where the written dynasty has no such year of its own, it may have followed a neighbour's era, or be a slip."""
    options = [option for era in mention.eras if _may_be_meant(era, mention) for option in _in_era(era, mention)]
    stated = mention.stated
    if own and len(options) == 1:
        return own
    starts = {option.era.start for option in own if option.era}
    borrowed = []
    for option in options:
        year = option.start_year or 0
        followers = [each for each in name.possible if periods()[each].overlaps(year, option.end_year or year)]
        if option.era and (option.era.start in starts or (followers and not own and not option.era.regime.foreign)):
            borrowed.append(_as_borrowed(option, followers))
    if borrowed:
        return borrowed
    if kept_up := [option for option in options if option.era and option.era.kept_until and not option.dynasty]:
        return kept_up  # 後唐天祐十九年
    families = {periods()[each].lineage[-1] for each in name.possible}
    near = [
        option
        for option in options
        if option.era and (not option.era.regime.lineage.isdisjoint(families) or (stated and _agrees(option, stated)))
    ]
    if near:
        return [option.add(problems.WRONG_DYNASTY, option.years()) for option in near]
    return [option.add(problems.FOREIGN_ERA) for option in options]


def _as_borrowed(option: Option, followers: list[str]) -> Option:
    if option.impossible:
        return option
    if not followers:
        option.dynasty = None  # 唐天祐十年: who kept the era up is not said
    elif option.era and not option.is_of(tuple(followers)):
        option.dynasty = followers[0]
        if regimes()[followers[0]].calendar != option.era.regime.calendar:
            option.start_day = option.end_day = None  # an era's name could be borrowed without its calendar
    return option


def _choose(options: list[Option], mention: DateMention, context: Context) -> list[Option]:
    """The evidence in order of its weight. Each piece sets options aside only if it leaves some."""
    options = _without_twins(options)
    if stated := mention.stated:
        options = prefer(options, lambda option: _agrees(option, stated))
        options = prefer(options, lambda option: option.overlaps(stated.start - _SLIP_YEARS, stated.end + _SLIP_YEARS))
    if mention.rulers:
        options = prefer(options, lambda option: any(_under(ruler, option) for ruler in mention.rulers))
    options = by_record(options, context)
    home = [option for option in options if option.era and not option.era.regime.foreign]
    if home and len(home) < len(options) and not (mention.dynasty or context.abroad):
        if any(not option.impossible for option in home):
            options = home
        elif any(not option.impossible for option in options):
            return options  # a slip in a Chinese date is as likely as a foreign era without its country
    options = _possible(options, context)
    options = prefer(options, lambda option: not any(flaw.problem is problems.CYCLE for flaw in option.flaws))
    if dynasty := mention.dynasty:
        options = prefer(options, lambda option: option.is_of(dynasty.usual))
    return by_title(options, context)


def _possible(options: list[Option], context: Context) -> list[Option]:
    """A missing month or day may be a slip, so it does not hand the date to a dynasty that the title speaks against."""
    options = prefer(options, lambda option: not any(flaw.problem is problems.NO_SUCH_YEAR for flaw in option.flaws))
    if any(option.impossible for option in options):
        options = by_title(options, context)
    return prefer(options, lambda option: not option.impossible)


def _without_twins(options: list[Option]) -> list[Option]:
    """An era that a neighbour kept up is listed twice. A year that both have is the original's."""
    by_start: dict[tuple[int, int | None], Option] = {}
    for option in sorted(options, key=lambda option: (option.impossible, option.era.end if option.era else 0)):
        by_start.setdefault((option.era.start if option.era else 0, option.start_year), option)
    return sorted(by_start.values(), key=lambda option: option.start_year or 0)


def _under(ruler: Ruler, option: Option) -> bool:
    if option.era is None or ruler.regime.lineage.isdisjoint(option.era.regime.lineage):
        return False
    return option.overlaps(ruler.start - 1, ruler.end + 1)


def _agrees(option: Option, stated: TextSpan) -> bool:
    """A day near the turn of the lunar year may be given either its era's year or its own Western one."""
    if option.overlaps(stated.start, stated.end):
        return True
    if option.start_day is None or option.end_day is None or option.end_day - option.start_day > 120:
        return False
    return western_date(option.start_day)[0] <= stated.end and stated.start <= western_date(option.end_day)[0]
