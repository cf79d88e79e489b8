"""The word lists of vocab/lexicon/ and the labels of the schemes, made ready for matching folded text."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from tapian import definitions
from tapian.chinese.characters import HAN
from tapian.chinese.folding import fold
from tapian.chinese.vocabulary import scheme
from tapian.errors import TapianError
from tapian.model.values import ConceptId

KANA_OR_HANGUL = re.compile("[ぁ-ゖァ-ヺ가-힣]")


def _folded(value: Any) -> Any:
    if isinstance(value, dict):
        return {fold(key): _folded(member) for key, member in value.items()}
    if isinstance(value, list):
        return [_folded(member) for member in value]
    return fold(value) if isinstance(value, str) else value


@definitions.cached
def term_lists(name: str) -> Mapping[str, Any]:
    """``vocab/lexicon/{name}.toml`` with every key and term folded. A term may be an English phrase."""
    layers = definitions.read_layers(f"vocab/lexicon/{name}.toml")
    lists: Mapping[str, Any] = _folded({key: one for layer in layers for key, one in layer.items()})
    return lists


class WordLists:
    """A file of term lists in which each value is one text, with spaces between its words."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._lists = term_lists(name)

    def words(self, *keys: str) -> frozenset[str]:
        for key in keys:
            if not isinstance(self._lists.get(key), str):
                file = definitions.path(f"vocab/lexicon/{self._name}.toml")
                raise TapianError('{file}: needs a list of words, written as {key} = "word word"', file=file, key=key)
        return frozenset(word for key in keys for word in self._lists[key].split())

    def pattern(self, *keys: str) -> str:
        return any_of(self.words(*keys))


@definitions.cached
def labels(scheme_name: str) -> Mapping[str, ConceptId]:
    """The folded labels that name exactly one concept of a scheme."""
    return {label: found[0].id for label, found in scheme(scheme_name).by_label.items() if len(found) == 1}


def any_of(words: Iterable[str]) -> str:
    """The source of a regular expression for the longest of these words. Without words it never matches."""
    return f"(?:{'|'.join(map(re.escape, sorted(words, key=lambda word: (-len(word), word)))) or '(?!)'})"


def any_term(terms: Iterable[str]) -> str:
    """Like `any_of`, but a term in Latin letters matches only as a whole word."""
    others = set(filter(None, terms))
    latin = {term for term in others if term.isascii() and term[0].isalpha()}
    source = any_of(others - latin)
    return f"(?:{source}|(?=[a-z])(?<![a-z]){any_of(latin)}(?![a-z]))" if latin else source


def says_unknown(folded: str) -> bool:
    """Whether a text is empty, or says no more than 不詳."""
    bare = folded.strip(" \t\r\n.。,;?[]()-—/")
    return not bare or bare in term_lists("terms")["unknown"]


def without_translation(text: str) -> str:
    """Museums say the same again in English after a bar: 中国 | China."""
    original, bar, translation = text.partition("|")
    return original if bar and HAN.search(original) and not HAN.search(translation) else text


def pieces(pattern: re.Pattern[str], text: str, folded: str) -> Iterator[tuple[str, str]]:
    """Each match in the folded text that is not blank, as written and as folded."""
    for match in pattern.finditer(folded):
        if piece := match[0].strip():
            start = match.end() - len(match[0].lstrip())
            yield text[start : start + len(piece)], piece
