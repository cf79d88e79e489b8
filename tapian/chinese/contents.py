"""A list of the parts of a compilation (子目): 卷 1/2 快雪帖（晉）王羲之書 東晉（317-420）草書 趙孟頫、弘曆跋."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, pairwise

from tapian.chinese.dynasties import split_dynasty
from tapian.chinese.enclosures import ROUND, masked, split_outside
from tapian.chinese.folding import fold
from tapian.chinese.numerals import HAN_INTEGER, INTEGER
from tapian.chinese.relations.titles import (
    IDENTIFIER,
    ends_like_title,
    marked_title,
    names_a_work,
    read_date,
    split_list,
)
from tapian.chinese.relations.writers import split_writer
from tapian.chinese.responsibility import is_responsibility, parse_responsibility
from tapian.chinese.responsibility.descriptions import describes_person
from tapian.chinese.responsibility.roles import CALLIGRAPHER
from tapian.chinese.vocabulary import scheme
from tapian.model.elements import Relation
from tapian.model.findings import Finding, Parsed, Problem
from tapian.model.values import ConceptId, Link

UNREAD_PART = Problem.named("contents-entry-unread")

_LONGEST_ENTRY = 500
_LABEL = re.compile(r"\s*(?:子目|目次|目录|内容|细目) ?:")
_SERIAL = rf"\(?\d{{1,4}} ?[).、](?!\d)|\({HAN_INTEGER}\)|{HAN_INTEGER}、|[①-⑳]"
_VOLUME = rf"(?:卷之? ?(?P<after>{INTEGER}|[上中下])|第 ?(?P<before>{INTEGER}) ?[卷册])(?: ?[/:] ?\d{{1,4}}(?!\d))?"
_NUMBERING = re.compile(rf"(?:[-•*] ?)?(?:{_SERIAL}|\d{{1,4}}(?= ))? ?(?:{_VOLUME})?[ :.、]*")
_BETWEEN = r"[;。\n\r|]|\.? --? |(?<=[^\d).、 -]) (?=卷 ?\d{1,4}/\d|\d{1,4}[).、][^\d])|(?<=.)(?=[①-⑳])"
# A line that opens with one of these runs on to the next of the same kind.
_NUMBERS = [
    re.compile(source)
    for source in (
        rf"\({HAN_INTEGER}\)(?= ?[^\s,、(])",
        r"\(\d{1,3}\)(?= ?[^\s,、(])",
        r"(?<![\da-z(卷第/:.-])\d{1,3}[.、](?= ?[^\d\s])",
        rf"(?<![^\s,)]){HAN_INTEGER}、",
        rf"(?<![^\s,、)])(?:第 ?{INTEGER} ?[卷册]|卷之? ?(?:{INTEGER}|[上中下]))(?=[ :]+[^\s(/])",
    )
]
_LEADING_DATE = re.compile(r"[^()]{1,20}\([^()]{1,20}\)(?:[^()]{0,10}[月日])?")


def parse_contents(text: str) -> Parsed[Link]:
    """The parts in order. `position` counts through the whole list, and a volume holds until the next is named."""
    links: list[Link] = []
    findings: list[Finding] = []
    volume = ""
    label = _LABEL.match(fold(text))
    lines = split_outside(text[label.end() if label else 0 :], _BETWEEN)
    for line in chain.from_iterable(map(_split_at_numbers, lines)):
        numbering = _NUMBERING.match(fold(line))
        assert numbering  # every part of it is optional
        if group := next((group for group in ("after", "before") if numbering[group]), None):
            volume = line[slice(*numbering.span(group))]
        body = line[numbering.end() :].rstrip(" .…")
        if links and not numbering[0] and _is_statement(body) and " " not in body:
            if len(links[-1].text) < _LONGEST_ENTRY:  # a second statement of the part before
                links[-1] = replace(_with_field(links[-1], body), text=f"{links[-1].text}；{line}")
            continue
        entries = _entries(body)
        for entry in entries:
            link = _part(entry) if len(entry) <= _LONGEST_ENTRY else None
            if link:
                links.append(
                    replace(link, text=line if len(entries) == 1 else entry, volume=volume, position=len(links) + 1)
                )
            elif any(map(str.isalnum, entry)):
                findings.append(UNREAD_PART.found(entry))
    return Parsed(tuple(links), tuple(findings))


def _split_at_numbers(line: str) -> list[str]:
    """（一）乙瑛碑（二）禮器碑, or 第一卷 甲帖 第二卷 乙帖."""
    folded = fold(line)
    for numbers in _NUMBERS:
        if numbers.match(folded):
            starts = [found.start() for found in numbers.finditer(folded)]
            return [line[start:end].strip(" ,，、") for start, end in pairwise([*starts, len(line)])]
    return [line]


def _entries(body: str) -> list[str]:
    """A line holds several parts only if it is nothing but titles."""
    spaced = split_outside(body, r"\s(?![\s(])")
    if len(spaced) > 1 and all(names_a_work(item) and not fold(item).endswith(("书", "跋")) for item in spaced):
        body = body if any(map(is_responsibility, spaced)) else "、".join(spaced)
    items = [re.sub(rf"^(?:{_SERIAL}) ?", "", item) for item in split_list(body)]
    titles = all(ends_like_title(item) or item.endswith("》") or IDENTIFIER.fullmatch(fold(item)) for item in items)
    return items if titles and not any(map(_is_statement, items)) else [body]


def _is_statement(text: str) -> bool:
    """弘曆跋 is one, and 與王獻之書 is a title."""
    return is_responsibility(text) and (text.endswith("跋") or text[0] in "(（[" or not ends_like_title(text))


def _part(entry: str) -> Link | None:
    link = Link(Relation.HAS_PART)
    first, *others = entry.split(maxsplit=1)
    if IDENTIFIER.fullmatch(fold(first)):
        link, entry = replace(link, identifier=first), "".join(others)
    marked = marked_title(entry)
    title, rest = marked[1:] if marked and not marked[0] else _split_title(entry)
    writers, title = split_writer(title) if not marked else ((), title)
    link = replace(link, title=title)
    for field in _fields(rest):
        link = _with_field(link, field)
    if not any(CALLIGRAPHER in share.roles for share in link.contributions):
        link = replace(link, contributions=writers + link.contributions)
    return link if any(map(str.isalpha, title)) or link.identifier else None


def _split_title(entry: str) -> tuple[str, str]:
    hidden = masked(entry)
    gap = re.search(r" ?/|(?<![a-z\d,.])\s|\s(?![a-z\d])|,(?! ?[a-z])", hidden)
    end = gap.start() if gap else len(entry)
    for aside in re.finditer(ROUND, hidden[:end]):
        inner = entry[aside.start() + 1 : aside.end() - 1]
        if aside.start() and describes_person(inner) and aside.end() < len(entry):
            return entry[: aside.start()].strip(), entry[aside.start() :]
        if aside.start() and (is_responsibility(inner) or _is_year(inner)):
            return entry[: aside.start()].strip(), f"{inner} {entry[aside.end() :]}"
    return entry[:end].strip(), entry[end:]


def _is_year(text: str) -> bool:
    date = read_date(text) if re.search(r"[年載载]|^\d{3,4}$", text) else None
    return date is not None and date.start_year is not None


def _fields(text: str) -> Iterator[str]:
    """A date's bracket also ends a field: 東晉（317-420）草書."""
    for field in split_outside(text, r"(?<![)、])\s|[,/]|(?<=\)) (?=\w{1,3}书)"):
        dated = _LEADING_DATE.match(fold(field))
        if dated and _scripts(field[dated.end() :].strip()):
            yield from (field[: dated.end()], field[dated.end() :].strip())
        else:
            yield field


def _scripts(field: str) -> tuple[ConceptId, ...]:
    found = [scheme("script").find(word) for word in field.split("、")]
    return tuple(script.id for script in found if script) if all(found) else ()


def _with_field(link: Link, field: str) -> Link:
    """Places and remarks stay in the entry's text."""
    if scripts := _scripts(field):
        return replace(link, scripts=link.scripts + scripts)
    parsed = parse_responsibility(field)
    if is_responsibility(field) or (field.endswith("跋") and parsed.values):
        return replace(link, contributions=link.contributions + parsed.values)
    if link.date is None and (split_dynasty(field)[0] or re.search(r"[年\d]", field)):
        return replace(link, date=read_date(field))
    return link
