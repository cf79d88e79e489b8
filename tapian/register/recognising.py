"""Decides which entry a record is of, from the ways in which its title names one and from all else that it says."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

from tapian.chinese.vocabulary import lineage
from tapian.model.values import ConceptId, Recognition, Tie
from tapian.register.comparing import Comparison, compare
from tapian.register.leads import Lead
from tapian.register.names import Naming

# Why a record that agrees with an entry is still not linked to it.
SHARED_TITLE, OTHER_WORDS, MAY_BE_RECUT = "shared title", "other words", "may be a recut"

_MOST_CANDIDATES = 3
_COPIED_TYPES = ("artifact-type/model-calligraphy", "artifact-type/scripture")
_FRONT = "face/front"

Carving = Literal["original", "recut", "in doubt"]


class RecordFacts(NamedTuple):
    values: Callable[[Naming], Sequence[object]]  # all that it says, but for what was read from the name itself
    carving: Carving = "original"
    faces: frozenset[ConceptId] = frozenset()


def recognise(namings: Sequence[Naming], record: RecordFacts, accepted: Mapping[str, bool]) -> list[Recognition]:
    """The one entry that the record is of; or else those that a curator should look at, each with points against it."""
    found = [one for naming in namings if (one := _recognition(naming, record))]
    decided = [one for one in found if one.entry in accepted]
    if any(accepted[one.entry] for one in decided):
        return decided
    found = [one for one in found if one not in decided]
    sure = [one for one in found if not one.against]
    if len(sure) > 1:
        found = [replace(one, against=(SHARED_TITLE,)) for one in sure]
    return decided + (sure if len(sure) == 1 else found if len(found) <= _MOST_CANDIDATES else [])


def _recognition(naming: Naming, record: RecordFacts) -> Recognition | None:
    stone, kind = naming.stone, naming.stone.written.kind
    compared = compare(stone, record.values(naming))
    if kind == "text":
        return Recognition(stone.id, Tie.PART) if _is_cutting(naming, compared) else None
    is_model = stone.type is not None and _COPIED_TYPES[0] in lineage(stone.type)
    if record.carving == "recut" or naming.lead is Lead.COPYIST or (naming.in_models and not is_model):
        return Recognition(stone.id, Tie.COPY) if _is_copy(naming, compared) else None

    faces = tuple(sorted(naming.faces or (() if _FRONT in record.faces else record.faces)))
    tie = Tie.PART if kind == "group" or naming.is_part else Tie.FACE if faces else Tie.SAME
    # The reverse is often by another hand than the front.
    against = tuple(point for point in compared.against if not faces or point in ("date", "dynasty", "place"))
    doubts = _doubts(naming, compared) + ((MAY_BE_RECUT,) if record.carving == "in doubt" else ())
    if against and (naming.is_shared or OTHER_WORDS in doubts or len({*against} - {"dynasty"}) > 1):
        return None  # a namesake
    if OTHER_WORDS in doubts and (naming.is_shared or not (compared.agreeing or naming.lead is Lead.OFFICE)):
        return None
    return Recognition(stone.id, tie, faces if tie is Tie.FACE else (), against + doubts)


def _doubts(naming: Naming, compared: Comparison) -> tuple[str, ...]:
    """A year or a hand in common bears out any name. An office before the name needs only the period."""
    if not compared.agreeing.isdisjoint({"year", "calligrapher"}):
        is_other_work = naming.is_shared and naming.lead > Lead.ITS_OWN and len(compared.agreeing - {"date"}) < 2
        return (SHARED_TITLE,) if is_other_work else ()
    is_dated = not compared.agreeing.isdisjoint({"date", "dynasty"})
    is_plain = naming.lead <= Lead.ITS_OWN or (naming.lead is Lead.OFFICE and is_dated)
    return (*([SHARED_TITLE] if naming.is_shared else []), *([] if is_plain else [OTHER_WORDS]))


def _is_cutting(naming: Naming, compared: Comparison) -> bool:
    """Anybody may write out 千字文, but a cutting of a lost stele has that stele's makers."""
    if "calligrapher" in compared.agreeing:
        return True
    stone = naming.stone
    if naming.is_shared:
        return False
    if stone.type and not set(lineage(stone.type)).isdisjoint(_COPIED_TYPES):
        return naming.lead <= Lead.COPYIST or len(naming.name) > 2
    return naming.lead <= Lead.OFFICE and {"author", "calligrapher"}.isdisjoint(compared.against)


def _is_copy(naming: Naming, compared: Comparison) -> bool:
    """A copy has its own date and place, and a freehand copy its own hand."""
    is_named = naming.lead <= Lead.OFFICE and not naming.is_shared
    is_borne_out = not compared.agreeing.isdisjoint({"year", "calligrapher"})
    return (is_named or is_borne_out) and "author" not in compared.against
