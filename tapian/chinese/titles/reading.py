"""Reads a title from its start to its end, and gathers what each part says."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from tapian.chinese.dates.filing import RECUT as RECUT_BASIS
from tapian.chinese.dynasties import dynasty_names, periods
from tapian.chinese.term_lists import KANA_OR_HANGUL
from tapian.chinese.titles.commemorated import bracketed_name_claims, commemorated_claims
from tapian.chinese.titles.copies import RECUT, carving_claim, impression_claims, original_claims
from tapian.chinese.titles.dating import date_claim, find_date, last_year
from tapian.chinese.titles.dynasty import Opening, dynasty_after_place, is_of_a_person, read_opening
from tapian.chinese.titles.faces import face_claims
from tapian.chinese.titles.identity import is_nameless
from tapian.chinese.titles.kinds import kind_claims
from tapian.chinese.titles.makers import read_makers, script_claims, sponsor_claims
from tapian.chinese.titles.nouns import last_noun, telling_noun
from tapian.chinese.titles.outline import Outline, outline_of, remarks_only
from tapian.chinese.titles.places import place_claims
from tapian.chinese.titles.stretch import Stretch
from tapian.chinese.titles.words import NUMERAL, ending, listed, opening
from tapian.chinese.vocabulary import lineage
from tapian.model.claims import Claim, ClaimedValue, TextContext
from tapian.model.elements import Relation, TitleKind
from tapian.model.values import ConceptId, HistoricalDate, Link

_LONGEST_TITLE = 300  # anything longer is a description in the wrong column
_FARTHEST_RECUT = 4  # a name may stand between a date and 重刻


class _Start(NamedTuple):
    """The dynasty and the date of a name, and the words that are left."""

    opening: Opening
    claims: list[Claim]
    dynasty: Stretch
    body: Stretch
    end: int  # the place in the title of the last character of the date or the dynasty


def read_title(title: str, context: TextContext) -> list[Claim]:
    """What a title says of its stone and of this copy."""
    if len(title) > _LONGEST_TITLE:
        return []
    parts = remarks_only(Stretch.of(title)) if context.element == TitleKind.SUBTITLE else outline_of(title)
    start = _start(parts.name, context)
    outer = _start(parts.whole, context) if parts.whole else start
    carving = carving_claim(parts)
    times = _times(parts, outer, start, carving, context)
    kinds = _kinds(parts, times, context)
    places = place_claims(outer.body, parts.remarks, is_japanese=_is_japanese(context))
    if any(one.doubtful and one.value == "artifact-type/pictorial-stone" for one in kinds):
        # The place and the dynasty may be those of the stones that it tells of.
        places = (one._replace(doubtful=True) for one in places)
        times = [one._replace(doubtful=True) if isinstance(one.value, str) else one for one in times]
    claims = [
        *times,
        *kinds,
        *([carving[0]] if carving else original_claims(parts)),
        *face_claims(parts),
        *_people(parts, start, kinds, context),
        *bracketed_name_claims(title),
        # A recut is named after its original's place.
        *(() if carving or context.is_recut else places),
        *impression_claims(parts),
        *_links(parts),
    ]
    first: dict[ClaimedValue, Claim] = {}
    for claim in claims:
        first.setdefault(claim.value, claim)
    return list(first.values())


def _start(name: Stretch, context: TextContext) -> _Start:
    found = read_opening(name, context.dates)
    claims: list[Claim] = []
    end = found.length
    if words := find_date(name, context):
        claims += filter(None, [date_claim(name, words)])
        end = words.end if words.start <= found.length + 1 else end
    time_end = max(end, words.end if words else 0)
    if found.dynasty:
        is_dated = any(date.start_year is not None for date in context.dates)
        doubtful = not is_dated and end == found.length and is_of_a_person(name, found.length)
        claims.append(Claim(found.dynasty, name[: found.length].written, doubtful))
    elif (named := dynasty_after_place(name)) and len(usual := dynasty_names()[named.folded].usual) == 1:
        claims.append(Claim(usual[0], named.written))
    body = name[end:].strip()
    if filler := opening(body.folded, listed("recuts", "date_fillers") if end else listed("recuts")):
        body = body[len(filler) + body.folded.startswith("本", len(filler)) :]
    return _Start(found, claims, name[: found.length], body, name.places[time_end - 1] if time_end else -1)


def _times(
    parts: Outline, outer: _Start, own: _Start, carving: tuple[Claim, Stretch] | None, context: TextContext
) -> list[Claim]:
    """The dates of the stone. In a compilation of models, the dynasty of a part is only that of its writer."""
    is_model = parts.whole is not None and bool(ending(parts.whole.folded, listed("wholes")))
    start = outer if is_model or outer.claims else own
    dated = [(start.claims, start.end), *(_remarked_time(remark, context) for remark in parts.remarks)]
    if not carving:
        may_be_of_another = context.is_recut or parts.has_later_hand
        return [one._replace(doubtful=one.doubtful or may_be_of_another) for claims, _ in dated for one in claims]
    found: list[Claim] = []
    for claims, end in dated:
        # Only the date just before 重刻 is that of this stone. Any other may be the original's, or a forger's.
        if carving[0].value == RECUT and _dates_the_recut(end, carving[1]):
            found += [_as_recut(claim, carving[0].doubtful) for claim in claims[:1]]
        else:
            found += [claim._replace(doubtful=True) for claim in claims[:1]]
    return found


def _dates_the_recut(end: int, recut: Stretch) -> bool:
    """A person may stand between the date and the word (宋鄭文寶重刻), but the original may not (漢夏承碑翻刻)."""
    if end < 0 or not 0 < recut.places[0] - end <= _FARTHEST_RECUT:
        return False
    return not last_noun(Stretch.of(recut.title[end + 1 : recut.places[0]]).strip())


def _remarked_time(remark: Stretch, context: TextContext) -> tuple[list[Claim], int]:
    """A remark that is a date or a dynasty and no more, or that dates a recut: (貞觀六年), (宋重刻)."""
    words = find_date(remark, context)
    end = words.end if words and not words.start else len(opening(remark.folded, dynasty_names()))
    rest = remark.folded[end:].removeprefix("代")
    if not end or not (
        rest in ("", "刻", "立", "刻石", "立石") or opening(rest, listed("recuts")) or rest.startswith("翻")
    ):
        return [], -1
    if words and not words.start:
        return list(filter(None, [date_claim(remark, words)])), remark.places[end - 1]
    usual = dynasty_names()[remark.folded[:end]].usual
    # Inside a title, the dynasty is that of the name after it: 曹全碑(清)翁方綱跋.
    is_at_an_end = remark.places[0] <= 1 or remark.places[-1] >= len(remark.title.rstrip()) - 2
    is_sure = len(usual) == 1 and (bool(rest) or (is_at_an_end and remark.folded in listed("remarked_dynasties")))
    return [Claim(usual[0], remark[:end].written)] if is_sure else [], remark.places[end - 1]


def _as_recut(claim: Claim, doubtful: bool) -> Claim:
    date = claim.value
    if isinstance(date, str):
        date = HistoricalDate(claim.words, periods()[date].start, periods()[date].end, dynasty=date)
    if not isinstance(date, HistoricalDate) or doubtful:  # 摹刻 dates this stone, whether or not it is a recut
        return claim
    return claim._replace(value=replace(date, basis=RECUT_BASIS))


def _kinds(parts: Outline, times: list[Claim], context: TextContext) -> list[Claim]:
    sure = [claim.value for claim in times if not claim.doubtful]
    dates = context.dates or tuple(one for one in sure if isinstance(one, HistoricalDate))
    year = last_year(context.dynasty or next((one for one in sure if isinstance(one, str)), None), dates)
    is_imperial = "dynasty/qin" in (context.dynasty, *sure, *(date.dynasty for date in dates))
    found: list[Claim] = []
    for name in filter(None, (parts.name, parts.whole)):
        noun = last_noun(name) or telling_noun(name)
        claims = list(kind_claims(noun, year, is_imperial=is_imperial)) if noun else []
        if _has_type(claims, "artifact-type/model-calligraphy"):
            found = []  # 樂毅論 or 曹娥碑 in a compilation is no stele
        found += [claim for claim in claims if not found or claim.value != "artifact-type/stone-carving"]
    return found


def _has_type(claims: list[Claim], kind: ConceptId) -> bool:
    return any(isinstance(claim.value, str) and kind in lineage(claim.value) for claim in claims)


def _people(parts: Outline, start: _Start, kinds: list[Claim], context: TextContext) -> Iterator[Claim]:
    in_doubt = start.opening.may_be_surname
    makers = read_makers(start.body, start.dynasty)
    yield from (claim._replace(doubtful=claim.doubtful or in_doubt) for claim in makers.claims[:1])
    yield from makers.claims[1:]
    for remark in parts.remarks:
        yield from read_makers(remark, remark[:0], is_remark=True).claims
    for words in (start.body, *parts.remarks):
        yield from script_claims(words)
    in_doubt = in_doubt and not makers.claims
    if _has_type(kinds, "artifact-type/religious-image"):
        yield from sponsor_claims(makers.rest, in_doubt=in_doubt)
    elif makers.rest:
        is_japanese = _is_japanese(context) and not start.dynasty
        yield from commemorated_claims(makers.rest, in_doubt=in_doubt, is_japanese=is_japanese)


def _is_japanese(context: TextContext) -> bool:
    return context.han_language == "ja" or bool(KANA_OR_HANGUL.search(context.title))


def _links(parts: Outline) -> Iterator[Claim]:
    """A numbered sheet, such as 紀泰山銘(二), is a part of what the rest of its title names."""
    is_numbered = parts.volume and re.fullmatch(f"[卷之]?第?{NUMERAL}.?", parts.volume.folded)
    whole = parts.whole or (parts.name if is_numbered and not is_nameless(parts.name.folded) else None)
    if not whole:
        return
    start, end = whole.places[0], (parts.volume or whole).places[-1] + 1
    words = whole.title[start : end + whole.title.startswith((")", "）"), end)]
    volume = parts.volume.plain.removeprefix("之") if parts.volume else ""
    yield Claim(Link(Relation.PART_OF, whole.plain, text=words, volume=volume), words)
