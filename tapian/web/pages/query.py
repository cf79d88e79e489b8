"""The query page: an editor, questions to start from, and the answer as a table, with a chart or a map."""

import re
from itertools import islice
from typing import Any, NamedTuple
from urllib.parse import urlencode

import pyoxigraph as ox
from fastapi import Request, Response
from starlette.concurrency import run_in_threadpool

from tapian import definitions
from tapian.model.namespaces import PREFIXES, short_name
from tapian.query.failures import QueryError
from tapian.query.messages import Answer, SparqlQuery
from tapian.query.pool import QueryPool
from tapian.web.context import context_of
from tapian.web.linked_data.paging import term
from tapian.web.pages.figures import OF_YEARS, AnswerMap, Chart, answer_map, chart
from tapian.web.pages.presenter import Presenter, ShownText
from tapian.web.pages.rendering import page
from tapian.web.pages.wording import wording_for
from tapian.web.sparql.routes import while_connected

MOST_ROWS = 500
MOST_DRAWN = 50_000  # a longer answer has no chart or map, for one of a part would mislead

_TABLE, _GRAPH = "application/sparql-results+json", "application/n-triples"
_TABLE_DOWNLOADS = {"csv": "CSV", "tsv": "TSV", "json": "JSON", "xml": "XML"}
_GRAPH_DOWNLOADS = {"ttl": "Turtle", "nt": "N-Triples", "jsonld": "JSON-LD", "rdf": "RDF/XML"}
_QUESTION = re.compile(r"#\s*([a-z]{2}(?:-[a-z]+)?):\s*(.+)")
_FIRST_QUERY = "SELECT ?rubbing ?year WHERE {\n  ?rubbing tp:rubbingOf/tp:year ?year .\n}\nORDER BY ?year\nLIMIT 20\n"


class ExampleQuery(NamedTuple):
    asks: dict[str, str]  # by language
    text: str

    @property
    def path(self) -> str:
        return "/sparql?" + urlencode({"query": self.text})


class _Cell(NamedTuple):
    text: ShownText
    exact: str = ""  # the value itself, where the text stands for it


class _Result(NamedTuple):
    columns: list[str]
    rows: list[list[_Cell]]
    downloads: dict[str, str]
    verdict: bool | None = None
    chart: Chart | None = None
    map: AnswerMap | None = None


@definitions.cached
def questions() -> list[ExampleQuery]:
    """The files in service/queries/, each of which opens with its question in lines such as ``# en: Who ...?``."""
    found = []
    for file in definitions.files("service/queries/*.rq"):
        text = file.read_text(encoding="utf-8-sig")
        asks = {line[1]: line[2].strip() for line in map(_QUESTION.match, text.splitlines()) if line}
        found.append(ExampleQuery(asks or {"en": file.stem}, text))
    return found


async def query_page(pool: QueryPool, request: Request, text: str) -> Response:
    """Runs the query, if there is one, under the same limits as the endpoint. The page has the endpoint's status."""
    context, words = context_of(request), wording_for(request)
    answer, error = None, None
    if text.strip():
        query = SparqlQuery(text, _TABLE, _GRAPH, context.release.uri("/sparql"))
        try:
            answer = await while_connected(request, pool.run(context.release.store_folder, query))
        except QueryError as failure:
            error = failure

    def render() -> Response:
        result = _read(Presenter(context, words), text, answer) if answer else None
        values: dict[str, Any] = {
            "text": text if text.strip() else _FIRST_QUERY,
            "path": ExampleQuery({}, text).path,
            "result": result,
            "most_rows": MOST_ROWS,
            "error": error.message(words.language) if error else "",
        }
        endpoint = context.release.uri("/sparql")
        return page(request, "query.html", questions=questions(), prefixes=PREFIXES, endpoint=endpoint, **values)

    response = await run_in_threadpool(render)
    if error:
        response.status_code = error.failure.status
    return response


def _read(presenter: Presenter, text: str, answer: Answer) -> _Result:
    """At most one row more than is shown."""
    if answer.media_type == _GRAPH:
        columns = ["subject", "predicate", "object"]
        triples = islice(ox.parse(answer.body, ox.RdfFormat.N_TRIPLES, lenient=True), MOST_ROWS + 1)
        return _Result(columns, [_row(presenter, columns, list(quad.triple)) for quad in triples], _GRAPH_DOWNLOADS)
    results = ox.parse_query_results(answer.body, ox.QueryResultsFormat.JSON)
    if isinstance(results, ox.QueryBoolean):
        return _Result([], [], {"json": "JSON", "xml": "XML"}, bool(results))
    columns = [variable.value for variable in results.variables]
    solutions = [list(solution) for solution in islice(results, MOST_DRAWN + 1)]
    table = _Result(columns, [_row(presenter, columns, one) for one in solutions[: MOST_ROWS + 1]], _TABLE_DOWNLOADS)
    if len(solutions) > MOST_DRAWN:
        return table
    points = answer_map(columns, solutions) if presenter.context.settings.maps else None
    return table._replace(chart=chart(text, columns, solutions, presenter.words), map=points)


def _row(presenter: Presenter, columns: list[str], values: list[Any]) -> list[_Cell]:
    cells = []
    for place, (column, value) in enumerate(zip(columns, values, strict=True)):
        # A year is known by the name of its column, or by the property that stands before it.
        before = values[place - 1] if place else None
        is_year = OF_YEARS.search(column) or (isinstance(before, ox.NamedNode) and OF_YEARS.search(before.value))
        cells.append(_cell(presenter, value, bool(is_year)))
    # A resource is shown by its name, unless the query asks for that too.
    plain = {cell.text.value for cell in cells if not cell.text.href}
    return [_by_id(presenter, cell) if cell.text.href and cell.text.value in plain else cell for cell in cells]


def _by_id(presenter: Presenter, cell: _Cell) -> _Cell:
    name = short_name(cell.exact).removeprefix(presenter.context.release.base_uri)
    return cell._replace(text=ShownText(name, href=cell.text.href))


def _cell(presenter: Presenter, value: object, is_year: bool) -> _Cell:
    if isinstance(value, ox.NamedNode):
        text = presenter.show(presenter.graph.resource(value.value))
        return _Cell(text._replace(value=short_name(text.value)) if text.value == value.value else text, value.value)
    if not isinstance(value, ox.Literal):
        return _Cell(ShownText("" if value is None else str(value)))
    if is_year and value.datatype == term("xsd:integer") and re.fullmatch(r"0|-[0-9]{1,4}", value.value):
        return _Cell(ShownText(presenter.words.year(int(value.value))), value.value)
    return _Cell(ShownText(value.value, value.language or ""))
