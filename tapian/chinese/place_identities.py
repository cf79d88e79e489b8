"""Which place of today a name means, so that 盩厔 and 周至 are one, and 龍門 is in one county under any address.

A name is first read as it is written. This is the step after that, and it needs only the keys of that reading.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from tapian import definitions
from tapian.chinese.folding import fold, lexicon_lines, match_key
from tapian.chinese.gazetteer import Division, gazetteer, stem
from tapian.chinese.pinyin import pinyin
from tapian.chinese.term_lists import term_lists
from tapian.errors import TapianError

Chain = tuple[str, ...]  # the keys of a place and its parents, from the outside in

_OLDER_NAMES = "vocab/gazetteer/older-names.toml"
_RANK_OF_A_PREFECTURE = "地区"  # which is read as a level of its own in 新鄉地區孟縣
_SHORTEST_NAME = 2


class Identity(NamedTuple):
    """A place with its parents of today."""

    keys: Chain
    names: tuple[str, ...]  # the gazetteer's name for each key; empty where it has none
    area: Division | None = None  # the division of today in which the next name is sought
    seat: Division | None = None  # whose point it takes
    in_former_prefecture: bool = False  # whose seat does not tell the county

    @property
    def is_division(self) -> bool:
        return self.area is not None and len(self.area.chain()) == len(self.keys)

    def inner(self, key: str, name: str = "") -> "Identity":
        return Identity((*self.keys, key), (*self.names, name), self.area, self.seat, self.in_former_prefecture)


def _key(name: str) -> str:
    return match_key(stem(fold(name)))


def _lies_in(inner: Division | None, outer: Division | None) -> bool:
    return inner is not None and outer in inner.chain()


class _Province:
    """Every name that the gazetteer knows in one province."""

    def __init__(self, province: Division) -> None:
        self._province = province
        self._older = definitions.read_layers(_OLDER_NAMES)
        self._by_name: dict[str, list[Division]] = defaultdict(list)
        for division in province.descendants():
            self._by_name[fold(division.name)].append(division)
        self._wider = set(map(self._named, self._listed("wider")))
        self.today = {division: self._of(division) for division in (province, *province.descendants())}
        self.known: dict[str, list[Identity]] = defaultdict(list)
        for division in province.descendants():
            self.known[division.key].append(self.today[division])
        current = set(self.known)
        for key, identity in (*self._since_1981(), *self._before_1981(), *self._cities_as_prefectures()):
            if key not in current and identity not in self.known[key]:
                self.known[key].append(identity)
        self.sites: dict[str, Identity] = {}
        self._add_sites()

    def _of(self, division: Division) -> Identity:
        chain = division.chain()
        seat = division.parent if division in self._wider else division
        return Identity(tuple(one.key for one in chain), tuple(one.name for one in chain), division, seat)

    def _is_ours(self, label: str) -> bool:
        return gazetteer().provinces.get(fold(label)) is self._province

    def _listed(self, table: str) -> list[str]:
        lists = (
            names for layer in self._older for label, names in layer.get(table, {}).items() if self._is_ours(label)
        )
        return " ".join(lists).split()

    def _named(self, name: str, file: str = _OLDER_NAMES) -> Division | None:
        if len(found := self._by_name.get(fold(name), [])) == 1:
            return found[0]
        # A site's own list of divisions may lack one that our lists name.
        if definitions.is_local(definitions.path("vocab/lexicon/divisions.txt")):
            return None
        raise TapianError(
            "{file}: {name!r} is not one city or county of {province}",
            file=definitions.path(file),
            name=name,
            province=self._province.name,
        )

    def _pairs(self, table: str) -> Iterator[tuple[str, Division]]:
        for pair in self._listed(table):
            name, _, today = pair.partition("=")
            if division := self._named(today):
                yield name, division

    def _since_1981(self) -> Iterator[tuple[str, Identity]]:
        by_address = {division.address(): identity for division, identity in self.today.items()}
        for slug, name, fate, prefecture, *county in _successors():
            if f"province/{slug}" == self._province.province:
                today = by_address.get((slug, prefecture, *(county or "-")))
                if today:
                    yield _key(name), today if fate == "renamed" else today.inner(_key(name), stem(name))

    def _before_1981(self) -> Iterator[tuple[str, Identity]]:
        for name, division in self._pairs("renamed"):
            yield _key(name), self.today[division]
        for name, division in self._pairs("merged"):
            yield _key(name), self.today[division].inner(_key(name), name)
        for name, seat in self._pairs("seats"):
            prefecture = self._former_prefecture(name, seat)
            yield from dict.fromkeys([_key(name), f"{_key(name).removesuffix('府')}府"], prefecture).items()

    def _cities_as_prefectures(self) -> Iterator[tuple[str, Identity]]:
        for city in self._province.children:
            for name in (f"{city.key}府", f"{city.key}州") if not city.is_county else ():
                yield name, self._former_prefecture(name, city)

    def _former_prefecture(self, name: str, seat: Division) -> Identity:
        return self.today[self._province].inner(_key(name), name)._replace(seat=seat, in_former_prefecture=True)

    def _add_sites(self) -> None:
        lists = term_lists("older-places")
        for address, sites in (*lists["sites"].items(), *lists["local_sites"].items()):
            label, *inner = address.split()
            if not inner or not self._is_ours(label):
                continue
            outer = self.sites.get(inner[-1])
            if not outer and (division := self._named(inner[-1], "vocab/lexicon/older-places.toml")):
                outer = self.today[division]
            if not outer:
                continue
            for names in (site.split("/") for site in sites.split()):
                identity = outer.inner(match_key(names[0]), names[0])
                self.sites.update(dict.fromkeys(map(match_key, names), identity))


@definitions.cached
def _successors() -> list[list[str]]:
    return [words for _, words in lexicon_lines(definitions.path("vocab/gazetteer/successors.txt"))]


@definitions.cached
def _names_in(province: Division) -> _Province:
    return _Province(province)


@definitions.cached
def _by_pinyin(province: Division) -> Mapping[str, list[str]]:
    names, found = _names_in(province), defaultdict(list)
    for key in dict.fromkeys([*names.known, *names.sites]):
        found[match_key(pinyin(key))].append(key)
    return found


def _site(names: _Province, outer: Identity, key: str) -> Identity | None:
    """A site, or something that its name opens: 龍門古陽洞, 焦山西麓."""
    for end in (len(key), *range(len(key) - _SHORTEST_NAME, _SHORTEST_NAME - 1, -1)):
        site = names.sites.get(key[:end])
        if site and _lies_in(site.area, outer.seat):
            return site if end == len(key) else _site(names, site, key[end:]) or site.inner(key)
    return None


def _meanings(names: _Province, outer: Identity, key: str) -> list[Identity]:
    known = names.known.get(key, [])
    if children := [one for one in known if one.keys == (*outer.keys, key)]:
        return children
    inside = [one for one in known if _lies_in(one.area, outer.area) and one.keys != outer.keys]
    # 安陽 is the city rather than its county.
    cities = [one for one in inside if one.is_division and one.area and not one.area.is_county]
    site = _site(names, outer, key)
    return cities or inside or ([site] if site else [])


def _step(province: Division, outer: Identity, key: str) -> Identity:
    if key == _RANK_OF_A_PREFECTURE and outer.is_division:
        return outer
    names = _names_in(province)
    spellings = _by_pinyin(province).get(key, []) if key.isascii() else [key]
    found = {one for spelling in spellings for one in _meanings(names, outer, spelling)}
    if len(found) == 1:
        return found.pop()
    if len(outer.keys) == 1 and not all(one.is_county for one in province.children):
        return outer.inner(key)._replace(seat=None)  # perhaps a prefecture that has gone, so a county may follow
    is_under_city = outer.is_division and outer.area is not None and not outer.area.is_county
    counties = [one for one in names.known.get(key, []) if not one.in_former_prefecture and one.keys != outer.keys]
    if is_under_city and counties and not found:
        # Counties pass from city to city. But a bare name of today may be that of a hill or a village here.
        is_sure = len(counties) == 1 and (key.endswith("县") or counties[0].keys[-1] != key)
        return counties[0] if is_sure else outer.inner(key)._replace(area=None, seat=None)
    return outer.inner(key)._replace(area=None)


@definitions.cached
def identify(chain: Chain) -> Identity:
    """The keys of the answer give the same answer again."""
    province = gazetteer().provinces.get(chain[0])
    if province is None or province.key != chain[0]:
        return Identity(chain, ("",) * len(chain))
    if len(chain) == 1:
        return Identity(chain, (province.name,), province, province)
    outer = identify(chain[:-1])
    # Below a name that is not known, such as a village, a known name is a namesake.
    return _step(province, outer, chain[-1]) if outer.area else outer.inner(chain[-1])


@definitions.cached
def published_chains(chain: Chain) -> tuple[Chain, ...]:
    """Every place that a name makes: each level that it has as read, and their parents of today."""
    levels = (identify(chain[:length]).keys for length in range(1, len(chain) + 1))
    return tuple(dict.fromkeys(keys[:length] for keys in levels for length in range(1, len(keys) + 1)))
