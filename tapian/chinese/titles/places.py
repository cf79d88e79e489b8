"""The place of the stone, where a title gives it and not a person's post or home."""

import re
from collections.abc import Iterator

from tapian import definitions
from tapian.chinese.folding import fold, match_key
from tapian.chinese.place_names import known_names, known_place, read_place
from tapian.chinese.titles.stretch import Stretch
from tapian.chinese.titles.words import ending, listed, one_of, opening, pattern
from tapian.model.claims import Claim
from tapian.model.values import Place, Stay, Whereabouts

_LONGEST_PLACE = 20
_FARTHEST_SITE = 7  # characters from the end of a place's name to the end of a word such as 寺


@definitions.cached
def _japanese_province() -> re.Pattern[str]:
    return re.compile(f"{one_of('japanese_provinces')}国(?![守司造主介])")


def _claim(words: Stretch, place: Place, stay: Stay = Stay.UNSPECIFIED) -> Claim:
    return Claim(Whereabouts(words.plain, stay, place), words.written)


def _area(words: Stretch) -> tuple[Place, int] | None:
    """The known places that words open with, and where they end."""
    if not opening(words.folded, known_names()):
        return None
    found = read_place(words[:_LONGEST_PLACE].plain)
    end = min(len(words), _LONGEST_PLACE) - len(found.rest)
    return (found.area, end) if found.area and end > 0 else None


def _findspot(words: Stretch) -> Claim | None:
    """河南南陽出土, or 1972年洛陽出土."""
    verb = pattern("unearthed").search(words.unquoted)
    if not verb:
        return None
    year = re.match(".{1,8}年", words.folded[: verb.start()])
    name = words[year.end() if year else 0 : verb.start()].strip()
    place = read_place(name.plain).place if len(name) <= _LONGEST_PLACE and _area(name) else None
    return _claim(name + words.matched(verb), place, Stay.UNEARTHED) if place else None


def place_claims(body: Stretch, remarks: list[Stretch], *, is_japanese: bool) -> Iterator[Claim]:
    """`body` is the title without its dynasty and date."""
    claim = next(filter(None, map(_findspot, (body, *remarks))), None)
    if not claim and not (is_japanese and opening(body.folded, listed("japanese_namesakes"))):
        claim = _in_japanese_province(body) or _slips(body) or _opening_place(body) or _remarked_place(remarks)
    yield from filter(None, [claim])


def _in_japanese_province(body: Stretch) -> Claim | None:
    found = _japanese_province().match(body.folded)
    place = read_place(body.matched(found).plain).place if found else None
    return _claim(body.matched(found), place) if found and place else None


def _remarked_place(remarks: list[Stretch]) -> Claim | None:
    named = ((remark, known_place(remark.plain)) for remark in remarks if opening(remark.folded, known_names()))
    return next((_claim(remark, place) for remark, place in named if place), None)


def _slips(body: Stretch) -> Claim | None:
    """Slips are named after their findspot, whose name is plain only there: 張家山漢簡."""
    provinces = dict(pair.split("=") for pair in listed("findspots_of_slips"))
    words = body[: len(opening(body.folded, provinces))]
    if not words or not re.match(".{0,3}[简牍]", body.folded[len(words) :]):
        return None
    province = read_place(provinces[words.folded]).place
    return _claim(words, Place(words.plain, match_key(words.plain), province), Stay.UNEARTHED)


def _is_of_a_person(after: str, reach: int) -> bool:
    """Whether the words after a place make it a post, a home or a namesake."""
    return bool(pattern("not_sites").search(after[:reach]) or re.search("墓志|神道|墓碑", after))


def _opening_site(body: Stretch, name: str) -> Claim | None:
    """A famous building has its stones (少林寺碑). A mountain needs more, since many things are named after it."""
    words, after = body[: len(name)], body.unquoted[len(name) :]
    if name.endswith("陵") and re.search(f"[明清]代?{name}", fold(body.title)):  # they used the names of older tombs
        is_there = False
    elif pattern("carvings_of_sites").match(after) or name.endswith("窟"):
        is_there = True
    elif _is_of_a_person(after, _FARTHEST_SITE) or ending(after, listed("about_sites")):
        is_there = False
    else:
        inside = re.match(f"(?![庙寺宫观])(?:.{{1,4}}{one_of('carvings_of_sites')}|.{{2,3}}[寺洞塔])", after)
        is_there = bool(inside) or name[-1] in listed("building_endings")
    place = known_place(words.plain) if is_there else None
    return _claim(words, place) if place else None


def _opening_place(body: Stretch) -> Claim | None:
    """A place counts before the name of a site (曲阜孔廟), or as a province with its county (山東嘉祥)."""
    name = opening(body.folded, known_names())
    if name and known_names()[name].kind == "site":
        return _opening_site(body, name)
    area = _area(body) if name else None
    if not area:
        return None
    (place, end), kind = area, known_names()[name].kind
    after = body.unquoted[end:]
    site = pattern("sites").search(after[:_FARTHEST_SITE])
    around = after.replace(site[0], " " * len(site[0]), 1) if site and len(site[0]) > 1 else after  # 書院 is no 書
    if _is_of_a_person(around, site.end() + 1 if site else 4) or pattern("guilds").search(after):
        return None
    is_chain = kind == "province" and end > len(name) + 1
    # 永寧寺 and 永寧禪寺 only bear the names of counties, but 杭州吳山 is in 杭州.
    is_own_name = site and len(site[0]) == 1 and site.start() < (1 if name[-1] in "州府" else 2)
    is_at_site = site and kind != "stem" and not is_own_name
    return _claim(body[:end], place) if is_chain or is_at_site else None
