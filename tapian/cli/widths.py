"""Lays out text for a terminal, where a Chinese character takes two columns. Rich is too slow to import for help."""

import re
from unicodedata import east_asian_width

# A line may break at a space or beside a Chinese character, but not before a closing mark or after an opening one.
_PIECE = re.compile(r" ?[（“「]*(?:[!-~]+|\S)[，。；：、？）”」]*")


def width(text: str) -> int:
    return sum(2 if east_asian_width(character) in "WF" else 1 for character in text)


def padding(text: str, columns: int) -> str:
    return " " * (columns - width(text))


def wrapped(text: str, columns: int) -> list[str]:
    lines = [""]
    for piece in _PIECE.findall(" ".join(text.split())):
        if lines[-1] and width(lines[-1] + piece) > columns:
            lines.append(piece.lstrip())
        else:
            lines[-1] += piece
    return lines
