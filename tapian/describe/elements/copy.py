"""Reads 载体形态, 收藏历史 and 馆藏信息: the copy, where it has been and where it is."""

import re

from tapian.chinese.characters import HAN
from tapian.chinese.enclosures import clauses
from tapian.chinese.folding import fold
from tapian.chinese.measures import parse_sizes
from tapian.chinese.provenance import parse_collectors
from tapian.chinese.responsibility import is_responsibility, parse_responsibility
from tapian.chinese.term_lists import says_unknown
from tapian.describe.elements.artifact import read_terms
from tapian.describe.elements.builder import DescriptionBuilder, ElementReader, extend
from tapian.describe.elements.cached_parsers import parse_acquisition, parse_extent, parse_terms
from tapian.describe.elements.links import add_stated_links
from tapian.describe.entries import SEALS, Entry
from tapian.describe.privacy import without_price
from tapian.describe.signs import shows
from tapian.model.elements import Element
from tapian.model.values import Agent, Contribution, WebResource, WebResourceKind

_TRANSLATION = re.compile(r"\s+[A-Za-z][A-Za-z ,.'-]*$")
_NEXT_ADDRESS = re.compile(r"[\s;；|,，]+(?=https?://)|\s*[；\n]\s*|;\s+")


def read_extent(builder: DescriptionBuilder, entry: Entry) -> None:
    builder.keep(entry)
    extend(builder.description.quantities, builder.take(parse_extent(entry.text), entry))
    add_stated_links(builder, entry)


def read_size(builder: DescriptionBuilder, entry: Entry) -> None:
    builder.keep(entry)
    builder.description.sheets.extend(builder.take(parse_sizes(entry.text), entry))


_PHYSICAL_READERS: dict[Element, ElementReader] = {
    Element.FORM: read_terms,
    Element.MOUNTING: read_terms,
    Element.EXTENT: read_extent,
    Element.SIZE: read_size,
    Element.ACCOMPANYING_MATERIAL: DescriptionBuilder.keep,
}


def _physical_qualifier(clause: str) -> Element | None:
    if shows("accompanying", clause):
        return Element.ACCOMPANYING_MATERIAL
    if shows("size", clause):
        return Element.SIZE
    if parse_extent(clause).values:
        return Element.EXTENT
    for element in (Element.FORM, Element.MOUNTING):
        if (terms := parse_terms(clause, element)).values and not terms.findings:
            return element
    return None


def read_physical_description(builder: DescriptionBuilder, entry: Entry) -> None:
    """载体形态 in one cell: 整幅，已托，2張，300×100cm（碑）+40×30cm（額），附邵章題跋1張."""
    runs: dict[Element | None, list[str]] = {}
    for clause in clauses(entry.text, ",，;；。\n"):
        runs.setdefault(_physical_qualifier(clause), []).append(clause)
    if None in runs or list(runs.values()) != [[entry.text]]:
        builder.keep(entry)
    for element, run in runs.items():
        if element:
            _PHYSICAL_READERS[element](builder, entry.part(element, "，".join(run)))


def read_carrier(builder: DescriptionBuilder, entry: Entry) -> None:
    """材质 is the stone's only if all of it names materials; 紙本墨拓 is said of the copy."""
    terms = parse_terms(entry.text, "material")
    if terms.values and not terms.findings and not shows("paper", entry.text) and not builder.of_book:
        read_terms(builder, entry.part(Element.MATERIAL, entry.text))
    else:
        builder.keep(entry, Element.PHYSICAL_DESCRIPTION)


def read_acquisition(builder: DescriptionBuilder, entry: Entry) -> None:
    builder.keep(entry)
    if not builder.of_book:
        extend(builder.description.copy_contributions, parse_acquisition(entry.text))


def read_binding_or_acquisition(builder: DescriptionBuilder, entry: Entry) -> None:
    """310 (装订及获得方式附注) may name the mounting before it says how the copy was acquired."""
    first = next(iter(clauses(entry.text, ",，;；。")), "")
    if not builder.of_book and (terms := parse_terms(first, "mounting")).values and not terms.findings:
        read_terms(builder, entry.part(Element.MOUNTING, first))
        entry = entry._replace(text=entry.text.partition(first)[2].lstrip(",，;；。 "))
    read_acquisition(builder, entry)


def read_collectors(builder: DescriptionBuilder, entry: Entry) -> None:
    made = builder.description
    builder.keep(entry, Element.COLLECTORS)
    if not says_unknown(fold(entry.text)) and not builder.of_book:
        text = f"鈐印：{entry.text}" if entry.element == SEALS and not shows("seals", entry.text) else entry.text
        for value in builder.take(parse_collectors(text), entry):
            if isinstance(value, Contribution):
                extend(made.copy_contributions, [value])
            else:
                extend(made.seals, [value])


def read_provenance(builder: DescriptionBuilder, entry: Entry) -> None:
    """收藏历史 in one cell: how it was acquired, and who owned, inscribed and sealed it."""
    sentences = clauses(entry.text, "。;；\n")
    acquired = [sentence for sentence in sentences if shows("acquisition", sentence)]
    owned = [sentence for sentence in sentences if sentence not in acquired]
    if acquired and owned:
        builder.keep(entry)
        read_acquisition(builder, entry.part(Element.ACQUISITION, "。".join(acquired)))
        read_collectors(builder, entry.part(Element.COLLECTORS, "。".join(owned)))
    elif acquired:
        read_acquisition(builder, entry.part(Element.ACQUISITION, entry.text))
    elif owned:
        read_collectors(builder, entry.part(Element.COLLECTORS, entry.text))


def read_holder(builder: DescriptionBuilder, entry: Entry) -> None:
    builder.keep(entry)
    if not says_unknown(fold(entry.text)):
        extend(builder.description.holders, [Agent(entry.text, organization=True)])


def read_credit(builder: DescriptionBuilder, entry: Entry) -> None:
    """A museum's credit line: makers, donor and holder between slashes, each perhaps followed by its English."""
    public = [
        without_price(builder.description, entry._replace(text=part)).text if shows("acquisition", part) else part
        for part in entry.text.split(" / ")
    ]
    builder.keep(entry._replace(text=" / ".join(filter(None, public))))
    parts = [_TRANSLATION.sub("", part) for part in public if HAN.search(part)]
    for part in parts:
        if part is parts[-1] and shows("institution", part):
            if not builder.description.holders:
                read_holder(builder, entry.part(Element.HOLDER, part))
        elif shows("acquisition", part):
            read_acquisition(builder, entry.part(Element.ACQUISITION, part))
        elif is_responsibility(part):
            builder.keep(entry.part(Element.RESPONSIBILITY, part))
            builder.stated.extend(builder.take(parse_responsibility(part), entry))


def read_web_resource(builder: DescriptionBuilder, entry: Entry) -> None:
    for address in _NEXT_ADDRESS.split(entry.text):
        if says_unknown(fold(address)):
            continue
        kind = WebResourceKind(entry.element)
        if shows("manifest_address", address):
            kind = WebResourceKind.IIIF_MANIFEST
        elif kind is WebResourceKind.PAGE and shows("image_address", address):
            kind = WebResourceKind.IMAGE
        extend(builder.description.web_resources, [WebResource(kind, address, entry.caption)])
