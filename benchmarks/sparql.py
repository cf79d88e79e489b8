"""The speed of SPARQL beside Virtuoso, rdflib-endpoint and Oxigraph: python -m benchmarks.sparql SITE.

The site holds generated records. Every server gets the same triples and the same queries, and none gets a query twice
except in the rows that say so. The servers take turns, and a figure is the median of its rounds.
"""

import argparse
import os
import random
import re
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

from benchmarks.load import HOST, Reply, Request, Server, get, rows, successes, tapian_serving, unanswered
from tapian import Site
from tapian.release.reading import STORE, Release
from tapian.remote.graph import RESULTS_JSON, Target
from tapian.remote.push import push
from tests import virtuoso
from tests.processes import free_ports, running

CLIENTS, ROUNDS, COMPARED, REPEATED, QUICK = 4, 3, 60, 12, 20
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
    ("Lookups", "Oxigraph"): 0.5,
    ("Joins", "Oxigraph"): 0.5,
    ("Joins, repeated", "Virtuoso"): 2,
}
MOST_TIMES_VIRTUOSO, QUICK_WITHIN_S = 5, 2
# Every pair of statements: it runs until the time limit.
SLOW = "SELECT (COUNT(*) AS ?pairs) { ?s ?p ?o . ?a ?b ?c }"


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


def rows_in(reply: Reply) -> Counter:
    solutions = ox.parse_query_results(reply.body, ox.QueryResultsFormat.JSON)
    return Counter(tuple(row[name] for name in solutions.variables) for row in solutions)


def ask(endpoint: Endpoint, query: str) -> Reply:
    [reply] = successes(endpoint.server, endpoint.requests([query]), clients=1, seconds=300)
    return reply


def answers(endpoint: Endpoint, queries: list[str]) -> dict[str, Counter]:
    replies = successes(endpoint.server, endpoint.requests(queries), clients=CLIENTS, seconds=300)
    return {reply.request.kind: rows_in(reply) for reply in replies}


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


def verdict(target: str, is_met: bool) -> str:
    return target if is_met else f"{target}: **missed**"


def show(workload: str, rounds: dict[str, list[Speed]]) -> None:
    speeds = {name: Speed(*map(statistics.median, zip(*each, strict=True))) for name, each in rounds.items()}
    for name, speed in speeds.items():
        ratio = "" if name == "Tapian" else f"{speeds['Tapian'].per_second / speed.per_second:.2f}"
        least = TARGETS.get((workload, name))
        target = verdict(f"at least {least}", float(ratio) >= least) if least else ""
        print(f"| {workload} | {name} | {speed.per_second:,.0f} | {speed.cpu_ms:.2f} | {ratio} | {target} |")


def seconds_to_answer(servers: dict[str, Endpoint], query: str) -> dict[str, float]:
    """Asks each server once, and ends the benchmark unless all give the same rows."""
    replies = {name: ask(endpoint, query) for name, endpoint in servers.items()}
    ours = rows_in(replies["Tapian"])
    for name, reply in replies.items():
        if not ours or rows_in(reply) != ours:
            raise SystemExit(f"{name} finds nothing, or differs, on\n{query}\n{rows_in(reply)}\nagainst\n{ours}")
    return {name: reply.seconds for name, reply in replies.items()}


def show_whole_catalogue(servers: dict[str, Endpoint]) -> None:
    """Each question is timed when it is first asked. Then it is asked with other names for its variables, which no
    cache of answers or of plans knows, though a server may now have the data or its statistics at hand.
    """
    print(f"| Question, first time asked | {' ms | '.join(servers)} ms | Times Virtuoso's | Reworded | Target |")
    print(f"|---|{'--:|' * (len(servers) + 2)}---|")
    ratios = []
    for file in sorted((QUERIES / "whole-catalogue").glob("*.rq")):
        title, _, query = file.read_text("utf-8").partition("\n")
        first = seconds_to_answer(servers, query)
        later = [seconds_to_answer(servers, re.sub(r"\?\w+", rf"\g<0>{n}", query)) for n in range(ROUNDS)]
        ratio, reworded = (
            statistics.median(each["Tapian"] / each["Virtuoso"] for each in times) for times in ([first], later)
        )
        ratios.append((ratio, reworded))
        times = " | ".join(f"{1000 * seconds:,.0f}" for seconds in first.values())
        print(f"| {title.removeprefix('# ')} | {times} | {ratio:.1f} | {reworded:.1f} | |")
    ratio, reworded = map(statistics.geometric_mean, zip(*ratios, strict=True))
    target = verdict(f"at most {MOST_TIMES_VIRTUOSO}", ratio <= MOST_TIMES_VIRTUOSO)
    print(f"| Geometric mean |{' |' * len(servers)} {ratio:.1f} | {reworded:.1f} | {target} |")


def show_quick_among_slow(tapian: Endpoint, workers: int, queries: list[str]) -> None:
    """The first quick query comes right behind the slow ones, and the rest a quarter of a second apart."""
    times = []
    with unanswered(tapian.server, tapian.requests([SLOW] * 2 * workers)):
        for query in queries:
            times.append(ask(tapian, f"{query}# not asked before").seconds)
            time.sleep(0.25)
    target = verdict(f"within {QUICK_WITHIN_S} s", max(times) <= QUICK_WITHIN_S)
    print("| Queries | Median | Longest | Target |\n|---|--:|--:|---|")
    name = f"{len(times)} joins, while {2 * workers} slow queries are under way for {workers} workers"
    print(f"| {name} | {statistics.median(times):.3f} s | {max(times):.3f} s | {target} |")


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
            for name, endpoint in [*servers.items()] * ROUNDS:
                repeated[name].append(measure(endpoint.server, cycle(endpoint.requests(sample[:REPEATED])), seconds))
            show(workload, fresh)
            show(f"{workload}, repeated", repeated)
        print()
        # rdflib-endpoint would take minutes over these.
        show_whole_catalogue({name: servers[name] for name in ("Tapian", "Virtuoso", "Oxigraph")})
        print()
        show_quick_among_slow(servers["Tapian"], Site(site).settings.query.query_workers, sample[:QUICK])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("site", type=Path)
    parser.add_argument("--seconds", type=float, default=3, help="the longest that a server's turn lasts")
    main(**vars(parser.parse_args()))
