"""The words and signs around a date: its basis, brackets, ranges, doubt, and the prose that it stands in."""

from tapian.chinese.dates.mentions import ERA, MONTH, RUBBED, YEAR, Draft
from tapian.chinese.dates.tokens import Kind, Span, Token

# Many eras share a name with a place: 長安出土 gives no date.
_SAID_OF_PLACES = ("date-basis/unearthed", "date-basis/collected", "date-basis/published")


def take_during(draft: Draft, token: Token) -> None:
    if (mention := draft.current) and draft.tokens[draft.at - 1][0] is not Kind.NOISE:
        mention.confirmed, mention.end = True, token[3]


def take_detail(draft: Draft, token: Token) -> None:
    if (mention := draft.current) and mention.has_year:
        mention.end = token[3]
    else:
        take_noise(draft, token)


def take_basis(draft: Draft, token: Token) -> None:
    mention, following = draft.current, draft.near(1)
    if following[0] is Kind.INTRODUCES and draft.near(2)[0] in (Kind.NAME, Kind.COMMON, Kind.YEAR):
        take_stop(draft, token)
        draft.pending.update(basis=token[1], start=token[2], confirmed=True)
    elif mention and not draft.ranging and (mention.end == token[2] or following[0] is not Kind.NOISE):
        mention.in_prose |= token[1] in _SAID_OF_PLACES and not (mention.dynasty or mention.has_year)
        mention.confirmed |= mention.end == token[2] and (token[1] == RUBBED or not mention.in_prose)
        mention.basis, mention.closed, mention.end = mention.basis or token[1], True, token[3]
    else:
        take_noise(draft, token)


def take_bound(draft: Draft, token: Token) -> None:
    mention, before = draft.current, draft.tokens[draft.at - 1][0]
    lone = token[3] - token[2] == 1 and draft.near(1)[0] in (Kind.NOISE, Kind.NAME, Kind.NUMBER, Kind.YEAR)
    if mention and before is Kind.DETAIL and draft.text[token[2] - 1] not in "年日":  # 小雪後 is in the same year
        mention.end = token[3]
    elif mention and mention.end == token[2] and not lone:
        mention.bound, mention.end = token[0], token[3]
    else:
        take_noise(draft, token)


def take_open_bracket(draft: Draft, token: Token) -> None:
    """A bracket after a reign year that restates it gives its year of the common era, and nothing else."""
    mention = draft.current
    inner = draft.bracketed() if mention and mention.reached >= ERA and not draft.ranging else []
    counted = mention is not None and (mention.year is not None or mention.year_cycle is not None)
    if len(inner) == 1:
        stated = _lone_year(inner[0], draft.text)
        restates = stated is not None or (counted and inner[0][0] is Kind.NAME)
    else:
        kinds = {each[0] for each in inner}
        stated = next((value for kind, value, _, _ in inner if kind is Kind.COMMON), None)
        restates = counted and Kind.BASIS not in kinds and (stated is not None or Kind.NAME in kinds)
        if mention and restates and Kind.DOUBT in kinds:
            mention.doubtful = True
    if mention and restates:
        mention.stated = mention.stated or stated
        mention.inferred |= token[1] and not counted
        draft.at += len(inner) + 1
        mention.end = draft.tokens[draft.at][3]
    else:
        draft.square = token[1]


def _lone_year(token: Token, text: str) -> Span | None:
    kind, value, start, _ = token
    if isinstance(value, Span):
        return value
    return Span(value, value) if kind in (Kind.YEAR, Kind.NUMBER) and text[start].isascii() else None


def take_close_bracket(draft: Draft, token: Token) -> None:
    if (mention := draft.current) and mention.end == token[2]:
        mention.inferred |= draft.square
        mention.end = token[3]
    draft.square = False


def take_range_mark(draft: Draft, _: Token) -> None:
    draft.ranging = draft.current is not None


def take_doubt(draft: Draft, token: Token) -> None:
    if draft.current:
        draft.current.doubtful = True
        draft.current.end = token[3]


def take_about(draft: Draft, token: Token) -> None:
    if mention := draft.open_for(YEAR):
        mention.doubtful = True
    else:
        draft.pending.update(doubtful=True, start=token[2])


def take_alternative(draft: Draft, token: Token) -> None:
    if draft.current:
        draft.current.doubtful = True
        take_stop(draft, token)
        draft.pending["doubtful"] = True


def take_limit(draft: Draft, token: Token) -> None:
    take_stop(draft, token)
    draft.pending.update(bound=Kind.BEFORE if token[0] is Kind.NOT_AFTER else Kind.AFTER, start=token[2])


def take_reckoning(draft: Draft, token: Token) -> None:
    if mention := draft.open_for(MONTH):
        mention.solar = token[0] is Kind.SOLAR
    else:
        draft.pending["solar"] = token[0] is Kind.SOLAR


def take_original(draft: Draft, token: Token) -> None:
    take_stop(draft, token)
    if draft.rubbing_dates is None:
        draft.rubbing_dates = len(draft.found)
    draft.previous = None


def take_pause(draft: Draft, _: Token) -> None:
    if draft.current:
        draft.current.paused = True


def take_stop(draft: Draft, _: Token) -> None:
    draft.previous, draft.current, draft.ranging = draft.current or draft.previous, None, False
    draft.pending = {}


def take_noise(draft: Draft, token: Token) -> None:
    draft.ranging = False
    if (mention := draft.current) and mention.end == token[2] and not mention.confirmed:
        mention.in_prose = True


def take_label(draft: Draft, token: Token) -> None:
    """Any words before a colon label what follows: 碑陰：…."""
    if draft.text[token[2]] in ":=" and draft.near(-1)[0] is Kind.NOISE:
        take_stop(draft, token)
