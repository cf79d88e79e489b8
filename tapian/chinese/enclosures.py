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
    edges = [0, *(edge for found in re.finditer(separator, masked(text)) for edge in found.span()), len(text)]
    return [piece for start, end in zip(edges[::2], edges[1::2], strict=True) if (piece := text[start:end].strip())]
