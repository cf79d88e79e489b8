"""The named parsers of the MARC crosswalks. Each turns the subfields that its rule names into entries."""

import re
from collections.abc import Callable, Iterator
from itertools import pairwise

from tapian import definitions
from tapian.chinese.characters import HAN
from tapian.chinese.dynasties import split_dynasty
from tapian.describe.entries import IDENTIFIER, UNMAPPED, Entry
from tapian.describe.headers import column_of
from tapian.describe.marc.linking import address_link, level_link, link, loose_link, series, work_link
from tapian.describe.marc.match import Match
from tapian.describe.marc.pairing import Subfield
from tapian.describe.privacy import holds_secret
from tapian.describe.signs import shows
from tapian.model.elements import Element, TitleKind
from tapian.model.values import Agent, WebResourceKind

_LIFE_DATES = re.compile(r"(?:约|約|前|b\. |d\. |ca\. )?[\d?][\d?.]*\s*[-–~～—]?\s*(?:前?[\d?.]+)?")
_BRACKETS = re.compile(r"[()（）,，]")
_NEVER_PLACEHOLDERS = (TitleKind.TITLE, IDENTIFIER)
_LONGEST_PLACEHOLDER = 80
_FINAL_PREPOSITION = re.compile(" (?:in|at|on)$")
_CODED_DATE = re.compile(r"([cd])(\d{4})(\d\d)?(\d\d)?(?:\d\d)?")


def each(match: Match) -> Iterator[Entry]:
    """One value for each subfield."""
    always = match.rule.element in _NEVER_PLACEHOLDERS
    for subfield in match.subfields:
        if always or len(subfield.text) > _LONGEST_PLACEHOLDER or not shows("placeholder", subfield.text):
            yield match.entry([subfield])


def verbatim(match: Match) -> Iterator[Entry]:
    """One value for each subfield, with its blanks and its final punctuation."""
    for subfield in match.subfields:
        yield Entry(match.rule.element, subfield.text, match.label(subfield.code))


def joined(match: Match) -> Iterator[Entry]:
    """One value for the field, its subfields in order."""
    texts = [subfield.text for subfield in match.subfields]
    joiner = " " if match.punctuated or not HAN.search(texts[0]) else "，"
    yield Entry(match.rule.element, joiner.join(texts), match.label(match.subfields[0].code))


def phrase(match: Match) -> Iterator[Entry]:
    """One value for the field, without its final punctuation."""
    yield match.entry(match.subfields)


def lines(match: Match) -> Iterator[Entry]:
    """A list, one item a line. Items are subfields or, in MARC 21, lie between double hyphens."""
    texts = [subfield.text for subfield in match.subfields]
    items = [match.trim(item) for item in " ".join(texts).split("--")] if match.punctuated else texts
    yield Entry(match.rule.element, "\n".join(items), match.label(match.subfields[0].code))


def subject(match: Match) -> Iterator[Entry]:
    """A subject heading with its subdivisions."""
    yield match.entry(match.subfields, joiner="--")._replace(romanized="")


def place(match: Match) -> Iterator[Entry]:
    """A place, from the larger division to the smaller."""
    yield match.entry(match.subfields, joiner="" if HAN.search(match.subfields[0].text) else ", ")


def title(match: Match) -> Iterator[Entry]:
    """A title with the number and name of its part. Several titles ($a $a, $a $c) make a joint title."""
    works: list[list[Subfield]] = []
    for subfield in match.subfields:
        if not works or subfield.code in "ac":
            works.append([])
        works[-1].append(subfield)
    entries = [match.entry(work) for work in works]
    if len(entries) == 1 or match.rule.element != TitleKind.TITLE:
        yield from entries
        return
    yield entries[0]._replace(
        text=("·" if HAN.search(entries[0].text) else " ; ").join(entry.text for entry in entries),
        pinyin=" ".join(entry.pinyin for entry in entries) if all(entry.pinyin for entry in entries) else "",
        romanized=" ; ".join(entry.romanized for entry in entries if entry.romanized),
    )
    yield from (entry._replace(element=TitleKind.JOINT_TITLE, romanized="") for entry in entries)


