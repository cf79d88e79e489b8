"""The era scheme and the table of rulers of scripts/derive_calendar.py."""

import re
import unicodedata
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import Any

import hanja
from japanera import era_data
from opencc import OpenCC
from pypinyin import lazy_pinyin

from tapian.chinese.folding import fold
from tapian.chinese.vocabulary import concept, lineage

Row = dict[str, str]
Sources = dict[str, Any]

HEADER = """\
# tp:startYear is the era's first year (元年), and tp:endYear the last that is counted in it. Years are astronomical.

@prefix dynasty: <https://w3id.org/tapian/vocab/dynasty/> .
@prefix era: <https://w3id.org/tapian/vocab/era/> .
@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
@prefix tp: <https://w3id.org/tapian/ontology#> .
@prefix vocab: <https://w3id.org/tapian/vocab/> .

vocab:era a skos:ConceptScheme ;
    skos:prefLabel "年號"@zh-hant, "年号"@zh-hans, "Reign eras"@en ;
    skos:definition "The eras of China, Japan and Korea, and the reigns whose years are counted without one."@en,
        "中国、日本和朝鲜半岛的年号，以及没有年号而以君主纪年的时期。"@zh-hans .
"""
# sanmiao puts 皇 before the last character of some titles that have no place for it: 宣烈皇王, 大皇皇帝.
STRAY_HUANG = re.compile("皇(?=[王侯主]|皇帝)")
ORDINALS = ("", "-ii", "-iii", "-iv")
EARLY_EMPERORS = {"推古": "Suiko", "舒明": "Jomei", "皇極": "Kougyoku", "斉明": "Saimei", "天智": "Tenji"} | {
    "弘文": "Koubun",
    "天武": "Tenmu",
    "持統": "Jitou",
    "文武": "Monmu",
}
JAPANESE = {
    fold(row[0]): row[1]
    for row in [*era_data._ERA_DATA_GENERAL, *era_data._ERA_DATA_DAIKAKUJI, *era_data._ERA_DATA_JIMYOUIN]
    if row[0] and row[1]
} | {fold(f"{name}天皇"): reading for name, reading in EARLY_EMPERORS.items()}
# japanera spells as one types; this gives Hepburn without long vowels.
HEPBURN = {
    "n[nm]?(?=[^aeiouyn])|m(?=[bmp])|nn$": "n",
    "sy": "sh",
    "si": "shi",
    "[jz]y": "j",
    "[ct]y": "ch",
    "ou": "o",
    "uu": "u",
}
OPEN_WITH_VOWEL = fold("安永延養応")  # so that 文永 is Bun'ei
# Unicode names a Hangul syllable as the Revised Romanization spells it, but for these consonants.
KOREAN = {"(?<!n)g$": "k", "b$": "p", "^c": "ch"}

simplified = OpenCC("t2s").convert
from_japanese = OpenCC("jp2t").convert


@dataclass
class Era:
    dynasty: str
    name: str
    start: int
    end: int | None
    ruler: str
    aliases: list[str] = field(default_factory=list)

    @property
    def key(self) -> str:
        return fold(f"{self.dynasty} {self.name} {self.start}")

    def is_in(self, country: str) -> bool:
        return f"dynasty/{country}" in lineage(f"dynasty/{self.dynasty}")


def era_scheme(rows: list[Row], ruler_names: list[Row], sources: Sources) -> str:
    eras = _without_borrowed(_corrected(_read_eras(rows, ruler_names, sources), sources), sources["borrowers"])
    seen: Counter[str] = Counter()
    blocks = [HEADER]
    names = {fold(key): name for key, name in sources["names"].items()}
    for era in sorted(eras, key=lambda era: (era.start, era.dynasty, era.name)):
        era.dynasty = _division(era.dynasty, era.start, sources)
        reading = _romanized(era, sources["readings"])
        slug = f"{era.dynasty}-{re.sub('[^a-z]', '', reading.lower())}"
        if name := names.get(era.key):
            era.name, era.aliases = name, [*era.aliases, era.name]
            reading = _romanized(era, sources["readings"])
        era.ruler = _mended_title(era.ruler, era.ruler, sources)
        blocks.append(_turtle(era, slug + ORDINALS[seen[slug]], reading))
        seen[slug] += 1
    return "\n".join(blocks)


