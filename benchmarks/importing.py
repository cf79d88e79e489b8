"""How fast, and in how much memory, records are imported: python -m benchmarks.importing FOLDER [PART...].

The parts are `peers`, `conversion`, `steps`, `scale` and `million`; without any, all but the last run. FOLDER keeps
the records and the sites, which the benchmarks of the service then use. Times are by the clock.
"""

import contextlib
import os
import random
import shutil
import subprocess
import sys
import time
from itertools import islice, pairwise
from pathlib import Path
from typing import NamedTuple

import psutil
import pymarc
import pyoxigraph as ox
import pyshacl
import rdflib

from benchmarks.records import write_records
from tapian import Effort, Site, definitions
from tapian.describe import describe, is_header
from tapian.model.source import Reading
from tapian.pipeline.batches import BATCH_SIZE, local_workers
from tapian.rdf.emit import emit
from tapian.rdf.packed import ntriples
from tapian.readers import read
from tapian.site.settings import DEFAULT_BASE_URI

TAPIAN = [sys.executable, "-m", "tapian"]
SMALL, LARGE, CORRECTED = 10_000, 100_000, 100
CORES = os.cpu_count() or 1


class Cost(NamedTuple):
    seconds: float
    megabytes: float  # the peak of resident memory, summed over all processes


def run(*command, **options) -> Cost:
    started, peak = time.perf_counter(), 0
    with psutil.Popen(list(map(str, command)), stderr=subprocess.DEVNULL, **options) as process:
        while process.poll() is None:
            with contextlib.suppress(psutil.Error):
                peak = max(peak, sum(one.memory_info().rss for one in [process, *process.children(recursive=True)]))
                process.wait(0.5)
    if process.returncode:
        raise SystemExit(f"{command} ended with status {process.returncode}")
    return Cost(time.perf_counter() - started, peak / 2**20)


def timed(work, *arguments) -> float:
    started = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - started


def records(folder: Path, count: int) -> Path:
    file = folder / f"{count}.mrc"
    return file if file.exists() else write_records(file, count)


def import_afresh(folder: Path, count: int) -> Cost:
    site = folder / f"site-{count}"
    shutil.rmtree(site, ignore_errors=True)
    cost = run(*TAPIAN, "import", records(folder, count), "--site", Site.create(site).folder)
    with Site(site).release() as release:
        assert release.manifest.records == count
    return cost


def lines_in(file: Path) -> int:
    with file.open("rb") as lines:
        return sum(1 for _ in lines)


def textbook(file: Path, triples: list[tuple]) -> None:
    """pymarc reads, rdflib holds, pySHACL checks. It gets its triples ready-made, so its mapping costs it nothing."""
    with file.open("rb") as marc:
        assert all(pymarc.MARCReader(marc, force_utf8=True))
    graph, shapes = rdflib.Graph(), rdflib.Graph()
    for triple in triples:
        graph.add(triple)
    for source in [*definitions.files("ontology/*.ttl"), *definitions.files("vocab/*.ttl")]:
        graph.parse(source)
    for source in definitions.files("shapes/*.ttl"):
        shapes.parse(source)
    pyshacl.validate(graph, shacl_graph=shapes, allow_warnings=True)


def bulk_load(folder: Path, triples: Path) -> None:
    ox.Store(str(folder)).bulk_load(path=triples)


def show(measure: str, figures: str, ratio: str, target: str) -> None:
    print(f"| {measure} | {figures} | {ratio} | {target} |", flush=True)


def peers(folder: Path) -> None:
    file, triples = records(folder, SMALL), folder / "tapian.nt"
    ours = import_afresh(folder, SMALL).seconds
    run(*TAPIAN, "convert", file, "-o", triples)

    shutil.rmtree(folder / "bare", ignore_errors=True)
    bare = timed(bulk_load, folder / "bare", triples)
    figures = f"{ours:.1f} s against {bare:.1f} s for {lines_in(triples):,} triples"
    show("Import against a bare `bulk_load`", figures, f"{ours / bare:.1f} times the time", "at most 4")

    plain = timed(textbook, file, list(rdflib.Graph().parse(triples)))
    show(
        "Import against the textbook way",
        f"{ours:.1f} s against {plain:.0f} s",
        f"{plain / ours:.1f} times as fast",
        "at least 20",
    )


def _mapped(batch: list[tuple[int, Reading]]) -> bytes:
    return "".join(
        "".join(ntriples(path, statements, DEFAULT_BASE_URI)).replace("/@", f"/{number}")
        for number, reading in batch
        for path, statements in emit(describe(reading.record)).fragments.items()
    ).encode()