def remainder(match: Match) -> Iterator[Entry]:
    """Other title information or, after an equals sign, a parallel title."""
    fields = match.field.subfields
    parallel = [one for before, one in pairwise(fields) if before.text.rstrip().endswith("=")]
    for subfield in match.subfields:
        if not shows("placeholder", subfield.text[:_LONGEST_PLACEHOLDER]):
            yield match.entry([subfield], TitleKind.PARALLEL_TITLE if subfield in parallel else "")


def event(match: Match) -> Iterator[Entry]:
    """What happened ($o), when ($d) and where ($p), as one sentence."""
    what, when, where = ([match.trim(one.text).rstrip(":：") for one in match.of(code)] for code in "odp")
    if match.of("a3") or len(what) != 1 or len(when) > 1 or not (when or where):
        yield from joined(match)
    elif HAN.search(what[0]):
        yield Entry(match.rule.element, "".join([*when, *where, *what]), match.label("o"))
    else:
        at, on = f" at {', '.join(where)}" * bool(where), "".join(f" in {date}" for date in when)
        yield Entry(match.rule.element, f"{_FINAL_PREPOSITION.sub('', what[0])}{on}{at}.", match.label("o"))


def holder_of_original(match: Match) -> Iterator[Entry]:
    """Who keeps the stone, if $3 names the stone. Any other original may be a rubbing, and is not read."""
    if shows("the_stone", match.field.first("3")):
        yield match.entry(match.of("a") or match.subfields)
    else:
        yield from (Entry(UNMAPPED, subfield.text, match.label(subfield.code)) for subfield in match.subfields)


def variant_title(match: Match) -> Iterator[Entry]:
    """A title whose kind a subfield other than $a may name (额题)."""
    kind, words = match.rule.element, []
    for subfield in match.subfields:
        column = column_of(subfield.text) if subfield.code != "a" else None
        if column and column.element in tuple(TitleKind) and column.element != TitleKind.TITLE:
            kind = column.element
        elif subfield.code == "i" and match.punctuated:
            yield Entry(Element.NOTE, f"{subfield.text} {match.field.first('a')}", match.label("i"))
        else:
            words.append(subfield)
    if words:
        yield match.entry(words, kind, " : " if match.of("be") else " ")


def imprint(match: Match) -> Iterator[Entry]:
    """Place : publisher, date."""
    text = ""
    for subfield in match.subfields:
        marks = (" : ", ", ") if not HAN.search(text + subfield.text) else ("：", "，")
        is_name = subfield.code in ("bf" if match.punctuated else "cg")
        text += (marks[not is_name] if text else "") + match.trim(subfield.text)
    yield Entry(match.rule.element, text, match.label())


@definitions.cached
def _note_and_life_dates(remarks: str, organization: bool) -> tuple[str, str]:
    life = None if organization else _LIFE_DATES.search(remarks)
    words = _BRACKETS.sub(" ", remarks.replace(life[0], "") if life else remarks).split()
    # The rules put the dynasty first: 唐釋.
    dynasties = [word for word in words if split_dynasty(word)[0]]
    note = " ".join(words) if len(dynasties) != 1 else "".join(sorted(words, key=lambda word: word not in dynasties))
    return note, life[0].strip() if life else ""


def _name(match: Match, *, organization: bool) -> Iterator[Entry]:
    name_codes, remark_codes, role_codes, id_codes = (
        ("ab", "cd", "e4", "01") if match.punctuated else ("ab", "cfs", "4", "3")
    )
    if not (parts := match.of(name_codes)):
        yield from (Entry(UNMAPPED, subfield.text, match.label(subfield.code)) for subfield in match.subfields)
        return
    han = all(HAN.search(part.text) for part in parts)
    entry = match.entry(parts, joiner="" if han else ". " if organization else ", ")
    # A bracket may open in one subfield and close in the next.
    remarks = " ".join(match.trim(subfield.text) for subfield in match.of(remark_codes))
    # Private words are taken out later, and their digits must not pass for life dates before that.
    note, life_dates = (remarks, "") if holds_secret(remarks) else _note_and_life_dates(remarks, organization)
    heading = Agent(
        entry.text,
        organization,
        romanized=entry.romanized,
        life_dates=life_dates,
        authority_ids=tuple(subfield.text for subfield in match.of(id_codes)),
    )
    role = "、".join(match.trim(subfield.text) for subfield in match.of(role_codes))
    yield entry._replace(agent_note=note, role=role, heading=heading)


