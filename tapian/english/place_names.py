"""Turns romanised place names into the Places that the Chinese parser makes, so that Shandong and 山東 are one."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from tapian import definitions
from tapian.chinese.folding import fold, match_key
from tapian.chinese.gazetteer import Division, gazetteer
from tapian.chinese.place_homes import homes
from tapian.chinese.place_names import known_names, known_place, read_place
from tapian.chinese.term_lists import term_lists
from tapian.english.dates.names import period_name
from tapian.english.romanisation import Romanised
from tapian.english.words import HAN_WORD, PLACES, plain
from tapian.model.values import Agent, Place, outside_in

_CHARACTERS = re.compile(rf" ?\(?({HAN_WORD})\)?")
_PERSONAL = re.compile("[A-Z][a-z]+ [A-Z][a-z]+")
_SHANXI, _SHAANXI = "山西", "陕西"


class Level(NamedTuple):
    """One name in a list such as "Shimen 石門, Hanzhong, Shaanxi"."""

    written: str
    characters: str

    @classmethod
    def of(cls, written: str) -> "Level":
        found = _CHARACTERS.search(written)
        return cls(_CHARACTERS.sub("", written).strip(" .[]"), found[1].replace(" ", "") if found else "")

    @property
    def lower(self) -> str:
        return plain(self.written).lower()

    @property
    def is_organization(self) -> bool:
        return bool(PLACES.pattern("<organizations>").search(self.lower))

    @property
    def is_site(self) -> bool:
        return bool(PLACES.pattern(r"<sites>$|shan$").search(self.lower)) or self.lower.startswith(("mount ", "mt. "))

    def spellings(self) -> list[str]:
        """Gong County is 鞏縣, Qufu Shi is 曲阜, and Mount Yunfeng is 雲峰山."""
        lower = self.lower
        mountain = re.sub(r"^(?:mount|mt\.?) (.+)|(.+) mountains?$", r"\1\2 shan", lower)
        temple = re.sub(" (?:temple|monastery)$", " si", lower)
        county = re.sub(" (?:county|district)$", " xian", lower)
        bare = PLACES.pattern(" (?:<levels>|caves|grottoes|cave temples)$").sub("", lower)
        return list(dict.fromkeys([lower, mountain, temple, county, bare]))


class Located(NamedTuple):
    place: Place | None
    keeper: Agent | None
    used: int  # how many of the levels belong to it
    is_exact: bool = False  # a site, or a place with its province
    is_misplaced: bool = False  # its county is known in another province only


def _table(names: Iterable[str], spellings: str = "") -> Romanised[str]:
    table: Romanised[str] = Romanised()
    for name in names:
        table.add(name, name)
    for spelling, name in PLACES.meanings(spellings).items() if spellings else ():
        table.add_spelling(spelling, name)
    return table


@definitions.cached
def _provinces() -> Romanised[str]:
    """陝西 is Shanxi in pinyin too, but English spells it Shaanxi."""
    provinces = gazetteer().provinces
    names = {fold(each.name) for each in provinces.values()} - {_SHAANXI}
    table = _table([*sorted(names), "直隶"], "spellings")
    for label, province in provinces.items():
        if label.isascii():
            table.add_spelling(label, fold(province.name))
    table.add_spelling("shen-hsi", _SHAANXI)
    return table


@definitions.cached
def _inside(province: Division) -> Romanised[str]:
    sites = (name for name, known in known_names().items() if known == (province.province, "site"))
    return _table([*province.inside, *sorted(homes().past.get(province, ())), *homes().moved.get(province, ()), *sites])


@definitions.cached
def _everywhere() -> Romanised[str]:
    provinces = dict.fromkeys(gazetteer().provinces.values())
    return _table(dict.fromkeys([*known_names(), *(name for each in provinces for name in each.inside)]))


def _found(table: Romanised[str], level: Level) -> tuple[str, ...]:
    return next(filter(None, map(table.find, level.spellings())), ())


def _province(level: Level) -> str:
    if level.characters:
        return level.characters if fold(level.characters) in gazetteer().provinces else ""
    found = _found(_provinces(), level)
    return found[0] if len(found) == 1 else ""


def _alone(level: Level) -> str:
    """The characters of a name that needs no province: one that sounds like no other place, and like no era."""
    if level.characters:
        return level.characters if known_place(level.characters) else ""
    well_known = PLACES.meanings("well_known")
    if name := next((well_known[each] for each in level.spellings() if each in well_known), ""):
        return name
    found = _found(_everywhere(), level)
    if len(found) != 1 or found[0] not in known_names() or period_name(level.lower):
        return ""
    name, kind = found[0], known_names()[found[0]].kind
    is_personal = _PERSONAL.fullmatch(level.written) and len(level.spellings()) == 1
    is_sure = kind == "site" or name.endswith("县") or (name in gazetteer().unmistakable and name[-1] != "州")
    return name if is_sure and not is_personal else ""


def _next_name(chinese: str, level: Level) -> str:
    """The characters of the level that follows a place, unless it is unknown there or has a homophone."""
    if level.characters:
        return level.characters
    outer = read_place(chinese).place
    current_province = gazetteer().provinces.get(outside_in(outer)[0].key) if outer else None
    provinces = homes().former_provinces.get(chinese) or ([current_province] if current_province else [])
    names = [name for province in provinces for name in _found(_inside(province), level)]
    places = {place.key: name for name in names if (place := known_place(f"{chinese} {name}"))}
    # An older name that sounds like today's is nearly always the same county: 郃陽 and 合陽.
    current = [name for name in places.values() if any(name in each.inside for each in provinces)]
    found = list(places.values()) if len(places) == 1 else current
    return found[0] if len(found) == 1 else ""


def split_after_province(level: Level) -> tuple[Level, ...]:
    """Henan Luoyang, in the Chinese order and without a comma."""
    outer, inner = (Level(name, "") for name in level.written.partition(" ")[::2])
    province = _province(outer)
    is_inside = province and (_next_name(province, inner) or (province == _SHANXI and _next_name(_SHAANXI, inner)))
    return (outer, inner) if is_inside else (level,)


def _renamed(place: Place, names: dict[str, str]) -> Place:
    parent = _renamed(place.parent, names) if place.parent else None
    return replace(place, name=names.get(place.key, place.name), parent=parent)


def _descend(chinese: str, outer: Level, inner: Sequence[Level]) -> Place | None:
    """A level keeps the name that the cataloguer wrote, in characters if those are given."""
    names: dict[str, str] = {}
    unknown: list[Level] = []
    place = None
    for index, level in enumerate([outer, *inner]):
        name = "" if unknown or not index else _next_name(chinese, level)
        if index and not name:
            unknown.append(level)
            continue
        chinese = f"{chinese} {name}".strip()
        if found := read_place(chinese).place:
            place, names[found.key] = found, level.characters or level.written
    place = _renamed(place, names) if place else None
    for level in unknown if place else ():
        key = match_key(level.characters or level.spellings()[-1])
        place = Place(level.characters or level.written, key, place) if key else place
    return place if place and outside_in(place)[0].province else None


def _in_province(province: str, outer: Level, inner: Sequence[Level]) -> Place | None:
    """Library headings spell both 山西 and 陝西 Shanxi, so the county decides."""
    is_unclear = province == _SHANXI and outer.lower.startswith("shanxi") and inner and not inner[0].characters
    if is_unclear and not _next_name(_SHANXI, inner[0]) and _next_name(_SHAANXI, inner[0]):
        return _descend(_SHAANXI, Level("Shaanxi", ""), inner)
    return _descend(province, outer, inner)


def _is_misplaced(place: Place | None, inner: Sequence[Level]) -> bool:
    """As in "Wuxing, Jiangsu": the province lacks the county, and another province has it."""
    if not (place and inner) or inner[0].is_site:
        return False
    county, province = inner[0], outside_in(place)[0]
    names = [fold(county.characters)] if county.characters else _found(_everywhere(), county)
    elsewhere = {known_names()[name].province for name in names if name in known_names()}
    is_inside = _inside(gazetteer().provinces[province.key]).find(county.spellings()[-1])
    return bool(elsewhere) and province.province not in elsewhere and not is_inside


def _seat(keeper: Level) -> Place | None:
    """The place that a keeper's name opens with: Shandong Provincial Museum, Xi'an Beilin."""
    first = Level(keeper.written.partition(" ")[0], "")
    name = _province(first) or _alone(first)
    if seat := PLACES.meanings("seats").get(keeper.lower.removesuffix(" museum")):
        return read_place(seat).place
    return _descend(name, first, ()) if name else None


def _area(levels: Sequence[Level], *, is_cell: bool) -> Located:
    """The levels run from small to large, or down from a province that comes first."""
    for index, level in enumerate(levels):
        if level.lower in _countries() and not level.characters:
            return Located(read_place(", ".join(each.written for each in levels[: index + 1])).place, None, index + 1)
        if province := _province(level):
            if index and index + 1 < len(levels) and _province(levels[index + 1]):
                break
            inner = levels[:index][::-1] if index else levels[1:]
            if not index and not is_cell:  # in prose, what follows a comma may be anything
                inner = inner[:1] if inner and _next_name(province, inner[0]) else ()
            if not index and inner and _province(inner[0]) not in ("", province):
                break
            place = _in_province(province, level, inner)
            return Located(place, None, len(inner) + 1, True, _is_misplaced(place, inner))
    else:
        for index in reversed(range(len(levels))):
            if name := _alone(levels[index]):
                return Located(_descend(name, levels[index], levels[:index][::-1]), None, index + 1, levels[0].is_site)
    return Located(None, None, 0)


@definitions.cached
def _countries() -> frozenset[str]:
    return frozenset(name for names in term_lists("places")["countries"].values() for name in names)


@definitions.cached
def locate(levels: tuple[Level, ...], *, is_cell: bool = False) -> Located:
    """The place that a list of names makes, and the keeper if one of them is a museum or the like."""
    body = next((level for level in levels if level.is_organization), None)
    found = _area([level for level in levels if level is not body and level.lower != "china"], is_cell=is_cell)
    if body is None:
        return found
    keeper = Agent(body.characters or body.written, True, romanized=body.written if body.characters else "")
    return found._replace(place=found.place or _seat(body), keeper=keeper, used=max(found.used, levels.index(body)) + 1)
