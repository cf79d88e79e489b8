"""Chooses between the Chinese parser of a cell and the English one."""

import re
from dataclasses import replace

from tapian.chinese import calligraphy, impressions, places, terms
from tapian.chinese.characters import HAN
from tapian.chinese.dates import DateReading, parse_dates
from tapian.describe.signs import shows
from tapian.english import (
    parse_english_dates,
    parse_english_impression,
    parse_english_makers,
    parse_english_places,
    parse_english_scripts,
    parse_english_terms,
)
from tapian.model.findings import Parsed
from tapian.model.values import Agent, ConceptId, Contribution, Impression, Stay, Whereabouts, Writing

_LETTER = re.compile("[A-Za-z]")
_LETTERS_FOR_A_CHARACTER = 2
_YEARS_BCE = re.compile(r"(?<!\d)(\d{1,4})(?: ?[-–~] ?(\d{1,4}))? ?B\.? ?C\b\.?(?:E\b\.?)?")
_BEFORE_LABEL = re.compile(r",(?= [A-Za-z ]{3,30}:)")


def is_english(text: str) -> bool:
    """Whether a cell is in Latin letters, though it may quote characters. One that also says it in Chinese is not."""
    return bool(_LETTER.search(text)) and all(
        len(_LETTER.findall(version)) >= _LETTERS_FOR_A_CHARACTER * len(HAN.findall(version))
        for version in text.split(" | ")
    )


def _with_years_bce(text: str) -> str:
    """戰國 475-221 B.C. as Chinese writes it."""
    return _YEARS_BCE.sub(lambda found: f"（{'～'.join(f'前{year}' for year in found.groups() if year)}）", text)


def parse_cell_dates(text: str, *, title: str = "", dynasty: ConceptId | None = None, stated: str = "") -> DateReading:
    if is_english(text) and not stated:
        english = parse_english_dates(_BEFORE_LABEL.sub(";", text), dynasty=dynasty)
        # The Chinese parser finds a year among any words, whatever they say of it.
        if english.dates or shows("other_than_stone_date", text):
            return english
    rewritten = _with_years_bce(text) if "C" in text and HAN.search(text) and " | " not in text else text
    reading = parse_dates(rewritten, title=title, dynasty=dynasty, stated=stated)
    if rewritten != text and len(reading.dates) == 1:
        return replace(reading, dates=(replace(reading.dates[0], text=text),))
    return reading if rewritten == text else parse_dates(text, title=title, dynasty=dynasty, stated=stated)


def parse_whereabouts(text: str, stay: Stay) -> Parsed[Whereabouts]:
    if is_english(text):
        english = parse_english_places(text, stay)
        if english.values or shows("english_doubt", text):
            return english
    return places.parse_whereabouts(text, stay)


def parse_calligraphy(text: str) -> Parsed[Writing]:
    parsed = calligraphy.parse_calligraphy(text)
    if is_english(text) and (parsed.findings or not parsed.values):
        english = parse_english_scripts(text)
        if _scripts(english) > _scripts(parsed):
            return english
    return parsed


def _scripts(parsed: Parsed[Writing]) -> set[ConceptId]:
    return {script for writing in parsed.values for script in writing.scripts}


def parse_impression(text: str) -> Parsed[Impression]:
    parsed = impressions.parse_impression(text)
    if not (is_english(text) and (english := parse_english_impression(text)).values):
        return parsed
    # The labels of the techniques, such as "collotype", are known in both languages.
    techniques = tuple(Impression(techniques=one.techniques, inks=one.inks) for one in parsed.values)
    return Parsed(english.values + techniques, english.findings if parsed.findings else ())


def bare_english_names(text: str, title: str = "") -> list[Agent]:
    """The people of a cell that holds only their names and life dates. Empty if it says anything more."""
    claims, unread = parse_english_makers(text, title)
    shares = [one.value for one in claims if isinstance(one.value, Contribution) and not one.doubtful]
    agents = [share.agent for share in shares if share.agent and not share.roles]
    return agents if len(agents) == len(claims) and not unread else []


def parse_terms(text: str, scheme: str) -> Parsed[ConceptId]:
    parsed = terms.parse_terms(text, scheme)
    english = parse_english_terms(text, scheme) if not parsed.values and is_english(text) else ()
    return Parsed(english) if english else parsed
