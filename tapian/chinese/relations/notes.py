"""The set phrases by which a note ties a rubbing to another: 刻于…碑側, 碑陰刻…, 與…合拓, 據…翻刻."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from tapian import definitions
from tapian.chinese.enclosures import HIDDEN, QUOTED, masked, split_outside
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
_HINT = re.compile("[刻镌拓裱装订印摹制册轴石碑之纸品帖崖《]")  # every phrase holds one of these
_COLLECTION = re.compile(
    rf"(?![非不未疑或似传])(?:[^的]{{2,6}}{INTEGER}品|[^的]{{2,7}}[堂馆楼阁斋轩园庐房](?:[法续丛集石]?帖|法书)"
    r"|[^的]?[^的丛法刻名碑字]帖|..石经)"
)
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
        one_of = f"(?:中?[之的](?:一[种品石]?|{INTEGER}[种品石])|[中之的]{{0,2}}第{INTEGER}[种品石])"
        volume = f"之?(?P<volume>第{INTEGER}[卷册]|卷之?(?:{INTEGER}|[上中下]))"
        phrases = [
            (Relation.APPENDED_TO, f"附刻[于在]{target}(?:{somewhere})?$"),
            (Relation.CARVED_WITH, f"(?<!附)[刻镌][于在]{target}{somewhere}$"),
            (Relation.CARVED_WITH, f"(?:^在|^即|[为系]){target}(?:[之的]{short}|(?<=》)[之的]?{face}|之{face})$"),
            (Relation.HAS_APPENDIX, f"附刻(?![于在])有?:?{rest}"),
            (
                Relation.CARVED_WITH,
                f"(?:{face}|^[阴侧背]){spot}[另又并还亦]?(?:[刻镌]有?(?![于在])|(?:[为即是]|(?<![额首])有)(?=.*《)):?{rest}",
            ),
            (Relation.PART_OF, f"[为系属是乃即]于?{target}{one_of}$"),
            (Relation.PART_OF, f"^{target}{one_of}$"),
            (Relation.PART_OF, f"(?:[收辑编列选]入|[收辑]于|选自|属于?){target}(?:之?[中内]|{volume})?$"),
            (Relation.PART_OF, f"[为系是即]{target}{volume}$"),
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
        self.elsewhere = re.compile("[曾后亦也又另并原旧][被经]?$")  # 後收入某帖 speaks of another cutting
        self.cited_after = re.compile("[所有已未均亦]?(?:[载录记考云称作语]|著录|收录)")
        self.denial = re.compile("不确|不实|不可信|无据|有误|^误$|^实?非也?$|之说|^者")
        copy = lists.pattern("copies")
        self.copy_before = re.compile(f".{{0,20}}?(?:[藏拓]本|{copy}本?|[馆氏]藏)(?:{copy}本?)?[之的]?")
        self.copy_after = re.compile(f"[之的]?(?:{copy}本?){{1,2}}$")
        self.count = re.compile(f"(?:等|各?(?:{INTEGER}|[数多两])[则段首通种行]){{1,2}}$")
        # 其妻墓誌 could be anyone's, so it is no title.
        self.prose = re.compile(
            f"[为系是于在有与据其该此]|{lists.pattern('negations')}[^{HIDDEN}]?[字文刻拓存](?!碑$)|已|均|皆"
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
        before = _words_before(hidden, found)
        if _is_denied(hidden, found, relation):
            return [], False
        if grammar.other_subject.search(before) and relation is not Relation.HAS_APPENDIX:
            continue
        if links := _links(clause, found, relation):
            closing = fold(clause[found.end() :])
            return links, bool(grammar.doubt.search(before) or re.search(r"\?|待考|存疑", closing))
    return [], False


def _words_before(hidden: str, found: re.Match[str]) -> str:
    marked = re.search("[《〈“「]", found["target"])
    return found["target"][: marked.start()] if marked and not found.start() else hidden[: found.start()]


def _is_denied(hidden: str, found: re.Match[str], relation: Relation) -> bool:
    """Whether the clause denies the phrase, or says it of a state that has passed."""
    grammar, before = _grammar(), _words_before(hidden, found)
    return bool(
        grammar.negation.search(before)
        or grammar.denial.search(hidden[found.end() :])
        or grammar.negation.match(hidden, found.end("target") - 1)
        or (relation in _TOGETHER[2:] and grammar.formerly.search(before))
        or (relation is Relation.PART_OF and grammar.elsewhere.search(before))
    )


def _links(clause: str, found: re.Match[str], relation: Relation) -> list[Link]:
    start, end = found.span("target")
    target = clause[start:end]
    if fold(clause[end : end + 1]) in ("碑", "志") and not ends_like_title(target) and not marked_title(target):
        target += clause[end]  # in 多寶塔碑陰, one 碑 serves both the title and the face
    links = [link for item in split_list(target, "[、,及和与]") if (link := _target(item, relation))]
    if "volume" in found.groupdict():  # 收入 is also said of a printed book
        links = [replace(link, volume=_volume(clause, found)) for link in links if _is_collection(link.title)]
    return [replace(link, text=clause) for link in links]


def _is_collection(title: str) -> bool:
    """龍門二十品 and 三希堂法帖 are; 書法精品, 宋代叢帖 and 非龍門二十品 are not."""
    return bool(_COLLECTION.fullmatch(fold(title)))


def _volume(clause: str, found: re.Match[str]) -> str:
    return clause[slice(*found.span("volume"))].strip("第卷之冊册") if found.groupdict().get("volume") else ""


def _marked_target(before: str, title: str, after: str, relation: Relation) -> Link | None:
    grammar = _grammar()
    if grammar.negation.search(masked(after)) and not re.search("[失未]拓", fold(after)):
        return None
    if grammar.cited_after.match(fold(after)) or re.search("(?:见于?|载于?|录[于入]|参)$", fold(before)):
        return None  # a book that records the words
    if relation in _COPIED and re.match("释文|之?(?:体例|样式|格式|笔意)", fold(after)):
        return None
    if relation is Relation.PART_OF and (
        after or (fold(before).strip("的") not in ("", "著名") and not read_date(before))
    ):
        return None
    return Link(relation, title, date=read_date(before)) if title else None


def _target(item: str, relation: Relation) -> Link | None:
    grammar = _grammar()
    if marked := marked_title(item):
        return _marked_target(*marked, relation)
    item = item[1:-1] if re.fullmatch(QUOTED, item) else item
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
    if relation is Relation.PART_OF and not _is_collection(title):
        return None
    return Link(relation, title, date=date)