def ruler_table(rulers: list[Row], tags: list[Row], sources: Sources) -> str:
    names = defaultdict(list)
    for tag in tags:
        names[tag["person_id"]] += [tag["string"], *sources["ruler_names"].get(tag["string"], [])]
    lines = []
    for row in rulers:
        dynasty = sources["dynasties"].get(row["dyn_id"])
        # A catalogue has no use for a ruler's longest titles, and they would slow every start.
        known = names[row["person_id"]]
        mended = (_mended_title(name, " ".join(known), sources) for name in known)
        bare = (_without_dynasty(name, dynasty) for name in mended if dynasty)
        usable = [name for name in dict.fromkeys(bare) if 2 <= len(name) <= 5]
        if dynasty and usable and row["emp_start_year"] and row["emp_end_year"]:
            start, end = _integer(row["emp_start_year"]), _integer(row["emp_end_year"])
            end = next((sources["reign_ends"][name] for name in usable if name in sources["reign_ends"]), end)
            lines.append((start, end, dynasty, " ".join(usable)))
    table = "".join(f"{dynasty}\t{start}\t{end}\t{names}\n" for start, end, dynasty, names in sorted(lines))
    return "# Dynasty; first and last year of the reign; the ruler's names.\n" + table


def _mended_title(title: str, all_names: str, sources: Sources) -> str:
    for name, titles in sources["misplaced_titles"].items():
        if name in all_names:
            title = _respelled(title, titles)
    return STRAY_HUANG.sub("", title)


def _without_dynasty(name: str, dynasty: str) -> str:
    """秦始皇 is read as a dynasty and a ruler."""
    rest = name.removeprefix(concept(f"dynasty/{dynasty}").preferred["zh-hant"])
    return rest if len(rest) > 1 else name


def _integer(text: str) -> int:
    return int(float(text))


def _read_eras(rows: list[Row], ruler_names: list[Row], sources: Sources) -> dict[str, Era]:
    """sanmiao repeats an era for each of its rulers and spellings."""
    rulers = {int(row["person_id"]): re.sub(r"(.{2,})\1", r"\1", row["string"]) for row in ruler_names}
    eras: dict[str, Era] = {}
    for row in sorted(rows, key=lambda row: float(row["era_start_jdn"] or "inf")):
        dynasty, start = sources["dynasties"][row["dyn_id"]], _integer(row["era_start_year"])
        ruler = rulers[_integer(row["ruler_id"])]
        end = start + _integer(row["max_year"]) - 1
        new = Era(dynasty, row["era_name"] or _reign_name(ruler, dynasty), start, end, ruler)
        era = eras.setdefault(new.key, new)
        era.end = max(era.end or end, end)
    return eras


def _reign_name(ruler: str, dynasty: str) -> str:
    """The name by which a reign without an era counts its years: 太宗孝文皇帝劉恆 gives 文帝."""
    if dynasty == "qin":
        return ruler.partition("嬴")[0] or ruler.removeprefix("嬴")
    if ruler.startswith("高祖高"):
        return "高祖"
    if title := re.search("(孝閔|.)皇帝", ruler):
        return f"{title[1]}帝"
    return re.sub("^(高句麗|百濟|朝鮮)", "", ruler)


