"""Settles the tokens that only their neighbours explain: 元 as a year, 夏 as a season, 19～20世紀 as one span."""

from tapian.chinese.dates.names import Name
from tapian.chinese.dates.tokens import Kind, Months, Span, Token, word

END: Token = (Kind.STOP, None, -1, -1)
COUNTS_A_YEAR = frozenset({Kind.YEAR, Kind.NUMBER, Kind.CYCLE})

_SUMMER = Months(4, 6)
_SMALL = (Kind.YEAR, Kind.NUMBER)
_UNSETTLED = frozenset({Kind.NAME, Kind.COMMON, Kind.NUMBER, Kind.RANGE, Kind.NOISE})


def settle(tokens: list[Token], text: str) -> list[Token]:
    """The tokens with their senses settled, closed by END."""
    settled = [END]
    tokens.append(END)
    for at, token in enumerate(tokens):
        if token[0] not in _UNSETTLED:
            settled.append(token)
        elif token[0] is Kind.NAME:
            settled += _name(token, settled[-1], tokens[at + 1])
        elif token[0] is Kind.RANGE:
            _range_mark(token, settled)
        elif token[0] is Kind.NOISE:
            between = text[token[2] : token[3]] == "and" and "between" in text[max(token[2] - 20, 0) : token[2]]
            settled.append((Kind.RANGE, *token[1:]) if between else token)
        else:
            _number(token, settled, tokens[at + 1], text)
        if token[0] is Kind.YEAR:
            _join_span(settled, text)
    return settled[1:]


def _eras(token: Token) -> bool:
    return token[0] is Kind.NAME and bool(token[1].eras)


def _name(token: Token, before: Token, after: Token) -> list[Token]:
    _, name, start, end = token
    text = name.text
    if len(text) == 1:
        if text == "元" and _eras(before) and not before[1].dynasty and after[0] is not Kind.NAME:
            return [(Kind.YEAR, 1, start, end)]  # 正和元(1312)
        if text == "夏" and before[0] in (Kind.YEAR, Kind.CYCLE, Kind.CLOSE, Kind.COMMON, Kind.DETAIL):
            return [(Kind.MONTH, _SUMMER, start, end)]
    elif after[0] not in COUNTS_A_YEAR:
        if text.isascii():
            return [(Kind.NOISE, None, start, end)]
        if len(text) == 2 and after[0] is not Kind.DURING and _is_two_words(name, before):
            return [(*word(text[0]), start, start + 1), (*word(text[1]), start + 1, end)]
    return [token]


def _is_two_words(name: Name, before: Token) -> bool:
    """Without a year, 元初 is the early Yuan and 宋至元 a range, though 漢元初 and 元至元 name eras."""
    (first, first_name), (second, second_name) = word(name.text[0]), word(name.text[1])
    dynasty = before[1].dynasty if before[0] is Kind.NAME else None
    if not name.eras or (dynasty and any(not era.regime.lineage.isdisjoint(dynasty.possible) for era in name.eras)):
        return False
    if first is Kind.RANGE:
        return second is Kind.NAME and bool(second_name.dynasty) and before[0] in (Kind.NAME, Kind.PHASE, Kind.DURING)
    return first is Kind.NAME and bool(first_name.dynasty) and second is Kind.PHASE


def _range_mark(token: Token, settled: list[Token]) -> None:
    if settled[-1][0] is Kind.PAUSE:
        settled.pop()
    if settled[-1][0] is not Kind.RANGE:  # the rules also write --
        settled.append(token)


def _number(token: Token, settled: list[Token], after: Token, text: str) -> None:
    kind, value, start, end = token
    before = settled[-1]
    if after[0] is Kind.NOISE and after[2] == end and text[end - 1] not in "年纪代c":
        settled.append((Kind.NOISE, None, start, end))  # 300字, 三碑
    elif kind is Kind.COMMON and _eras(before) and (year := _long_count(before[1], value, text[start])):
        settled.append((Kind.YEAR, year, start, end))
    else:
        settled.append(token)
        _join_span(settled, text)


def _long_count(name: Name, span: Span, opening: str) -> int | None:
    """民國一百年, 開國503年 and 民國前三年 count in their era."""
    if span.start != span.end or opening in "公西":
        return None
    if span.start <= 0:
        return span.start - 1 if name.dynasty else None
    return span.start if any(span.start <= era.end - era.start + 1 for era in name.eras) else None


def _join_span(settled: list[Token], text: str) -> None:
    """Makes one span of 1271~1370, 25-220, 前206-8 and 19～20世紀."""
    if len(settled) < 4 or settled[-2][0] is not Kind.RANGE:
        return
    before, (left_kind, left, start, _), _, (right_kind, right, right_start, end) = settled[-4:]
    if left_kind is Kind.COMMON and right_kind is Kind.COMMON:
        span = Span(left.start, right.end, left.rough or right.rough)
    elif left_kind is Kind.COMMON and right_kind in _SMALL and text[right_start].isascii() and not left.rough:
        span = Span(left.start, right + (left.start - left.start % 100 if left.start > 0 else 0))
    elif left_kind in _SMALL and right_kind is Kind.COMMON and not _eras(before):
        span = Span(100 * left - 99 if right.rough else left, right.end, right.rough)
    else:
        return
    settled[-3:] = [(Kind.COMMON, span, start, end)]
