"""One graph of another SPARQL 1.1 store, by Graph Store Protocol and Update. Every request is safe to repeat."""

import json
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import httpx
import pyoxigraph as ox

from tapian.errors import TapianError
from tapian.remote.access import Credentials, client_options, shown, store_address
from tapian.remote.marker import Marker, marker_query, marker_update
from tapian.retrying import PassingError, with_retries
from tapian.translation import Message

RESULTS_JSON = "application/sparql-results+json"

_WORTH_RETRYING = {408, 425, 429, 500, 502, 503, 504}
_ESCAPE = re.compile(r"\\\\([uU])|\\.")


@dataclass(frozen=True, slots=True)
class Target:
    """Where to push, and how patiently. Each field is an argument of `tapian push`."""

    endpoint: str
    update: str | None = None  # the endpoint, if none
    graph_store: str | None = None  # without one, statements are added by Update
    graph: str | None = None  # the default graph, if none
    chunk: int = 20_000
    timeout_s: float = 300
    retries: int = 5


class _NotFoundError(TapianError):
    pass


class RemoteGraph:
    def __init__(self, target: Target) -> None:
        self.target = target
        self._query_url = store_address(target.endpoint, Message("the endpoint"))
        self._update_url = store_address(target.update or target.endpoint, "--update")
        self._store_url = store_address(target.graph_store, "--graph-store") if target.graph_store else None
        try:
            self._graph = None if target.graph is None else ox.NamedNode(target.graph)
        except ValueError:
            raise TapianError("--graph must be an absolute IRI, not {graph!r}", graph=target.graph) from None
        self._credentials = Credentials("TAPIAN_PUSH")
        self._client = httpx.Client(**client_options(self._credentials, target.timeout_s))

    def __str__(self) -> str:
        if self._graph:
            return Message("the graph {graph} of {store}", graph=self._graph, store=shown(self._query_url))
        return Message("the default graph of {store}", store=shown(self._query_url))

    def close(self) -> None:
        self._client.close()

    def marker(self) -> Marker | None:
        return Marker.among(self._column(marker_query(self.target.graph)))

    def mark(self, marker: Marker) -> None:
        self._update(marker_update(self.target.graph, marker))

    def is_empty(self) -> bool:
        return not self._column(f"SELECT ?p {{ {self._within('?s ?p ?o')} }} LIMIT 1")

    def count(self) -> int:
        counts = self._column(f"SELECT (COUNT(*) AS ?n) {{ {self._within('?s ?p ?o')} }}")
        return int(counts[0]) if counts else 0

    def clear(self) -> None:
        self._update(f"CLEAR SILENT GRAPH {self._graph}" if self._graph else "CLEAR SILENT DEFAULT")

    def add(self, lines: Sequence[str]) -> None:
        """Add lines of N-Triples."""
        if self._store_url is None:
            return self._insert(lines)
        graph = httpx.QueryParams(graph=self._graph.value) if self._graph else "default"
        parameters = "&".join(filter(None, (self._store_url.query.decode(), str(graph))))
        # N-Triples is Turtle too, which is the format of the protocol's own examples.
        url, headers = self._store_url.copy_with(query=parameters.encode()), {"Content-Type": "text/turtle"}
        content = "".join(lines).encode()
        try:
            self._post(url, content=content, headers=headers)
        except _NotFoundError:
            # The protocol lets a store refuse a POST to a graph that it lacks, whereas an insert creates the graph.
            self._insert(lines[:1])
            self._post(url, content=content, headers=headers)
        return None

    def _insert(self, lines: Sequence[str]) -> None:
        self._update(f"INSERT DATA {{ {self._within(_as_sparql(lines))} }}")

    def remove(self, lines: Sequence[str]) -> None:
        self._update(f"DELETE DATA {{ {self._within(_as_sparql(lines))} }}")

    def _within(self, pattern: str) -> str:
        return f"GRAPH {self._graph} {{ {pattern} }}" if self._graph else pattern

    def _update(self, text: str) -> None:
        self._post(self._update_url, data={"update": text})

    def _column(self, query: str) -> list[str]:
        answer = self._post(self._query_url, data={"query": query}, headers={"Accept": RESULTS_JSON})
        try:
            return column(answer.content)
        except ValueError:
            raise TapianError(
                "{query_url}: its answer is no SPARQL result; check the address", query_url=shown(self._query_url)
            ) from None

    def _post(self, url: httpx.URL, **request: Any) -> httpx.Response:
        return with_retries(lambda: self._post_once(url, **request), self.target.retries)

    def _post_once(self, url: httpx.URL, **request: Any) -> httpx.Response:
        try:
            response = self._client.post(url, **request)
        except httpx.TimeoutException:
            raise PassingError(
                Message("{url}: no answer in {timeout_s:g} s", url=shown(url), timeout_s=self.target.timeout_s)
            ) from None
        except httpx.HTTPError as error:
            raise PassingError(
                Message(
                    "{url}: {error}",
                    url=shown(url),
                    error=self._credentials.excerpt(str(error)) or Message("the connection broke"),
                )
            ) from None
        if response.is_success:
            return response
        cause = Message("{address}: {cause}", address=shown(url), cause=self._refusal(response))
        if response.status_code in _WORTH_RETRYING:
            raise PassingError(cause, response.headers.get("retry-after", ""))
        raise (_NotFoundError if response.status_code == httpx.codes.NOT_FOUND else TapianError)(cause)

    def _refusal(self, response: httpx.Response) -> str:
        status = f"{response.status_code} {httpx.codes.get_reason_phrase(response.status_code)}"
        if response.status_code in (401, 403):
            return Message(
                "{status}; check {variables}, and that the account may write",
                status=status,
                variables=self._credentials.variables,
            )
        if response.status_code == httpx.codes.REQUEST_ENTITY_TOO_LARGE:
            return Message("{status}; try a smaller --chunk", status=status)
        if response.is_redirect:
            return Message("{status}; redirects are not followed, so give the final address", status=status)
        return f"{status}: {self._credentials.excerpt(response.text)}".removesuffix(": ")


def column(results: bytes) -> list[str]:
    """The values in a SPARQL result in JSON, or a `ValueError`."""
    try:
        return [term["value"] for row in json.loads(results)["results"]["bindings"] for term in row.values()]
    except (LookupError, TypeError, AttributeError):
        raise ValueError("not a SPARQL result") from None


def _as_sparql(lines: Sequence[str]) -> str:
    return without_false_escapes("".join(lines))


def without_false_escapes(text: str) -> str:
    r"""SPARQL decodes \u before it parses, so a literal's own backslash must not be followed by a bare u."""
    return _ESCAPE.sub(lambda found: f"\\\\\\u{ord(found[1]):04X}" if found[1] else found[0], text)
