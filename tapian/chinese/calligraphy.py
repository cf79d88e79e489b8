"""Reads 書法特徵: the script, features, language, layout and counts of each part of an artifact."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from tapian import definitions
from tapian.chinese.faces import faces_named
from tapian.chinese.folding import fold
from tapian.chinese.numerals import NUMBER, read_integer
from tapian.chinese.term_lists import any_term, labels, says_unknown, term_lists
from tapian.model.findings import Parsed, Problem
from tapian.model.values import ConceptId, Writing

UNREAD_CALLIGRAPHY = Problem.named("unread-calligraphy")

_CLAUSE = re.compile(r'(?:《[^《》]*》|[^,;。()"“”\n])+')
_COUNTS = ("characters_per_line", "lines", "ligatures", "repetitions", "characters")
_TERMS = ("term", "short")


class _Grammar(NamedTuple):
    token: re.Pattern[str]
    script_in_prose: re.Pattern[str]
    denial: re.Pattern[str]
    remark: re.Pattern[str]
    vague: re.Pattern[str]
    total: re.Pattern[str]
    concepts: Mapping[str, ConceptId]


class _Token(NamedTuple):
    kind: str
    start: int
    end: int
    word: str


@definitions.cached
def _grammar() -> _Grammar:
    words = term_lists("calligraphy")
    terms = {**labels("language"), **labels("writing-feature"), **labels("script")}
    short, vague, total = (any_term(words[name]) for name in ("short_scripts", "approximate", "totals"))
    before = rf"(?:(?:{total}|{any_term(words['surviving'])}|{vague})\s*){{0,3}}"
    number = rf" ?{NUMBER}(?: ?[-~—至到] ?{NUMBER})? ?(?:{vague} ?)?"
    after = rf"(?:\s*{vague})?"
    kinds = {
        # 首行五字 is about one line, and so says nothing of the others.
        "unread": "[首末前后]行(?![书楷草])|部分",
        "characters_per_line": rf"[每满]?行[各均]?{before}{number}字{after}|行字{number}(?!\S)"
        rf"|{number}characters (?:per|to a|each) (?:line|column)",
        "lines": rf"{before}{number}(?:行(?![书楷草])|行(?=[楷草]书)|lines?\b|columns?\b){after}",
        "ligatures": rf"合文{number}字?",
        "repetitions": rf"重文{number}字?",
        "characters": rf"{before}{number}(?:大?字|characters?\b){after}|字数:?{number}(?!\S)",
        "body": rf"{any_term(words['body'])}(?=\s*(?:{before}(?:{NUMBER})|{any_term(labels('script'))}))",
        "term": any_term(label for label in terms if len(label) > 1),
        "short": rf"{short}(?={short}{{0,4}}(?:[书体额盖、/\s]|[二两三四]体|$))",
        "language": rf"{any_term(label for label in terms if len(label) == 1)}(?=\w{{0,3}}[文合、])",
        "filler": rf"{any_term(word for word in words['fillers'] if len(word) > 1)}",
        "part": rf"{any_term(words['parts'])}|《[^《》]{{1,30}}》",
        "joint": rf"{any_term(words['fillers'])}|[、/:.?\[\]]|\s+",
    }
    # Alone in English prose, "regular" and "seal" are seldom scripts.
    plain = (label for label in labels("script") if not label.isascii() or " " in label or label.endswith("shu"))
    return _Grammar(
        re.compile("|".join(f"(?P<{kind}>{source})" for kind, source in kinds.items())),
        re.compile(any_term([*plain, *(name for name in labels("language") if len(name) > 1)])),  # 蒙古文 is no 古文
        re.compile(rf"{any_term(term_lists('terms')['denials'])}\W?$"),
        re.compile(any_term(words["remarks"])),
        re.compile(rf"{vague}|[-~—至到]"),
        re.compile(total),
        {**words["short_scripts"], **terms},
    )


def _tokens(folded: str, start: int, end: int) -> tuple[list[_Token], bool]:
    """The tokens up to the first word that is not known, and whether that is the end of the clause."""
    pattern = _grammar().token
    found: list[_Token] = []
    while (match := pattern.match(folded, start, end)) and match.lastgroup != "unread":
        kind = {"body": "part", "language": "term"}.get(match.lastgroup or "", match.lastgroup or "")
        if kind == "part" and found and found[-1].kind == "part" and found[-1].end == start:
            found[-1] = found[-1]._replace(end=match.end())
        elif kind not in ("filler", "joint"):
            found.append(_Token(kind, start, match.end(), match[0]))
        start = match.end()
    return found, start == end


def _salvage(folded: str, tokens: list[_Token], start: int, end: int, has_script: bool) -> list[_Token]:
    """What is safe to keep of a clause with unknown words: its terms, since in 缺3字 the count is not the text's."""
    terms = [index for index, token in enumerate(tokens) if token.kind == "term"]
    if not terms:
        return _script_in_prose(folded, tokens, start, end, has_script)
    if _grammar().remark.match(folded, tokens[terms[-1]].end, end):
        terms.pop()
    return tokens[: terms[-1] + 1] if terms else []


