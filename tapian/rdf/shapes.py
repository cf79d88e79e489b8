"""Reads shapes/ once: the graph that the engines run, and what each shape means to a cataloguer."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import pyoxigraph as ox

from tapian import definitions
from tapian.chinese.vocabulary import read_turtle
from tapian.model.findings import Bilingual, Problem, Severity
from tapian.model.namespaces import expand
from tapian.rdf.ontology import term_name
from tapian.translation import ENGLISH, Message, languages, translate

SHAPES = "https://w3id.org/tapian/shapes#"
OF_RECORDS, OF_THE_REGISTER = "shapes/*.ttl", "shapes/register/*.ttl"

Term = ox.NamedNode | ox.BlankNode | ox.Literal | ox.Triple
Properties = defaultdict[str, list[Term]]

_PATH, _PROPERTY, _MESSAGE, _SEVERITY = (expand(f"sh:{name}") for name in ("path", "property", "message", "severity"))
_TARGETS = [expand(f"sh:target{kind}") for kind in ("Class", "Node", "SubjectsOf", "ObjectsOf")]
_SEVERITIES = {expand("sh:Violation"): Severity.VIOLATION, expand("sh:Info"): Severity.INFO}
_SENTENCE_END = re.compile(r"(?<=。)|(?<=\.)\s+(?=[A-Z])")
_LOCAL_CAUSE = Message("The record breaks this site's rule {code}.")
_LOCAL_REMEDY = Message("Correct the record, or the rule in the site's shapes folder.")


class ShapeRule(NamedTuple):
    problem: Problem
    field: str
    predicate: str  # the property whose values are at fault, or empty where there is no single one


@dataclass(frozen=True, slots=True, eq=False)
class Shapes:
    ntriples: str
    described: Mapping[str, Properties]
    _rules: dict[str, ShapeRule]

    def rule(self, shape: str) -> ShapeRule:
        if shape not in self._rules:
            self._rules[shape] = self._read_rule(shape)
        return self._rules[shape]

    def targeted(self) -> list[str]:
        """The shapes that have targets of their own, in the order of their files."""
        return [shape for shape, said in self.described.items() if any(said.get(name) for name in _TARGETS)]

    def _read_rule(self, shape: str) -> ShapeRule:
        said = self.described.get(shape, defaultdict(list))
        code = local_name(shape)
        severity = next((_SEVERITIES.get(_key(one), Severity.WARNING) for one in said[_SEVERITY]), Severity.VIOLATION)
        constraints = [self.described[key] for key in map(_key, said[expand("sh:sparql")]) if key in self.described]
        messages = said[_MESSAGE] or [one for constraint in constraints for one in constraint.get(_MESSAGE, [])]
        causes, remedies = {}, {}
        for language in languages():
            # A message is a sentence of cause, and then the remedy.
            first, *rest = _SENTENCE_END.split(_in_language(messages, language), maxsplit=1)
            causes[language] = first or translate(_LOCAL_CAUSE.format(code=code), language)
            remedies[language] = "".join(rest).strip() or translate(_LOCAL_REMEDY, language)
        about = said[_PATH] + said[expand("rdfs:seeAlso")]
        predicate = next((one.value for one in about if isinstance(one, ox.NamedNode)), "")
        field = _in_language(said[expand("sh:name")] or said[expand("rdfs:label")], "zh")
        problem = Problem(code, severity, Bilingual.of(Message.of(causes)), Bilingual.of(Message.of(remedies)))
        return ShapeRule(problem, field or term_name(predicate) or local_name(predicate), predicate)


def local_name(iri: str) -> str:
    return re.split("[#/:]", iri.rstrip("#/"))[-1]


def _key(term: Term) -> str:
    return term.value if isinstance(term, ox.NamedNode) else str(term)


def _in_language(texts: list[Term], language: str) -> str:
    """The text in this language; or in a kindred one, simplified Chinese first; or in English; or any text."""
    tagged = sorted((one.language or "", one.value) for one in texts if isinstance(one, ox.Literal))
    kindred = language.partition("-")[0]
    return min(
        tagged,
        key=lambda one: (one[0] != language, not one[0].startswith(kindred), one[0] != ENGLISH),
        default=("", ""),
    )[1].strip()


def _statements(pattern: str) -> list[ox.Quad]:
    """The statements of all files. A site's severity or message for a shape takes the place of ours."""
    found: list[ox.Quad] = []
    for file in sorted(definitions.files(pattern), key=definitions.is_local):
        quads = read_turtle(file)
        replaced = {(one.subject, one.predicate) for one in quads if one.predicate.value in (_SEVERITY, _MESSAGE)}
        found = [one for one in found if (one.subject, one.predicate) not in replaced] + quads
    return found


def _names(quads: list[ox.Quad]) -> Iterator[tuple[Term, ox.NamedNode]]:
    """Names for a site's anonymous shapes, after their owner and path, since a result must say whose it is."""
    paths = {one.subject: one.object for one in quads if one.predicate.value == _PATH}
    owners = {one.subject: "site" for one in quads if one.predicate.value in _TARGETS}
    owners |= {
        one.object: local_name(one.subject.value) if isinstance(one.subject, ox.NamedNode) else "site"
        for one in quads
        if one.predicate.value == _PROPERTY and isinstance(one.object, ox.BlankNode)
    }
    uses: defaultdict[str, int] = defaultdict(int)
    for shape, owner in owners.items():
        if isinstance(shape, ox.BlankNode):
            path = paths.get(shape)
            name = f"{owner}-{local_name(path.value) if isinstance(path, ox.NamedNode) else 'rule'}"
            uses[name] += 1
            yield shape, ox.NamedNode(f"urn:tapian:shape:{name}" + (f"-{uses[name]}" if uses[name] > 1 else ""))


@definitions.cached
def shapes(pattern: str = OF_RECORDS) -> Shapes:
    quads = _statements(pattern)
    names = dict(_names(quads))
    described: defaultdict[str, Properties] = defaultdict(lambda: defaultdict(list))
    lines = []
    for quad in quads:
        subject, value = names.get(quad.subject, quad.subject), names.get(quad.object, quad.object)
        described[_key(subject)][quad.predicate.value].append(value)
        # An engine would copy the messages into every result, for nothing.
        if quad.predicate.value != _MESSAGE:
            lines.append(f"{subject} {quad.predicate} {value} .\n")
    return Shapes("".join(lines), dict(described), {})
