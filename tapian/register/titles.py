"""Finds the entries that a title may name, through all that catalogues write around a stone's name."""

import re
from collections.abc import Iterator, Mapping
from itertools import islice

from tapian import definitions
from tapian.chinese.characters import HAN
from tapian.chinese.faces import faces_named
from tapian.chinese.folding import match_key
from tapian.chinese.titles.identity import is_nameless, title_words, usual_form
from tapian.chinese.titles.outline import outline_of
from tapian.chinese.titles.words import NUMERAL, ending, listed, one_of
from tapian.model.values import ConceptId
from tapian.register.leads import Lead, judge_lead
from tapian.register.names import Naming, name_openings, stone_names
from tapian.register.romanised import romanised_namings
from tapian.register.stones import KnownStone

_LONGEST_TITLE = 120
_LONGEST_TAIL = 14
_MOST_PIECES = 8
_OF_MANY_SLABS = ("artifact-type/scripture", "artifact-type/collected-models")
_FRONT = "face/front"
_FOREIGN_ENDS = re.compile("^[a-z0-9]+|[a-z0-9]+$")


@definitions.cached
def _tail() -> re.Pattern[str]:
    """What may follow a name and leave it the same stone's."""
    words, joiner = title_words("after_names").pattern, one_of("joiners")
    face = "(?:墓?志|碑)?篆?(?:[两左右]?侧|[阴阳额盖]|正面|背面)面?(?:题名)?"
    count = f"(?:之|其|第|存|凡)?(?:{NUMERAL}|[上中下甲乙丙丁全]){one_of('units')}?"
    carving = f"(?:[唐宋元明清]代?)?{one_of('recuts', 'forgeries', 'originals', 'tracings')}本?"
    return re.compile(f"(?:{words}|{joiner}?{face}|{count}|{carving}|[a-z0-9]++){{0,5}}")


def _faces(tail: str) -> frozenset[ConceptId]:
    faces = faces_named(tail) if tail else frozenset()
    is_joined = re.match(f"[^阴阳额盖侧]*{one_of('joiners')}.?.?[阴额盖侧]", tail) if faces else None
    return frozenset() if is_joined or (_FRONT in faces and not tail.endswith("阳额")) else faces - {_FRONT}


def _namings(key: str) -> list[Naming]:
    """Those of the longest name that stands in a text with nothing but its dress after it."""
    key, names, is_tail = _FOREIGN_ENDS.sub("", key), stone_names(), _tail().fullmatch
    for end in range(len(key), max(1, len(key) - _LONGEST_TAIL), -1):
        if not is_tail(key, end):
            continue
        head = usual_form(key[:end])
        for start in range(len(head) - 1):
            if bearers := names.get(head[start:]) or names.get(usual_form(head[start:].replace("残", ""))):
                lead, tail = head[:start], key[end:]
                if not (is_nameless(head[start:]) and (lead or any(bearers.values()))):
                    return [
                        Naming(stone, key[start:end], judge_lead(stone, lead, head[start:]), shared, _faces(tail))
                        for stone, shared in bearers.items()
                    ]
    return []


def _in_pieces(pieces: list[str]) -> list[Naming]:
    """The name may be any run of a title's pieces: 西安碑林 曹全碑 未斷本. What follows it may not be another work."""
    tries = ((_namings("".join(pieces[:end])), pieces[end:]) for end in range(1, min(len(pieces), _MOST_PIECES) + 1))
    found, rest = min((one for one in tries if one[0]), key=lambda one: _doubtfulness(one[0]), default=([], []))
    if any(title_words("other_works").fullmatch(piece) for piece in rest):
        return []
    if any(title_words("copyings").search(piece) for piece in rest):
        return [one._replace(lead=Lead.COPYIST) for one in found if one.lead <= Lead.COPYIST]
    return found


def _doubtfulness(found: list[Naming]) -> tuple[bool, Lead]:
    return min((one.is_shared or one.lead > Lead.ITS_OWN, one.lead) for one in found)


def _chinese_namings(title: str) -> list[Naming]:
    if found := [one for one in _namings(match_key(title)) if one.lead is Lead.NONE]:
        return found
    parts = outline_of(title)
    found = _in_pieces([match_key(one) for piece in (parts.name, *parts.remarks) for one in piece.folded.split()])
    if not parts.whole:
        return found or _as_piece(match_key(parts.name.folded))
    whole = match_key(parts.whole.folded)
    in_models = bool(ending(whole, listed("wholes"))) and not whole.endswith("品")
    wholes = [one._replace(is_part=True) for one in _namings(whole)]
    return [one._replace(in_models=in_models) for one in found if one.lead <= Lead.ITS_OWN] or wholes


@definitions.cached
def namings(title: str) -> list[Naming]:
    if len(title) > _LONGEST_TITLE:
        return []
    if HAN.search(title):
        return _chinese_namings(title)
    return romanised_namings(title)


def _occurrences(key: str) -> Iterator[tuple[int, int, Mapping[KnownStone, bool]]]:
    """Where names of three or more characters stand in a text, one after the other, and who bears each."""
    names, openings, start = stone_names(), name_openings(), 0
    while start < len(key) <= _LONGEST_TITLE:
        ends = range(len(key), start + 2, -1) if key[start : start + 2] in openings else ()
        if end := next((end for end in ends if usual_form(key[start:end]) in names), 0):
            yield start, end, names[usual_form(key[start:end])]
        start = max(end, start + 1)


def _as_piece(key: str) -> list[Naming]:
    """熹平石經周易殘石 opens with the name of a group, and goes on to name a piece of it."""
    if title_words("other_works", "{}$").search(key):
        return []
    return [
        Naming(stone, key[start:end], judge_lead(stone, key[:start], key[start:end]), shared, is_part=True)
        for start, end, bearers in islice(_occurrences(key), 1)
        for stone, shared in bearers.items()
        if end - start > 3 and (stone.written.kind == "group" or stone.type in _OF_MANY_SLABS)
    ]


def gathered(title: str) -> list[KnownStone]:
    """The stones that a title names one after the other: 上尊號碑受禪表合冊."""
    found = (bearers.items() for _, _, bearers in _occurrences(match_key(title)))
    return list(dict.fromkeys(stone for bearers in found for stone, shared in bearers if not shared))