def _script_in_prose(folded: str, tokens: list[_Token], start: int, end: int, has_script: bool) -> list[_Token]:
    """The script that ends 歐陽詢楷書. Once the text has its script, another counts only for a part that is named."""
    grammar = _grammar()
    part = tokens[0] if tokens and tokens[0].kind == "part" and faces_named(tokens[0].word) else None
    named = grammar.script_in_prose.finditer(folded, start, end)
    script = next((one for one in named if one[0] in labels("script")), None)
    if not script or (has_script and not part) or grammar.remark.search(folded, start, end):
        return []
    rest, whole = _tokens(folded, script.start(), end)
    is_denied = grammar.denial.search(folded, max(start, script.start() - 4), script.start())
    if is_denied or not (whole or script[0].isascii() or len(rest) > 1):  # 有正書局
        return []
    return [part or _Token("part", start, start, ""), *(rest if whole else rest[:1])]


def _parts_first(tokens: list[_Token]) -> list[_Token]:
    """Turn 篆額 and 篆書額 round, to the usual order 額篆書."""
    for index in range(len(tokens) - 1):
        script, part = tokens[index : index + 2]
        leads = script.kind == "short" or (script.kind == "term" and index == 0)
        has_own_script = index + 2 < len(tokens) and tokens[index + 2].kind in _TERMS
        if leads and part.kind == "part" and script.end == part.start and not has_own_script:
            tokens[index : index + 2] = part, script
    return tokens


@dataclass(slots=True)
class _WritingBuilder:
    start: int
    end: int
    part: str = ""
    concepts: dict[ConceptId, None] = field(default_factory=dict)
    counts: dict[str, int] = field(default_factory=dict)
    approximate: bool = False

    def of(self, scheme_name: str) -> tuple[ConceptId, ...]:
        return tuple(concept for concept in self.concepts if concept.startswith(f"{scheme_name}/"))

    def writing(self, text: str) -> Writing:
        return Writing(
            text[self.start : self.end].strip(),
            self.part,
            self.of("script"),
            self.of("writing-feature"),
            self.of("language"),
            approximate=self.approximate,
            **self.counts,
        )


def _opens_writing(token: _Token, builders: list[_WritingBuilder], folded: str) -> bool:
    if token.kind == "part" or not builders:
        return True
    builder, grammar = builders[-1], _grammar()
    if token.kind in _COUNTS:
        # After the layouts of several parts, 共221字 counts them all.
        sums_up = len(builders) > 1 and token.kind == "characters" and bool(builders[-2].counts and builder.part)
        return token.kind in builder.counts or (sums_up and bool(grammar.total.match(token.word.lstrip())))
    scheme_name = grammar.concepts[token.word].partition("/")[0]
    if scheme_name == "writing-feature":
        return False
    after_full_stop = folded[token.start - 1] in ";。\n"
    repeats = bool(builder.of(scheme_name)) or (scheme_name == "language" and bool(builder.of("script")))
    return repeats and (bool(builder.counts) or (after_full_stop and bool(builder.part)))


def _add(token: _Token, builder: _WritingBuilder, text: str) -> None:
    builder.start, builder.end = min(builder.start, token.start), max(builder.end, token.end)
    if token.kind == "part":
        builder.part = text[token.start : token.end]
    elif token.kind in _TERMS:
        builder.concepts[_grammar().concepts[token.word]] = None
    elif count := max(read_integer(number[0]) or 0 for number in re.finditer(NUMBER, token.word)):
        builder.counts[token.kind] = count
        builder.approximate |= bool(_grammar().vague.search(token.word))


def _is_of_unknown_part(clause: str) -> bool:
    """Whether a clause that was passed over gives the layout or the script of some part: 龕楣2行, 龕楣篆書."""
    script = _grammar().script_in_prose.search(clause)
    return clause.rstrip().endswith(("行", "字")) or bool(script and not clause[script.end() :].strip())


def parse_calligraphy(text: str) -> Parsed[Writing]:
    """One Writing for each part that the statement describes: 志正書，34行，行31字。蓋篆書."""
    folded = fold(text)
    builders: list[_WritingBuilder] = []
    findings = []
    has_script = False
    adrift = False  # after 龕楣2行 is passed over, 行5字 must not fall to the part before it
    for clause in _CLAUSE.finditer(folded):
        if says_unknown(clause[0]):
            continue
        tokens, whole = _tokens(folded, *clause.span())
        if not whole:
            tokens = _salvage(folded, tokens, *clause.span(), has_script)
            adrift = not tokens and (adrift or _is_of_unknown_part(clause[0]))
        elif adrift and tokens and tokens[0].kind in _COUNTS:
            tokens, whole = [], False
        elif tokens:
            adrift = False
        if not whole:
            findings.append(UNREAD_CALLIGRAPHY.found(text[clause.start() : clause.end()].strip()))
        for token in _parts_first(tokens):
            if _opens_writing(token, builders, folded):
                builders.append(_WritingBuilder(token.start, token.end))
            _add(token, builders[-1], text)
            has_script = has_script or bool(builders[-1].of("script"))
    return Parsed(
        tuple(builder.writing(text) for builder in builders if builder.concepts or builder.counts), tuple(findings)
    )
