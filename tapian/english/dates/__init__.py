"""Dates in English, pinyin and Wade-Giles: "Tang Zhenguan 6 nian [632]", "6th yr. of Yongping", "475-221 B.C.".

A date passes through `scanning` (its names and numbers), `settling` (what they mean together) and `reading`.
"""

from tapian.english.dates.reading import parse_english_dates

__all__ = ["parse_english_dates"]
