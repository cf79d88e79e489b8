"""The words and signs around a date: its basis, brackets, ranges, doubt, and the prose that it stands in."""

from tapian.chinese.dates.mentions import ERA, MONTH, YEAR, DateScanner
from tapian.chinese.dates.tokens import TextSpan, Token, TokenKind


def take_during(scanner: DateScanner, token: Token) -> None:
    if (mention := scanner.current) and scanner.tokens[scanner.at - 1][0] is not TokenKind.NOISE:
        mention.confirmed, mention.end = True, token[3]


def take_detail(scanner: DateScanner, token: Token) -> None:
    if (mention := scanner.current) and mention.has_year:
        mention.end = token[3]
    else:
        take_noise(scanner, token)


def take_bound(scanner: DateScanner, token: Token) -> None:
    mention, before = scanner.current, scanner.tokens[scanner.at - 1][0]
    lone = token[3] - token[2] == 1 and scanner.near(1)[0] in (
        TokenKind.NOISE,
        TokenKind.NAME,
        TokenKind.NUMBER,
        TokenKind.YEAR,
    )
    if (
        mention and before is TokenKind.DETAIL and scanner.text[token[2] - 1] not in "年日"
    ):  # 小雪後 is in the same year
        mention.end = token[3]
    elif mention and mention.end == token[2] and not lone:
        mention.bound, mention.end = token[0], token[3]
    elif before is TokenKind.PAUSE:  # ，後重刻
        take_stop(scanner, token)
    else:
        take_noise(scanner, token)


def take_later(scanner: DateScanner, token: Token) -> None:
    """The date of 貞觀六年，後人重刻 is not that of the recut."""
    mention = scanner.current
    (take_stop if mention and (mention.paused or mention.closed) else take_noise)(scanner, token)


def take_open_bracket(scanner: DateScanner, token: Token) -> None:
    """A bracket after a reign year that restates it gives its year of the common era, and nothing else."""
    mention = scanner.current
    inner = scanner.bracketed() if mention and mention.reached >= ERA and not scanner.ranging else []
    counted = mention is not None and (mention.year is not None or mention.year_cycle is not None)
    if len(inner) == 1:
        stated = _lone_year(inner[0], scanner.text)
        restates = stated is not None or (counted and inner[0][0] is TokenKind.NAME)
    else:
        kinds = {each[0] for each in inner}
        stated = next((value for kind, value, _, _ in inner if kind is TokenKind.COMMON), None)
        restates = counted and TokenKind.BASIS not in kinds and (stated is not None or TokenKind.NAME in kinds)
        if mention and restates and TokenKind.DOUBT in kinds:
            mention.doubtful = True
    if mention and restates:
        mention.stated = mention.stated or stated
        mention.inferred |= token[1] and not counted
        scanner.at += len(inner) + 1
        mention.end = scanner.tokens[scanner.at][3]
    else:
        scanner.square = token[1]


def _lone_year(token: Token, text: str) -> TextSpan | None:
    kind, value, start, _ = token
    if isinstance(value, TextSpan):
        return value
    return TextSpan(value, value) if kind in (TokenKind.YEAR, TokenKind.NUMBER) and text[start].isascii() else None


def take_close_bracket(scanner: DateScanner, token: Token) -> None:
    if (mention := scanner.current) and mention.end == token[2]:
        mention.inferred |= scanner.square
        mention.end = token[3]
    scanner.square = False


def take_range_mark(scanner: DateScanner, _: Token) -> None:
    scanner.ranging = scanner.current is not None


def take_doubt(scanner: DateScanner, token: Token) -> None:
    if scanner.text[token[2]] in "かカ" and TokenKind.NOISE in (scanner.near(-1)[0], scanner.near(1)[0]):  # ほか
        take_noise(scanner, token)
    elif scanner.current:
        scanner.current.doubtful = True
        scanner.current.end = token[3]


def take_about(scanner: DateScanner, token: Token) -> None:
    if mention := scanner.open_for(YEAR):
        mention.doubtful = True
    else:
        scanner.pending.update(doubtful=True, start=token[2])


def take_alternative(scanner: DateScanner, token: Token) -> None:
    if scanner.current:
        scanner.current.doubtful = True
        take_stop(scanner, token)
        scanner.pending["doubtful"] = True


def take_limit(scanner: DateScanner, token: Token) -> None:
    take_stop(scanner, token)
    scanner.pending.update(
        bound=TokenKind.BEFORE if token[0] is TokenKind.NOT_AFTER else TokenKind.AFTER, start=token[2]
    )


def take_reckoning(scanner: DateScanner, token: Token) -> None:
    if mention := scanner.open_for(MONTH):
        mention.solar = token[0] is TokenKind.SOLAR
    else:
        scanner.pending["solar"] = token[0] is TokenKind.SOLAR


def take_original(scanner: DateScanner, token: Token) -> None:
    take_stop(scanner, token)
    if scanner.rubbing_dates is None and scanner.near(1)[0] is not TokenKind.NOISE:  # 原碑已佚 opens no date
        scanner.rubbing_dates = len(scanner.found)
    scanner.previous = None


def take_pause(scanner: DateScanner, _: Token) -> None:
    if scanner.current:
        scanner.current.paused = True


def take_stop(scanner: DateScanner, _: Token) -> None:
    scanner.previous, scanner.current, scanner.ranging = scanner.current or scanner.previous, None, False
    scanner.pending, scanner.clause_start = {}, len(scanner.found)


def take_noise(scanner: DateScanner, token: Token) -> None:
    scanner.ranging = False
    if (mention := scanner.current) and mention.end == token[2] and not mention.confirmed:
        mention.in_prose = True


def take_label(scanner: DateScanner, token: Token) -> None:
    """Any words before a colon label what follows: 碑陰：…. A bare name after 於 is a place's: 葬於長安."""
    if scanner.text[token[2]] in ":=" and scanner.near(-1)[0] is TokenKind.NOISE:
        take_stop(scanner, token)
    elif scanner.text[token[2]] == "于" and scanner.near(-1)[0] is TokenKind.BASIS and not scanner.pending:
        scanner.pending["in_prose"] = True
