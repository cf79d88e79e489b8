"""Reads 相关资源, 丛编 and 子目, and states each link once however many places give it."""

from collections import defaultdict
from dataclasses import fields, replace

from tapian.chinese.contents import parse_contents
from tapian.chinese.enclosures import clauses
from tapian.chinese.folding import fold, match_key
from tapian.chinese.relations import find_relations, parse_targets
from tapian.chinese.titles.identity import title_key, title_words
from tapian.describe.completion.keys import claim_key
from tapian.describe.elements.builder import DescriptionBuilder
from tapian.describe.entries import Entry
from tapian.describe.problems import EMPTY_LINK
from tapian.describe.signs import shows
from tapian.model.claims import JudgedClaim
from tapian.model.description import Description, Kind, Level
from tapian.model.elements import Element, Relation, TitleKind
from tapian.model.values import Evidence, Link, Origin, Stay

_RELATIONS: dict[str, Relation] = {Element.SERIES: Relation.PART_OF, Element.CONTENTS: Relation.HAS_PART}
_JOININGS = (Relation.CARVED_WITH, Relation.RUBBED_WITH, Relation.MOUNTED_WITH, Relation.BOUND_WITH)
_NOTES = (Element.NOTE, Element.ARTIFACT_NOTE, Element.RUBBING_NOTE, Element.MOUNTING, Element.PHYSICAL_DESCRIPTION)
_ADDRESS = ("http://", "https://")


def _identified(links: tuple[Link, ...], relation: Relation, identifiers: list[str]) -> list[Link] | None:
    """The links with their 标识, one for one; None if the two lists do not match."""
    if links and len(links) != len(identifiers):
        return None
    return [
        replace(link, uri=identifier, identifier="")
        if identifier.startswith(_ADDRESS)
        else replace(link, identifier=identifier)
        for link, identifier in zip(links or [Link(relation)] * len(identifiers), identifiers, strict=True)
    ]


def read_links(builder: DescriptionBuilder, entry: Entry) -> None:
    relation = _RELATIONS.get(entry.element) or Relation(entry.element)
    if entry.element in _RELATIONS:
        builder.keep(entry)
    if link := entry.link:
        if entry.romanized:
            builder.spellings[match_key(entry.romanized)] = link.title
        if link.title or link.identifier or link.uri:
            link = replace(link, title=builder.spellings.get(match_key(link.title), link.title))
            (builder.loose_links if entry.loose else builder.links).append(link)
        else:
            builder.report(EMPTY_LINK, entry)
        return
    links: tuple[Link, ...] = ()
    if entry.element == Element.CONTENTS:
        if entry.text and not builder.of_book:
            links = builder.take(parse_contents(entry.text), entry)
            listed = sum(link.relation is Relation.HAS_PART for link in builder.links)
            links = tuple(replace(link, position=listed + place) for place, link in enumerate(links, 1))
    elif entry.text:
        links = builder.take(parse_targets(entry.text, relation), entry)
        if not links and entry.element not in _RELATIONS:
            builder.keep(entry, Element.RELATED_RESOURCE)
    if identifiers := clauses(entry.link_identifier, ";；、\n"):
        if (identified := _identified(links, relation, identifiers)) is None:
            builder.unpaired(entry, entry.link_identifier)
        links = tuple(identified or links)
    builder.links.extend(links)


def add_stated_links(builder: DescriptionBuilder, entry: Entry) -> None:
    """The links that the set phrases of a note state: 與…合拓, 據…翻刻."""
    in_a_note = entry.element in (Element.NOTE, Element.ARTIFACT_NOTE, Element.RUBBING_NOTE)
    if builder.of_book or (in_a_note and Origin.NOTE not in builder.policy.origins):
        return
    for link in builder.take(find_relations(entry.text), entry):
        # These are settled with the record's linking fields, which they may make more exact.
        if in_a_note:
            key, evidence = claim_key(link), Evidence(Origin.NOTE, link.text or entry.text)
            link = replace(link, evidence=evidence)
            builder.description.claims.append(JudgedClaim(key, link, evidence, builder.policy.state(key)))
            if builder.policy.accepted.get(key) is False:
                continue
        builder.links.append(link)


def read_related_resource(builder: DescriptionBuilder, entry: Entry) -> None:
    builder.keep(entry)
    if entry.text.startswith(_ADDRESS):
        builder.links.extend(parse_targets(entry.text, Relation.RELATED_DOCUMENT).values)
    else:
        add_stated_links(builder, entry)


def _keys(link: Link) -> set[str]:
    dated = link.date.text + link.title if link.date and link.title else ""
    return {match_key(link.title), match_key(dated), match_key(link.identifier), link.uri} - {""}


