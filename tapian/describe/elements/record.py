"""Reads notes, what the record says of itself, and what stays private."""

import re

from tapian.chinese.characters import HAN
from tapian.describe.elements.builder import DescriptionBuilder, extend
from tapian.describe.elements.links import add_stated_links
from tapian.describe.entries import PRICE, Entry
from tapian.describe.headers import nearest_header
from tapian.describe.problems import SEVERAL_IDENTIFIERS, UNMAPPED_FIELD
from tapian.model.description import Privacy
from tapian.model.elements import Element
from tapian.model.values import Agent

_MARC_FIELD = re.compile(r"\d{3}|\w{3} \$.")


def read_note(builder: DescriptionBuilder, entry: Entry) -> None:
    builder.keep(entry)
    if not builder.of_book and HAN.search(entry.text):
        add_stated_links(builder, entry)


def read_identifier(builder: DescriptionBuilder, entry: Entry) -> None:
    made = builder.description
    made.identifier = made.identifier or entry.text
    if made.identifier != entry.text:
        builder.report(SEVERAL_IDENTIFIERS, entry)
        builder.keep(entry, Element.OTHER_IDENTIFIER)


def read_revised(builder: DescriptionBuilder, entry: Entry) -> None:
    builder.description.revised = max(builder.description.revised, entry.text)


def read_agency(builder: DescriptionBuilder, entry: Entry) -> None:
    extend(builder.description.agencies, [Agent(entry.text, organization=True)])


def read_private(builder: DescriptionBuilder, entry: Entry) -> None:
    builder.withhold(entry, Privacy.PRICE if entry.element == PRICE else Privacy.NON_PUBLIC_NOTE)


def read_unmapped(builder: DescriptionBuilder, entry: Entry) -> None:
    builder.withhold(entry, Privacy.UNMAPPED)
    builder.report(UNMAPPED_FIELD, entry, "" if _MARC_FIELD.fullmatch(entry.field) else nearest_header(entry.field))
