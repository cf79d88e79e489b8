"""Reads one place name, such as 陝西褒城褒斜谷, as a chain of places from the province or country down."""

import re
from collections.abc import Container, Iterator, Mapping
from typing import NamedTuple

from tapian import definitions
from tapian.chinese.characters import HAN, HAN_RANGES
from tapian.chinese.folding import fold, match_key
from tapian.chinese.gazetteer import Division, gazetteer, stem
from tapian.chinese.place_homes import NameKind, homes
from tapian.chinese.term_lists import any_term, term_lists
from tapian.model.values import ConceptId, Place, outside_in

_LONGEST_DIVISION = 16
# After a county without its suffix, as in 元氏開化寺. With less or more it may be one name: 永壽禪寺.
_WITHIN_COUNTY = re.compile(r"|.{3,4}|.{2,}[村镇乡馆所].*")
_WITHIN_BOUNDS = re.compile("(?<=[县州])(?:境内?|界(?!.{1,2}[镇乡村]))")  # 長清縣界, but 太和縣界首鎮
_BETWEEN_LEVELS = " ・·-—/>:[]"
_QUALIFIED = re.compile(r"([^(\[]+)[(\[](?:今属|今在|现属|即今|今|现|属)?([^()\[\]]+)[)\]]([^(\[]*)")
_ENGLISH_LEVEL = re.compile(r" (?:province|sheng|shi|city|county|xian|municipality)$")


class PlaceName(NamedTuple):
    place: Place | None
    area: Place | None = None  # the part of the chain that the word lists know: a country, a province, a county
    rest: str = ""  # what follows the area, as written
    local: str = ""  # the name without a province that only says where its city is


class KnownName(NamedTuple):
    province: ConceptId
    kind: NameKind


class _Grammar(NamedTuple):
    china: re.Pattern[str]
    country: re.Pattern[str]
    countries: Mapping[str, str]
    generic: re.Pattern[str]
    generic_after_county: re.Pattern[str]
    former_level: re.Pattern[str]
    other_county: re.Pattern[str]
    suffix: re.Pattern[str]
    level: re.Pattern[str]


@definitions.cached
def _grammar() -> _Grammar:
    words = term_lists("places")
    countries = {name: key for key, names in words["countries"].items() for name in names}
    is_level = f"(?!{any_term(words['not_levels'])})"
    level = any_term(words["levels"])
    return _Grammar(
        re.compile(any_term(words["china"])),
        re.compile(any_term(countries)),
        countries,
        re.compile(any_term(words["generic"])),
        re.compile(any_term(words["generic"] + words["generic_after_county"])),
        re.compile(is_level + any_term(words["former_levels"])),
        re.compile(any_term(words["other_counties"])),
        re.compile(f"{is_level}[县市区]"),
        re.compile(rf"[{HAN_RANGES}]{{1,4}}?{is_level}{level}(?![县市区镇乡村]|(?<=京都)府)(?=.{{2}}|$)"),
    )


def _skip(folded: str, position: int) -> int:
    return len(folded) - len(folded[position:].lstrip(_BETWEEN_LEVELS))


def _province_at(folded: str, start: int) -> tuple[Division | None, int]:
    grammar, provinces = _grammar(), gazetteer().provinces
    for end in range(min(len(folded), start + _LONGEST_DIVISION), start, -1):
        # A name of one character counts only as the whole text: 陝縣 is in Henan.
        if (province := provinces.get(folded[start:end])) and (end - start > 1 or len(folded) == 1):
            # 河南府 and 河北區 are not the provinces, and 吉林市 is only a part of one.
            is_bare = folded[end - 1] not in "省市区"
            others = (grammar.former_level, grammar.generic, grammar.suffix)
            if is_bare and any(other.match(folded, end) for other in others) and not _inside(province, folded, end)[0]:
                break
            if (
                "自治" in folded[end : end + 5] and _inside(None, folded, start)[1] > end
            ):  # 海南藏族自治州 is in Qinghai
                break
            return province, end
    return None, start


