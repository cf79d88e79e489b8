"""Reads the values of a controlled element, such as 漢文、滿文 or 經折裝, as concepts of one scheme."""

import re
from collections.abc import Mapping

from tapian import definitions
from tapian.chinese.folding import fold
from tapian.chinese.term_lists import any_term, labels, pieces, says_unknown, term_lists
from tapian.chinese.vocabulary import lineage, scheme
from tapian.model.findings import Finding, Parsed, Problem
from tapian.model.values import ConceptId

UNKNOWN_TERM = Problem.named("unknown-term")

_VALUE = re.compile(r"\([^()]*\)|[^()、,;。/+|\n]+")


@definitions.cached
def _names(scheme_name: str) -> tuple[Mapping[str, ConceptId], re.Pattern[str]]:
    codes = {fold(code): member.id for member in scheme(scheme_name) for code in member.values("skos:notation")}
    names = {**codes, **labels(scheme_name)}
    return names, re.compile(rf"({any_term(names)})|{any_term(term_lists('terms')['fillers'])}|[\s.:?\[\]]")


def _read_value(folded: str, scheme_name: str) -> list[ConceptId]:
    """The concepts of a value made wholly of terms, so that 石膏 is never taken for 石."""
    names, word = _names(scheme_name)
    found, position = [], 0
    while match := word.match(folded, position):
        position = match.end()
        if match[1]:
            found.append(names[match[1]])
    return found if position == len(folded) else []


def parse_terms(text: str, scheme_name: str) -> Parsed[ConceptId]:
    """The concepts that a list of values names. A note in round brackets counts only if it narrows a value."""
    found: dict[ConceptId, None] = {}
    findings: list[Finding] = []
    folded = fold(text)
    if says_unknown(folded):
        return Parsed(tuple(_read_value(folded, scheme_name)))
    for written, value in pieces(_VALUE, text, folded):
        is_note = value.startswith("(") and bool(found or findings)
        concepts = _read_value(value.strip("()"), scheme_name)
        if is_note:
            concepts = [narrower for narrower in concepts if any(broader in found for broader in lineage(narrower))]
        elif not concepts and not says_unknown(value):
            findings.append(UNKNOWN_TERM.found(written, detail=f"vocab/{scheme_name}.ttl"))
        found.update(dict.fromkeys(concepts))
    return Parsed(tuple(found), tuple(findings))
