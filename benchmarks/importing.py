"""The time, memory and disk that an import takes: python -m benchmarks.importing FOLDER [PART...] [--records 10000].

The parts are `bare`, `textbook`, `scale` and `million`; without any, all but the last run. FOLDER keeps the records
and the sites, which the benchmarks of the service then use. Times are by the clock.
"""

import argparse
import compileall
import contextlib
import json
import os
import random
import shutil
import subprocess
import sys
import time
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import psutil
import pymarc
import pyoxigraph as ox
import pyshacl
import rdflib

import tapian
from benchmarks.import_steps import FIRST_STEP
from benchmarks.records import write_records
from tapian import Site, definitions

CORRECTED = 100
FILES = {
    "The store": "releases/*/store/*",
    "The search index": "releases/*/index.sqlite",
    "`derived.sqlite`": "releases/derived.sqlite",
    "`catalogue.sqlite`": "catalogue.sqlite",
}


class Cost(NamedTuple):
    seconds: float
    processor_seconds: float
    megabytes: float  # the peak of resident memory, summed over all processes
    steps: dict[str, tuple[float, float]]  # seconds by the clock, and of processor time


def moment() -> tuple[float, float]:
    """The clock, and the processor time of the processes that have ended."""
    return time.time(), sum(os.times()[2:4])


def run_import(file: Path, site: Path) -> Cost:
    """The whole command, in a process of its own."""
    log = site.with_name("steps.json")
    command = [sys.executable, "-m", "benchmarks.import_steps", log, "import", file, "--site", site]
    (started, used), peak = moment(), 0
    with psutil.Popen(command, stderr=subprocess.DEVNULL) as process:
        while process.poll() is None:
            with contextlib.suppress(psutil.Error):
                peak = max(peak, sum(one.memory_info().rss for one in [process, *process.children(recursive=True)]))
                process.wait(0.5)
    ended, processor_seconds = moment()[0], moment()[1] - used
    if process.returncode:
        raise SystemExit(f"{command} ended with status {process.returncode}")
    starts = {FIRST_STEP: (started, 0), **json.loads(log.read_text())}
    spans = pairwise([*starts.values(), (ended, processor_seconds)])
    steps = {step: (end[0] - start[0], end[1] - start[1]) for step, (start, end) in zip(starts, spans, strict=True)}
    return Cost(ended - started, processor_seconds, peak / 2**20, steps)


def timed(work, *arguments) -> float:
    started = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - started


def megabytes_in(folder: Path, pattern: str = "**/*") -> float:
    return sum(file.stat().st_size for file in folder.glob(pattern) if file.is_file()) / 2**20


def load_bare(folder: Path, triples: Path) -> None:
    store = ox.Store(str(folder))
    store.bulk_load(path=triples)
    store.optimize()


def check_by_the_textbook(file: Path, triples: list[tuple]) -> None:
    """pymarc reads, rdflib holds, pySHACL checks. It gets its triples ready-made, so its mapping costs it nothing."""
    with file.open("rb") as marc:
        assert all(pymarc.MARCReader(marc, force_utf8=True))
    graph, shapes = rdflib.Graph(), rdflib.Graph()
    for triple in triples:
        graph.add(triple)
    for source in definitions.files("shapes/*.ttl"):
        shapes.parse(source)
    pyshacl.validate(graph, shacl_graph=shapes, allow_warnings=True)


def write_corrections(source: Path, file: Path, count: int) -> None:
    """Records from all over the catalogue, each with a new title."""
    stored = source.read_bytes().split(b"\x1d")[:-1]
    with file.open("wb") as output:
        for raw in random.Random(2).sample(stored, count):
            record = pymarc.Record(raw + b"\x1d", force_utf8=True)
            record["200"]["a"] = "重訂" + record["200"]["a"]
            corrected = record.as_marc()
            output.write(corrected[:9] + b" " + corrected[10:])


