"""Reads notes, what the record says of itself, and what stays private."""

import re

from tapian.chinese.responsibility import is_responsibility, parse_responsibility
from tapian.describe.elements.draft import Draft, extend
from tapian.describe.elements.links import add_stated_links
from tapian.describe.entries import PRICE, Entry
from tapian.describe.headers import nearest_header
from tapian.describe.problems import SEVERAL_IDENTIFIERS, UNMAPPED_FIELD
from tapian.describe.signs import HAN
from tapian.model.description import Privacy
from tapian.model.elements import Element
from tapian.model.values import Agent

_MARC_FIELD = re.compile(r"\d{3}|\w{3} \$.")


def read_note(draft: Draft, entry: Entry) -> None:
    draft.keep(entry)
    if draft.of_book or not HAN.search(entry.text):
        return
    add_stated_links(draft, entry)
    # A catalogue that was cut into columns by rule may hold its statement of responsibility among the notes.
    if entry.element == Element.NOTE and not (draft.stated or draft.named) and is_responsibility(entry.text):
        draft.keep(entry, Element.RESPONSIBILITY)
        draft.stated.extend(draft.take(parse_responsibility(entry.text), entry))


def read_identifier(draft: Draft, entry: Entry) -> None:
    made = draft.description
    made.identifier = made.identifier or entry.text
    if made.identifier != entry.text:
        draft.report(SEVERAL_IDENTIFIERS, entry)
        draft.keep(entry, Element.OTHER_IDENTIFIER)


def read_revised(draft: Draft, entry: Entry) -> None:
    draft.description.revised = max(draft.description.revised, entry.text)


def read_agency(draft: Draft, entry: Entry) -> None:
    extend(draft.description.agencies, [Agent(entry.text, organization=True)])


def read_private(draft: Draft, entry: Entry) -> None:
    draft.withhold(entry, Privacy.PRICE if entry.element == PRICE else Privacy.NON_PUBLIC_NOTE)


def read_unmapped(draft: Draft, entry: Entry) -> None:
    draft.withhold(entry, Privacy.UNMAPPED)
    draft.report(UNMAPPED_FIELD, entry, "" if _MARC_FIELD.fullmatch(entry.field) else nearest_header(entry.field))
