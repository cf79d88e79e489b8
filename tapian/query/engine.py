"""The one guarded way to run a user's query in this process."""

from collections.abc import Sequence

from pyoxigraph import NamedNode, QueryBoolean, QuerySolutions, QueryTriples, Store

from tapian.model.namespaces import PREFIXES
from tapian.query import failures
from tapian.query.failures import QueryError
from tapian.query.federation import refuse_service
from tapian.query.syntax import explain

Results = QuerySolutions | QueryBoolean | QueryTriples


def run_query(
    store: Store,
    text: str,
    *,
    base_iri: str | None = None,
    default_graphs: Sequence[str] = (),
    named_graphs: Sequence[str] = (),
) -> Results:
    """Runs a query with our prefixes predeclared, or raises a `QueryError`. It never writes and never connects.

    Graphs, if any are given, replace the query's FROM clauses. Both only pick among the store's own graphs.
    There is no limit on time or memory here: the queries of strangers belong in a `QueryPool`.
    """
    text = text.removeprefix("\N{BYTE ORDER MARK}")
    try:
        text.encode()
    except UnicodeEncodeError:
        raise QueryError(failures.NOT_UTF8) from None
    refuse_service(text, base_iri)
    has_dataset = bool(default_graphs or named_graphs)
    try:
        return store.query(
            text,
            base_iri=base_iri,
            # The engine parses each one for every query.
            prefixes={prefix: iri for prefix, iri in PREFIXES.items() if f"{prefix}:" in text or "\\" in text},
            default_graph=[_graph(name) for name in default_graphs] if has_dataset else None,
            named_graphs=[_graph(name) for name in named_graphs] if has_dataset else None,
        )
    except SyntaxError as error:
        raise explain(text, str(error), base_iri) from None
    except RuntimeError as error:
        raise QueryError(failures.UNSUPPORTED, reason=str(error)) from None


def _graph(name: str) -> NamedNode:
    try:
        return NamedNode(name)
    except ValueError:
        raise QueryError(failures.BAD_GRAPH_NAME, name=name) from None
