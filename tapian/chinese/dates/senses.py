"""Settles the tokens that only their neighbours explain: 元 as a year, 夏 as a season, 19～20世紀 as one span."""

from itertools import pairwise

from tapian.chinese.dates.names import DateName
from tapian.chinese.dates.tokens import Months, TextSpan, Token, TokenKind, tokenize, word

END: Token = (TokenKind.STOP, None, -1, -1)
COUNTS_A_YEAR = frozenset({TokenKind.YEAR, TokenKind.NUMBER, TokenKind.CYCLE})

_SUMMER = Months(4, 6)
_FIRST_YEARS_OF_HAN = range(-206, -200)  # as tables variously give it
_LAST_YEAR_OF_WESTERN_HAN = 25
_SMALL = (TokenKind.YEAR, TokenKind.NUMBER)


def settle(tokens: list[Token], text: str) -> list[Token]:
    """The tokens with their senses settled, closed by END."""
    if len(tokens) == 1 and tokens[0][0] is TokenKind.NUMBER and tokens[0][1] and text[tokens[0][2]].isascii():
        _, year, start, end = tokens[0]  # alone, even a small number is a year
        return [(TokenKind.COMMON, TextSpan(year, year), start, end), END]
    settled = [END]
    for token, after in pairwise([*tokens, END]):
        if step := _STEPS.get(token[0]):
            step(token, settled, after, text)
        else:
            settled.append(token)
    return [*settled[1:], END]


def _eras(token: Token) -> bool:
    return token[0] is TokenKind.NAME and bool(token[1].eras)


def _name(token: Token, settled: list[Token], after: Token, text: str) -> None:
    _, name, start, end = token
    before, spelling = settled[-1], name.text
    if spelling == "元" and _eras(before) and not before[1].dynasty and after[0] is not TokenKind.NAME:
        settled.append((TokenKind.YEAR, 1, start, end))  # 正和元(1312)
    elif spelling == "夏" and before[0] in (
        TokenKind.YEAR,
        TokenKind.CYCLE,
        TokenKind.CLOSE,
        TokenKind.COMMON,
        TokenKind.DETAIL,
    ):
        settled.append((TokenKind.MONTH, _SUMMER, start, end))
    elif not name.eras or after[0] in COUNTS_A_YEAR:
        settled.append(token)
    elif spelling.isascii():
        settled.append((TokenKind.NOISE, None, start, end))
    elif len(spelling) == 2 and after[0] is not TokenKind.DURING and _is_two_words(name, before):
        halves = [(*word(spelling[0]), start, start + 1), (*word(spelling[1]), start + 1, end)]
        settled += [half for half in halves if half[0] is not TokenKind.IGNORED]
    else:
        settled.append(token)


def _abbreviation(token: Token, settled: list[Token], after: Token, text: str) -> None:
    settled += [(kind, value, token[2], token[3]) for kind, value, _, _ in tokenize(token[1])]


def _year(token: Token, settled: list[Token], after: Token, text: str) -> None:
    settled.append(token)
    _join_span(settled, text)


def _is_two_words(name: DateName, before: Token) -> bool:
    """Without a year, 大明 is the Ming, 元初 the early Yuan and 宋至元 a range, though each holds an era's name."""
    (first, first_name), (second, second_name) = word(name.text[0]), word(name.text[1])
    dynasty = before[1].dynasty if before[0] is TokenKind.NAME else None
    if dynasty and any(not era.regime.lineage.isdisjoint(dynasty.possible) for era in name.eras):
        return False
    if first is TokenKind.RANGE:
        return (
            second is TokenKind.NAME
            and bool(second_name.dynasty)
            and before[0] in (TokenKind.NAME, TokenKind.PHASE, TokenKind.DURING)
        )
    if first is TokenKind.IGNORED:
        return second is TokenKind.NAME and bool(second_name.dynasty)
    return first is TokenKind.NAME and bool(first_name.dynasty) and second is TokenKind.PHASE


def _between(token: Token, settled: list[Token], after: Token, text: str) -> None:
    """In [between 1850 and 1911], the noise `and` marks a range."""
    kind, value, start, end = settled[-1]
    if text[token[2] : token[3]] == "and" and text.endswith("between ", 0, max(start, 0)):
        settled[-1] = (kind, value, start - len("between "), end)
        token = (TokenKind.RANGE, *token[1:])
    settled.append(token)


