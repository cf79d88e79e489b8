"""Derives vocab/lexicon/general-readings.txt from pypinyin's phrases.

Run as ``python -m scripts.derive_general_readings`` after a change to the usual readings or the surnames.
"""

import textwrap
from collections import defaultdict
from importlib import metadata

from tapian import definitions
from tapian.chinese.folding import fold
from tapian.chinese.pinyin.readings import Lexicon, lexicon, pypinyin_data, toneless

HEADER = """\
# Everyday words in which a character does not have its usual reading. Do not edit: readings.txt overrides this file.
# Derived by scripts/derive_general_readings.py from the phrases of pypinyin {version},
# copyright mozillazg and 闲耘, MIT licence (https://opensource.org/license/mit).
"""
# Readings that belong to speech, or that pypinyin gives to words which do not have them (古朴 as gu piao).
UNWANTED = (
    "朴piao 征zhi 乐lao 乘sheng 还hai 陆liu 了le 著zhe 著zhao 血xie 露lou 落la 落lao 和hu 和huo 色shai 熨yu 鸟diao "
    "食si 遗wei 尾yi 寻xin 思sai 于wu 雀qiao 转zhuai 堡pu 射ye 杉sha 折she 免wen 籍jie 艿reng 漯ta 暴pu 冯ping 拼pan"
)


def is_needed(word: str, place: int, reading: str, known: Lexicon) -> bool:
    """The reading is unusual, or the word would otherwise be taken to begin with a surname."""
    character = word[place]
    if word.count(character) > 1 or character + reading in UNWANTED.split():
        return False
    return reading != known.usual[character] or (place == 0 and character in known.surnames.in_titles)


def main() -> None:
    known = lexicon()
    lines: defaultdict[tuple[str, str], set[str]] = defaultdict(set)
    for phrase, readings in pypinyin_data("phrases_dict").items():
        word = fold(phrase)
        for place, (reading, *_) in enumerate(readings):
            if len(readings) == len(word) and is_needed(word, place, toneless(reading), known):
                lines[word[place], toneless(reading)].add(word)
    body = "".join(
        f"{character} {reading} {row}\n"
        for (character, reading), words in sorted(lines.items())
        for row in textwrap.wrap(" ".join(sorted(words)), width=64)
    )
    header = HEADER.format(version=metadata.version("pypinyin"))
    (definitions.BUILT_IN / "vocab/lexicon/general-readings.txt").write_text(header + body, encoding="utf-8")


if __name__ == "__main__":
    main()
