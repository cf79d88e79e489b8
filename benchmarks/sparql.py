"""SPARQL queries a second beside Virtuoso, rdflib-endpoint and Oxigraph: python -m benchmarks.sparql SITE.

The site holds generated records. Every server gets the same triples and the same queries, and none gets a query twice
except in the rows that say so. The servers take turns, and a figure is the median of its rounds.
"""

import argparse
import os
import random
import statistics
import sysconfig
import tempfile
import time
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from itertools import chain, cycle
from pathlib import Path
from string import Template
from typing import NamedTuple
from urllib.parse import urlsplit

import pyoxigraph as ox

from benchmarks.load import HOST, Request, Server, get, rows, successes, tapian_serving
from tapian import Site
from tapian.release.reading import STORE, Release
from tapian.remote.graph import RESULTS_JSON, Target
from tapian.remote.push import push
from tests import virtuoso
from tests.processes import free_ports, running

CLIENTS, ROUNDS, COMPARED, REPEATED = 4, 3, 60, 12
QUERIES = Path(__file__).with_name("sparql_queries")
SCRIPTS = Path(sysconfig.get_path("scripts"))
GRAPH = "urn:tapian:benchmark"
# For each file of a workload, the query that finds values for its parameters.
WORKLOADS = {
    "Lookups": {"statements": "SELECT ?resource { { ?resource a tp:Rubbing } UNION { ?resource a tp:Inscription } }"},
    "Joins": {
        "copies": "SELECT DISTINCT ?mark { [] tp:shelfmark ?mark ; tp:rubbingOf [] }",
        "calligrapher": "SELECT DISTINCT ?name { [] tp:calligrapher/rdfs:label ?name }",
        "year-and-province": "SELECT DISTINCT ?year ?province { [] tp:year ?year ; tp:carvedOn/tp:province ?province }",
    },
}
TARGETS = {
    ("Lookups", "Virtuoso"): 2,
    ("Joins", "Virtuoso"): 2,
    ("Joins", "rdflib-endpoint"): 5,
    ("Joins", "Oxigraph"): 0.6,
}


class Endpoint(NamedTuple):
    server: Server
    path: str = "/sparql"
    graph: str | None = None

    def requests(self, queries: Iterable[str]) -> list[Request]:
        dataset = {"default-graph-uri": self.graph} if self.graph else {}
        return [get(query, self.path, {"query": query, **dataset}, RESULTS_JSON) for query in queries]


class Speed(NamedTuple):
    per_second: float
    cpu_ms: float


def distinct_queries(release: Release, workload: str) -> list[str]:
    """The workload's queries by turns, in equal numbers, each with values of its own that the catalogue holds."""
    kinds = []
    for name, finder in WORKLOADS[workload].items():
        template = Template((QUERIES / f"{name}.rq").read_text("utf-8").partition("\n")[2])
        found = rows(release, finder)
        random.Random(1).shuffle(found)
        parameters = template.get_identifiers()
        kinds.append([template.substitute(dict(zip(parameters, row, strict=True))) for row in found])
    return list(chain.from_iterable(zip(*kinds, strict=False)))


@contextmanager
def endpoints(site: Path, release: Release) -> Iterator[dict[str, Endpoint]]:
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))

        def start(program: str, *arguments, port: int) -> Server:
            command, log = [SCRIPTS / program, *arguments], folder / f"{program}.log"
            return Server(port, stack.enter_context(running(command, log, port, patience_s=900)).pid)

        # Buffers for the whole database, at 8 kB each.
        store = stack.enter_context(virtuoso.virtuoso(folder / "virtuoso", buffers=60_000))
        os.environ.update(TAPIAN_PUSH_USER=virtuoso.USER, TAPIAN_PUSH_PASSWORD=virtuoso.PASSWORD)
        push(release, Target(store.update, graph_store=store.graph_store, graph=GRAPH))

        triples = folder / "triples.nt"
        release.store.dump(triples, ox.RdfFormat.N_TRIPLES, from_graph=ox.DefaultGraph())
        [port] = free_ports(1)
        rdflib = start("rdflib-endpoint", "serve", "--host", HOST, "--port", port, triples, port=port)
        [port] = free_ports(1)
        oxigraph = start("oxigraph", "serve-read-only", "-l", release.folder / STORE, "-b", f"{HOST}:{port}", port=port)
        yield {
            "Tapian": Endpoint(stack.enter_context(tapian_serving(site))),
            "Virtuoso": Endpoint(Server(urlsplit(store.address).port, store.pid), graph=GRAPH),
            "rdflib-endpoint": Endpoint(rdflib, "/"),
            "Oxigraph": Endpoint(oxigraph, "/query"),
        }


