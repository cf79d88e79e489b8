"""Statements in a compact form that needs neither a base URI nor final ids.

A statement is (node, predicate, object) about one resource, whose path is kept beside it. The node is empty for the
resource itself, or a hash such as ``#date-3k7q``. An object's first character says what it is:

    "text"@zh   a literal, in N-Triples     /agent/abc   another resource of the site
    <https:…>   an outside IRI              #date-3k7q   a node of the same resource
    tp:Rubbing  a prefixed name
"""

import functools
import hashlib
import re
from decimal import Decimal
from itertools import product
from urllib.parse import quote, urlsplit

import pyoxigraph as ox

from tapian.chinese.characters import HAN
from tapian.model.namespaces import VOCAB, expand
from tapian.model.values import ConceptId

Statement = tuple[str, str, str]
Fragments = dict[str, set[Statement]]  # what one record says, by the path of the resource that it is about

PINYIN = "zh-latn-pinyin"
TRUE = f'"true"^^<{expand("xsd:boolean")}>'

_ESCAPES = {"\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": "\\r", "\t": "\\t"}
# Beside what must be escaped, what XML cannot hold at all: one such character would make RDF/XML unreadable.
_SPECIAL = re.compile('[\\\\"\x00-\x1f\ud800-\udfff\ufffe\uffff]')
_KANA = re.compile("[\u3041-\u3096\u30a1-\u30fa]")
_HANGUL = re.compile("[\uac00-\ud7a3]")
_NOT_IN_IRI = re.compile(r'[\x00-\x20\x7f<>"{}|\\^`]|%(?![0-9A-Fa-f]{2})')
# Ten bits at a time, which is several times quicker than the standard library's base 32.
_BASE32_PAIRS = ["".join(pair) for pair in product("abcdefghijklmnopqrstuvwxyz234567", repeat=2)]
_INTEGER, _DECIMAL = expand("xsd:integer"), expand("xsd:decimal")


def short_id(*parts: str, length: int = 12) -> str:
    """Opaque ASCII for these parts. Twelve characters are 60 bits: a million ids collide once in two million sites."""
    bits = int.from_bytes(hashlib.blake2b("\x1f".join(parts).encode(errors="surrogatepass"), digest_size=10).digest())
    return "".join([_BASE32_PAIRS[bits >> shift & 1023] for shift in range(70, 70 - 5 * length, -10)])


def _escape(special: re.Match[str]) -> str:
    return _ESCAPES.get(special[0], "\ufffd")


def literal(text: str, language: str = "") -> str:
    escaped = _SPECIAL.sub(_escape, text)
    return f'"{escaped}"@{language}' if language else f'"{escaped}"'


@functools.lru_cache(maxsize=1024)  # a record says its title and its names several times
def prose(text: str, han_language: str = "zh") -> str:
    """A literal tagged by its script. A stray kana or hangul in a Chinese sentence does not change its language."""
    for letters, language in ((_KANA, "ja"), (_HANGUL, "ko")):
        if letters.search(text) and len(letters.findall(text)) * 10 >= len(HAN.findall(text)):
            return literal(text, language)
    return literal(text, han_language if HAN.search(text) else "")


def integer(number: int | None) -> str | None:
    return None if number is None else f'"{number}"^^<{_INTEGER}>'


def decimal(number: Decimal | None) -> str | None:
    # In canonical form, which the store would otherwise impose.
    return None if number is None else f'"{number.normalize():f}"^^<{_DECIMAL}>'


def concept(concept_id: ConceptId | None) -> str | None:
    return f"<{VOCAB}{concept_id}>" if concept_id else None


def web_address(address: str) -> str | None:
    """An http or https address as an IRI; None for any other text."""
    try:
        parts = urlsplit(address)
        if parts.scheme in ("http", "https") and parts.netloc:
            return str(ox.NamedNode(_NOT_IN_IRI.sub(lambda found: quote(found[0]), address)))
    except ValueError:
        pass
    return None
