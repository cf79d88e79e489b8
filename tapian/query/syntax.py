"""Asking the engine's parser about a query without running it, and finding where a bad one goes wrong."""

import re
from collections import deque
from functools import cache

from pyoxigraph import DefaultGraph, Store

from tapian.model.namespaces import PREFIXES
from tapian.query import failures
from tapian.query.failures import QueryError

_UPDATE_WORDS = {"ADD", "CLEAR", "COPY", "CREATE", "DELETE", "DROP", "INSERT", "LOAD", "MOVE", "WITH"}
# Rough tokens. They only help to word an error: nothing is allowed or refused on their account.
_TOKEN = re.compile(
    r"""
      \#.*
    | \"\"\"(?:[^\\]|\\.)*?\"\"\" | '''(?:[^\\]|\\.)*?'''
    | "(?:[^"\\\n]|\\.)*"? | '(?:[^'\\\n]|\\.)*'?
    | <[^<>\s]*>
    | [?$@]?[\w:](?:[\w:%.-]*[\w:])?
    | \^\^ | && | \|\| | [!<>]= | [^ \t\r\n]
    """,
    re.VERBOSE,
)
_PLACE = re.compile(r"error at (\d+):(\d+)")
# The engine lists a broken rule among the tokens that it expected, as a phrase of plain words.
_RULE = re.compile(r"(?:expected (?:one of )?|, )(?!one of )([A-Z][\w*]*(?: [\w*()]+){2,})(?=,|$)")
# Longer than any keyword, which is as far as the parser looks ahead.
_LOOKAHEAD = 20


def parse_error(text: str, base_iri: str | None) -> str | None:
    """The engine's complaint about a query, or None if it parses. Nothing is run."""
    return _parse(_parser(), text, base_iri)


def explain(text: str, complaint: str, base_iri: str | None) -> QueryError:
    """The error for a query that the engine cannot parse, placed at the first token that cannot follow.

    The engine's own place is as far as it peeked, often on the next line, so we step back from there.
    """
    reached = _offset(text, complaint)
    tokens: deque[tuple[int, str]] = deque(maxlen=_LOOKAHEAD)
    for match in _TOKEN.finditer(text):
        if match.start() > reached:
            break
        if not match[0].startswith("#"):
            tokens.append((match.start(), match[0]))
    if reached >= len(text.rstrip()):
        tokens.append((len(text.rstrip()), ""))
    start, found = next(
        ((start, found) for start, found in reversed(tokens) if _can_go_on(text[:start], base_iri)),
        (reached, text[reached : reached + 1]),
    )

    place = {"line": text.count("\n", 0, start) + 1, "column": start - text.rfind("\n", 0, start)}
    if found.upper() in _UPDATE_WORDS and parse_error(text[:start] + "ASK {}", base_iri) is None:
        return QueryError(failures.UPDATE)
    if (name := re.match(r"((?:[^\W\d_][\w.-]*)?):", found)) and not _is_declared(name[1], text):
        return QueryError(failures.UNKNOWN_PREFIX, prefix=name[1], **place)
    if rule := _RULE.search(complaint):
        return QueryError(failures.BROKEN_RULE, rule=rule[1], **place)
    if found == "}" and _can_go_on(text[:start] + " FILTER(1)", base_iri):
        return QueryError(failures.BAD_GROUP, **place)
    if found:
        return QueryError(failures.UNEXPECTED_TEXT, found=_show(found), **place)
    return QueryError(failures.UNEXPECTED_END, **place)


def _can_go_on(beginning: str, base_iri: str | None) -> bool:
    """Whether the parser accepts all of this text: only then does it read through the blank space that we add."""
    padded = beginning + "\n" * _LOOKAHEAD
    complaint = parse_error(padded, base_iri)
    return complaint is None or _offset(padded, complaint) >= len(padded)


def _show(token: str) -> str:
    """A token's beginning, with what cannot be seen (an ideographic space, say) as code points."""
    beginning = token.split("\n")[0][:60]
    return "".join(character if character.isprintable() else f"U+{ord(character):04X}" for character in beginning)


def _is_declared(prefix: str, text: str) -> bool:
    return prefix in PREFIXES or re.search(rf"(?i:PREFIX)\s*{re.escape(prefix)}:", text) is not None


def _offset(text: str, complaint: str) -> int:
    place = _PLACE.match(complaint)
    if place is None:
        return len(text)
    line, column = int(place[1]), int(place[2])
    return sum(len(earlier) + 1 for earlier in text.split("\n")[: line - 1]) + column - 1


def _parse(store: Store, text: str, base_iri: str | None) -> str | None:
    # pyoxigraph has no call that only parses. It rejects this pair of options after parsing and before running.
    try:
        store.query(
            text, base_iri=base_iri, prefixes=PREFIXES, use_default_graph_as_union=True, default_graph=DefaultGraph()
        )
    except SyntaxError as error:
        return str(error)
    except ValueError as error:
        if "use_default_graph_as_union" in str(error):
            return None
        raise
    raise AssertionError("pyoxigraph ran a query that it was meant only to parse")


@cache
def _parser() -> Store:
    """An empty store, once this version of the engine has shown that `_parse` parses and does not run."""
    store = Store()
    if _parse(store, "ASK {}", None) is not None or _parse(store, "ASK {", None) is None:
        raise AssertionError("pyoxigraph no longer parses a query before it checks the options")
    return store
