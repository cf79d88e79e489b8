"""Runs the shapes on emitted records or on an RDF file, and puts the results as findings for a cataloguer."""

import functools
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path

import pyoxigraph as ox

from tapian.errors import TapianError
from tapian.model.findings import Finding, Problem
from tapian.model.namespaces import TP, VOCAB, expand
from tapian.rdf.background import background
from tapian.rdf.engines import ANONYMOUS, Engine, Result, run_shapes
from tapian.rdf.files import read_rdf
from tapian.rdf.ontology import term_name
from tapian.rdf.packed import ntriples
from tapian.rdf.shapes import shapes
from tapian.rdf.statements import Fragments

__all__ = ["Engine", "validate", "validate_rdf"]

NOT_RDF = Problem.named("not-rdf")
NOTHING_TO_CHECK = Problem.named("nothing-to-check")

# Each record of a batch has a base of its own, so it shares no agent or place with another.
_BASE = "urn:tapian:record:"
_CONCEPT = re.compile(f"<{re.escape(VOCAB)}[^<> ]*>")
_LABELS = [ox.NamedNode(expand(name)) for name in ("skos:prefLabel", "rdfs:label")]


def validate(records: Sequence[Fragments], engine: Engine = "auto") -> list[list[Finding]]:
    """The findings of each record, the gravest first. No record's findings depend on the others."""
    texts = [
        "".join([line for path, said in record.items() for line in ntriples(path, said, f"{_BASE}{number}")])
        for number, record in enumerate(records)
    ]
    try:
        results = run_shapes(_with_background("".join(texts)), engine)
    except SyntaxError as error:
        if len(records) == 1:
            _, predicate, value = texts[0].split("\n")[(error.lineno or 1) - 1].removesuffix(" .").split(" ", 2)
            return [[NOT_RDF.found(value, field=term_name(predicate.strip("<>")))]]
        half = len(records) // 2
        return validate(records[:half], engine) + validate(records[half:], engine)

    # Most findings are of something absent, and need no look at the record.
    @functools.cache
    def graph(number: int) -> ox.Store:
        store = ox.Store()
        store.load(_with_background(texts[number]), ox.RdfFormat.N_TRIPLES)
        return store

    findings: list[list[Finding]] = [[] for _ in records]
    for result in results:
        if result.focus.startswith(_BASE):
            number = int(result.focus[len(_BASE) :].partition("/")[0])
            detail = "" if result.focus.endswith("/@") else _label(graph(number), result.focus)
            finding = _finding(result, functools.partial(graph, number), detail)
            if "#" in result.focus and detail and not result.value_is_iri:
                # A number was read from the node's label, which is what the cataloguer wrote.
                finding = replace(finding, value=detail, detail=finding.value)
            findings[number].append(finding)
    return [_in_order(found) for found in findings]


def validate_rdf(file: Path, engine: Engine = "auto") -> list[Finding]:
    """The findings of a whole graph, the gravest first. The detail of each is the resource at fault."""
    store = read_rdf(file)
    described = store.query(f'ASK {{ ?thing a ?class FILTER STRSTARTS(STR(?class), "{TP}") }}')
    text = (store.dump(format=ox.RdfFormat.N_TRIPLES, from_graph=ox.DefaultGraph()) or b"").decode()
    known = background(_CONCEPT.findall(text))
    store.load(known, ox.RdfFormat.N_TRIPLES)
    try:
        results = run_shapes(text + known, engine)
    except TapianError as error:
        raise TapianError("{file}: {error}", file=file, error=error) from None
    findings = [_finding(result, lambda: store, result.focus) for result in results]
    return _in_order(findings if described else [*findings, NOTHING_TO_CHECK.found()])


def _with_background(text: str) -> str:
    return text + background(_CONCEPT.findall(text))


def _finding(result: Result, graph: Callable[[], ox.Store], detail: str) -> Finding:
    problem, field, predicate = shapes().rule(result.shape)
    if result.component == "MinCountConstraintComponent":
        value = ""
    elif predicate and result.value in (None, result.focus) and result.value != ANONYMOUS:
        value = "；".join(sorted(_values(graph(), result.focus, predicate)))
    elif result.value and result.value_is_iri:
        value = _label(graph(), result.value)
    else:
        value = result.value or ""
    return Finding(problem, value, field, detail)


def _node(iri: str) -> ox.NamedNode | ox.BlankNode:
    try:
        return ox.NamedNode(iri)
    except ValueError:
        return ox.BlankNode()


def _values(store: ox.Store, focus: str, predicate: str) -> Iterable[str]:
    for quad in store.quads_for_pattern(_node(focus), ox.NamedNode(predicate), None):
        if isinstance(quad.object, ox.NamedNode):
            yield _label(store, quad.object.value)
        elif isinstance(quad.object, ox.Literal):
            yield quad.object.value


def _label(store: ox.Store, iri: str) -> str:
    """A resource's name, in simplified Chinese where there is a choice; its address if it has none."""
    labels = (quad.object for name in _LABELS for quad in store.quads_for_pattern(_node(iri), name, None))
    texts = [(label.language != "zh-hans", label.value) for label in labels if isinstance(label, ox.Literal)]
    if texts:
        return min(texts)[1]
    return iri.partition("/")[2] if iri.startswith(_BASE) else iri


def _in_order(findings: list[Finding]) -> list[Finding]:
    distinct = {(-one.problem.severity, one.problem.code, one.detail, one.value): one for one in findings}
    return [distinct[key] for key in sorted(distinct)]