def show(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def show_head(*cells: str) -> None:
    print()
    show(*cells)
    print("|---" * len(cells) + "|")


def target(words: str, *, is_met: bool) -> str:
    return words if is_met else f"{words}: **missed**"


class Benchmark:
    """Each size is imported once, whichever parts ask for it."""

    def __init__(self, folder: Path, count: int) -> None:
        self.folder, self.count = folder, count
        self.costs: dict[str, Cost] = {}
        self.disks: dict[str, list[float]] = {}

    def imported(self, count: int) -> Cost:
        if (name := f"{count:,} records") not in self.costs:
            file, site = write_records(self.folder / f"{count}.mrc", count), self.folder / f"site-{count}"
            shutil.rmtree(site, ignore_errors=True)
            self.costs[name] = run_import(file, Site.create(site).folder)
            self.disks[name] = [megabytes_in(site, pattern) for pattern in FILES.values()]
            with Site(site).release() as release:
                assert release.manifest.records == count
        return self.costs[name]

    @contextlib.contextmanager
    def triples(self):
        """A file of all that the smaller site publishes, resource by resource as `tapian convert` writes it."""
        file = self.folder / "tapian.nt"
        with Site(self.folder / f"site-{self.count}").release() as release:
            lines = release.store.dump(format=ox.RdfFormat.N_TRIPLES, from_graph=ox.DefaultGraph())
        file.write_bytes(b"".join(sorted(lines.splitlines(keepends=True))))
        yield file
        file.unlink()

    def bare(self) -> None:
        ours, store = self.imported(self.count).seconds, self.folder / "bare"
        shutil.rmtree(store, ignore_errors=True)
        with self.triples() as file, file.open("rb") as lines:
            count, bare = sum(1 for _ in lines), timed(load_bare, store, file)
        show(
            f"Import against a bare `bulk_load` and `optimize` of its {count:,} triples",
            f"{ours:.1f} s against {bare:.1f} s",
            f"{ours / bare:.1f} times the time",
            target("at most 3", is_met=ours <= 3 * bare),
        )
        ours, bare = megabytes_in(self.folder / f"site-{self.count}"), megabytes_in(store)
        show(
            "The site's disk against that bare store",
            f"{ours:,.0f} MB against {bare:,.0f} MB",
            f"{ours / bare:.2f} times the size",
            target("at most 1.7", is_met=ours <= 1.7 * bare),
        )
        shutil.rmtree(store)

    def textbook(self) -> None:
        ours = self.imported(self.count).seconds
        with self.triples() as file:
            triples = list(rdflib.Graph(store="SimpleMemory").parse(file, format="ox-ntriples"))
        plain = timed(check_by_the_textbook, self.folder / f"{self.count}.mrc", triples)
        figures = f"{ours:.1f} s against {plain:.0f} s"
        show("Import against the textbook way", figures, f"{plain / ours:.1f} times as fast", "")

    def scale(self) -> None:
        count = 10 * self.count
        small, large = self.imported(self.count), self.imported(count)
        show(
            f"{count:,} records against {self.count:,}",
            f"{large.seconds:.0f} s against {small.seconds:.1f} s",
            f"{large.seconds / small.seconds:.1f} times the time",
            target("at most 11", is_met=large.seconds <= 11 * small.seconds),
        )
        show(
            f"Peak memory at {count:,} records, all processes",
            f"{large.megabytes:,.0f} MB ({small.megabytes:,.0f} at {self.count:,})",
            "",
            target("under 2 GB", is_met=large.megabytes < 2048),
        )
        file = self.folder / "corrections.mrc"
        write_corrections(self.folder / f"{count}.mrc", file, CORRECTED)
        update = self.costs[f"{CORRECTED} corrections"] = run_import(file, self.folder / f"site-{count}")
        show(
            f"{CORRECTED} corrections among {count:,} records",
            f"{update.seconds:.1f} s",
            f"{update.seconds / large.seconds:.2%} of the import",
            target("at most 1%", is_met=update.seconds <= large.seconds / 100),
        )

    def million(self) -> None:
        cost = self.imported(1_000_000)
        times = f"{cost.seconds / 60:.0f} min, {cost.processor_seconds / 60:.0f} of processor time"
        disk = megabytes_in(self.folder / "site-1000000") / 1024
        show("1,000,000 records", f"{times}; {cost.megabytes:,.0f} MB; {disk:.0f} GB on disk", "", "")

    def show_profiles(self) -> None:
        show_head("Seconds by the clock (and of processor time)", *self.costs)
        for step in next(iter(self.costs.values())).steps:
            show(step, *("{:.1f} ({:.1f})".format(*cost.steps[step]) for cost in self.costs.values()))
        show_head("Megabytes on disk", *self.disks)
        for name, *sizes in zip(FILES, *self.disks.values(), strict=True):
            show(name, *(f"{size:,.0f}" for size in sizes))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    # The textbook way comes last, since it leaves this process large.
    parser.add_argument("parts", nargs="*", default=["bare", "scale", "textbook"])
    parser.add_argument("--records", type=int, default=10_000, help="in the smaller site")
    asked = parser.parse_args()
    asked.folder.mkdir(parents=True, exist_ok=True)
    # As pip does when it installs Tapian. A checkout might otherwise be compiled anew by every process.
    compileall.compile_dir(Path(tapian.__file__).parent, quiet=1)
    benchmark = Benchmark(asked.folder, asked.records)
    show_head("Measure", "Figures", "Ratio", "Target")
    for part in asked.parts:
        getattr(benchmark, part)()
    benchmark.show_profiles()
