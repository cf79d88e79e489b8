"""The labels of the schemes, and the tables of terms that go with them, made ready for matching folded text."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from tapian import definitions
from tapian.chinese import wordlists
from tapian.chinese.folding import fold
from tapian.chinese.vocabulary import scheme
from tapian.model.values import ConceptId

HAN = "\u3400-\u9fff\U00020000-\U0003ffff"


def _folded(value: Any) -> Any:
    if isinstance(value, dict):
        return {fold(key): _folded(member) for key, member in value.items()}
    if isinstance(value, list):
        return [_folded(member) for member in value]
    return fold(value) if isinstance(value, str) else value


@definitions.cached
def term_lists(name: str) -> Mapping[str, Any]:
    """``vocab/lexicon/{name}.toml`` with every key and term folded. A term may be an English phrase."""
    lists: Mapping[str, Any] = _folded(definitions.read_toml(definitions.path(f"vocab/lexicon/{name}.toml")))
    return lists


@definitions.cached
def labels(scheme_name: str) -> Mapping[str, ConceptId]:
    """The folded labels that name exactly one concept of a scheme."""
    return {label: found[0].id for label, found in scheme(scheme_name).by_label.items() if len(found) == 1}


def any_term(terms: Iterable[str]) -> str:
    """The source of a pattern for the longest of these terms. One in Latin letters matches only as a whole word."""
    others = set(filter(None, terms))
    latin = {term for term in others if term.isascii() and term[0].isalpha()}
    source = wordlists.any_of(others - latin)
    return f"(?:{source}|(?=[a-z])(?<![a-z]){wordlists.any_of(latin)}(?![a-z]))" if latin else source


def says_unknown(folded: str) -> bool:
    """Whether a text is empty, or says no more than 不詳."""
    bare = folded.strip(" \t\r\n.。,;?[]()-—/")
    return not bare or bare in term_lists("terms")["unknown"]


def pieces(pattern: re.Pattern[str], text: str, folded: str) -> Iterator[tuple[str, str]]:
    """Each match in the folded text that is not blank, as written and as folded."""
    for match in pattern.finditer(folded):
        if piece := match[0].strip():
            start = match.end() - len(match[0].lstrip())
            yield text[start : start + len(piece)], piece
