"""Brackets, quotation marks and title marks, inside which punctuation does not divide a text."""

import re

from tapian.chinese.folding import fold

ROUND = r"\((?:[^()]|\([^()]{0,80}\)){0,120}\)"
TITLED = r"《[^《》]{1,120}》|〈[^〈〉]{1,120}〉"
QUOTED = r"“[^“”]{1,120}”|「[^「」]{1,120}」|『[^『』]{1,120}』|‘[^‘’]{1,120}’|\"[^\"]{1,120}\""
_ENCLOSED = re.compile(rf"{ROUND}|{TITLED}|{QUOTED}|\[[^\[\]]{{0,120}}\]")
HIDDEN = "\ufffc"


def masked(text: str) -> str:
    """The folded text, with each character between a pair of marks replaced by `HIDDEN`."""
    return _ENCLOSED.sub(lambda found: found[0][0] + HIDDEN * (len(found[0]) - 2) + found[0][-1], fold(text))


def split_outside(text: str, separator: str) -> list[str]:
    """The non-empty stretches between matches of a regular expression, which sees the masked text."""
    stretches, start = [], 0
    for found in re.finditer(separator, masked(text)):
        stretches.append(text[start : found.start()].strip())
        start = found.end()
    return list(filter(None, [*stretches, text[start:].strip()]))


def clauses(text: str, separators: str) -> list[str]:
    """The same, between any of these characters."""
    for separator in separators:
        if separator in text:
            return split_outside(text, f"[{re.escape(fold(separators))}]")
    return [whole] if (whole := text.strip()) else []
