"""Picks from packed statements the few things that search needs, for unpacking them all would cost twice as much."""

import json
import re
from collections import defaultdict

from tapian.model.namespaces import VOCAB

_VALUE = re.compile(
    rf"""\n\t([^\t]+)\t(?:
        (?: "(?=-?[0-9]+"\^) | <{re.escape(VOCAB)} | < | (?=[/\#]) ) ([^">\n]+)
        | "(.*)"(?!\^)
    )""",
    re.VERBOSE,
)
_NODE_LABEL = re.compile(r'\n(#(?:contribution|date|entry|seal)[^\t]+)\trdfs:label\t"(.*)"')
_NAMED = re.compile(r"\t(/(?:agent|place)/.+)")
_POSITION = re.compile(r'\n(#contribution[^\t]+)\ttp:position\t"([0-9]+)')
_IDENTIFIER = re.compile(r'\tdcterms:identifier\t"(.*)"')


class Gist:
    """What some resources say between them, as plain text."""

    def __init__(self, *resources: str) -> None:
        packed = "\n" + "\n".join(resources)
        # Both by predicate. Links are paths, nodes, addresses, the ids of concepts, and integers.
        self.texts: defaultdict[str, list[str]] = defaultdict(list)
        self.links: defaultdict[str, list[str]] = defaultdict(list)
        texts, links = self.texts, self.links
        for predicate, link, text in _VALUE.findall(packed):
            if link:
                links[predicate].append(link)
            else:
                texts[predicate].append(_unescaped(text) if "\\" in text else text)
        self.labels = {node: _unescaped(label) for node, label in _NODE_LABEL.findall(packed)}
        self.named: dict[str, None] = dict.fromkeys(_NAMED.findall(packed))  # agents and places, also of nodes


def contributors(packed: str) -> list[str]:
    """The contribution nodes of a resource, in the record's order."""
    return [node for _, node in sorted([(int(position), node) for node, position in _POSITION.findall(packed)])]


def identifiers(packed: str) -> list[str]:
    return [_unescaped(text) for text in _IDENTIFIER.findall(packed)]


def _unescaped(text: str) -> str:
    # The escapes that we write in N-Triples are also JSON's.
    return json.loads(f'"{text}"') if "\\" in text else text
