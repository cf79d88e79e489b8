"""The parsers of series statements and linking fields."""

import re
from collections.abc import Iterator
from dataclasses import replace

from tapian.chinese.characters import HAN
from tapian.chinese.folding import fold
from tapian.chinese.numerals import INTEGER, read_integer
from tapian.describe.entries import UNMAPPED, Entry
from tapian.describe.headers import column_of
from tapian.describe.marc.match import Match
from tapian.model.description import Hierarchy, Level
from tapian.model.elements import Element, Relation
from tapian.model.values import Link

_NUMBERING = re.compile(
    rf"(?:卷之?|v\.|vol\.|第(?=.+[卷册]))? ?(?P<volume>{INTEGER}|[上中下]) ?[卷册]?(?: ?/ ?(?P<within>\d{{1,6}}))?"
    rf"|(?:第|之|no\.) ?(?P<serial>{INTEGER})种?"
)
_AGENCY_PREFIX = re.compile(r"^\(\w[^)]*\)\s*")


def _numbered(link: Link, numbering: str) -> Link:
    """Reads 卷1/2 as a volume and a position within it, 第三种 as a position, and a bare 3 as both."""
    found = _NUMBERING.fullmatch(fold(numbering))
    if not found:
        return replace(link, volume=numbering)
    serial = found["within"] or found["serial"] or (found["volume"] if found["volume"] == found[0] else "")
    # A whole's own list of parts orders them.
    position = read_integer(serial) if serial and link.relation is Relation.PART_OF else None
    return replace(link, volume=numbering[slice(*found.span("volume"))] if found["volume"] else "", position=position)


def series(match: Match) -> Iterator[Entry]:
    """A series statement, and the link that it states."""
    words = [match.trim(subfield.text) for subfield in match.subfields if subfield.code in "ahinp"]
    titles = [subfield for subfield in match.subfields if subfield.code == "a"]
    name = " ".join(words if len(titles) == 1 else words[:1])
    volume = match.trim(match.field.first("v"))
    others = [match.trim(subfield.text) for subfield in match.subfields if subfield.code != "v"]
    text = ("；" if HAN.search(name) else " ; ").join(filter(None, (" ".join(others), volume)))
    link = _numbered(Link(Relation.PART_OF, name), volume)
    twin = match.entry(titles[:1]) if titles else Entry("", "", "")
    yield Entry(match.rule.element, text, match.label("a"), romanized=twin.romanized or twin.pinyin, link=link)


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
        stated = Link(relation, first("$t", "$s", "$a"), _AGENCY_PREFIX.sub("", first("$w", "$o")))
        numbering = first("$g")
    else:
        words = (first("200$a", "500$a", "225$a", "$t", "001$t"), first("200$h"), first("200$i"))
        name = " ".join(filter(None, words)) or first("$a")
        stated = Link(relation, name, first("001", "$0", "905$s"), first("856$u", "$u"))
        numbering = first("200$v", "225$v", "$v", "001$v")
    text = " ".join(subfield.text for subfield in match.subfields)
    yield Entry(relation, text, match.label(), link=_numbered(stated, numbering))


def loose_link(match: Match) -> Iterator[Entry]:
    """A link whose relation gives way if a note names a more exact one to the same target."""
    return (entry._replace(loose=True) for entry in link(match))


def level_link(match: Match) -> Iterator[Entry]:
    """A link that points up to the whole, but down to a part from a record at the top of its hierarchy."""
    made = match.made
    downward = made.hierarchy is Hierarchy.TOP or (made.hierarchy is None and made.level is Level.COLLECTION)
    return _linked(match, Relation.HAS_PART if downward else Relation.PART_OF)


def work_link(match: Match) -> Iterator[Entry]:
    """A link to another work, by its title. A name before the title is that work's maker, not this one's."""
    codes = [subfield.code for subfield in match.subfields]
    title = match.subfields[codes.index("t") :] if "t" in codes else match.subfields
    if not (words := [subfield for subfield in title if subfield.code in "atnp"]):
        yield from (Entry(UNMAPPED, subfield.text, match.label(subfield.code)) for subfield in match.subfields)
        return
    named = match.entry(words)
    text = " ".join(subfield.text for subfield in match.subfields if subfield.code.isalpha())
    link = Link(Relation(match.rule.element), named.text, text=text)
    yield Entry(link.relation, text, match.label(), romanized=named.romanized, link=link, loose=True)


def address_link(match: Match) -> Iterator[Entry]:
    """A link to another resource, by its web address ($u) and its caption."""
    caption = " ".join(subfield.text for subfield in match.of("3yz"))
    for address in match.field.texts("u"):
        if not address.startswith(("http://", "https://")):
            yield Entry(Element.RELATED_RESOURCE, address, match.label("u"))
            continue
        link = Link(Relation(match.rule.element), uri=address, text=caption)
        yield Entry(link.relation, address, match.label("u"), link=link)
