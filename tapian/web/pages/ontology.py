"""The ontology's terms, with the names and definitions that pages show."""

import re
from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

import pyoxigraph as ox

from tapian import definitions
from tapian.chinese.vocabulary import read_turtle
from tapian.model.namespaces import PREFIXES
from tapian.web.paging import term

_PREFIX = re.compile(r"^@?prefix\s+(\w+):\s*<([^>]+)>", re.IGNORECASE | re.MULTILINE)


class Term(NamedTuple):
    node: ox.NamedNode
    said: Mapping[ox.NamedNode, list[ox.NamedNode | ox.Literal]]

    def values(self, *names: str) -> list[ox.NamedNode | ox.Literal]:
        return [value for name in names for value in self.said.get(_node(name), [])]

    def texts(self, *names: str) -> dict[str, str]:
        """By language."""
        return {value.language or "": value.value for value in self.values(*names) if isinstance(value, ox.Literal)}

    def is_a(self, name: str) -> bool:
        return term(name) in self.values("rdf:type")


@definitions.cached
def ontology_triples() -> list[ox.Triple]:
    """Sorted, so that a term's statements stand together whichever files they come from."""
    triples = {quad.triple for file in definitions.files("ontology/*.ttl") for quad in read_turtle(file)}
    return sorted(triples, key=str)


@definitions.cached
def terms() -> dict[ox.NamedNode, Term]:
    """All that the ontology gives a label: itself, its own terms, and those that it borrows."""
    said: dict[ox.NamedNode, dict[ox.NamedNode, list[ox.NamedNode | ox.Literal]]] = defaultdict(dict)
    for subject, predicate, value in ontology_triples():
        if isinstance(subject, ox.NamedNode) and isinstance(value, ox.NamedNode | ox.Literal):
            said[subject].setdefault(predicate, []).append(value)
    return {node: Term(node, found) for node, found in said.items() if term("rdfs:label") in found}


@definitions.cached
def _prefixes() -> dict[str, str]:
    """Ours, and those by which the ontology's files name other vocabularies."""
    texts = (file.read_text(encoding="utf-8-sig") for file in definitions.files("ontology/*.ttl"))
    return {prefix: space for text in texts for prefix, space in _PREFIX.findall(text)} | PREFIXES


def _node(name: str) -> ox.NamedNode:
    prefix, _, local = name.partition(":")
    return ox.NamedNode(_prefixes()[prefix] + local)


def short_name(uri: str) -> str:
    """A URI with a prefix, if one fits."""
    fitting = [(len(space), prefix) for prefix, space in _prefixes().items() if uri.startswith(space)]
    return f"{max(fitting)[1]}:{uri[max(fitting)[0] :]}" if fitting else uri
