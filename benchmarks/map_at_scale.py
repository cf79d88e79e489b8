"""What the map costs as the catalogue grows: python -m benchmarks.map_at_scale SMALL LARGE.

Both are sites of generated records, the second ten times the first. A view of the map is its page and its points.
"""

import argparse
import gzip
import re
import statistics
from html import unescape
from itertools import islice
from pathlib import Path

from benchmarks.catalogue_requests import HTML, Asker
from benchmarks.load import Reply, Request, Server, get, successes, tapian_serving
from tapian import Site

VIEWS, TARGET_RATIO, TARGET_BYTES = 60, 3, 1_000_000
_FILES = re.compile(rb'"(/static/[^"]+)"')


def _ask(server: Server, requests: list[Request]) -> list[Reply]:
    return list(successes(server, requests, clients=1, seconds=60))


def view(server: Server, parameters: dict) -> list[Reply]:
    return _ask(
        server, [get("map", "/map", parameters, HTML), get("map", "/search", {**parameters, "format": "geojson"})]
    )


def first_visit(server: Server) -> tuple[int, int, int]:
    """The points, and the bytes with every script and style and the base map: plain, and compressed."""
    page, points = view(server, {})
    files = _ask(server, [get("file", unescape(path.decode())) for path in _FILES.findall(page.body)])
    bodies = [reply.body for reply in (page, points, *files)]
    return points.body.count(b'"Feature"'), sum(map(len, bodies)), sum(len(gzip.compress(one, 4)) for one in bodies)


def main(small: Path, large: Path) -> None:
    with Site(small).release() as few, Site(large).release() as many:
        records, filters = (
            (few.manifest.records, many.manifest.records),
            list(islice(Asker(few).broad_filters(), VIEWS)),
        )
    print(f"| The map | {records[0]:,} records | {records[1]:,} | Ratio | Target |\n|---|--:|--:|--:|---|")
    with tapian_serving(small) as small_server, tapian_serving(large) as large_server:
        servers = small_server, large_server
        visits = [first_visit(server) for server in servers]
        for name, views in (("All records", [{}] * VIEWS), ("With filters, each once", filters)):
            times = [[sum(one.seconds for one in view(server, wish)) for server in servers] for wish in views]
            before, after = (1000 * statistics.median(side) for side in zip(*times, strict=True))
            print(f"| {name} | {before:.1f} ms | {after:.1f} ms | {after / before:.2f} | at most {TARGET_RATIO} |")
    names = "Points", "Bytes of a first visit", "The same, compressed"
    for name, before, after in zip(names, *visits, strict=True):
        print(f"| {name} | {before:,} | {after:,} | | {'' if name == 'Points' else f'under {TARGET_BYTES:,}'} |")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("small", type=Path)
    parser.add_argument("large", type=Path)
    main(**vars(parser.parse_args()))
