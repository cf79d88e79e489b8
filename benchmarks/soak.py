"""Mixed load while corrections are imported: python -m benchmarks.soak SITE [--minutes 10].

It works on a copy of a site of generated records, and ends with status 1 if a request or an import failed.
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
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import cycle, islice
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
    window = min(1, minutes / 4)
    first = [one for one in samples if one.minute <= window]
    last = [one for one in samples if one.minute >= minutes - window]
    late = [one for one in samples if one.minute >= minutes / 2]
    print(f"| Median | First {60 * window:.0f} s | Last {60 * window:.0f} s | A minute, in the second half | Target |")
    print("|---|--:|--:|--:|---|")
    for column, name in enumerate(("Server, MB", "Query workers, MB", "Open files"), 1):
        before, after = (statistics.median(one[column] for one in part) for part in (first, last))
        slope = statistics.linear_regression([one.minute for one in late], [one[column] for one in late]).slope
        print(f"| {name} | {before:.0f} | {after:.0f} | {slope:+.1f} | flat |")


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
    parser.add_argument("--minutes", type=float, default=10)
    main(**vars(parser.parse_args()))
