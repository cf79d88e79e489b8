"""What counts as a Han character."""

import re

HAN_RANGES = "\u3007\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff"  # for use inside a character class
HAN = re.compile(f"[{HAN_RANGES}]")

# An ideographic description sequence stands for one character that has no code: ⿰山卯.
DESCRIBING_RANGES = "\u2ff0-\u2fff\u31ef\u2e80-\u2ef3\u31c0-\u31e5"  # its operators, and radicals and strokes
_DEEPEST_DESCRIPTION = 3


def _description(depth: int) -> str:
    part = rf"[^\s\u2ff0-\u2fff\u31ef]|{_description(depth - 1)}" if depth else r"[^\s\u2ff0-\u2fff\u31ef]"
    return rf"(?:[⿲⿳](?:{part}){{3}}|[⿰⿱⿴-⿻\u2ffc\u2ffd\u31ef](?:{part}){{2}})"


DESCRIBED = re.compile(_description(_DEEPEST_DESCRIPTION))
STAND_IN = "\U0003fffd"  # takes the place of a description while a name is read: a Han code that has no character
