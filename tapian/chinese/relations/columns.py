"""A cell of a relation column: 清康熙十二年五月博博爾代墓碑（在編記錄之碑陰） 標識：D304：2."""

import re
from dataclasses import replace

from tapian import definitions
from tapian.chinese.enclosures import ROUND, masked, split_outside
from tapian.chinese.folding import fold
from tapian.chinese.numerals import INTEGER
from tapian.chinese.relations.titles import (
    IDENTIFIER,
    SHELFMARK,
    ends_like_title,
    marked_title,
    read_date,
    split_date,
    split_list,
    title_words,
)
from tapian.chinese.term_lists import WordLists, any_of
from tapian.model.elements import Relation
from tapian.model.findings import Finding, Parsed, Problem
from tapian.model.values import Link

UNREAD_TARGET = Problem.named("relation-target-unread")

_LONGEST_TARGET = 500
_URI = re.compile(r"(?:https?://|urn:)[^\s<>\"，；。、（）《》]+", re.IGNORECASE)
_VOLUME = re.compile(f"卷之? ?({INTEGER}|[上中下])|第? ?({INTEGER}) ?[卷册]")
_REMARK = re.compile("在编|记录|本[碑拓片]|此|据|[合同][刻拓裱订装]|所属|[碑志][阴阳侧]|[藏拓]本|底本|.{9}")


class _Labels:
    def __init__(self) -> None:
        lists = WordLists("relations")
        pairs = (word.partition("=") for word in lists.words("labels"))
        self.relations = {label: Relation(name) for label, _, name in pairs if name in set(Relation)}
        self.relation = re.compile(f"({any_of(self.relations)}) ?: ?")
        self.identifier = re.compile(f"(?<![a-z]){lists.pattern('identifier_labels')} ?(?:: ?|(?<![a-z])(?=[a-z]*\\d))")


@definitions.cached
def labels() -> _Labels:
    return _Labels()


def parse_targets(text: str, relation: Relation) -> Parsed[Link]:
    """The items that a cell names. A label in the cell (合刻：…) overrides the column's relation."""
    links: list[Link] = []
    findings: list[Finding] = []
    for entry in split_outside(text, r"[;。\n\r|]"):
        if label := labels().relation.match(fold(entry)):
            relation, entry = labels().relations[label[1]], entry[label.end() :]
        prose = relation is Relation.RELATED_DOCUMENT
        for item in split_list(entry, r"、(?=《)" if prose else "[、,]"):
            if fold(item) in title_words().blanks or not any(map(str.isalnum, item)):
                continue
            link = _target(item, relation) if len(item) <= _LONGEST_TARGET else Link(relation)
            if links and (completed := _completed(links[-1], link, item)):
                links[-1] = completed
            elif link.title or link.identifier or link.uri:
                links.append(link)
            else:
                findings.append(UNREAD_TARGET.found(item))
    return Parsed(tuple(dict.fromkeys(links)), tuple(findings))


def _completed(previous: Link, link: Link, item: str) -> Link | None:
    """標識：D305 or 卷三 on a line of its own belongs to the title before it."""
    text = f"{previous.text} {item}"
    if labels().identifier.match(fold(item)) and previous.identifier in ("", previous.title) and previous.title:
        return replace(previous, identifier=link.identifier, uri=link.uri or previous.uri, text=text)
    if (volume := _VOLUME.fullmatch(fold(item))) and not previous.volume:
        return replace(previous, volume=item[slice(*volume.span(volume.lastindex or 0))], text=text)
    return None


def _target(item: str, relation: Relation) -> Link:
    link, rest = Link(relation, text=item), item
    if uri := _URI.search(rest):
        address = uri[0].rstrip(")") if "(" not in uri[0] else uri[0]
        link, rest = replace(link, uri=address), rest.replace(address, "").strip(" <>")
    if label := labels().identifier.search(masked(rest)):
        link, rest = replace(link, identifier=rest[label.end() :].strip()), rest[: label.start()].strip(" ,，")
    link, rest = _without_remarks(link, rest)
    if marked := marked_title(rest):
        before, title, after = marked
        identifier = after if IDENTIFIER.fullmatch(fold(after)) and after[0].isalpha() else link.identifier
        link = replace(link, title=title, identifier=identifier, date=read_date(before) or link.date)
        return _with_volume(link, after)
    return _with_name(link, rest)


def _without_remarks(link: Link, text: str) -> tuple[Link, str]:
    """Brackets at the end hold a remark, an identifier, a volume or a date; or part of the title: 經幢（房山）."""
    while found := re.search(f"{ROUND}$", masked(text)):
        inner = text[found.start() + 1 : -1].strip()
        folded = fold(inner)
        label = labels().identifier.match(folded)
        if label or (IDENTIFIER.fullmatch(folded) and not folded.isdigit()):
            link = replace(link, identifier=inner[label.end() if label else 0 :])
        elif _VOLUME.fullmatch(folded):
            link = _with_volume(link, inner)
        elif re.search(r"[年载]|\d{3}", folded) and (date := read_date(inner)):
            link = replace(link, date=date)
        elif folded and not _REMARK.search(folded):
            break
        text = text[: found.start()].strip()
    return link, text


def _with_volume(link: Link, text: str) -> Link:
    found = _VOLUME.match(fold(text))
    return replace(link, volume=text[slice(*found.span(found.lastindex or 0))]) if found else link


def _with_name(link: Link, text: str) -> Link:
    """Words without marks: an identifier, a title, both with a space between, or something that may be either."""
    if not link.identifier:
        if IDENTIFIER.fullmatch(fold(text)):
            return replace(link, identifier=text)
        head, _, tail = text.replace("\u3000", " ").partition(" ")
        for identifier, title in ((head, tail.strip()), (tail.strip(), head)):
            if IDENTIFIER.fullmatch(fold(identifier)) and ends_like_title(title):
                link, text = replace(link, identifier=identifier), title
    if link.relation is Relation.PART_OF and (volume := re.search("(?<=..)(?:卷|第)[^卷第]{1,6}卷?$", fold(text))):
        link = _with_volume(link, text[volume.start() :])
        text = text[: volume.start()].strip(" ,，·") if link.volume else text
    date, title = (None, text) if link.relation is Relation.RELATED_DOCUMENT else split_date(text)
    either = SHELFMARK.fullmatch(fold(text)) or (len(text) < 24 and not ends_like_title(text))
    return replace(link, title=title, date=date or link.date, identifier=link.identifier or (text if either else ""))
