"""The place of the stone, where a title gives it and not a person's post or home."""

import re
from collections.abc import Iterator

from tapian import definitions
from tapian.chinese.place_names import known_names, known_place, read_place
from tapian.chinese.titles.stretch import Stretch
from tapian.chinese.titles.words import one_of, opening, pattern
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


def place_claims(body: Stretch, remarks: list[Stretch]) -> Iterator[Claim]:
    """`body` is the title without its dynasty and date."""
    for words in (body, *remarks):
        if claim := _findspot(words):
            yield claim
            return
    if found := _japanese_province().match(body.folded):
        if place := read_place(body.matched(found).plain).place:
            yield _claim(body.matched(found), place)
    elif claim := _opening_place(body):
        yield claim
    else:
        named = ((remark, known_place(remark.plain)) for remark in remarks if opening(remark.folded, known_names()))
        yield from [_claim(remark, place) for remark, place in named if place][:1]


def _opening_site(body: Stretch, name: str) -> Claim | None:
    """A cave temple or a great mountain: 龍門石窟造像, 泰山刻石."""
    words = body[: len(name)]
    place = known_place(words.plain)
    is_there = name.endswith("窟") or pattern("carvings_of_sites").match(body.folded, len(name))
    return _claim(words, place) if place and is_there else None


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
    if pattern("not_sites").search(after[: site.end() + 1] if site else after[:4]) or re.search(
        "墓志|神道|墓碑", after
    ):
        return None
    is_chain = kind == "province" and end > len(name) + 1
    # 永寧寺 and 長安橋 only bear the names of counties.
    is_own_name = site and site.end() <= 2 and site.start() < 2 and len(site[0]) == 1
    is_at_site = site and kind != "stem" and not is_own_name
    return _claim(body[:end], place) if is_chain or is_at_site else None
