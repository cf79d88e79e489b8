"""What a date without an era may mean: a dynasty or a part of one, a reign, or years of the common era."""

from tapian.chinese.dates import problems
from tapian.chinese.dates.calendars import show_years
from tapian.chinese.dates.days import add_lunar_days, add_solar_days
from tapian.chinese.dates.mentions import DateMention, belongs
from tapian.chinese.dates.options import Context, Option, by_record, by_title, part_of
from tapian.chinese.dates.tokens import TextSpan, TokenKind
from tapian.chinese.dynasties import DynastyName, common_dynasty, periods

_GREGORIAN_IN_CHINA = 1912
_GREGORIAN_IN_EUROPE = 1583


def span_options(mention: DateMention, context: Context) -> list[Option]:
    if mention.stated:
        options = [_stated(mention, mention.stated, context)]
    elif mention.dynasty:
        options = by_title(
            by_record(_reigns(mention, mention.dynasty) or _periods(mention, mention.dynasty), context), context
        )
    else:
        return []
    if mention.year is not None:
        for option in options:
            option.add(problems.UNKNOWN_ERA)
    return options


def _reigns(mention: DateMention, name: DynastyName) -> list[Option]:
    """唐太宗時: the years of the reign, from the first accession if there were two."""
    rulers = [ruler for ruler in mention.rulers if belongs(ruler, name.usual)]
    options = []
    for regime in dict.fromkeys(ruler.regime.id for ruler in rulers):
        reigns = [ruler for ruler in rulers if ruler.regime.id == regime]
        years = min(ruler.start for ruler in reigns), max(ruler.end for ruler in reigns)
        options.append(Option(*part_of(*years, mention.phase), regime))
    return options


def _periods(mention: DateMention, name: DynastyName) -> list[Option]:
    options = []
    for key in name.alone or name.possible:
        start, end, _ = periods()[key]
        if start is not None and end is not None:
            first, last = part_of(start, end, mention.phase)
            if mention.phase and mention.bound:  # 明中葉以前 is still in the Ming
                first, last = (start, last) if mention.bound is TokenKind.BEFORE else (first, end)
            options.append(Option(first, last, key))
        elif start is not None:
            options.append(Option(start, None, key))
    return options


def _stated(mention: DateMention, stated: TextSpan, context: Context) -> Option:
    if stated.start > stated.end:
        return Option(stated.start, stated.end).add(problems.BACKWARDS)
    start, end = part_of(stated.start, stated.end, mention.phase if stated.rough and not mention.dynasty else None)
    option = Option(start, end)
    if mention.dynasty:
        _add_dynasty(option, mention.dynasty, stated)
    elif context.dynasty and all(periods()[context.dynasty].overlaps(year, year) for year in (start, end)):
        option.dynasty = context.dynasty
    if start == end and mention.months and mention.year is None:
        if mention.solar is False:
            add_lunar_days(option, mention, start, "china")
        elif start >= (_GREGORIAN_IN_EUROPE if mention.solar else _GREGORIAN_IN_CHINA):
            add_solar_days(option, mention, start)
    return option


def _add_dynasty(option: Option, name: DynastyName, stated: TextSpan) -> None:
    for keys in (name.usual, name.possible):
        # Tables differ by a year on when a dynasty began or ended.
        for slack in (0, 1):
            if found := [key for key in keys if periods()[key].overlaps(stated.start - slack, stated.end + slack)]:
                option.dynasty = common_dynasty(found)
                start, end, _ = periods()[found[0]]
                if (
                    stated.rough
                    and len(found) == 1
                    and not slack
                    and option.overlaps(start or stated.start, end or stated.end)
                ):
                    option.start_year = max(stated.start, stated.start if start is None else start)
                    option.end_year = min(stated.end, stated.end if end is None else end)
                return
    option.add(problems.WRONG_DYNASTY, show_years(stated.start, stated.end))
