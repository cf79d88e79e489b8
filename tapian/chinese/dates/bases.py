"""Gives a word such as 立, 葬 or 重刻 to its date, which may stand before a name or after the word."""

from tapian.chinese.dates.filing import RECUT
from tapian.chinese.dates.marks import take_noise, take_stop
from tapian.chinese.dates.mentions import DYNASTY, RUBBED, DateMention, DateScanner
from tapian.chinese.dates.senses import COUNTS_A_YEAR
from tapian.chinese.dates.tokens import Token, TokenKind
from tapian.chinese.term_lists import term_lists

# Many eras share a name with a place: 長安出土 gives no date.
_SAID_OF_PLACES = ("date-basis/unearthed", "date-basis/collected", "date-basis/published")
_MAY_COME_FIRST = (RECUT, "date-basis/carved", "date-basis/died", "date-basis/buried")  # 原刻漢建寧三年
_MOST_NAMES = 4  # that the name of one person may be mistaken for, or that open one date
_SHOWS_A_TIME = COUNTS_A_YEAR | {TokenKind.DURING, TokenKind.PHASE, TokenKind.COMMON}


def take_basis(scanner: DateScanner, token: Token) -> None:
    if _introduces_a_date(scanner, token):
        doubtful = scanner.pending.get("doubtful", False)
        take_stop(scanner, token)
        scanner.pending.update(basis=token[1], start=token[2], confirmed=True, doubtful=doubtful)
        return
    mention = _owner(scanner, token)
    if mention is None and scanner.near(-1)[0] is TokenKind.NOISE:
        scanner.pending = {}  # the doubt in 傳某人書 is not about a date that follows
    if mention is None or scanner.ranging or (mention.end != token[2] and _goes_on(scanner)):
        take_noise(scanner, token)
        return
    touches = mention.end == token[2]
    mention.in_prose |= token[1] in _SAID_OF_PLACES and not (mention.dynasty or mention.has_year)
    mention.confirmed |= touches and (token[1] == RUBBED or not mention.in_prose)
    if mention.basis is None:
        mention.basis, mention.basis_touches = token[1], touches
    elif token[1] == RECUT and not mention.basis_touches:  # 某書並重刻
        mention.basis = RECUT
    mention.closed, mention.end, scanner.current = True, token[3], mention


def _goes_on(scanner: DateScanner) -> bool:
    """Whether the word only opens a longer phrase, such as 翻刻本 or 重刻年代不詳."""
    kind, _, start, _ = scanner.near(1)
    return kind in (TokenKind.NOISE, TokenKind.DETAIL, TokenKind.DURING) and scanner.text[start] != "并"


def take_birth(scanner: DateScanner, token: Token) -> None:
    """An epitaph's date of birth is no date of the stone, though a later year may count in its era."""
    mention = scanner.current
    if _introduces_a_date(scanner, token) and scanner.near(1)[0] is TokenKind.INTRODUCES:
        take_stop(scanner, token)
        scanner.pending.update(of_birth=True)
    elif mention and mention.end == token[2] and scanner.near(1)[0] is not TokenKind.NOISE and not mention.closed:
        mention.of_birth = mention.closed = True
    else:
        take_noise(scanner, token)


def _introduces_a_date(scanner: DateScanner, token: Token) -> bool:
    """葬於開元二年 and 重刻：明 do, and 開元二年葬於長安 does not."""
    mention, before = scanner.current, scanner.near(-1)
    has_its_date = mention is not None and mention.is_a_date and not (mention.paused or mention.closed)
    linked = scanner.near(1)[0] is TokenKind.INTRODUCES
    opens_clause = before[0] in (TokenKind.STOP, TokenKind.PAUSE) and token[1] in _MAY_COME_FIRST
    if not linked and (has_its_date or not opens_clause):
        return False
    first = offset = 1 + linked
    while scanner.near(offset)[0] is TokenKind.NAME and offset < first + _MOST_NAMES:
        offset += 1
    after_names = scanner.near(offset)[0]
    if offset == first:
        return after_names in (TokenKind.COMMON, TokenKind.YEAR) or (linked and after_names is TokenKind.RELATIVE_YEAR)
    if after_names in _SHOWS_A_TIME:
        return True
    labelled = scanner.text[scanner.near(1)[2]] in ":="
    of_a_dynasty = bool(scanner.near(first)[1].dynasty) and after_names is not TokenKind.NOISE
    return linked and (labelled or (of_a_dynasty and not has_its_date))


def _owner(scanner: DateScanner, token: Token) -> DateMention | None:
    """The 元 of 嘉慶十四年阮元重刻 is no date, so the word goes to the date before it."""
    mention = scanner.current
    if mention is None or mention.is_a_date or (scanner.found[-1].until is mention and scanner.found[-1].is_a_date):
        return mention
    for earlier in reversed(scanner.found[max(scanner.clause_start, len(scanner.found) - _MOST_NAMES) :]):
        last = earlier.until or earlier
        if earlier.is_a_date:
            return mention if token[1] == RUBBED and (last.paused or last.closed) else last
        if token[1] == RECUT and _is_dynasty_of_a_person(earlier, scanner.text, token[2]):
            earlier.confirmed = True
            return earlier
    return mention


def _is_dynasty_of_a_person(mention: DateMention, text: str, end: int) -> bool:
    """清錢泳重刻 and 宋王仲元重刻 give a dynasty. 陳仁錫重刻 gives a surname."""
    if mention.reached != DYNASTY or mention.until or text[mention.start - 1 : mention.start].isalpha():
        return False
    dynasty, name = text[mention.start : mention.end], text[mention.end : end]
    lengths = (2, 3) if len(dynasty) > 1 or dynasty in term_lists("date-phrases")["seldom_surnames"] else (3,)
    return name.isalpha() and len(name) in lengths
