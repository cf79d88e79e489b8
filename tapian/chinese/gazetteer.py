"""Today's provinces, prefectures and counties, found by their full names or their stems."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from tapian import definitions
from tapian.chinese.folding import fold, lexicon_lines, match_key
from tapian.chinese.term_lists import any_term, term_lists
from tapian.chinese.vocabulary import scheme
from tapian.model.values import ConceptId


@dataclass(slots=True, eq=False)
class Division:
    name: str
    key: str
    parent: "Division | None" = None
    province: ConceptId | None = None
    is_county: bool = False
    inside: dict[str, list["Division"]] = field(default_factory=dict)  # at any depth, by name and by stem
    children: list["Division"] = field(default_factory=list)

    def __post_init__(self) -> None:
        if self.parent:
            self.parent.children.append(self)

    def descendants(self) -> list["Division"]:
        return [one for child in self.children for one in (child, *child.children)]

    def address(self) -> tuple[str, ...]:
        """Province, prefecture and county, as the gazetteer's files write them."""
        province, *inner = self.chain()
        names = {one.is_county: one.name for one in inner}
        return (province.province or "").partition("/")[2], names.get(False, "-"), names.get(True, "-")

    def chain(self) -> list["Division"]:
        """From the province down to this division."""
        return [*self.parent.chain(), self] if self.parent else [self]


@dataclass(slots=True)
class Gazetteer:
    provinces: dict[str, Division] = field(default_factory=dict)  # by every label
    unmistakable: dict[str, list[Division]] = field(default_factory=dict)  # names that need no province


@definitions.cached
def _suffix() -> re.Pattern[str]:
    words = term_lists("places")
    peoples = rf"(?:{any_term(words['peoples'])}|.族)"
    return re.compile(rf"(?<=..)(?:(?:{peoples}.{{0,12}})?自治[州县旗]|地区|新区|[市县区盟旗])$")


def stem(folded: str) -> str:
    """洛陽 of 洛陽市, 延邊 of 延邊朝鮮族自治州. A name of one character keeps its suffix: 吳縣."""
    return _suffix().sub("", folded)


def _divisions(provinces: dict[str, Division]) -> Iterator[tuple[Division, set[str]]]:
    """Each division, with its folded name and its stem."""
    revived = set(term_lists("places")["revived"])
    for _, words in lexicon_lines(definitions.path("vocab/lexicon/divisions.txt")):
        if len(words) < 2:
            continue
        slug, prefecture, *counties = words
        parent = provinces[f"province/{slug}"]
        if prefecture != "-":
            parent = Division(prefecture, stem(fold(prefecture)), parent)
            yield parent, {fold(prefecture), parent.key}
        names = fold(" ".join(counties)).split()
        stems = list(map(stem, names))
        for county, name, key in zip(counties, names, stems, strict=True):
            # 臨夏市 and 臨夏縣 are neighbours, and 碑林 is not 碑林區.
            is_shared = stems.count(key) > 1 or key in revived
            yield Division(county, name if is_shared else key, parent, is_county=True), {name, key}


@definitions.cached
def gazetteer() -> Gazetteer:
    words, found, provinces = term_lists("places"), Gazetteer(), {}
    for concept in scheme("province"):
        name = concept.preferred["zh-hans"]
        provinces[concept.id] = Division(name, match_key(name), province=concept.id)
        found.provinces.update(dict.fromkeys(map(fold, concept.labels), provinces[concept.id]))
    everywhere: dict[str, list[Division]] = {}
    for division, spellings in _divisions(provinces):
        for table in (everywhere, *(outer.inside for outer in division.chain()[:-1])):
            for spelling in spellings:
                if spelling in table:
                    _enter(table[spelling], division)
                else:
                    table[spelling] = [division]
    uncertain, well_known = set(words["uncertain"]), set(words["well_known"])
    for spelling, (division, *namesakes) in everywhere.items():
        is_city = not division.is_county or division.name.endswith("市")
        if not namesakes and (is_city or spelling in well_known or spelling == fold(division.name)):
            is_doubtful = not spelling.endswith("市") and stem(spelling) in uncertain
            if not is_doubtful:
                found.unmistakable[spelling] = [division]
    return found


def _enter(namesakes: list[Division], division: Division) -> None:
    """A prefecture takes its name from any county: 西安 is not the district of 牡丹江, nor 安陽 the county."""
    if not division.is_county:
        namesakes[:] = [*(other for other in namesakes if not other.is_county), division]
    elif all(other.is_county for other in namesakes):
        namesakes.append(division)
