"""Dates before the empire, whose states share their names with later dynasties and whose rulers had no eras."""

import re
from typing import NamedTuple

from tapian import definitions
from tapian.chinese.dates.names import names
from tapian.chinese.dates.senses import END
from tapian.chinese.dates.tokens import TextSpan, Token, TokenKind
from tapian.chinese.dynasties import periods
from tapian.chinese.folding import fold
from tapian.chinese.numerals import INTEGER, read_integer
from tapian.chinese.term_lists import any_of, term_lists
from tapian.chinese.vocabulary import concept

_HINT = re.compile("[周秦商殷]|春秋|战国")
_STATED_YEAR = re.compile(r"[ (\[〔,]{0,2}约?(?:公元|西元|纪元)?前 ?[0-9]")
_LOOK_AHEAD = 8  # tokens: a state, its ruler, his year and what follows them
_LATER_USES = ("date-basis/rubbed", "date-basis/recut", "date-basis/unearthed", "date-basis/collected")


class _Reign(NamedTuple):
    period: str  # its name
    years: TextSpan
    counted: bool  # the years are the reign's own, and not those of the phase that it lies in


class _Rules(NamedTuple):
    reigns: dict[str, _Reign]  # by state and title
    reign: re.Pattern[str]
    state: re.Pattern[str]


def read_early_names(tokens: list[Token], text: str) -> list[Token]:
    if not _HINT.search(text):
        return tokens
    rules = _rules()
    matches = {match.start("state"): match for match in rules.reign.finditer(text)}
    return _without_states(_with_reigns(tokens, matches) if matches else tokens, text)


def _with_reigns(tokens: list[Token], matches: dict[int, re.Match[str]]) -> list[Token]:
    """周宣王三年 becomes the name 西周 and a year of the common era."""
    result: list[Token] = []
    done = 0
    for token in tokens:
        kind, _, start, end = token
        match = matches.get(start) or matches.get(start + 1) if kind is TokenKind.NAME else None
        reign = match and _rules().reigns.get(match["state"].replace("殷", "商") + match["ruler"])
        if start < done:
            continue
        if match and reign and match.start() < end:
            result.append(token if end - start > 1 else (kind, names()[reign.period], start, end))
            years = _years(match, reign)
            result.append((TokenKind.COMMON if years else TokenKind.DURING, years, end, match.end()))
            done = match.end()
        else:
            result.append(token)
    return result


def _years(match: re.Match[str], reign: _Reign) -> TextSpan | None:
    """None where the statement gives its own years, names a second ruler, or counts past the reign."""
    if match["others"] or _STATED_YEAR.match(match.string, match.end()):
        return None
    if not (match["year"] and reign.counted):
        return reign.years
    year = reign.years.start + (read_integer(match["year"]) or 1) - 1
    return TextSpan(year, year) if year <= reign.years.end else None


def _without_states(tokens: list[Token], text: str) -> list[Token]:
    """In 春秋宋 and 秦（戰國） the state only confirms the period."""
    result: list[Token] = []
    in_period, done = False, 0
    for at, token in enumerate(tokens):
        _, _, start, end = token
        if start < done:
            continue
        state = _rules().state.match(text, start)
        if state and state.end() < end:  # 秦王政
            state = None
        following = [each for each in tokens[at + 1 : at + _LOOK_AHEAD] if state and each[2] >= state.end()]
        if state and in_period and not _is_dynasty(token, result[-1], following, text):
            done = state.end()
            result.append((TokenKind.DURING, None, start, done))
        elif not (state and not result and _period_follows(following)):
            result.append(token)
            in_period = _is_zhou_period(token) or (in_period and token[0] is not TokenKind.STOP)
    return result


def _is_zhou_period(token: Token) -> bool:
    name = token[1].dynasty if token[0] is TokenKind.NAME else None
    usual = name.usual if name else ()
    return bool(usual) and all("dynasty/zhou" in periods()[each].lineage for each in usual)


def _period_follows(following: list[Token]) -> bool:
    return any(map(_is_zhou_period, [each for each in following if each[0] is not TokenKind.OPEN][:1]))


def _is_dynasty(token: Token, before: Token, following: list[Token], text: str) -> bool:
    """戰國至秦, 戰國秦漢, 戰國末秦初 and 戰國，宋拓 do name a later dynasty."""
    if before[0] is TokenKind.RANGE:
        return True
    if text[token[2]] == "秦" and text[before[2]] in "、或":
        return True
    kind, value, _, _ = following[0] if following else END
    if kind is TokenKind.NAME:
        return not _is_zhou_period(following[0]) and (text[token[2]] == "秦" or bool(value.eras))
    return kind in (TokenKind.PHASE, TokenKind.DURING) or (kind is TokenKind.BASIS and value in _LATER_USES)


@definitions.cached
def _rules() -> _Rules:
    lists = term_lists("date-phrases")
    reigns: dict[str, _Reign] = {}
    for rulers, slug in lists["reigns_in_a_phase"].items():
        start, end, lineage = periods()[f"dynasty/{slug}"]
        reign = _Reign(_name(lineage[1]), TextSpan(start or 0, end or 0, rough=True), counted=False)
        reigns |= dict.fromkeys(rulers.split(), reign)
    for rulers, (slug, first, last) in lists["reigns"].items():
        reign = _Reign(_name(f"dynasty/{slug}"), TextSpan(1 - first, 1 - last), counted=True)
        reigns |= dict.fromkeys(rulers.split(), reign)
    ruler = any_of({name[1:] for name in reigns})
    return _Rules(
        reigns,
        re.compile(
            rf"(?<![北后武前])(?P<state>[周秦商殷])[代朝早中晚前后期(・·, ]{{0,5}}?(?P<ruler>{ruler})"
            rf"(?: ?(?P<year>元|{INTEGER}) ?[年祀])?"
            rf"(?P<others>[-~至到、或]{{0,2}}{ruler}|[-~至到、或](?=[^(]{{1,5}}年))?"
            r"(?:时期|时代|年间|[时期世])?"
        ),
        re.compile(
            rf"{any_of([*lists['states'], *lists['reign_pairs']])}国?(?:\w{{1,2}}[王公侯](?:元|{INTEGER})年)?(?:时期)?"
        ),
    )


def _name(period: str) -> str:
    return fold(concept(period).preferred["zh-hant"])
