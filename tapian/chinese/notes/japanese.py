"""The one thing that is read from Japanese prose: where a sentence says that the stone itself is kept."""

import re

from tapian.chinese.characters import HAN_RANGES
from tapian.chinese.folding import fold
from tapian.chinese.notes.weighing import is_recut
from tapian.chinese.notes.words import pattern
from tapian.chinese.places import parse_whereabouts
from tapian.model.claims import Claim, TextContext

_READING = re.compile(r"[＠(（][ぁ-ゖー]{1,20}[＠)）]")
_KEPT = f"(?:^|(?<=[。、]))<japanese_stones>[はも]、?(?:现在、?)?((?:[{HAN_RANGES}の・]|[@(][ぁ-ゖー]{{1,20}}[@)]){{2,40}}?)<japanese_kept>(?=。|$)"


def read_japanese(text: str, context: TextContext) -> list[Claim]:
    if is_recut(context) or pattern("<recuts>|模刻").search(fold(text)):
        return []
    claims = []
    for found in pattern(_KEPT).finditer(fold(text)):
        name = re.sub("[の・]", "", _READING.sub("", text[slice(*found.span(1))]))
        parsed = parse_whereabouts(f"現藏{name}")
        claims += [
            Claim(where, text[slice(*found.span())])
            for where in parsed.values
            if where.keeper and where.keeper.organization
        ]
    return claims