def _decade(token: Token, settled: list[Token], after: Token, text: str) -> None:
    kind, century, start, _ = settled[-1]
    if kind is TokenKind.COMMON and century.rough and century.start > 0 and century.end - century.start == 99:
        first = century.start // 100 * 100 + token[1]
        settled[-1] = (kind, TextSpan(first, first + 9, rough=True), start, token[3])
    elif _eras(settled[-1]):  # 昭和30年代 is at least in its era
        settled.append((TokenKind.DURING, *token[1:]))
    else:
        settled.append((TokenKind.NOISE, *token[1:]))


def _range_mark(token: Token, settled: list[Token], after: Token, text: str) -> None:
    if settled[-1][0] is TokenKind.PAUSE:
        settled.pop()
    if settled[-1][0] is not TokenKind.RANGE:  # the rules also write --
        settled.append(token)


def _number(token: Token, settled: list[Token], after: Token, text: str) -> None:
    kind, value, start, end = token
    before = settled[-1]
    if after[0] is TokenKind.NOISE and after[2] == end and text[end - 1] not in "年纪代c":
        settled.append((TokenKind.NOISE, None, start, end))  # 300字, 三碑
    elif text[start] == "前" and before[0] is TokenKind.NOISE and not text[start + 1].isascii():
        settled.append((TokenKind.NOISE, None, start, end))  # 此前三年
    elif kind is TokenKind.COMMON and _eras(before) and (year := _long_count(before[1], value, text[start])):
        settled.append((TokenKind.YEAR, year, start, end))
    else:
        settled.append(token)
        _join_span(settled, text)


def _long_count(name: DateName, span: TextSpan, opening: str) -> int | None:
    """民國一百年, 開國503年 and 民國前三年 count in their era."""
    if span.start != span.end or opening in "公西":
        return None
    if span.start <= 0:
        return span.start - 1 if name.dynasty else None
    return span.start if any(span.start <= era.end - era.start + 1 for era in name.eras) else None


def _join_span(settled: list[Token], text: str) -> None:
    """Makes one span of 1271~1370, 25-220, 前206-8 and 19～20世紀."""
    if len(settled) < 4 or settled[-2][0] is not TokenKind.RANGE:
        return
    before, (left_kind, left, start, _), _, (right_kind, right, right_start, end) = settled[-4:]
    if left_kind is TokenKind.COMMON and left.start <= 0 and right_kind in (*_SMALL, TokenKind.COMMON):
        last = right if right_kind is TokenKind.COMMON else TextSpan(right, right)
        span = _from_before_the_era(left, last, has_prefix=text[right_start] in "公西纪后a")
    elif left_kind is TokenKind.COMMON and right_kind is TokenKind.COMMON:
        span = TextSpan(left.start, right.end, left.rough or right.rough)
    elif left_kind is TokenKind.COMMON and right_kind in _SMALL and text[right_start].isascii() and not left.rough:
        span = TextSpan(left.start, right + left.start - left.start % 100)
    elif left_kind in _SMALL and right_kind is TokenKind.COMMON and not _eras(before):
        span = TextSpan(100 * left - 99 if right.rough else left, right.end, right.rough)
    else:
        return
    settled[-3:] = [(TokenKind.COMMON, span, start, end)]


def _from_before_the_era(first: TextSpan, last: TextSpan, has_prefix: bool) -> TextSpan:
    """One 前 serves both ends where the numbers count down: 前140-87, 前3～2世紀. But 前206-8 is the Western Han."""
    if last.rough and last.end - last.start == 99 and not first.rough and first.start > -21:
        first = TextSpan(100 * first.start - 99, 100 * first.start, rough=True)
    western_han = first.start in _FIRST_YEARS_OF_HAN and last.end <= _LAST_YEAR_OF_WESTERN_HAN
    if 0 < last.end < 1 - first.start and not (has_prefix or western_han):
        last = TextSpan(1 - last.end, 1 - last.start, last.rough)
    return TextSpan(first.start, last.end, first.rough or last.rough)


_STEPS = {
    TokenKind.NAME: _name,
    TokenKind.ABBREVIATION: _abbreviation,
    TokenKind.YEAR: _year,
    TokenKind.NUMBER: _number,
    TokenKind.COMMON: _number,
    TokenKind.DECADE: _decade,
    TokenKind.RANGE: _range_mark,
    TokenKind.NOISE: _between,
}
