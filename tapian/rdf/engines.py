"""The two SHACL engines behind one function: pySHACL, the reference, and `shacl`, which is far faster."""

import logging
import sys
from collections.abc import Callable
from importlib.util import find_spec
from typing import Any, Literal, NamedTuple, cast

import pyoxigraph as ox

from tapian import definitions
from tapian.errors import TapianError
from tapian.rdf.shapes import OF_RECORDS, shapes
from tapian.translation import Message, edited

Engine = Literal["auto", "pyshacl", "shacl"]

ANONYMOUS = "[]"  # every blank node, since the engines label them differently


class Result(NamedTuple):
    shape: str
    component: str  # such as MinCountConstraintComponent
    focus: str
    value: str | None  # an IRI, or the text of a literal
    value_is_iri: bool


Runner = Callable[[str], list[Result]]


def _plain(term: str) -> str:
    return term[1:-1] if term[0] == "<" else ANONYMOUS if term[0] == "_" else term


def _fast(pattern: str) -> Runner:
    import shacl

    compiled = shacl.Shapes.from_turtle(shapes(pattern).ntriples)

    def run(ntriples: str) -> list[Result]:
        results = []
        # Any limit keeps it on this thread: its pool would crowd the import's workers, and hang in a forked process.
        for one in compiled.validate_text(ntriples, "ntriples", max_results=sys.maxsize).results:
            first = (one.value or " ")[0]
            value = ANONYMOUS if first == "_" else one.value_plain
            shape = _plain(one.source_shape or "_")
            results.append(Result(shape, one.component, _plain(one.focus_node), value, first == "<"))
        return results

    return run


def _reference(pattern: str) -> Runner:
    import pyshacl
    from rdflib import SH, BNode, Graph, URIRef
    from rdflib.term import Node

    # rdflib logs a traceback for each ill-typed literal, of which the shapes give a better report.
    logging.getLogger("rdflib.term").setLevel(logging.ERROR)
    graph = Graph().parse(data=shapes(pattern).ntriples, format="nt")

    def plain(term: Node | None) -> str:
        return ANONYMOUS if isinstance(term, BNode) else str(term)

    def run(ntriples: str) -> list[Result]:
        store = ox.Store()
        store.load(ntriples, ox.RdfFormat.N_TRIPLES)
        try:
            _, report, _ = pyshacl.validate(cast(Any, store), shacl_graph=graph)  # its annotations omit a Store
        except TypeError:
            raise ValueError(Message("pySHACL cannot compare two values; years and days must be xsd:integer")) from None
        except Exception as error:  # a site's faulty pattern or query comes out as whatever its parser raises
            raise ValueError(getattr(error, "message", error)) from None
        if not isinstance(report, Graph):
            raise ValueError(report.message)
        results = []
        for one in report.objects(None, SH.result):
            shape, component, focus, value = (
                report.value(one, name)
                for name in (SH.sourceShape, SH.sourceConstraintComponent, SH.focusNode, SH.value)
            )
            shown = None if value is None else plain(value)
            kind = plain(component).rpartition("#")[2]
            results.append(Result(plain(shape), kind, plain(focus), shown, isinstance(value, URIRef)))
        return results

    return run


@definitions.cached
def _runner(engine: Engine, pattern: str) -> Runner:
    installed = find_spec("shacl") is not None
    if engine == "shacl" and not installed:
        raise TapianError("the engine 'shacl' is not installed here; choose 'pyshacl' or 'auto'")
    if engine != "pyshacl" and installed:
        try:
            return _fast(pattern)
        except ValueError:
            # What it cannot compile, pySHACL may yet run, or explain.
            if engine == "shacl":
                raise
    return _reference(pattern)


def run_shapes(ntriples: str, engine: Engine, pattern: str = OF_RECORDS) -> list[Result]:
    """The results of the shapes on a graph. Raises SyntaxError if the text is not N-Triples."""
    try:
        return _runner(engine, pattern)(ntriples)
    except ValueError as error:
        for _ in ox.parse(ntriples, ox.RdfFormat.N_TRIPLES):
            pass
        raise TapianError(
            "the shapes cannot be run: {cause}", cause=edited(error, lambda said: " ".join(said.split()))
        ) from None