def _firm_identifier(link: Link) -> str:
    return link.identifier if link.identifier != link.title else ""


def _agree(one: Link, other: Link) -> bool:
    """Whether two links that share a key may be the same. Namesakes differ in identifier, place or date."""
    pairs = [
        (_firm_identifier(one), _firm_identifier(other)),
        (one.uri, other.uri),
        (one.date and one.date.start_year, other.date and other.date.start_year),
    ]
    if Relation.HAS_PART in (one.relation, other.relation):
        pairs.append((one.position, other.position))
    return all(not first or not second or first == second for first, second in pairs)


def _merged(one: Link, other: Link) -> Link:
    values = {field.name: getattr(one, field.name) or getattr(other, field.name) for field in fields(Link)}
    if firm := _firm_identifier(one) or _firm_identifier(other):
        values["identifier"] = firm
        values["title"] = next((link.title for link in (one, other) if link.title not in ("", firm)), "")
    return replace(Link(**values), evidence=one.evidence and other.evidence)


def _once_each(links: list[Link], loose: list[Link]) -> list[Link]:
    settled: list[Link] = []
    by_key: dict[str, list[int]] = defaultdict(list)
    for place, link in enumerate(links + loose):
        gives_way = place >= len(links)
        twins = [
            index
            for index in sorted({index for key in _keys(link) for index in by_key[key]})
            if (settled[index].relation is link.relation or (gives_way and _refines(settled[index].relation)))
            and _agree(settled[index], link)
        ]
        for index in twins if gives_way else twins[:1]:
            settled[index] = _merged(settled[index], link)
        if not twins:
            settled.append(link)
        for key in _keys(link):
            by_key[key].append(twins[0] if twins else len(settled) - 1)
    return settled


def _refines(relation: Relation) -> bool:
    return relation not in (Relation.PART_OF, Relation.HAS_PART)


def _joint_links(builder: DescriptionBuilder) -> list[Link]:
    """The first work of a joint title stands for the record; a note may say how the others are joined to it."""
    made = builder.description
    works = [title.text for title in made.titles if title.kind is TitleKind.JOINT_TITLE]
    if not works or builder.of_book:
        return []
    named = {match_key(work) for work in works}
    # A note that names another partner (與某碑合拓) says nothing of the works in the title.
    elsewhere = {link.relation for link in builder.links if match_key(link.title) not in named}
    prose = " ".join(text for element in _NOTES for text in made.text(element))
    joinings = [relation for relation in _JOININGS if relation not in elsewhere and shows(relation, prose)]
    return [Link(relation, title=work) for relation in joinings for work in works[1:]]


def _in_order(links: list[Link]) -> list[Link]:
    """Parts that have no position of their own follow the rest, as the record lists them."""
    last = max((link.position or 0 for link in links if link.relation is Relation.HAS_PART), default=0)
    ordered = []
    for link in links:
        if link.relation is Relation.HAS_PART and link.position is None:
            last += 1
            link = replace(link, position=last)
        ordered.append(link)
    return ordered


def settle_links(builder: DescriptionBuilder) -> None:
    made, loose = builder.description, builder.loose_links
    if "carving/recut" in made.concepts and not made.facsimile:  # 455 (复制自) on a rubbing of a recut names its model
        loose = [
            replace(one, relation=Relation.RECUT_FROM) if one.relation is Relation.FACSIMILE_OF else one
            for one in loose
        ]
    links = builder.links + _joint_links(builder)
    if links or loose:
        made.links = _in_order(_once_each(links, loose) if len(links) + len(loose) > 1 else links + loose)
    if made.kind is Kind.RUBBING:
        parts = [link for link in made.links if link.relation is Relation.HAS_PART]
        works = sum(not shows("colophon_part", part.title) for part in parts)
        joint = any(title.kind is TitleKind.JOINT_TITLE for title in made.titles)
        made.facsimile |= any(link.relation is Relation.FACSIMILE_OF for link in made.links)
        made.compilation |= not joint and (made.level is Level.COLLECTION or works > 1)
        made.gathers_stones = not joint and _gathers_stones(made)


def _gathers_stones(made: Description) -> bool:
    """A 叢帖, or a set that its record gives one year or one site, is a whole. An album of several stones is not."""
    title = title_key(made.title)
    if title_words("cut_as_a_whole").search(title) or "artifact-type/collected-models" in made.concepts:
        return False
    if any(date.start_year is not None and date.start_year == date.end_year for date in made.dates):
        return False
    if any(where.place and where.stay is not Stay.KEPT for where in made.whereabouts):
        return False
    return made.compilation or bool(
        title_words("gatherings", "(?:{}|[二两三四五六七八九十廿百]种)").search(fold(made.title))
    )