def map_only(file: Path, target: Path) -> None:
    """Tapian's stages for what Catmandu does: each record by itself, with no validation and no links to others."""
    readings = enumerate(read(file, is_header=is_header))
    with local_workers(CORES) as pool, target.open("wb") as output:
        output.writelines((pool.map if pool else map)(_mapped, iter(lambda: list(islice(readings, BATCH_SIZE)), [])))


def conversion(folder: Path) -> None:
    file, triples = records(folder, SMALL), folder / "converted.nt"

    def speed(seconds: float) -> float:
        return len(set(triples.read_bytes().splitlines())) / seconds

    with file.open("rb") as marc, triples.open("wb") as output:
        fix = Path(__file__).with_name("catmandu.fix")
        command = ("catmandu", "convert", "MARC", "--type", "RAW", "--fix", fix, "to", "RDF", "--type", "NTriples")
        seconds = run(*command, stdin=marc, stdout=output).seconds
    theirs = speed(seconds)
    for name, ours in (
        ("`tapian convert`", speed(run(*TAPIAN, "convert", file, "-o", triples).seconds)),
        ("Its mapping alone", speed(timed(map_only, file, triples))),
    ):
        figures = f"{ours:,.0f} against {theirs:,.0f} triples a second"
        show(f"{name} against Catmandu", figures, f"{ours / theirs:.1f} times as fast", "at least 10")


def steps(folder: Path) -> None:
    """Where the time of an import goes, by the steps that its progress bar shows."""
    starts: dict[str, float] = {}
    effort = Effort(CORES, progress=lambda step, *_: starts.setdefault(step, time.perf_counter()))
    file = records(folder, SMALL)
    with Site.scratch() as site:
        site.import_files(file, effort=effort)
        moments = [*starts.values(), time.perf_counter()]
    for step, (start, end) in zip(starts, pairwise(moments), strict=True):
        show(f"Step: {step}", f"{end - start:.1f} s", f"{(end - start) / (moments[-1] - moments[0]):.0%}", "")


def write_corrections(source: Path, file: Path, count: int) -> None:
    """Records from all over the catalogue, each with a new title."""
    stored = source.read_bytes().split(b"\x1d")[:-1]
    with file.open("wb") as output:
        for raw in random.Random(2).sample(stored, count):
            record = pymarc.Record(raw + b"\x1d", force_utf8=True)
            record["200"]["a"] = "重訂" + record["200"]["a"]
            corrected = record.as_marc()
            output.write(corrected[:9] + b" " + corrected[10:])


def scale(folder: Path) -> None:
    small, large = import_afresh(folder, SMALL), import_afresh(folder, LARGE)
    figures = f"{large.seconds:.0f} s against {small.seconds:.1f} s"
    show("100,000 records against 10,000", figures, f"{large.seconds / small.seconds:.1f} times the time", "at most 12")
    show("Memory at 100,000 records", f"{large.megabytes:,.0f} MB ({small.megabytes:,.0f} at 10,000)", "", "under 2 GB")
    write_corrections(records(folder, LARGE), folder / "corrections.mrc", CORRECTED)
    update = run(*TAPIAN, "import", folder / "corrections.mrc", "--site", folder / f"site-{LARGE}").seconds
    show(
        "100 corrections among 100,000", f"{update:.1f} s", f"{update / large.seconds:.1%} of the import", "at most 3%"
    )


def million(folder: Path) -> None:
    records(folder, 1_000_000)
    before = os.times()
    cost = import_afresh(folder, 1_000_000)
    cpu = sum(os.times()[2:4]) - sum(before[2:4])
    size = sum(file.stat().st_size for file in (folder / "site-1000000").rglob("*")) / 2**30
    times = f"{cost.seconds / 60:.0f} min by the clock, {cpu / 60:.0f} of processor time"
    show("1,000,000 records", f"{times}, {cost.megabytes:,.0f} MB, {size:.0f} GB on disk", "", "")


if __name__ == "__main__":
    workspace = Path(sys.argv[1])
    workspace.mkdir(parents=True, exist_ok=True)
    print("| Measure | Figures | Ratio | Target |\n|---|---|---|---|")
    parts = {part.__name__: part for part in (peers, conversion, steps, scale, million)}
    for name in sys.argv[2:] or list(parts)[:-1]:
        parts[name](workspace)
