"""What a record offers for telling its stone from others."""

import re

from tapian.chinese.dates.filing import filing_date
from tapian.chinese.dynasties import dynasty_names
from tapian.chinese.folding import match_key
from tapian.chinese.place_identities import identify
from tapian.chinese.titles.dynasty import dynasty_length
from tapian.chinese.titles.identity import has_lost_character, is_common, title_key, title_words, usual_form
from tapian.chinese.titles.outline import outline_of
from tapian.chinese.vocabulary import lineage
from tapian.describe.completion.register import speaks_of_recutting
from tapian.model.description import Description
from tapian.model.elements import Element, Relation, TitleKind
from tapian.model.match_keys import MONUMENT, Stone
from tapian.model.values import ConceptId, HistoricalDate, Place, Stay, Tie, outside_in
from tapian.register.stones import known_stones

_TELLING_LENGTH = 10  # shorter openings and transcriptions are mostly set phrases
_TELLING_TITLES = (TitleKind.SUBTITLE, TitleKind.OPENING_TITLE)
_SHORTEST_NAME = 3
_SHEET = re.compile("[碑铭记颂序经][上中下一二三四五六七八九十]{1,3}$")
_FRONT = "face/front"
# The second 碑 of 孔宙碑碑陰 belongs to the face.
_FACE_ENDING = re.compile("(?:(?:(?<=[碑志铭记颂])(?:碑|墓?志))?[两左右]?[阴阳额侧盖](?:题名|记|铭)?)+$")


def _span(start: int | None, end: int | None) -> tuple[int, ...]:
    return () if start is None or end is None else (start, end)


def place_keys(place: Place | None) -> tuple[str, ...]:
    return tuple(one.key for one in outside_in(place))


def _beginning(texts: list[str]) -> str:
    words = match_key(texts[0][:100])[:40] if texts else ""
    return words if len(words) >= _TELLING_LENGTH else ""


def stone_of(description: Description) -> Stone:
    def makers(family: ConceptId) -> tuple[str, ...]:
        shares = [share for share in description.contributions if any(family in lineage(role) for role in share.roles)]
        return tuple(sorted({match_key(share.agent.name) for share in shares if share.agent}))

    date = filing_date(description.dates) or HistoricalDate("")
    recut_dated = bool(date.basis and "date-basis/recut" in lineage(date.basis))
    origins = (Stay.ERECTED, Stay.UNEARTHED, Stay.UNSPECIFIED)
    titles = {kind: [title.text for title in description.titles if title.kind is kind] for kind in _TELLING_TITLES}
    carvings = {kind for carving in description.concepts_of("carving") for kind in lineage(carving)}
    dynasty, shown = date.dynasty or description.dynasty, description.concepts_of("face")
    title = _plain_title("".join([description.title, *titles[TitleKind.SUBTITLE]]), dynasty)
    known = next((one for one in description.recognitions if one.tie in (Tie.SAME, Tie.FACE)), None)
    faces = known.faces if known else () if _FRONT in shown else tuple(sorted(shown))
    in_group = any(
        one.tie is Tie.PART and known_stones()[one.entry].written.kind != "text" for one in description.recognitions
    )
    is_piece = in_group or has_lost_character(description.title) or _is_numbered(description.title)
    return Stone(
        title=title,
        original="carving/original" in carvings,
        recut=recut_dated
        or not carvings.isdisjoint({"carving/recut", "carving/forged"})
        or any(link.relation is Relation.RECUT_FROM for link in description.links),
        hints_at_recut="carving/original" not in carvings and speaks_of_recutting(description),
        recut_dated=recut_dated,
        years=_span(date.start_year, date.end_year),
        days=_span(date.start_day, date.end_day),
        dynasty=dynasty,
        authors=makers("role/author"),
        calligraphers=makers("role/calligrapher"),
        places=tuple(
            sorted(
                {
                    identify(place_keys(at.place)).keys
                    for at in description.whereabouts
                    if at.place and at.stay in origins
                }
            )
        ),
        materials=tuple(sorted({lineage(material)[-1] for material in description.concepts_of("material")})),
        opening_title=_beginning(titles[TitleKind.OPENING_TITLE]),
        first_words=_beginning(description.text(Element.TRANSCRIPTION)),
        entry=known.entry if known else "",
        monument=MONUMENT + known_stones()[known.entry].monument if known else _monument(title, faces),
        faces=faces,
        is_piece=is_piece,
        commemorated=tuple(sorted(match_key(person.name) for person in description.commemorated)),
    )


def _plain_title(title: str, dynasty: ConceptId | None) -> str:
    """The same for 唐御史臺精舍碑銘拓本 and 御史臺精舍碑, if the stone is of the Tang."""
    key = title_words("further_parts", "{}{{1,3}}$").sub("", title_key(title))
    length = dynasty_length(key)
    named = dynasty_names().get(key[:length].lstrip("大皇有").removesuffix("代"))
    is_own = named and dynasty and any(one in lineage(dynasty) or dynasty in lineage(one) for one in named.possible)
    rest = key[length:].removeprefix("故")
    return usual_form(rest if is_own and len(rest) >= _SHORTEST_NAME else key)


def _is_numbered(title: str) -> bool:
    """A volume, or a sheet as old catalogues number them: 某碑上, 某碑二."""
    return bool(outline_of(title).volume or _SHEET.search(title_key(title)))


def _monument(title: str, faces: tuple[ConceptId, ...]) -> str:
    name = usual_form(_FACE_ENDING.sub("", title)) if faces or title.endswith("阳") else title
    return "" if is_common(name) else MONUMENT + name
