"""The one thing that is read from Japanese prose: where a sentence says that the stone itself is kept."""

import re
from dataclasses import replace

from tapian.chinese.characters import HAN_RANGES
from tapian.chinese.folding import fold
from tapian.chinese.notes.weighing import is_recut
from tapian.chinese.notes.words import pattern
from tapian.chinese.places import parse_whereabouts
from tapian.model.claims import Claim, TextContext
from tapian.model.values import Whereabouts

_READING = "[＠@(（][ぁ-ゖー]{1,20}[＠@)）]"
_NAME = f"(?:[{HAN_RANGES}の・]|{_READING}){{2,40}}?"
_KEPT = f"(?:^|(?<=[。、]))<japanese_stones>[はも]、?(?:现在、?)?({_NAME})<japanese_kept>(?=。|$)"


def read_japanese(text: str, context: TextContext) -> list[Claim]:
    folded = fold(text)
    if is_recut(context) or pattern("<recuts>").search(folded):
        return []  # 原石 is then another stone
    return [
        Claim(where, text[slice(*found.span())])
        for found in pattern(_KEPT).finditer(folded)
        for where in _kept_at(text[slice(*found.span(1))])
    ]


def _kept_at(written: str) -> list[Whereabouts]:
    name = re.sub(f"{_READING}|[の・]", "", written)
    stays = parse_whereabouts(f"現藏{name}").values
    return [replace(where, text=written) for where in stays if where.keeper and where.keeper.organization]
