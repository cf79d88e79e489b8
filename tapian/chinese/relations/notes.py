"""The set phrases by which a note ties a rubbing to another: 刻于…碑側, 碑陰刻…, 與…合拓, 據…翻刻."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from tapian import definitions
from tapian.chinese.enclosures import HIDDEN, masked, split_outside
from tapian.chinese.folding import fold
from tapian.chinese.numerals import INTEGER
from tapian.chinese.relations.columns import labels, parse_targets
from tapian.chinese.relations.titles import (
    IDENTIFIER,
    ends_like_title,
    marked_title,
    names_a_work,
    read_date,
    split_date,
    split_list,
)
from tapian.chinese.term_lists import WordLists
from tapian.model.elements import Relation
from tapian.model.findings import Finding, Parsed, Problem
from tapian.model.values import Link

DOUBTFUL_RELATION = Problem.named("relation-doubtful")

_LONGEST_CLAUSE = 300
_HINT = re.compile("[刻镌拓裱装订印摹制册轴石碑之]")  # every phrase holds one of these
_TOGETHER = (Relation.CARVED_WITH, Relation.RUBBED_WITH, Relation.MOUNTED_WITH, Relation.BOUND_WITH)
_COPIED = (Relation.RECUT_FROM, Relation.FACSIMILE_OF)


class _Phrase(NamedTuple):
    relation: Relation
    pattern: re.Pattern[str]  # for a masked clause; its group `target` names the other item


class _Grammar:
    def __init__(self) -> None:
        lists = WordLists("relations")
        face, short, target = lists.pattern("faces"), lists.pattern("short_faces"), "(?P<target>.{2,160}?)"
        spot = "(?:之?[上下左右中前后两][上下左右中]?[角方部端侧截段层边面]?|空处|空白处){0,2}"
        somewhere = f"(?:[之的]?{face}|(?:[之的]|(?<=[》〉碑志石幢)])){short}){spot}"
        rest = "(?P<target>.{2,160})$"
        phrases = [
            (Relation.APPENDED_TO, f"附刻[于在]{target}(?:{somewhere})?$"),
            (Relation.CARVED_WITH, f"(?<!附)[刻镌][于在]{target}{somewhere}$"),
            (Relation.CARVED_WITH, f"(?:^在|^即|[为系]){target}(?:[之的]{short}|(?<=》)[之的]?{face}|之{face})$"),
            (Relation.HAS_APPENDIX, f"附刻(?![于在])有?:?{rest}"),
            (
                Relation.CARVED_WITH,
                f"(?:{face}|^[阴侧背]){spot}[另又并还亦]?(?:[刻镌]有?(?![于在])|[为即](?=.*《)):?{rest}",
            ),
            (Relation.PART_OF, f"(?:^|[为系属]){target}之(?:一|第?{INTEGER}[种品石])$"),
        ]
        for relation in _TOGETHER:
            verb = lists.pattern(relation.value)
            phrases.append((relation, f"(?:与|^[和同跟]){target}{verb}"))
            phrases.append((relation, f"^[另又并]?{verb}有?(?=.*《){rest}"))
        for relation in _COPIED:
            verb = lists.pattern(relation.value)
            phrases.append((relation, f"(?:[根依]?据(?!说)|依照?|按照?|^[以用从]){target}(?:为底本)?{verb}"))
            phrases.append((relation, f"{verb}自{rest}"))
            phrases.append((relation, f"(?:^|[为系])(?P<target>[^为系]{{2,160}}?)(?:[之的]|(?<=》)){verb}本$"))
        self.phrases = [_Phrase(relation, re.compile(pattern)) for relation, pattern in phrases]
        self.negation = re.compile(lists.pattern("negations"))
        self.doubt = re.compile(lists.pattern("doubts"))
        self.other_subject = re.compile(f"{lists.pattern('other_subjects')}|^有$|《")
        self.formerly = re.compile(f"{lists.pattern('formerly')}[来先系]?$")
        self.denial = re.compile("不确|不实|不可信|无据|有误|^误$|^实?非也?$|之说|^者")
        copy = lists.pattern("copies")
        self.copy_before = re.compile(f".{{0,20}}?(?:[藏拓]本|{copy}本?|[馆氏]藏)(?:{copy}本?)?[之的]?")
        self.copy_after = re.compile(f"[之的]?(?:{copy}本?){{1,2}}$")
        self.count = re.compile(f"(?:等|各?(?:{INTEGER}|[数多两])[则段首通种行]){{1,2}}$")
        # 其妻墓誌 could be anyone's, so it is no title.
        self.prose = re.compile(
            f"[为系是于在有与据其该此]|{lists.pattern('negations')}[^{HIDDEN}]?[字文刻拓存]|已|均|皆"
        )


@definitions.cached
def _grammar() -> _Grammar:
    return _Grammar()


def find_relations(note: str) -> Parsed[Link]:
    """The links that a note states. A phrase that is denied, or that names no particular work, gives none."""
    folded = fold(note)
    if not (_HINT.search(folded) or labels().relation.search(folded)):
        return Parsed()
    links: list[Link] = []
    findings: list[Finding] = []
    for sentence in split_outside(note, r"[。\n\r!]"):
        if labels().relation.match(fold(sentence)):
            links += parse_targets(sentence, Relation.RELATED_RUBBING).values
            continue
        clauses = [clause for clause in _clauses(sentence) if len(clause) <= _LONGEST_CLAUSE]
        for clause, following in zip(clauses, [*clauses[1:], ""], strict=False):
            found, doubtful = _read_clause(clause)
            if found and not _grammar().denial.search(masked(following)[:8]):
                if doubtful:
                    findings.append(DOUBTFUL_RELATION.found(clause))
                else:
                    links += found
    return Parsed(tuple(dict.fromkeys(links)), tuple(findings))


def _clauses(sentence: str) -> Iterator[str]:
    for clause in split_outside(sentence, r";|(?<!》),|,(?!《)"):
        whole_aside = re.fullmatch(rf"\({HIDDEN}+\)", masked(clause))
        yield from split_outside(clause[1:-1], "[;,。]") if whole_aside else [clause]


def _read_clause(clause: str) -> tuple[list[Link], bool]:
    """The links of the first phrase that names a work, and whether the clause doubts them."""
    hidden = masked(clause).rstrip(" .?")
    if not _HINT.search(hidden):
        return [], False
    grammar = _grammar()
    aside = re.search(rf"\({HIDDEN}+\)$", hidden)
    for relation, pattern in grammar.phrases:
        found = pattern.search(hidden) or (aside and pattern.search(hidden[: aside.start()]))
        if not found:
            continue
        start, end = found.span("target")
        before, after = hidden[: found.start()], hidden[found.end() :]
        if marked := re.search("[《〈]", found["target"]):
            before += found["target"][: marked.start()] if not found.start() else ""
        if grammar.negation.search(before) or grammar.denial.search(after) or grammar.negation.match(hidden, end - 1):
            return [], False
        if grammar.other_subject.search(before) and relation is not Relation.HAS_APPENDIX:
            continue
        if relation in _TOGETHER[2:] and grammar.formerly.search(before):
            return [], False
        if hidden[end : end + 1] in ("碑", "志") and not ends_like_title(clause[start:end]) and not marked:
            end += 1  # in 多寶塔碑陰, one 碑 serves both the title and the face
        items = split_list(clause[start:end], "[、,及和与]")
        links = [replace(link, text=clause) for item in items if (link := _target(item, relation))]
        if links:
            closing = fold(clause[found.end() :])
            return links, bool(grammar.doubt.search(before) or re.search(r"\?|待考|存疑", closing))
    return [], False


def _target(item: str, relation: Relation) -> Link | None:
    grammar = _grammar()
    if marked := marked_title(item):
        before, title, after = marked
        if grammar.negation.search(masked(after)) and not re.search("[失未]拓", fold(after)):
            return None
        if relation in _COPIED and re.match("所?[载录记考]|著录|录文|释文|之?(?:体例|样式|格式|笔意)", fold(after)):
            return None  # a book that supplied the words is no model
        if relation is Relation.PART_OF and after:
            return None
        return Link(relation, title, date=read_date(before)) if title else None
    item = re.sub("^(?:本?[馆館]藏|本[馆館]|典藏[号號]|索[书書][号號])[:：]?", "", item).strip()
    if IDENTIFIER.fullmatch(fold(item)) and not item.isdigit():
        return Link(relation, identifier=item)
    for trailing in (re.compile(r"\([^()]*\)$"), grammar.count, grammar.copy_after):
        if found := trailing.search(fold(item)):
            item = item[: found.start()].strip()
    if copy := grammar.copy_before.match(fold(item)):
        item = item[copy.end() :]
    date, title = split_date(item)
    if not names_a_work(title) or grammar.prose.match(fold(title)):
        return None
    if relation is Relation.CARVED_WITH and not date and re.search("(?<!造)[像图]$", fold(title)):
        return None  # a picture on one face is the stone's ornament
    if relation is Relation.PART_OF and not re.search("(?:[品帖]|石经)$", fold(title)):
        return None
    return Link(relation, title, date=date)
