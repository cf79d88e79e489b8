"""Where a name lies today, when the text gives no province or an earlier one: 孟縣, 龍門, 直隸正定, 四川大足."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

from tapian import definitions
from tapian.chinese.folding import fold, lexicon_lines
from tapian.chinese.gazetteer import Division, gazetteer, stem
from tapian.chinese.term_lists import term_lists

# A "stem" is a county's name without its suffix, which may also be a word or a surname: 元氏, 永年.
# A "prefecture" is a city's name with 府 or 州, whether or not it ever had that rank.
NameKind = Literal["province", "division", "stem", "prefecture", "site"]


class Home(NamedTuple):
    division: Division  # a province, or for a site perhaps its city or county
    kind: NameKind


@dataclass(frozen=True, slots=True)
class Homes:
    sure: Mapping[str, Home]  # the names that need nothing before them
    past: Mapping[Division, set[str]]  # by province, the names that today's gazetteer lacks
    moved: Mapping[Division, Mapping[str, Division]]  # by the province then
    former_provinces: Mapping[str, list[Division]]


def _provinces(names: str) -> list[Division]:
    return [gazetteer().provinces[name] for name in names.split()]


def _former_divisions() -> Iterator[tuple[Division, Division, list[str]]]:
    """The province today, the province then, and the folded names."""
    provinces = {one.province: one for one in gazetteer().provinces.values()}
    for _, words in lexicon_lines(definitions.path("vocab/lexicon/former-divisions.txt")):
        if len(words) > 2:
            yield (
                provinces[f"province/{words[0]}"],
                provinces[f"province/{words[1]}"],
                fold(" ".join(words[2:])).split(),
            )


def _names_of_divisions() -> Iterator[tuple[str, Division, NameKind]]:
    """Every name of a county or a city, past or present, with its province today."""
    for province in dict.fromkeys(gazetteer().provinces.values()):
        for name, (division, *namesakes) in province.inside.items():
            # Districts are named after rivers, hills and quarters.
            if not namesakes and not division.name.endswith("区"):
                yield name, province, "division" if name == fold(division.name) else "stem"
    for name, (city,) in gazetteer().unmistakable.items():
        if name == city.key and len(name) == 2:  # 西安府 and 濟寧州 lay around today's cities
            yield f"{name}府", city.chain()[0], "prefecture"
            if not name.endswith("州"):
                yield f"{name}州", city.chain()[0], "prefecture"
    for province, _, names in _former_divisions():
        for name in names:
            yield stem(name), province, "stem"
            yield name, province, "division"
    for name, older in term_lists("older-places")["divisions"].items():
        yield from ((one, gazetteer().provinces[name], "division") for one in older.split())


def _sites() -> Iterator[tuple[str, Home]]:
    for area, names in term_lists("older-places")["sites"].items():
        province, *inner = area.split()
        division = gazetteer().provinces[province]
        division = division.inside.get(inner[0], [division])[0] if inner else division
        yield from ((name, Home(division, "site")) for name in names.replace("/", " ").split())


def _moves() -> dict[Division, dict[str, Division]]:
    moved: dict[Division, dict[str, Division]] = defaultdict(dict)
    for now, then, names in _former_divisions():
        if now is not then:
            moved[then].update(dict.fromkeys(map(stem, names), now))
    for pair, older in term_lists("older-places")["moved"].items():
        then, now = _provinces(pair)
        moved[then].update(dict.fromkeys(older.split(), now))
    return dict(moved)


def _is_uncertain(name: str, kind: NameKind, shared: set[str], words: set[str]) -> bool:
    if kind == "stem" and (name in words or name[-1] in "山江河湖溪"):
        return True
    return name in shared or (stem(name) in shared and not name.endswith("市"))


@definitions.cached
def homes() -> Homes:
    lists = term_lists("older-places")
    found: dict[str, dict[Division, NameKind]] = defaultdict(dict)
    past: dict[Division, set[str]] = defaultdict(set)
    revived = term_lists("places")["revived"]
    for name, province, kind in _names_of_divisions():
        found[name][province] = kind
        if stem(name) in revived or (name not in province.inside and stem(name) not in province.inside):
            past[province].update((name, stem(name)))
    shared, words = {*lists["shared"].split(), *term_lists("places")["uncertain"]}, set(lists["words"].split())
    sure = {
        name: Home(province, kind)
        for name, provinces in found.items()
        for province, kind in provinces.items()
        if len(provinces) == 1 and not _is_uncertain(name, kind, shared, words)
    }
    former = {name: _provinces(now) for names, now in lists["provinces"].items() for name in names.split()}
    return Homes(sure | dict(_sites()), dict(past), _moves(), former)
