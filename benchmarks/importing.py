"""How fast, and in how much memory, records are imported: python -m benchmarks.importing FOLDER [PART...].

The parts are `peers`, `scale` and `million`; without any, the first two run. FOLDER keeps the records and the sites,
which the benchmarks of the service then use. Times are of whole commands, by the clock.
"""

import contextlib
import os
import random
import shutil
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

import psutil
import pymarc
import pyoxigraph as ox
import pyshacl
import rdflib

from benchmarks.records import write_records
from tapian import Site, definitions

TAPIAN = [sys.executable, "-m", "tapian"]
SMALL, LARGE, CORRECTED = 10_000, 100_000, 100


class Cost(NamedTuple):
    seconds: float
    megabytes: float  # the peak of resident memory, summed over all processes


def run(*command, **options) -> Cost:
    started, peak = time.perf_counter(), 0
    with psutil.Popen(list(map(str, command)), stderr=subprocess.DEVNULL, **options) as process:
        while process.poll() is None:
            with contextlib.suppress(psutil.Error):
                peak = max(peak, sum(one.memory_info().rss for one in [process, *process.children(recursive=True)]))
                process.wait(0.25)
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
    file, triples, theirs = records(folder, SMALL), folder / "tapian.nt", folder / "catmandu.nt"
    ours = import_afresh(folder, SMALL).seconds
    converting = run(*TAPIAN, "convert", file, "-o", triples).seconds

    shutil.rmtree(folder / "bare", ignore_errors=True)
    bare = timed(bulk_load, folder / "bare", triples)
    figures = f"{ours:.1f} s against {bare:.1f} s for {lines_in(triples):,} triples"
    show("Import against a bare `bulk_load`", figures, f"{ours / bare:.1f} times the time", "at most 4")

    with file.open("rb") as marc, theirs.open("wb") as output:
        fix = Path(__file__).with_name("catmandu.fix")
        command = ("catmandu", "convert", "MARC", "--type", "RAW", "--fix", fix, "to", "RDF", "--type", "NTriples")
        catmandu = run(*command, stdin=marc, stdout=output).seconds
    fast, slow = lines_in(triples) / converting, lines_in(theirs) / catmandu
    figures = f"{fast:,.0f} against {slow:,.0f} triples a second"
    show("`tapian convert` against Catmandu", figures, f"{fast / slow:.1f} times as fast", "at least 10")

    plain = timed(textbook, file, list(rdflib.Graph().parse(triples)))
    show(
        "Import against the textbook way",
        f"{ours:.1f} s against {plain:.0f} s",
        f"{plain / ours:.1f} times as fast",
        "at least 20",
    )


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
    for part in sys.argv[2:] or ["peers", "scale"]:
        {"peers": peers, "scale": scale, "million": million}[part](workspace)
