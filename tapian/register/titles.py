"""Finds the entries that a title may name, through all that catalogues write around a stone's name."""

import re
from collections.abc import Iterator

from tapian import definitions
from tapian.chinese.characters import HAN
from tapian.chinese.faces import faces_named
from tapian.chinese.folding import match_key
from tapian.chinese.titles.identity import is_nameless, title_words, usual_form
from tapian.chinese.titles.outline import outline_of
from tapian.chinese.titles.words import NUMERAL, ending, listed, one_of
from tapian.model.values import ConceptId
from tapian.register.leads import Lead, judge_lead
from tapian.register.names import Naming, stone_names
from tapian.register.romanised import romanised_namings
from tapian.register.stones import KnownStone

_LONGEST_TITLE = 120
_LONGEST_TAIL = 14
_FRONT = "face/front"
_FOREIGN_ENDS = re.compile("^[a-z0-9]+|[a-z0-9]+$")


@definitions.cached
def _tail() -> re.Pattern[str]:
    """What may follow a name and leave it the same stone's."""
    words, joiner = title_words("after_names").pattern, one_of("joiners")
    face = "(?:墓?志|碑)?篆?(?:[两左右]?侧|[阴阳额盖]|正面|背面)面?(?:题名)?"
    count = f"(?:之|其|第|存|凡)?(?:{NUMERAL}|[上中下甲乙丙丁全]){one_of('units')}?"
    carving = f"(?:[唐宋元明清]代?)?{one_of('recuts', 'forgeries', 'originals', 'tracings')}本?"
    return re.compile(f"(?:{words}|(?P<joined>{joiner})?(?P<face>{face})|{count}|{carving}|[a-z0-9]++){{0,5}}")


def _faces(tail: str) -> frozenset[ConceptId]:
    faces = faces_named(tail) if tail else frozenset()
    is_joined = re.match(f"[^阴阳额盖侧]*{one_of('joiners')}.?.?[阴额盖侧]", tail) if faces else None
    return frozenset() if is_joined or (_FRONT in faces and not tail.endswith("阳额")) else faces - {_FRONT}


def _namings(key: str, before: str = "") -> list[Naming]:
    """Those of the longest name that stands in a text with nothing but its dress after it."""
    key, names = _FOREIGN_ENDS.sub("", key), stone_names()
    for end in range(len(key), max(1, len(key) - _LONGEST_TAIL), -1):
        if not _tail().fullmatch(key, end):
            continue
        head = usual_form(key[:end])
        for start in range(len(head) - 1):
            if bearers := names.get(head[start:]):
                lead, tail = before + head[:start], key[end:]
                if not (is_nameless(head[start:]) and (lead or any(bearers.values()))):
                    return [
                        Naming(stone, key[start:end], judge_lead(stone, lead), shared, _faces(tail))
                        for stone, shared in bearers.items()
                    ]
    return []


def _chinese_namings(title: str) -> list[Naming]:
    if found := [one for one in _namings(match_key(title)) if one.lead is Lead.NONE]:
        return found
    parts = outline_of(title)
    name, *remarks = (match_key(piece.folded) for piece in (parts.name, *parts.remarks))
    if any(title_words("other_works", "{}$").fullmatch(remark) for remark in remarks):
        return []
    whole = match_key(parts.whole.folded) if parts.whole else ""
    # 西安碑林 曹全碑: the name may come after words that tell where the stone is.
    later = [_namings(remark, name + "".join(remarks[:at])) for at, remark in enumerate(remarks)]
    tries = [_namings(name), *([one for one in found if one.lead <= Lead.ITS_OWN] for found in later)]
    found = min(filter(None, tries), key=lambda each: min(one.lead for one in each), default=[])
    if any(title_words("copyings").search(remark) for remark in remarks):
        found = [one._replace(lead=Lead.COPYIST) for one in found if one.lead <= Lead.COPYIST]
    if not whole:
        return found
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


def gathered(title: str) -> Iterator[KnownStone]:
    """The stones that a title names one after the other: 上尊號碑受禪表合冊."""
    key, start = match_key(title), 0
    while start < len(key) <= _LONGEST_TITLE:
        ends = (end for end in range(len(key), start + 2, -1) if usual_form(key[start:end]) in stone_names())
        end = next(ends, start + 1)
        yield from (stone for stone, shared in stone_names().get(usual_form(key[start:end]), {}).items() if not shared)
        start = end
