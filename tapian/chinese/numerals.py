"""Numbers as catalogues write them: 35.8, 廿八, 三十一点九, 二三, 一千零五, 壹佰贰拾."""

import re
from decimal import Decimal

from tapian.chinese.folding import fold

_DIGITS = {
    character: value
    for value, characters in enumerate(
        ["〇零○", "一壹", "二贰两", "三叁", "四肆", "五伍", "六陆", "七柒", "八捌", "九玖"]
    )
    for character in fold(characters)
}
_UNITS = {"十": 10, "拾": 10, "百": 100, "佰": 100, "千": 1000, "仟": 1000}
_TENS = {"廿": 20, "卄": 20, "卅": 30, "丗": 30, "卌": 40}
_MYRIAD = "万"

_DIGIT = f"[{''.join(_DIGITS)}]"
_FIRST = "".join([*_DIGITS, *_UNITS, *_TENS])

# Regular expressions for folded text, without groups. Their length is bounded, which keeps any search linear.
HAN_INTEGER = f"(?:[{_FIRST}][{_FIRST}{_MYRIAD}]{{0,15}})"
INTEGER = f"(?:[0-9]{{1,12}}|{HAN_INTEGER})"
NUMBER = rf"(?:[0-9]{{1,12}}(?:\.[0-9]{{1,6}})?|{HAN_INTEGER}(?:点{_DIGIT}{{1,6}})?)"

_NUMBER = re.compile(NUMBER)


def read_number(text: str) -> Decimal | None:
    """The number that the whole text is, or None."""
    folded = (text if text.isascii() else fold(text)).strip()
    if not _NUMBER.fullmatch(folded):
        return None
    if folded.isascii():
        return Decimal(folded)
    whole, _, fraction = folded.partition("点")
    value = _read_han(whole)
    if value is None:
        return None
    return Decimal(f"{value}.{_spell(fraction)}" if fraction else value)


def read_integer(text: str) -> int | None:
    """The whole number that the whole text is, or None."""
    number = read_number(text)
    return int(number) if number is not None and number == int(number) else None


def _spell(digits: str) -> str:
    return "".join(str(_DIGITS[digit]) for digit in digits)


def _read_han(text: str) -> int | None:
    if all(character in _DIGITS for character in text):
        return int(_spell(text))
    myriads, found, rest = text.partition(_MYRIAD)
    if not found:
        return _read_below_myriad(text)
    high, low = _read_below_myriad(myriads), _read_below_myriad(rest, above=10_000)
    return None if high is None or low is None else high * 10_000 + low


def _read_below_myriad(text: str, above: int | None = None) -> int | None:
    total, digit, unit = 0, 0, above
    after_zero = False
    for character in text:
        if character in _DIGITS:
            if digit:  # 三四十 is "thirty or forty"
                return None
            digit = _DIGITS[character]
            after_zero = after_zero or not digit
            continue
        if character in _TENS and not digit:
            digit, size = _TENS[character] // 10, 10
        elif character in _UNITS:
            size = _UNITS[character]
        else:
            return None
        if unit is not None and size >= unit:
            return None
        total, digit, unit, after_zero = total + (digit or 1) * size, 0, size, False
    if digit and unit is not None and unit > 10 and not after_zero:
        return None  # 一百五 is 105 in older texts and 150 in speech
    return total + digit
