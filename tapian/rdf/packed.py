"""Statements as text: the one module that knows the form in which they are stored and compared.

A packed resource is its statements as sorted lines, with a tab between node, predicate and object. A literal holds no
tab and no line break, so what follows one is always a term.
"""

import functools
import json
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from operator import methodcaller

from tapian import definitions
from tapian.model.namespaces import VOCAB, expand, short_name
from tapian.model.values import ConceptId
from tapian.rdf.resource import Graph, Text, Value
from tapian.rdf.statements import Fragments, Statement

_CONCEPT = re.compile(f"\t<{re.escape(VOCAB)}([^>]+)>")
_LINK_OR_EVIDENCE = re.compile(r"\n(?:#evidence-|\t[^\t]++\t(?:#evidence-|/reference/|/inscription/)).*")
_split = methodcaller("split", "\t")
_datatype = functools.cache(short_name)  # no overlay changes the names of these


def pack(statements: Iterable[Statement]) -> str:
    """Statements as sorted lines, for storing and comparing."""
    return "\n".join(sorted(map("\t".join, statements)))


def unpack(text: str) -> set[Statement]:
    return {tuple(line.split("\t")) for line in text.split("\n")} if text else set()  # type: ignore[misc]


def without_links(text: str) -> str:
    """A packed stone without its evidence and its links to other stones, of which each rubbing may add some."""
    return _LINK_OR_EVIDENCE.sub("", "\n" + text)[1:]


class _Iris(dict[str, str]):
    def __missing__(self, name: str) -> str:
        self[name] = f"<{expand(name)}>"
        return self[name]


_iris = definitions.cached(lambda: _Iris())


def ntriples(path: str, statements: Iterable[Sequence[str]], base_uri: str) -> list[str]:
    """The lines of N-Triples for one resource."""
    root = "<" + base_uri.removesuffix("/")
    subject, iris = root + path, _iris()
    lines = []
    for node, predicate, value in statements:
        first = value[0]
        if first in '"<':
            pass
        elif first == "#":
            value = f"{subject}{value}>"
        elif first == "/":
            value = f"{root}{value}>"
        else:
            value = iris[value]
        lines.append(f"{subject}{node}> {iris[predicate]} {value} .\n")
    return lines


def packed_ntriples(path: str, text: str, base_uri: str) -> list[str]:
    return ntriples(path, [line.split("\t") for line in text.split("\n") if line], base_uri)


def concepts_in(packed: str) -> list[ConceptId]:
    return _CONCEPT.findall(packed)


def has_entries(packed: str) -> bool:
    return "#entry-" in packed


def pack_record(fragments: Fragments) -> str:
    return "\n\n".join(f"{path}\n{pack(fragments[path])}" for path in sorted(fragments))


def split_record(fragments: str, names: Mapping[str, str]) -> dict[str, str]:
    """Each resource packed, by its path, with paths and nodes under new names. Two that get one name become one."""
    text = "\n" + fragments
    for old, new in names.items():
        if old != new:
            text = text.replace("\t" + old, "\t" + new).replace("\n" + old, "\n" + new)
    resources: dict[str, list[str]] = {}
    for part in text[1:].split("\n\n"):
        path, *lines = part.split("\n")
        resources.setdefault(path, []).extend(lines)
    # Unlike a set, a dict leaves the lines nearly sorted.
    return {path: "\n".join(sorted(dict.fromkeys(lines))) for path, lines in resources.items()}


class PackedGraph(Graph):
    """Resources that are not published yet. Their URIs are their paths."""

    reads_by_property = True

    def __init__(self, packed: Callable[[str], str | None]) -> None:
        super().__init__("/")
        self._packed = packed
        self._texts: dict[str, str] = {}

    def statements(self, uri: str, name: str = "") -> list[tuple[str, Value]]:
        path = uri.partition("#")[0]
        if (text := self._texts.get(path)) is None:
            text = self._texts[path] = f"\n{self._packed(path) or ''}\n" if path[0] == "/" else ""
        # The lines are sorted, so those of one node, or of one of its properties, stand together.
        opening = f"\n{uri[len(path) :]}\t{name}\t" if name else f"\n{uri[len(path) :]}\t"
        if (start := text.find(opening)) < 0:
            return []
        lines = text[start + 1 : text.index("\n", text.rindex(opening) + 1)].split("\n")
        return [(predicate, self._value(path, predicate, value)) for _, predicate, value in map(_split, lines)]

    def _value(self, path: str, predicate: str, value: str) -> Value:
        first = value[0]
        if first != '"':
            return self.resource(
                path + value if first == "#" else value.strip("<>") if first in "</" else expand(value)
            )
        text, _, mark = value[1:].rpartition('"')
        # The escapes that we write in N-Triples are also JSON's.
        text = json.loads(f'"{text}"') if "\\" in text else text
        return Text(text, "", predicate, _datatype(mark[3:-1])) if mark[:1] == "^" else Text(text, mark[1:], predicate)