def _inside(outer: Division | None, folded: str, start: int) -> tuple[Division | None, int]:
    """The division that the text names next, and where its name ends."""
    grammar = _grammar()
    table = outer.inside if outer else gazetteer().unmistakable
    for end in range(min(len(folded), start + _LONGEST_DIVISION), start + 1, -1):
        name = folded[start:end]
        if len(found := table.get(name, [])) != 1:
            continue
        division = found[0]
        if name == fold(division.name):
            return division, end
        if name in term_lists("places")["revived"]:
            break
        if suffix := grammar.suffix.match(folded, end):  # 無為縣 is now 無為市
            is_sure = outer or name + suffix[0] not in term_lists("places")["uncertain"]
            return (division, suffix.end()) if is_sure else (None, start)
        others = [grammar.former_level, grammar.generic_after_county if division.is_county else grammar.generic]
        if any(other.match(folded, end) for other in others) and not _inside(division, folded, end)[0]:
            continue
        return division, end
    return None, start


def _descend(place: Place | None, outer: Division | None, division: Division, written: str) -> Place:
    """Go down to a division, through those that the text leaves out: 河南偃師 is in 洛陽市."""
    chain = division.chain()
    for between in chain[len(outer.chain()) if outer else 0 : -1]:
        place = Place(between.name, between.key, place, between.province)
    return Place(written, division.key, place, division.province)


def _openings(folded: str, start: int, names: Container[str]) -> Iterator[tuple[str, int]]:
    """Those of the names that stand at a position, the longest first, each with its end."""
    for end in range(min(len(folded), start + _LONGEST_DIVISION), start + 1, -1):
        if folded[start:end] in names:
            yield folded[start:end], end


def _past_division_end(province: Division, folded: str, start: int) -> int:
    """The end of the name of a province's past county or prefecture, with its suffix; 0 if none stands here."""
    grammar = _grammar()
    for name, end in _openings(folded, start, homes().past.get(province, ())):
        if folded.startswith("地区", end):
            return end + 2
        if suffix := grammar.suffix.match(folded, end) or grammar.former_level.match(folded, end):
            return suffix.end()
        if name[-1] in "县府" or not grammar.generic_after_county.match(folded, end):
            return end
    return 0


def _home(folded: str, start: int, modern: bool) -> Division | None:
    """The division in which a name lies that has no province before it."""
    grammar, sure = _grammar(), homes().sure
    for name, end in _openings(folded, start, sure):
        division, kind = sure[name]
        has_suffix = grammar.suffix.match(folded, end)
        generic = grammar.generic_after_county.match(folded, end)
        if kind == "site" and not has_suffix and not (generic and len(generic[0]) == 1):  # 泰山廟, but 雲岡石窟
            return division
        if kind == "site" and name not in division.inside and name not in homes().past.get(division, ()):
            continue
        is_whole = kind != "stem" or has_suffix or _WITHIN_COUNTY.fullmatch(folded, end)
        if modern and is_whole and (_inside(division, folded, start)[0] or _past_division_end(division, folded, start)):
            return division
    return None


def _after_former_province(folded: str, start: int) -> tuple[Division | None, int]:
    """直隸正定 is in Hebei and 直隸昌平 in Beijing. The answer is the province, and where the county begins."""
    for name, end in _openings(folded, start, homes().former_provinces):
        end = _skip(folded, end + folded.startswith("省", end))
        provinces = homes().former_provinces[name]
        for province in provinces:
            is_named = _province_at(folded, end)[0] is province or _home(folded, end, True) is province
            if is_named or _inside(province, folded, end)[0] or _past_division_end(province, folded, end):
                return province, end
    return None, start


