"""Rewrites set phrases that would mislead the grammar. Each keeps its length, so that positions still hold."""

import re
from collections.abc import Callable

from tapian import definitions
from tapian.chinese.numerals import INTEGER
from tapian.chinese.term_lists import any_of, term_lists

_PROSE = "〓"  # no word of a date has it
_CLAUSE = "[^,;。]"

Rewriting = Callable[[re.Match[str]], str]


def rewrite_idioms(folded: str) -> str:
    hint, idioms = _idioms()
    if hint.search(folded):
        for pattern, rewriting in idioms:
            folded = pattern.sub(rewriting, folded)
    return folded


def _prose(match: re.Match[str]) -> str:
    return _PROSE * len(match[0])


def _end_of_clause(match: re.Match[str]) -> str:
    return ";".ljust(len(match[0]))


def _model_of_a_copy(match: re.Match[str]) -> str:
    """The 宋 of 據宋拓本摹刻 dates neither stone, and a carving that follows a rubbing is a recut."""
    recut = match["rubbing"] and match.string.startswith(tuple("刻摹勒刊镌"), match.end())
    return _prose(match)[:-1] + ("重" if recut else _PROSE)


def _filed_with(match: re.Match[str]) -> str:
    """附唐後 puts an undated stone after the dated ones of the Tang. It is read as [唐]."""
    return f"[{match['period']}]".center(len(match[0]))


def _people_of(match: re.Match[str]) -> str:
    return match["dynasty"] + "代"


def _era_and_year(match: re.Match[str]) -> str:
    return f";{match['era']}{'1' if match['first'] else ''}".ljust(len(match[0]))


@definitions.cached
def _idioms() -> tuple[re.Pattern[str], list[tuple[re.Pattern[str], Rewriting]]]:
    calendars, realms = (any_of(term_lists("date-phrases")[name]) for name in ("other_calendars", "other_realms"))
    idioms: dict[str, Rewriting] = {
        rf"[据依用以从照]{_CLAUSE}{{0,16}}?(?:(?P<rubbing>拓[本片]?|[原旧][碑石刻]本?)|本|[墨真]迹)"
        rf"(?={_CLAUSE}{{0,6}}?(?:[刻摹勒刊镌翻]|上石|重书))": _model_of_a_copy,
        rf"(?<![^,;。 (])附[于在]?(?P<period>{_CLAUSE}{{1,20}}?)之?[后末](?![^,;。 )])": _filed_with,
        r"(?<![^,;。 (])(?P<dynasty>[唐宋金元明清])人(?=重[刻摹书]|[覆摹]刻|翻)": _people_of,
        rf"{calendars}后? ?{INTEGER}年?": _prose,
        rf"{realms}[^,;。(0-9]{{2,8}}?(?:元|{INTEGER})年": _prose,
        rf"春秋{INTEGER}(?:有.)?(?![^,;。岁 ])": _prose,  # the age at death
        # Some Japanese databases label each form: AD1937 世紀:20-B 時代:昭和1 元号:昭和 - 12 年
        r"世纪: ?[0-9]{1,2}(?:-[a-z])?(?![0-9])": _end_of_clause,
        r"时代:[^ 0-9]{2,4}[0-9](?![^ ])": _end_of_clause,
        r"(?<= )时代:": _end_of_clause,
        r"元号:(?P<era>[^ 0-9]{2,4}) ?- ?(?:(?P<first>元)|(?=[0-9]))": _era_and_year,
    }
    hint = re.compile(f"[据依用以从照附人:]|春秋|{calendars}|{realms}")
    return hint, [(re.compile(pattern), rewriting) for pattern, rewriting in idioms.items()]
