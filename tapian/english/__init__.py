"""Reads English as Western libraries and museums write it, with its pinyin and Wade-Giles. See docs/reading/english.md.

`read_english` takes prose. The others take a whole cell, and answer as their Chinese counterparts do.
"""

from tapian.english.cells import parse_english_makers, parse_english_terms
from tapian.english.dates import parse_english_dates
from tapian.english.impressions import parse_english_impression
from tapian.english.places import parse_english_places
from tapian.english.prose import read_english
from tapian.english.scripts import parse_english_scripts

__all__ = [
    "parse_english_dates",
    "parse_english_impression",
    "parse_english_makers",
    "parse_english_places",
    "parse_english_scripts",
    "parse_english_terms",
    "read_english",
]
