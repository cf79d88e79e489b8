"""The parsers of series statements and linking fields."""

import re
from collections.abc import Iterator

from tapian.chinese.folding import fold
from tapian.chinese.numerals import read_integer
from tapian.describe.entries import Entry
from tapian.describe.headers import column_of
from tapian.describe.marc.match import Match
from tapian.describe.signs import HAN
from tapian.model.description import Hierarchy, Level
from tapian.model.elements import Relation
from tapian.model.values import Link

_POSITION = re.compile(r"(.+?)/(\d{1,6})|(?:第|之|no\.\s*)?([^种\s]{1,6}?)种?")


def _link(relation: Relation, volume: str, **target: str) -> Link:
    position = None
    if relation in (Relation.PART_OF, Relation.HAS_PART) and (found := _POSITION.fullmatch(fold(volume))):
        if found[2]:
            volume, position = volume[: found.end(1)], int(found[2])
        elif relation is Relation.PART_OF:
            position = read_integer(found[3])
    return Link(relation, target["title"], target.get("identifier", ""), target.get("uri", ""), "", volume, position)


def series(match: Match) -> Iterator[Entry]:
    """A series statement, and the link that it states."""
    words = [match.trim(subfield.text) for subfield in match.subfields if subfield.code in "ahinp"]
    titles = [subfield for subfield in match.subfields if subfield.code == "a"]
    name = " ".join(words if len(titles) == 1 else words[:1])
    volume = match.trim(match.field.first("v"))
    others = [match.trim(subfield.text) for subfield in match.subfields if subfield.code != "v"]
    text = ("；" if HAN.search(name) else " ; ").join(filter(None, (" ".join(others), volume)))
    link = _link(Relation.PART_OF, volume, title=name)
    yield Entry(match.rule.element, text, match.label("a"), link=link)


def _embedded(match: Match) -> dict[str, str]:
    """The subfields of a linking field by `tag$code`, where the tag is that of the embedded field, if any."""
    found: dict[str, str] = {}
    tag = ""
    for subfield in match.field.subfields:
        if subfield.code == "1" and not match.punctuated:
            tag = subfield.text[:3]
            found.setdefault(tag, subfield.text[3:].strip())
        else:
            found.setdefault(f"{tag}${subfield.code}", match.trim(subfield.text))
    return found


def link(match: Match) -> Iterator[Entry]:
    """A link to a record: embedded fields ($1) or plain subfields."""
    return _linked(match, Relation(match.rule.element))


def _linked(match: Match, relation: Relation) -> Iterator[Entry]:
    parts = _embedded(match)

    def first(*keys: str) -> str:
        return next((parts[key] for key in keys if parts.get(key)), "")

    if match.punctuated:
        named = column_of(first("$i"))
        relation = Relation(named.element) if named and named.element in tuple(Relation) else relation
        identifier, name, volume = (
            re.sub(r"^\(\w[^)]*\)\s*", "", first("$w", "$o")),
            first("$t", "$s", "$a"),
            first("$g"),
        )
    else:
        identifier, volume = first("001", "$0", "905$s"), first("200$v", "225$v", "$v", "001$v")
        name = " ".join(filter(None, (first("200$a", "500$a", "225$a", "$t", "001$t"), first("200$h"), first("200$i"))))
        name = name or first("$a")
    stated = _link(
        relation, volume, title=name, identifier=identifier, uri=first("856$u") or first("$u") * (not match.punctuated)
    )
    yield Entry(relation, " ".join(subfield.text for subfield in match.subfields), match.label(), link=stated)


def loose_link(match: Match) -> Iterator[Entry]:
    """A link whose relation gives way if a note names a more exact one to the same target."""
    return (entry._replace(loose=True) for entry in link(match))


def level_link(match: Match) -> Iterator[Entry]:
    """A link that points up to the whole, but down to a part from a record at the top of its hierarchy."""
    made = match.made
    downward = made.hierarchy is Hierarchy.TOP or (made.hierarchy is None and made.level is Level.COLLECTION)
    return _linked(match, Relation.HAS_PART if downward else Relation.PART_OF)