def _corrected(eras: dict[str, Era], sources: Sources) -> list[Era]:
    """A correction that meets no row raises a KeyError, so that a new release of sanmiao cannot undo it unseen."""
    for key in sources["drop"]:
        del eras[fold(key)]
    for line in sources["add"]:
        dynasty, name, start, end, ruler = line.split()
        era = Era(dynasty, name, int(start), None if end == "-" else int(end), ruler.strip("-"))
        eras[era.key] = era
    for key, end in sources["last_years"].items():
        eras[fold(key)].end = end
    for key, ruler in sources["rulers"].items():
        eras[fold(key)].ruler = ruler
    for key, aliases in sources["aliases"].items():
        era = eras[fold(key)]
        era.aliases = aliases
        for other in {fold(f"{era.dynasty} {alias} {era.start}") for alias in aliases} - {era.key}:
            eras.pop(other, None)
    return list(eras.values())


def _without_borrowed(eras: list[Era], borrowers: list[str]) -> list[Era]:
    kept, ends = [], {}
    for era in sorted(eras, key=lambda era: borrowers.index(era.dynasty) if era.dynasty in borrowers else -1):
        key, end = (fold(era.name), era.start), era.end or era.start
        if era.dynasty not in borrowers or key not in ends or ends[key] < end:
            kept.append(era)
        ends[key] = max(end, ends.get(key, end))
    return kept


def _division(dynasty: str, year: int, sources: Sources) -> str:
    return next((part for part, start in sources["divisions"].get(dynasty, {}).items() if start <= year), dynasty)


def _romanized(era: Era, readings: dict[str, str]) -> str:
    if era.is_in("japan"):
        spelling = _respelled(JAPANESE[fold(era.name)].lower(), HEPBURN)
        return (spelling.replace("nn", "n'") if fold(era.name[1]) in OPEN_WITH_VOWEL else spelling).capitalize()
    if era.is_in("korea"):
        syllables = [_korean(syllable) for syllable in hanja.translate(era.name, "substitution")]
        return "".join(syllables).capitalize()
    syllables = [readings.get(character) or lazy_pinyin(character)[0] for character in era.name]
    return re.sub("(?<=.) (?=[aeo])", "'", " ".join(syllables)).replace(" ", "").replace("lv", "lu").capitalize()


def _korean(syllable: str) -> str:
    spelling = _respelled(unicodedata.name(syllable).removeprefix("HANGUL SYLLABLE ").lower(), KOREAN)
    if not spelling.isalpha():
        raise ValueError(f"no Korean reading for {syllable}")
    return spelling


def _respelled(spelling: str, rules: dict[str, str]) -> str:
    for pattern, replacement in rules.items():
        spelling = re.sub(pattern, replacement, spelling)
    return spelling


def _turtle(era: Era, slug: str, reading: str) -> str:
    japanese = era.is_in("japan")
    traditional = from_japanese(era.name) if japanese else era.name
    plain = "".join(character if character in "乾" else simplified(character) for character in traditional)
    year = era.start if era.start > 0 else f"{1 - era.start} BCE"
    dynasty = concept(f"dynasty/{era.dynasty}").preferred["en"].partition(" (")[0]
    language = "ja" if japanese else "zh-hant"
    others = [
        name for name in dict.fromkeys([era.name, era.name.removesuffix("天皇"), *era.aliases]) if name != traditional
    ]
    lines = [
        f"era:{slug} a skos:Concept ; skos:inScheme vocab:era ; skos:topConceptOf vocab:era",
        f'skos:prefLabel "{traditional}"@zh-hant, "{plain}"@zh-hans, "{reading} ({dynasty}, {year})"@en',
        "skos:altLabel " + ", ".join(f'"{name}"@{language}' for name in others) if others else "",
        f"tp:dynasty dynasty:{era.dynasty} ; tp:startYear {era.start}"
        + (f" ; tp:endYear {era.end}" if era.end is not None else "")
        + (f' ; tp:ruler "{era.ruler}"@{language}' if era.ruler else ""),
    ]
    return " ;\n    ".join(filter(None, lines)) + " .\n"
