"""Mixed load while corrections are imported: python -m benchmarks.soak SITE [--minutes 30].

It works on a copy of a site of generated records, and ends with status 1 if a request or an import failed.
Memory is level if, at its slope over the second half, it would grow in that half by at most 5% of its median there.
"""

import argparse
import json
import random
import shutil
import statistics
import sys
import tempfile
import threading
import time
from collections import Counter
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import cycle, islice, pairwise
from pathlib import Path
from typing import NamedTuple

import psutil
import pymarc

from benchmarks.catalogue_requests import Asker
from benchmarks.load import Reply, Request, Server, get, replies, successes, tapian_serving
from benchmarks.records import Inventor
from benchmarks.sparql import WORKLOADS, distinct_queries
from tapian import Site
from tapian.release.reading import Release
from tests.commands import tapian

CLIENTS, CORRECTED, PAUSE_S, SAMPLE_S, MOST_CORRECTABLE = 4, 100, 3, 0.5, 10_000
INTERVALS, MOST_GROWTH = 10, 0.05


class Sample(NamedTuple):
    minute: float
    server_mb: float
    workers_mb: float
    open_files: int


def mixed_requests(release: Release) -> Iterator[Request]:
    asker = Asker(release)
    lookups, joins = (
        cycle([get("SPARQL", "/sparql", {"query": query}) for query in distinct_queries(release, workload)])
        for workload in WORKLOADS
    )
    shares = {
        asker.rubbing_pages(): 23,
        cycle(asker.linked_pages().values()): 2,
        asker.documents(): 20,
        asker.narrow_searches(): 10,
        asker.broad_searches(): 5,
        lookups: 15,
        joins: 15,
        asker.reconciliations(): 5,
        asker.harvests(): 5,
    }
    choose = random.Random(1).choices
    return iter(lambda: next(choose(list(shares), list(shares.values()))[0]), None)


def has_failed(reply: Reply) -> bool:
    """OAI-PMH reports its errors with status 200."""
    return reply.status != 200 or (reply.request.kind == "OAI-PMH" and b"<error " in reply.body)


def keep_correcting(site: Path, originals: list[bytes], stop: threading.Event) -> int:
    """Imports one batch after another, each with a note that is new, and says how many there were."""
    file, done = site.with_name("corrections.mrc"), 0
    while not stop.wait(PAUSE_S):
        with file.open("wb") as output:
            for raw in random.Random(done).sample(originals, min(CORRECTED, len(originals))):
                record = pymarc.Record(raw, force_utf8=True)
                record.add_ordered_field(pymarc.Field("300", subfields=[pymarc.Subfield("a", f"第{done + 1}次覆核")]))
                corrected = record.as_marc()
                output.write(corrected[:9] + b" " + corrected[10:])
        if (result := tapian("import", file, "--site", site, timeout=600)).returncode:
            raise SystemExit(f"An import failed:\n{result.stderr}")
        done += 1
    return done


def sample(server: Server, minute: float) -> Sample:
    sizes, files = [], 0
    for process in server.processes():
        with suppress(psutil.NoSuchProcess):
            sizes.append(process.memory_info().rss / 2**20)
            files += process.num_fds()
    return Sample(minute, sizes[0], sum(sizes[1:]), files)


def release_served(server: Server) -> int:
    [reply] = successes(server, [get("health", "/healthz")], clients=1, seconds=1)
    return json.loads(reply.body)["release"]


def show_growth(samples: list[Sample], minutes: float) -> None:
    """The slope leaves out the first half, in which bounded caches fill."""

    def row(name: str, cells: Iterable[str]) -> None:
        print(f"| {name} | {' | '.join(cells)} |")

    def columns(start: float, end: float) -> list[tuple[float, ...]]:
        return list(zip(*(one for one in samples if start <= one.minute <= end), strict=True))

    print("| Median in minutes | Server, MB | Query workers, MB | Open files |\n|---|--:|--:|--:|")
    for start, end in pairwise(minutes * n / INTERVALS for n in range(INTERVALS + 1)):
        row(f"{start:g} to {end:g}", (f"{statistics.median(column):.0f}" for column in columns(start, end)[1:]))
    times, *late = columns(minutes / 2, minutes)
    slopes = [statistics.linear_regression(times, column).slope for column in late]
    growths = [slope * minutes / 2 / statistics.median(column) for slope, column in zip(slopes, late, strict=True)]
    row("Slope in the second half, a minute", (f"{slope:+.2f}" for slope in slopes))
    row("Growth in the second half", (f"{growth:+.1%}" for growth in growths))
    # Open files are not judged: they follow the store's files, which pile up until it is next compacted.
    verdicts = ["level" if growth <= MOST_GROWTH else "rising: **missed**" for growth in growths[:2]]
    row(f"Target: growth of at most {MOST_GROWTH:.0%}", [*verdicts, ""])


def soak(site: Path, minutes: float) -> list[Reply]:
    """Gives the failures."""
    with Site(site).release() as release:
        requests, records = mixed_requests(release), release.manifest.records
    originals = list(islice(Inventor(1).records(), min(records, MOST_CORRECTABLE)))
    kinds, failures, stop = Counter(), [], threading.Event()
    with tapian_serving(site) as server, ThreadPoolExecutor(1) as importer:
        earliest, started, samples = release_served(server), time.monotonic(), [sample(server, 0)]
        imports = importer.submit(keep_correcting, site, originals, stop)
        try:
            for reply in replies(server, requests, clients=CLIENTS, seconds=60 * minutes):
                kinds[reply.request.kind] += 1
                if has_failed(reply):
                    failures.append(reply)
                if (minute := (time.monotonic() - started) / 60) >= samples[-1].minute + SAMPLE_S / 60:
                    samples.append(sample(server, minute))
        finally:
            stop.set()
        done, published = imports.result(), release_served(server) - earliest
    print(f"{records:,} records, {minutes:g} minutes, {CLIENTS} clients, {done} imports, {published} new releases\n")
    failed = Counter(reply.request.kind for reply in failures)
    print("| Requests | Sent | Failed | Target |\n|---|--:|--:|---|")
    for kind, count in kinds.most_common():
        print(f"| {kind} | {count:,} | {failed[kind]} | 0 |")
    print()
    show_growth(samples, minutes)
    return failures


def main(site: Path, minutes: float) -> None:
    with tempfile.TemporaryDirectory() as folder:
        failures = soak(shutil.copytree(site, Path(folder, "site")), minutes)
    if failures:
        sys.exit("\n".join(map(str, failures[:10])))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("site", type=Path)
    parser.add_argument("--minutes", type=float, default=30)
    main(**vars(parser.parse_args()))
