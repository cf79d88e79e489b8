"""Takes out of a text the remarks that it marks as meant for staff (內部備註：…, staff only), and telephone numbers."""

import re
from collections.abc import Iterator

from tapian import definitions
from tapian.chinese.excision import Span, excise
from tapian.chinese.folding import fold
from tapian.chinese.money_words import has, money_words, source
from tapian.chinese.term_lists import any_of

_ALL = ("internal_labels", "internal_marks", "closing_marks", "short_labels")
_OPENERS, _CLOSERS = "([【〔", ")]】〕"
_BOUNDARY = re.compile(r"[(\[【〔)\]】〕。!?\n;,|]|\.(?=\s|$)")
_LOOK_BACK = 12


@definitions.cached
def _patterns() -> tuple[re.Pattern[str], re.Pattern[str]]:
    """A quick test for any of the words, and the words in their places."""
    alone = rf"(?<![^\W\d])(?<![a-z] ){source(*_ALL)}"
    return re.compile(any_of(money_words(*_ALL))), re.compile(
        rf"(?P<label>{source('internal_labels')}|{alone}(?= ?(?::|--|—| - ))|{source('internal_marks')}(?= ?:))"
        rf"|(?P<tag>[(\[【〔] ?{source(*_ALL)} ?[)\]】〕])"
        rf"|{source('internal_marks')}|(?P<closing>{source('closing_marks')})(?= ?(?:[,;.。!)\]】〕\n]|$))"
    )


def split_internal(text: str, *, labelled_only: bool = False, is_name: bool = False) -> tuple[str, list[str]]:
    """The public text and the remarks. A name keeps the words before a mark: 曹全碑（不公開）."""
    rest, remarks = _split_marked(text, labelled_only, is_name)
    rest, contacts = (rest, []) if labelled_only or is_name else _split_phones(rest)
    return rest, remarks + contacts


@definitions.cached
def _phone() -> re.Pattern[str]:
    return re.compile(rf"{source('phone_labels')}[ :.是为(]{{0,3}}\+?(?:\d[ ()-]{{0,2}}){{6,18}}\d")


def _split_phones(text: str) -> tuple[str, list[str]]:
    """Each telephone number goes with the start of its clause, which says whose it is."""
    folded, spans = fold(text), list[Span]()
    for phone in _phone().finditer(folded):
        after = spans[-1][1] if spans else 0
        edges = [edge.end() for edge in _BOUNDARY.finditer(folded, after, phone.start())]
        spans.append((max(edges, default=after), phone.end()))
    return excise(text, spans) if spans else (text, [])


def _split_marked(text: str, labelled_only: bool, is_name: bool) -> tuple[str, list[str]]:
    folded = fold(text)
    hint, marks = _patterns()
    if not hint.search(folded):
        return text, []
    found = [mark for mark in marks.finditer(folded) if mark["label"] or not (labelled_only or _of_stone(mark))]
    return excise(text, sorted(_remarks(folded, found, is_name)))


def _of_stone(mark: re.Match[str]) -> bool:
    before = mark.string[max(0, mark.start() - _LOOK_BACK) : mark.start()]
    return bool(mark["closing"]) and has(_BOUNDARY.split(before)[-1], "stones")


def _remarks(folded: str, marks: list[re.Match[str]], is_name: bool) -> Iterator[Span]:
    """One pass, which knows at each mark where its sentence began and which brackets are open."""
    pending = marks[::-1]
    starts = [0]  # of the current sentence, outside all brackets and inside each open one
    previous = clause = 0  # where the last sentence and the current clause began
    remark: tuple[int, int, bool] | None = None  # its start, its depth, and whether it outlasts its sentence
    for at, sign in [*((edge.start(), edge[0]) for edge in _BOUNDARY.finditer(folded)), (len(folded), "")]:
        while pending and pending[-1].start() <= at:
            mark = pending.pop()
            if remark and (remark[2] or remark[1] < len(starts)):
                continue
            begins = not any(map(str.isalnum, folded[max(starts[-1], mark.start() - _LOOK_BACK) : mark.start()]))
            ends = not any(map(str.isalnum, folded[mark.end() : mark.end() + _LOOK_BACK]))
            precedes = bool(mark["tag"]) and (folded[mark.end() : mark.end() + 2].lstrip(": ")[:1].isalnum())
            if begins and ends and len(starts) == 1 and not is_name and not mark["label"]:
                remark = previous, 1, False
            elif mark["label"] or begins or precedes or (is_name and mark["tag"]):
                remark = mark.start(), len(starts), True
            else:
                remark = remark or (clause if is_name else starts[-1], len(starts), False)
        stops = sign in "。!?\n."
        if remark and (not sign or (remark[1] == len(starts) and _closes(sign, starts, stops and not remark[2]))):
            yield remark[0], at
            remark = None
        clause = at + 1
        if sign and sign in _OPENERS:
            starts.append(at + 1)
        elif sign in _CLOSERS and len(starts) > 1:
            starts.pop()
        elif stops:
            previous, starts[-1] = starts[-1], at + 1


def _closes(sign: str, starts: list[int], at_stop: bool) -> bool:
    return at_stop or (sign in _CLOSERS and len(starts) > 1)