def _after_move(province: Division, folded: str, start: int) -> Division | None:
    """The province of today, if the county that follows has left the one that the text names."""
    moved = homes().moved.get(province, {})
    for name, end in _openings(folded, start, moved):
        if _inside(province, folded, start)[1] < end and not _grammar().generic.match(folded, end):
            return moved[name]
    return None


def _outermost(text: str, folded: str, start: int, modern: bool) -> tuple[Division | None, Place | None, int]:
    """The division that a name opens with or implies, its place, and where the rest of the name begins."""
    division, end = _province_at(folded, start)
    if division:
        implied = _after_move(division, folded, _skip(folded, end))
        if not implied:
            return division, _descend(None, None, division, text[start:end]), end
        end = _skip(folded, end)
    else:
        implied, end = _after_former_province(folded, start)
    if not implied and not (modern and _inside(None, folded, start)[0]):
        implied = _home(folded, start, modern)
    if not implied:
        return None, None, start
    named, named_end = _province_at(folded, end)  # 四川重慶
    written, end = (text[end:named_end], named_end) if named is implied else (implied.name, end)
    return implied, _descend(None, None, implied, written), end


def _area(text: str, folded: str, start: int, modern: bool) -> tuple[Place | None, int, int]:
    """The known places that open a name, where they end, and where the name of the city among them begins."""
    if country := _grammar().country.match(folded, start):
        return Place(text[start : country.end()], _grammar().countries[country[0]]), country.end(), start
    local = start
    division, place, end = _outermost(text, folded, start, modern)
    while division or modern:
        start = _skip(folded, end)
        inner, inner_end = _inside(division, folded, start)
        if not inner:
            break
        if division and division.province and not (inner.is_county and inner.parent is division):
            local = start
        place, division, end = _descend(place, division, inner, text[start:inner_end]), inner, inner_end
    if division and (past_end := _past_division_end(division, folded, start)):
        place, end = Place(text[start:past_end], match_key(stem(folded[start:past_end])), place), past_end
    return place, end, local


def _below(place: Place | None, text: str, folded: str, position: int) -> Place | None:
    """Split what the gazetteer does not know at the suffixes of its levels: 孟縣, 葛村."""
    grammar = _grammar()
    while (position := _skip(folded, position)) < len(folded):
        if within := _WITHIN_BOUNDS.match(folded, position):
            position = within.end()
            continue
        if county := grammar.other_county.match(folded, position):
            suffix = grammar.suffix.match(folded, county.end()) or grammar.former_level.match(folded, county.end())
            is_other_name = grammar.generic_after_county.match(folded, county.end())
            end = suffix.end() if suffix else len(folded) if is_other_name else county.end()
        else:
            level = grammar.level.match(folded, position)
            end = level.end() if level else len(folded)
        if key := match_key(stem(folded[position:end])):
            place = Place(text[position:end], key, place)
        position = end
    return place


def _english(text: str) -> PlaceName:
    """Xi'an, Shaanxi, China; or China--Shaanxi Sheng--Xi'an."""
    grammar = _grammar()
    names = text.split("--") if "--" in text else reversed(re.split("[,()]", text))
    place = area = None
    for name in filter(match_key, map(str.strip, names)):
        bare = _ENGLISH_LEVEL.sub("", fold(name))
        if place is None and grammar.china.fullmatch(bare):
            continue
        if place is None and (province := gazetteer().provinces.get(bare)):
            place = area = Place(name, province.key, province=province.province)
        elif place is None and bare in grammar.countries:
            place = area = Place(name, grammar.countries[bare])
        else:
            place = Place(name, match_key(bare), place)
    return PlaceName(place, area, local=text)


