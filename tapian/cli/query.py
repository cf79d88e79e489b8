"""``tapian query``: one SPARQL query on a site's current release, under the limits that its service has."""

import argparse
import asyncio
import json
import os
import sys
from pathlib import Path

from rich.cells import cell_len

from tapian.cli.console import printable, say
from tapian.errors import TapianError
from tapian.model.namespaces import PREFIXES
from tapian.query.messages import Answer, SparqlQuery
from tapian.query.pool import QueryPool
from tapian.site.site import Site
from tapian.translation import Message

_JSON = "application/sparql-results+json"
_TABLE_TYPES = {"table": _JSON, "json": _JSON, "csv": "text/csv", "tsv": "text/tab-separated-values"}
_GRAPH_TYPES = {"table": "text/turtle", "json": "application/ld+json"}


def _text(argument: str) -> str:
    is_file = os.path.isfile(argument)  # noqa: PTH113 (a long query is too long a name for Path.is_file)
    if not is_file and argument != "-":
        if len(argument.split()) == 1 and argument.endswith((".rq", ".sparql")):
            raise TapianError("{argument}: no such file", argument=argument)
        return argument
    try:
        return (Path(argument).read_bytes() if is_file else sys.stdin.buffer.read()).decode("utf-8-sig")
    except UnicodeDecodeError:
        raise TapianError("{argument}: not UTF-8; save the query as UTF-8", argument=argument) from None


async def _ask(site: Site, text: str, form: str) -> Answer:
    pool = QueryPool(site.settings.query)
    try:
        with site.release() as release:
            query = SparqlQuery(
                text, _TABLE_TYPES[form], _GRAPH_TYPES.get(form, "application/n-triples"), release.base_uri
            )
            return await pool.run(release.store_folder, query)
    finally:
        await pool.close()


def _cell(term: dict[str, str] | None) -> str:
    value = str(term["value"]) if term else ""
    if term and term["type"] == "uri":
        short = (f"{prefix}:{value.removeprefix(iri)}" for prefix, iri in PREFIXES.items() if value.startswith(iri))
        return next(short, value)
    return printable(value)


def _print_table(answer: bytes, query: str) -> None:
    results = json.loads(answer)
    if "boolean" in results:
        print(json.dumps(results["boolean"]))
        return
    names = results["head"]["vars"]
    rows = [[_cell(solution.get(name)) for name in names] for solution in results["results"]["bindings"]]
    widths = [max(map(cell_len, cells)) for cells in zip(names, *rows, strict=True)]
    for row in (names, ["─" * width for width in widths], *rows):
        print(
            "  ".join(cell + " " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True)).rstrip()
        )
    sys.stdout.flush()
    say(Message("{count:,} row(s)", count=len(rows)), "dim")
    if not rows and ('"' in query or "'" in query):
        say(Message('Text must match exactly, language tag included: "顏真卿"@zh.'), "dim")


def run(arguments: argparse.Namespace) -> int:
    text = _text(arguments.query)
    answer = asyncio.run(_ask(Site(arguments.site), text, arguments.format))
    if arguments.format == "table" and answer.media_type == _JSON:
        _print_table(answer.body, text)
    else:
        sys.stdout.buffer.write(answer.body.removesuffix(b"\n") + b"\n")
    return 0
