"""Tells the main text of a stone from its heading, its lid, its reverse and its sides."""

from collections.abc import Sequence

from tapian import definitions
from tapian.chinese.folding import fold
from tapian.chinese.vocabulary import scheme
from tapian.model.values import ConceptId

_FRONT = "face/front"
_FACE_OF_ROLE = {"role/heading-writer": "face/head", "role/lid-writer": "face/lid"}


@definitions.cached
def faces_named(part: str) -> frozenset[ConceptId]:
    """The faces that the name of a part speaks of: 陰額 is the head of the reverse."""
    folded = fold(part)
    return frozenset(face.id for label, found in scheme("face").by_label.items() if label in folded for face in found)


def is_main_text(part: str, shown: Sequence[ConceptId], roles: Sequence[ConceptId] = ()) -> bool:
    """Whether a part, or the work of these roles, is the main text. In a record of 碑陰 alone, the reverse is."""
    faces = set(faces_named(part)) if part else set()
    if "role/calligrapher" not in roles:
        faces |= {_FACE_OF_ROLE[role] for role in roles if role in _FACE_OF_ROLE}
    return faces <= ({shown[0]} if len(shown) == 1 else {_FRONT})