def answers(endpoint: Endpoint, queries: list[str]) -> dict[str, Counter]:
    found = {}
    for reply in successes(endpoint.server, endpoint.requests(queries), clients=CLIENTS, seconds=300):
        solutions = ox.parse_query_results(reply.body, ox.QueryResultsFormat.JSON)
        found[reply.request.kind] = Counter(tuple(row[name] for name in solutions.variables) for row in solutions)
    return found


def compare(servers: dict[str, Endpoint], queries: list[str]) -> None:
    """Ends the benchmark unless all give the same rows. It also warms them up."""
    given = {name: answers(endpoint, queries) for name, endpoint in servers.items()}
    ours = given["Tapian"]
    if sum(map(bool, ours.values())) < 0.9 * len(queries):
        raise SystemExit("Too many queries find nothing: is this a site of generated records?")
    for name, theirs in given.items():
        for query in queries:
            if theirs[query] != ours[query]:
                raise SystemExit(f"{name} differs on\n{query}\n{theirs[query]}\nagainst\n{ours[query]}")


def measure(server: Server, requests: Iterable[Request], seconds: float) -> Speed:
    cpu, started = server.cpu_seconds(), time.perf_counter()
    count = sum(1 for _ in successes(server, requests, clients=CLIENTS, seconds=seconds))
    return Speed(count / (time.perf_counter() - started), 1000 * (server.cpu_seconds() - cpu) / count)


def show(workload: str, rounds: dict[str, list[Speed]]) -> None:
    speeds = {name: Speed(*map(statistics.median, zip(*each, strict=True))) for name, each in rounds.items()}
    for name, speed in speeds.items():
        ratio = "" if name == "Tapian" else f"{speeds['Tapian'].per_second / speed.per_second:.2f}"
        target = f"at least {TARGETS[workload, name]}" if (workload, name) in TARGETS else ""
        print(f"| {workload} | {name} | {speed.per_second:,.0f} | {speed.cpu_ms:.2f} | {ratio} | {target} |")


def main(site: Path, seconds: float) -> None:
    with Site(site).release() as release, endpoints(site, release) as servers:
        print(f"{release.manifest.records:,} records, {len(release.store):,} triples, {CLIENTS} clients\n")
        print("| Queries | Server | A second | CPU ms each | Tapian's ratio | Target |\n|---|---|--:|--:|--:|---|")
        for workload in WORKLOADS:
            queries = distinct_queries(release, workload)
            sample, unseen = queries[:COMPARED], queries[COMPARED:]
            compare(servers, sample)
            share, fresh, repeated = len(unseen) // ROUNDS, defaultdict(list), defaultdict(list)
            for start in range(0, share * ROUNDS, share):
                for name, endpoint in servers.items():
                    requests = endpoint.requests(unseen[start : start + share])
                    fresh[name].append(measure(endpoint.server, requests, seconds))
            for name, endpoint in servers.items():
                repeated[name].append(measure(endpoint.server, cycle(endpoint.requests(sample[:REPEATED])), seconds))
            show(workload, fresh)
            show(f"{workload}, repeated", repeated)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("site", type=Path)
    parser.add_argument("--seconds", type=float, default=3, help="the longest that a server's turn lasts")
    main(**vars(parser.parse_args()))
