"""Rewrites a stranger's query so that another store can safely be given it, or says that it cannot.

That store has its own parser and its own extensions, so it never sees the stranger's text. It gets the query's tokens,
each of a known kind and with spaces between, without comments and with every prefix expanded. Anything else, whether
harmful or only unusual, stays here.
"""

import re
from collections.abc import Iterator
from itertools import accumulate, pairwise

import pyoxigraph as ox

from tapian.model.namespaces import PREFIXES
from tapian.remote.graph import without_false_escapes

# All of SPARQL 1.1 Query but SERVICE, FROM, NAMED, GRAPH and BASE; DESCRIBE, whose answer is each store's own choice;
# and CONSTRUCT, whose answer Virtuoso cuts short without saying so.
_KEYWORDS = frozenset(
    re.findall(
        r"\w+",
        """SELECT ASK DISTINCT REDUCED AS WHERE GROUP BY HAVING ORDER ASC DESC LIMIT OFFSET VALUES UNDEF
        OPTIONAL BIND MINUS UNION FILTER IN NOT EXISTS A TRUE FALSE STR LANG LANGMATCHES DATATYPE BOUND IRI URI BNODE
        RAND ABS CEIL FLOOR ROUND CONCAT STRLEN UCASE LCASE ENCODE_FOR_URI CONTAINS STRSTARTS STRENDS STRBEFORE
        STRAFTER YEAR MONTH DAY HOURS MINUTES SECONDS TIMEZONE TZ NOW UUID STRUUID MD5 SHA1 SHA256 SHA384 SHA512
        COALESCE IF STRLANG STRDT SAMETERM ISIRI ISURI ISBLANK ISLITERAL ISNUMERIC REGEX SUBSTR REPLACE COUNT SUM MIN
        MAX AVG SAMPLE GROUP_CONCAT SEPARATOR""",
    )
)
_TOKEN = re.compile(
    r"""
      (?P<space>[ \t\r\n]+ | \#[^\r\n]*)
    | (?P<string>\"\"\"(?:"{0,2}(?:[^"\\]|\\.))*+\"\"\" | '''(?:'{0,2}(?:[^'\\]|\\.))*+'''
        | "(?:[^"\\\r\n]|\\.)*+" | '(?:[^'\\\r\n]|\\.)*+') (?P<language>@[a-zA-Z]+(?:-[a-zA-Z0-9]+)*)?
    | <(?P<iri>[^<>"{}|^`\\\x00-\x20]*+)>
    | (?P<prefix>(?:[^\W\d_][\w-]{0,63})?) : (?P<local>(?:\w(?:[\w.:-]*[\w:-])?)?)
    | (?P<word>[A-Za-z][A-Za-z0-9_]*+)
    | (?P<plain>[?$]\w+ | _:\w+ | [+-]?(?:[0-9]*+\.)?[0-9]++(?:[eE][+-]?[0-9]+)?
        | \^\^ | && | \|\| | [!<>]= | [{}()\[\];,.=<>!+*/|^?-])
    """,
    re.VERBOSE,
)
# Other schemes name a store's functions (bif:, sql:, java:). A bracket or a quote could end an IRI that is misread.
_PLAIN_IRI = re.compile(r"(?:https?://|urn:)[^()']*")
# A deep or long query can end a store that has no worker to lose.
_MOST_TOKENS, _DEEPEST = 1000, 20


class _NotPlainError(Exception):
    pass


def forwardable(text: str, base_iri: str | None = None) -> str | None:
    """The query as another store may get it, if it only reads the default graph with standard functions."""
    try:
        text.encode()
        tokens = list(_rewritten(_tokens(text.removeprefix("\N{BYTE ORDER MARK}"))))
    except (_NotPlainError, SyntaxError, ValueError):
        return None
    if not tokens or tokens[0].upper() not in ("SELECT", "ASK"):
        return None
    if not _is_modest(tokens) or _calls_an_extension(tokens) or _repeats_a_path(tokens):
        return None
    base = f"BASE {ox.NamedNode(base_iri)} " if base_iri else ""
    return base + " ".join(tokens)


def _tokens(text: str) -> Iterator[re.Match[str]]:
    position = 0
    for _ in range(3 * _MOST_TOKENS):
        token = _TOKEN.match(text, position)
        if token is None:
            break
        position = token.end()
        if not token["space"]:
            yield token
    if position < len(text):
        raise _NotPlainError


def _rewritten(tokens: Iterator[re.Match[str]]) -> Iterator[str]:
    prefixes, begun = dict(PREFIXES), False
    for token in tokens:
        if not begun and token[0].upper() == "PREFIX":
            name, namespace = next(tokens, None), next(tokens, None)
            if not (name and name["local"] == "" and namespace and namespace["iri"]):
                raise _NotPlainError
            prefixes[name["prefix"]] = namespace["iri"]
        else:
            begun = True
            yield _spelt(token, prefixes)


def _is_modest(tokens: list[str]) -> bool:
    depths = accumulate((token in ("(", "{", "[")) - (token in (")", "}", "]")) for token in tokens)
    return len(tokens) <= _MOST_TOKENS and all(0 <= depth <= _DEEPEST for depth in depths)


def _calls_an_extension(tokens: list[str]) -> bool:
    called = (name for name, token in pairwise(tokens) if token == "(" and _is_iri(name))
    return any(not name.startswith("<" + PREFIXES["xsd"]) for name in called)


def _repeats_a_path(tokens: list[str]) -> bool:
    """Virtuoso 7.2.5 answers some of these wrongly, with no sign of it, depending on the plan that it picks."""
    unbracketed = (token for token in tokens if token != ")")
    return any(token in ("*", "+", "?") and (step == "a" or _is_iri(step)) for step, token in pairwise(unbracketed))


def _is_iri(token: str) -> bool:
    return token.startswith("<") and token.endswith(">")


def _spelt(token: re.Match[str], prefixes: dict[str, str]) -> str:
    if token["string"]:
        (quad,) = ox.parse(f"<urn:s> <urn:p> {token['string']} .", ox.RdfFormat.TURTLE)
        return without_false_escapes(str(quad.object)) + (token["language"] or "").lower()
    if token["plain"] or (token["word"] or "").upper() in _KEYWORDS:
        return token[0]
    iri = prefixes[token["prefix"]] + token["local"] if token["prefix"] in prefixes else token["iri"]
    if not (iri and _PLAIN_IRI.fullmatch(iri)):
        raise _NotPlainError
    return str(ox.NamedNode(iri))
