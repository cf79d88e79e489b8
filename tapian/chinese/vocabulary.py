"""The SKOS schemes under vocab/, as tables that find a concept by any of its labels."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

import pyoxigraph as ox

from tapian import definitions
from tapian.chinese.folding import fold
from tapian.errors import TapianError
from tapian.model.namespaces import SKOS, VOCAB, expand
from tapian.model.values import ConceptId

_LABELS = (f"{SKOS}prefLabel", f"{SKOS}altLabel", f"{SKOS}hiddenLabel")


@dataclass(frozen=True, slots=True, eq=False)
class Concept:
    id: ConceptId
    preferred: Mapping[str, str]  # by language tag
    labels: tuple[str, ...]  # preferred, alternative and hidden
    properties: Mapping[str, list[str]]

    def values(self, name: str) -> list[str]:
        """The values of a property such as ``tp:startYear``; concepts among them come as ids."""
        return self.properties.get(expand(name), [])

    @property
    def broader(self) -> list[ConceptId]:
        return self.values("skos:broader")


class Scheme:
    def __init__(self, concepts: Mapping[ConceptId, Concept]) -> None:
        self.concepts = concepts
        self.by_label: dict[str, list[Concept]] = {}  # labels are folded
        for member in concepts.values():
            for label in dict.fromkeys(map(fold, member.labels)):
                self.by_label.setdefault(label, []).append(member)

    def __iter__(self) -> Iterator[Concept]:
        return iter(self.concepts.values())

    def find(self, label: str) -> Concept | None:
        """The concept with this label in any script, unless several share it."""
        found = self.by_label.get(fold(label), [])
        return found[0] if len(found) == 1 else None


def read_turtle(file: Path) -> list[ox.Quad]:
    try:
        return list(ox.parse(file.read_bytes().removeprefix(b"\xef\xbb\xbf"), ox.RdfFormat.TURTLE))
    except SyntaxError as error:
        raise TapianError("{file}: {msg}", file=file, msg=error.msg) from None


@definitions.cached
def scheme(name: str) -> Scheme:
    """The scheme in ``vocab/{name}.ttl``, with what a site adds to it in ``vocab/{name}.*.ttl``."""
    properties: dict[ConceptId, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    preferred: dict[ConceptId, dict[str, str]] = defaultdict(dict)
    for file in [definitions.path(f"vocab/{name}.ttl"), *definitions.files(f"vocab/{name}.*.ttl")]:
        for subject, predicate, value, _ in read_turtle(file):
            concept_id = subject.value.removeprefix(VOCAB)
            properties[concept_id][predicate.value].append(value.value.removeprefix(VOCAB))
            if predicate.value == _LABELS[0]:
                preferred[concept_id][value.language] = value.value
    return Scheme(
        {
            key: Concept(key, preferred[key], tuple(label for kind in _LABELS for label in found[kind]), dict(found))
            for key, found in properties.items()
            if key.startswith(f"{name}/")
        }
    )


def concept(concept_id: ConceptId) -> Concept:
    return scheme(concept_id.partition("/")[0]).concepts[concept_id]


@definitions.cached
def lineage(concept_id: ConceptId) -> tuple[ConceptId, ...]:
    """A concept and all that are broader than it, nearest first."""
    found = [concept_id]
    for member in found:
        found.extend(parent for parent in concept(member).broader if parent not in found)
    return tuple(found)