def read_place(text: str, *, modern: bool = True) -> PlaceName:
    """Without `modern`, a name gets a province only where the text names one."""
    grammar, folded = _grammar(), fold(text)
    if grammar.china.fullmatch(folded):
        return PlaceName(china := Place(text, "china"), china, local=text)
    if not HAN.search(folded):
        return _english(text)
    if qualified := _QUALIFIED.fullmatch(folded):
        return _qualified(text[: qualified.end(1)].strip(), text[slice(*qualified.span(2))], text[qualified.start(3) :])
    china_word = grammar.china.match(folded)
    start = _skip(folded, china_word.end() if china_word else 0)
    area, end, local = _area(text, folded, start, modern)
    if not area:
        return PlaceName(_below(None, text, folded, 0), None, text, text)
    end = _skip(folded, end)
    if end > start and _province_at(folded, end)[0] and area.province:  # 山西陝西 is two places
        return PlaceName(None, rest=text, local=text)
    return PlaceName(_below(area, text, folded, end), area, text[end:], text[local if local > start else 0 :])


def is_known_name(folded: str) -> bool:
    """Whether this is the name of a province or a county, even if not of one in particular."""
    provinces = gazetteer().provinces
    if folded in provinces or _grammar().other_county.fullmatch(folded):
        return True
    return any(folded in province.inside for province in set(provinces.values()))


@definitions.cached
def known_names() -> Mapping[str, KnownName]:
    """Every folded name that tells its province with nothing before it."""
    found: dict[str, tuple[Division, NameKind]] = dict(homes().sure)
    found |= {name: (division, "division") for name, (division,) in gazetteer().unmistakable.items()}
    found |= {
        name: (one, "province") for name, one in gazetteer().provinces.items() if len(name) > 1 and HAN.match(name)
    }
    provinces = ((name, division.chain()[0].province, kind) for name, (division, kind) in found.items())
    return {name: KnownName(province, kind) for name, province, kind in provinces if province}


def known_place(name: str) -> Place | None:
    """The place, if all of a name is known and tells its province: 孟縣, 直隸正定, 洛陽龍門; but not 洛陽張氏."""
    found = read_place(name)
    if not found.area or not (province := outside_in(found.area)[0].province):
        return None
    site = known_names().get(fold(found.rest))
    is_whole = not found.rest or (site and site.province == province)
    return found.place if is_whole else None


def _qualified(name: str, qualifier: str, tail: str) -> PlaceName:
    """太原[山西省] and 長安（今陝西西安）: the bracket says where the place lies, unless the name itself does."""
    if _grammar().china.fullmatch(fold(name)) and not tail:  # 中華人民共和国（中国）, 中国（陝西）
        return read_place(qualifier if read_place(qualifier).area else name)
    own, outer = read_place(name + tail), read_place(qualifier).area
    if outer and outer.parent and own.place and own.place.key == outside_in(outer)[0].key and not own.place.parent:
        return read_place(f"{name} {qualifier}{tail}")  # 陝西[西安]
    if outer and own.area and _has_changed_prefecture(own.area, outer, name):
        return read_place(_spell_out(outer) + own.rest)
    is_modern = _province_at(fold(name), 0)[0] or _inside(None, fold(name), 0)[0]
    if outer is None or (is_modern and own.area and outside_in(own.area)[0].key == outside_in(outer)[0].key):
        return own
    if own.area and _province_at(fold(name), 0)[0]:
        return own
    found = read_place(_spell_out(outer) + name + tail)
    return found._replace(local=name + tail)


def _has_changed_prefecture(own: Place, today: Place, name: str) -> bool:
    """In 山東肥城（今濟南市長清區）, the prefecture that 肥城 implies is not where the place lies today."""
    old, new = _prefecture(own), _prefecture(today)
    if not old or not new or old is own or outside_in(own)[0].key != outside_in(today)[0].key:
        return False
    return old.key != new.key and old.name not in name and new is not today


def _prefecture(place: Place) -> Place | None:
    if not place.parent:
        return None
    return _prefecture(place.parent) if place.parent.parent else place


def _spell_out(place: Place) -> str:
    return f"{_spell_out(place.parent) if place.parent else ''}{place.name} "
