"""How the time of a page and of a search grows with the catalogue: python -m benchmarks.pages_at_scale SMALL LARGE.

Both are sites of generated records, the second ten times the first. One client asks the two servers by turns.
"""

import argparse
import statistics
from collections.abc import Iterator
from itertools import islice, repeat
from pathlib import Path

from benchmarks.catalogue_requests import Asker
from benchmarks.load import Request, Server, successes, tapian_serving
from tapian import Site

ROUNDS, WARM_UP, EACH_ROUND, LONGEST_ROUND_S = 5, 10, 40, 2
PAGE_TARGET, SEARCH_TARGET = 2, 5


def workloads(site: Path) -> tuple[int, dict[tuple[str, int], Iterator[Request]]]:
    """The number of records, and the requests of each row with its target."""
    with Site(site).release() as release:
        asker = Asker(release)
    return release.manifest.records, {
        ("A rubbing, each once", PAGE_TARGET): asker.rubbing_pages(),
        **{(name, PAGE_TARGET): repeat(request) for name, request in asker.linked_pages().items()},
        ("A search for a name, each once", SEARCH_TARGET): asker.narrow_searches(),
        ("A broad faceted search, each once", SEARCH_TARGET): asker.broad_searches(),
    }


def milliseconds(server: Server, requests: Iterator[Request], count: int) -> list[float]:
    answered = successes(server, islice(requests, count), clients=1, seconds=LONGEST_ROUND_S)
    return [1000 * reply.seconds for reply in answered]


def main(small: Path, large: Path) -> None:
    (few, on_small), (many, on_large) = workloads(small), workloads(large)
    with tapian_serving(small) as small_server, tapian_serving(large) as large_server:
        print(f"| Page | Median ms at {few:,} records | At {many:,} | Ratio | Target |\n|---|--:|--:|--:|---|")
        for row in on_small:
            sides = [(small_server, on_small[row], []), (large_server, on_large[row], [])]
            for server, requests, _ in sides:
                milliseconds(server, requests, WARM_UP)
            for server, requests, times in sides * ROUNDS:
                times.extend(milliseconds(server, requests, EACH_ROUND))
            before, after = (statistics.median(times) for _, _, times in sides)
            print(f"| {row[0]} | {before:.1f} | {after:.1f} | {after / before:.2f} | at most {row[1]} |", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("small", type=Path)
    parser.add_argument("large", type=Path)
    main(**vars(parser.parse_args()))
