"""Finds the dates that a statement mentions, by handing each token to the step for its kind."""

from collections.abc import Callable

from tapian.chinese.dates import bases, marks, parts
from tapian.chinese.dates.mentions import DateMention, DateScanner
from tapian.chinese.dates.tokens import Token, TokenKind

_OF_A_STONE = ("date-basis/recut", "date-basis/carved", "date-basis/erected", "date-basis/re-erected")

_STEPS: dict[TokenKind, Callable[[DateScanner, Token], None]] = {
    TokenKind.NAME: parts.take_name,
    TokenKind.YEAR: parts.take_year,
    TokenKind.NUMBER: parts.take_number,
    TokenKind.RELATIVE_YEAR: parts.take_relative_year,
    TokenKind.COMMON: parts.take_common_era,
    TokenKind.CYCLE: parts.take_cycle,
    TokenKind.MONTH: parts.take_month,
    TokenKind.DAY: parts.take_day,
    TokenKind.FESTIVAL: parts.take_festival,
    TokenKind.PHASE: parts.take_phase,
    TokenKind.BASIS: bases.take_basis,
    TokenKind.BIRTH: bases.take_birth,
    TokenKind.LATER: marks.take_later,
    TokenKind.OPEN: marks.take_open_bracket,
    TokenKind.CLOSE: marks.take_close_bracket,
    TokenKind.PAUSE: marks.take_pause,
    TokenKind.STOP: marks.take_stop,
    TokenKind.NOISE: marks.take_noise,
    TokenKind.RANGE: marks.take_range_mark,
    TokenKind.DURING: marks.take_during,
    TokenKind.BEFORE: marks.take_bound,
    TokenKind.AFTER: marks.take_bound,
    TokenKind.NOT_AFTER: marks.take_limit,
    TokenKind.NOT_BEFORE: marks.take_limit,
    TokenKind.DOUBT: marks.take_doubt,
    TokenKind.ABOUT: marks.take_about,
    TokenKind.OR: marks.take_alternative,
    TokenKind.SOLAR: marks.take_reckoning,
    TokenKind.LUNAR: marks.take_reckoning,
    TokenKind.ORIGINAL: marks.take_original,
    TokenKind.INTRODUCES: marks.take_label,
    TokenKind.DETAIL: marks.take_detail,
}


def find_mentions(folded: str) -> list[DateMention]:
    scanner = DateScanner(folded)
    tokens = scanner.tokens
    while scanner.at < len(tokens):
        token = tokens[scanner.at]
        _STEPS[token[0]](scanner, token)
        scanner.at += 1
    if scanner.rubbing_dates and scanner.rubbing_dates < len(scanner.found):
        for mention in scanner.found[: scanner.rubbing_dates]:
            mention.of_rubbing = (mention.until or mention).basis not in _OF_A_STONE
    return [mention for mention in scanner.found if mention.is_a_date]
