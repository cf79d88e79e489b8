"""Takes prices and remarks for staff out of a record's entries, before anything is read from them."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from tapian import definitions
from tapian.chinese.folding import fold
from tapian.chinese.internal_remarks import split_internal
from tapian.chinese.provenance import TextKind, split_price
from tapian.chinese.term_lists import says_unknown
from tapian.describe import entries as names
from tapian.describe.entries import Entry
from tapian.describe.labels import relabelled
from tapian.describe.problems import INTERNAL_REMARK_WITHHELD, PRICE_WITHHELD
from tapian.model.description import Description, Privacy, PrivateValue
from tapian.model.elements import Element, Relation, TitleKind

_HISTORIES = (Element.ACQUISITION, Element.PROVENANCE, Element.COLLECTORS, names.SEALS)
_NAMES = (*TitleKind, *Relation, Element.HOLDER, Element.SERIES, Element.SHELFMARK, names.AGENT_NAME, names.AGENCY)
_KINDS: dict[str, TextKind] = {
    **dict.fromkeys(_HISTORIES, TextKind.HISTORY),
    **dict.fromkeys(_NAMES, TextKind.NAME),
    **dict.fromkeys((Element.NOTE, Element.SUMMARY), TextKind.NOTE),
    Element.TRANSCRIPTION: TextKind.TRANSCRIPTION,
}
# What is private already, what is read as a code, and the record's key, which must stay as it is.
_UNTOUCHED = frozenset(
    {names.PRICE, names.PRIVATE_NOTE, names.UNMAPPED, names.IGNORE}
    | {names.CODED, names.MAP_CODES, names.LANGUAGE_CODE, names.REVISED, names.IDENTIFIER}
)
# In these, 不公開 alone is a statement for readers, or the inscription's own word.
_LABELLED_ONLY = ("rights", Element.TRANSCRIPTION)
_BESIDE = ("pinyin", "romanized", "stated_year", "agent_note", "role", "link_identifier", "caption")
_PROBLEMS = {Privacy.PRICE: PRICE_WITHHELD, Privacy.NON_PUBLIC_NOTE: INTERNAL_REMARK_WITHHELD}

_Secret = tuple[Privacy, str]


def public_entries(made: Description, source: Iterable[Entry]) -> list[Entry]:
    """The entries, relabelled and without their private words, which go to the Description."""
    entries = list(source)
    title = next((entry.text for entry in entries if entry.element == TitleKind.TITLE), "")
    public: list[Entry] = []
    for entry in _screened(made, entries, title):
        for part in relabelled([entry]):
            # A note may turn out to be a history (獲得方式：…), and a 330 to be a summary. Those have stricter tests.
            is_new_history = part.element in _HISTORIES and entry.element not in _HISTORIES
            is_stricter = is_new_history or entry.element == Element.TRANSCRIPTION != part.element
            public += _screened(made, [part], title) if is_stricter else [part]
    if made.private:
        written = list(relabelled(entries))
        holders = (one.text for one in written if one.element == Element.HOLDER and not says_unknown(fold(one.text)))
        made.key_texts = tuple(holders), tuple(one.text for one in written if one.element == Element.SHELFMARK)
    return public


def without_price(made: Description, entry: Entry) -> Entry:
    """A piece of a text that has turned out to be a history, without its price."""
    public, price = split_price(entry.text)
    if price:
        _withhold(made, entry.field, (Privacy.PRICE, price))
    return entry._replace(text=public)


def holds_secret(text: str) -> bool:
    return bool(_split(text, Element.NOTE)[1])


def _withhold(made: Description, field: str, secret: _Secret) -> None:
    privacy, text = secret
    made.private.append(PrivateValue(privacy, field, text))
    made.findings.append(_PROBLEMS[privacy].found(text, field=field))


def _screened(made: Description, entries: list[Entry], title: str) -> Iterator[Entry]:
    for entry in entries:
        if entry.element in _UNTOUCHED:
            yield entry
            continue
        public, secrets = _public_entry(entry, title)
        for secret in secrets:
            _withhold(made, entry.field, secret)
        if not secrets or public.text or public.link:
            yield public


def _public_entry(entry: Entry, title: str) -> tuple[Entry, dict[_Secret, None]]:
    secrets: dict[_Secret, None] = {}

    def public(text: str, element: str = TitleKind.TITLE) -> str:
        if not text:
            return text
        rest, found = _split(text, element)
        if found and title:
            rest, found = _split(text, element, title)
        secrets.update(dict.fromkeys(found))
        return rest

    text = public(entry.text, entry.element)
    if secrets:  # a transliteration would spell the price out
        entry = entry._replace(text=text, pinyin="", romanized="")
    for name in _BESIDE:
        if beside := getattr(entry, name):
            entry = entry._replace(**{name: public(beside, name)})  # type: ignore[arg-type]
    return _with_public_values(entry, public), secrets


def _with_public_values(entry: Entry, public: Callable[[str], str]) -> Entry:
    """MARC gives links and headings in parts, beside the entry's text."""
    if link := entry.link:
        title, identifier, text, volume = map(public, (link.title, link.identifier, link.text, link.volume))
        entry = entry._replace(link=replace(link, title=title, identifier=identifier, text=text, volume=volume))
    if heading := entry.heading:
        name, note, life_dates = map(public, (heading.name, heading.note, heading.life_dates))
        entry = entry._replace(heading=replace(heading, name=name, note=note, life_dates=life_dates))
    return entry


@definitions.cached
def _split(text: str, element: str, title: str = "") -> tuple[str, tuple[_Secret, ...]]:
    """Cached, since a catalogue repeats its values. A title can only spare an amount, so few calls need one."""
    kind = _KINDS.get(element, TextKind.PROSE)
    rest, remarks = split_internal(text, labelled_only=element in _LABELLED_ONLY, is_name=kind is TextKind.NAME)
    rest, price = split_price(rest, kind, title)
    secrets = [(Privacy.NON_PUBLIC_NOTE, remark) for remark in remarks] + ([(Privacy.PRICE, price)] if price else [])
    return rest if secrets else text, tuple(secrets)