def person(match: Match) -> Iterator[Entry]:
    """A name with its dynasty, life dates, role and authority number."""
    return _name(match, organization=False)


def organization(match: Match) -> Iterator[Entry]:
    """A body's name with its role and authority number."""
    return _name(match, organization=True)


def call_number(match: Match) -> Iterator[Entry]:
    """The whole call number ($s, $j) or, without one, the class and book numbers."""
    if whole := match.of("sj"):
        yield from (Entry(match.rule.element, subfield.text, match.label(subfield.code)) for subfield in whole)
        return
    numbers: list[list[Subfield]] = []
    for subfield in match.subfields:
        if not numbers or any(subfield.code == earlier.code for earlier in numbers[-1]):
            numbers.append([])
        numbers[-1].append(subfield)
    for parts in numbers:
        text = (" " if match.punctuated else "/").join(part.text for part in parts)
        yield Entry(match.rule.element, text, match.label(parts[0].code))


def address(match: Match) -> Iterator[Entry]:
    """A web address ($u, or host, path and file name) with its caption; $q tells an image from a page."""
    field = match.field
    pieces = [piece.strip("/") for piece in (field.first("a"), field.first("d"), field.first("f")) if piece]
    caption = " ".join(subfield.text for subfield in match.of("3yz" if match.punctuated else "2z"))
    kind = WebResourceKind.IMAGE if shows("image_format", field.first("q")) else match.rule.element
    addresses = field.texts("u") or ["/".join(pieces)] * bool(pieces)
    yield from (Entry(kind, text, match.label("u"), caption=caption) for text in addresses)
    if caption and not addresses:
        yield Entry(Element.NOTE, caption, match.label("z"))


def coordinates(match: Match) -> Iterator[Entry]:
    """West, east, north and south."""
    yield Entry(match.rule.element, " ".join(map(match.field.first, "defg")), match.label("d"))


def coded_period(match: Match) -> Iterator[Entry]:
    """`c` (BCE) or `d`, then YYYY[MM[DD]]. With first indicator 2, two of them make a range."""
    dates = []
    for subfield in match.subfields:
        if found := _CODED_DATE.fullmatch(subfield.text):
            numbers = (f"{int(n)}{unit}" for n, unit in zip(found.groups()[1:], "年月日", strict=True) if n and int(n))
            dates.append(("前" if found[1] == "c" else "公元") + "".join(numbers))
        else:
            yield Entry(UNMAPPED, subfield.text, match.label(subfield.code))
    for text in ["～".join(dates)] if match.field.indicators[0] == "2" and dates else dates:
        yield Entry(match.rule.element, text, match.label(match.subfields[0].code))


def languages(match: Match) -> Iterator[Entry]:
    """Language codes of three letters, which may be run together; of 008, positions 35-37."""
    for subfield in match.subfields:
        text = subfield.text[35:38] if match.field.tag == "008" else subfield.text
        for code in re.findall("...", text) if re.fullmatch("([a-z]{3})+", text) else [text]:
            if code.strip(" |#") not in ("", "und"):
                yield Entry(match.rule.element, code, match.label(subfield.code))


PARSERS: dict[str, Callable[[Match], Iterator[Entry]]] = {
    parser.__name__: parser
    for parser in (
        *(each, verbatim, joined, phrase, lines, subject, place, title, variant_title, imprint, person, organization),
        *(call_number, address, coordinates, coded_period, languages, series, link, loose_link, level_link),
        *(work_link, address_link, remainder, event, holder_of_original),
    )
}
