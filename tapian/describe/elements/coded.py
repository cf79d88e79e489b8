"""Decodes 191 in its two layouts, and keeps and reports the codes that no table knows, 195 among them."""

import functools

from tapian.chinese.folding import fold
from tapian.chinese.vocabulary import concept, lineage
from tapian.describe.codes import BLANKS, FACSIMILE, TABLES, code_table, table_name
from tapian.describe.elements.builder import DescriptionBuilder
from tapian.describe.entries import CODED, Entry
from tapian.describe.problems import ASSUMED_LAYOUT, DOUBTFUL_LAYOUT, MALFORMED_CODE, UNKNOWN_CODE
from tapian.model.description import Description, Privacy
from tapian.model.elements import Element
from tapian.model.findings import Problem
from tapian.model.values import ConceptId

# Each position's table, and the (start, end) of each of its slots.
_LAYOUTS = {
    7: {
        "191 $a/0 of 7": [(0, 1)],
        "191 $a/1 of 7": [(1, 2)],
        "191 $a/2-3 of 7": [(2, 4)],
        "191 $a/4 of 7": [(4, 5)],
        "191 $a/5 of 7": [(5, 6)],
        "191 $a/6 of 7": [(6, 7)],
    },
    12: {
        "191 $a/0": [(0, 1)],
        "191 $a/1": [(1, 2)],
        "191 $a/2": [(2, 3)],
        "191 $a/3-5": [(3, 4), (4, 5), (5, 6)],
        "191 $a/6-7": [(6, 7), (7, 8)],
        "191 $a/8-10": [(8, 9), (9, 10), (10, 11)],
        "191 $a/11": [(11, 12)],
    },
}

# Where a record says in words what a code of each scheme says in letters.
_WORDS = {
    "mounting": (Element.MOUNTING, Element.FORM),
    "technique": (Element.FACSIMILE_EDITION, Element.IMPRESSION),
    "material": (Element.MATERIAL,),
    "artifact-type": (Element.ARTIFACT_TYPE,),
    "script": (Element.SCRIPT, Element.CALLIGRAPHY),
    "writing-feature": (Element.WRITING_FEATURE,),
    "ink": (Element.IMPRESSION,),
    "dynasty": (Element.DATE,),
}


@functools.lru_cache(maxsize=1024)
def _codes(value: str, layout: int) -> tuple[Entry, ...]:
    """The code of each slot that is filled, with its table as its field."""
    slots = ((name, value[start:end].rstrip()) for name, spans in _LAYOUTS[layout].items() for start, end in spans)
    return tuple(Entry(CODED, code, name) for name, code in slots if code)


def _scripts(made: Description) -> list[ConceptId]:
    of_people = [contribution.script for contribution in made.contributions if contribution.script]
    return list(dict.fromkeys([*(script for writing in made.writings for script in writing.scripts), *of_people]))


def _layout(value: str, made: Description) -> tuple[int | None, Problem | None]:
    """7 or 12, or None if the value is better left undecoded; and any doubt."""
    if len(value) > 7:
        return 12, None
    slots = value[3:6].rstrip()
    if " " in slots or len(set(slots)) < len(slots) or "u" in slots[1:]:
        return 7, None  # the longer layout fills its three slots from the left, each with another known type
    strays = [code.field for code in _codes(value, 7) if code.text not in code_table(code.field)]
    if len(strays) > 1 or "191 $a/2-3 of 7" in strays:
        return 12, None
    scripts, worded = code_table("191 $a/4 of 7").get(value[4:5]), _scripts(made)
    if scripts and worded:
        return (7, None) if any(scripts[0] in lineage(named) for named in worded) else (None, DOUBTFUL_LAYOUT)
    # The last letter is either the ink or, in the longer layout, the first script.
    coloured = set(code_table("191 $a/6 of 7").get(value[6:7], ())) - {"ink/black"}
    if coloured.intersection(made.concepts_of("ink")) or _names_type(
        made, code_table("191 $a/2-3 of 7").get(value[2:4], ())
    ):
        return 7, None
    if len(value) < 7 or (coloured and not value[4].strip()):
        return None, DOUBTFUL_LAYOUT
    return 7, ASSUMED_LAYOUT


def _names_type(made: Description, meanings: tuple[ConceptId, ...]) -> bool:
    """Whether the record's type or title names the type of artifact among these meanings."""
    named, title = {broader for one in made.concepts_of("artifact-type") for broader in lineage(one)}, fold(made.title)
    return any(
        meaning in named or any(len(label) > 1 and fold(label) in title for label in concept(meaning).labels)
        for meaning in meanings
        if meaning.startswith("artifact-type/")
    )


def _in_words(name: str, made: Description) -> str:
    scheme = TABLES[name].schemes[0]
    if scheme == "script" and (scripts := _scripts(made)):
        return "、".join(concept(script).preferred["zh-hant"] for script in scripts)
    return "、".join(text for element in _WORDS[scheme] for text in made.text(element))


def _decode(builder: DescriptionBuilder, entry: Entry) -> bool:
    made, name = builder.description, table_name(entry.field)
    meanings = code_table(name).get(entry.text) if name in TABLES else None
    if meanings is None:
        builder.report(UNKNOWN_CODE, entry, _in_words(name, made) if name in TABLES else "")
        return False
    for meaning in meanings:
        if meaning == FACSIMILE:
            made.facsimile = True
        elif meaning.startswith("dynasty/"):
            made.dynasty = made.dynasty or meaning
        elif not (meaning.startswith("script/") and meaning in _scripts(made)):
            builder.add_concepts([meaning])
    return True


def read_coded(builder: DescriptionBuilder, entry: Entry) -> None:
    codes: tuple[Entry, ...] = (entry,)
    if entry.field == "191 $a":
        value = entry.text.translate(BLANKS).lower()
        stated = builder.profile.layout_191
        layout, doubt = (stated, None) if stated else _layout(value, builder.description)
        if doubt:
            builder.report(doubt, entry)
        if layout is None or value[layout:].strip():
            if layout:
                builder.report(MALFORMED_CODE, entry)
            builder.withhold(entry, Privacy.UNMAPPED)
            return
        codes = _codes(value, layout)
    decoded = [_decode(builder, code) for code in codes]
    if not all(decoded):
        builder.withhold(entry, Privacy.UNMAPPED)
