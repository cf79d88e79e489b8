"""Times the answers of /reconcile on a site, for names drawn from the site itself.

python -m benchmarks.reconciling SITE
"""

import argparse
import random
import statistics
import time
from pathlib import Path

import psutil

from tapian import Site
from tapian.authority.published import Published
from tapian.authority.questions import Question
from tapian.model.namespaces import PREFIXES
from tapian.web.reconcile.answers import candidates

NAMES = 200


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("site", type=Path)
    site, process = Site(parser.parse_args().site), psutil.Process()
    with site.definitions(), site.release() as release:
        published = Published(release)
        print(f"{release.manifest.records:,} records; CPU time")
        for type_id in ("Rubbing", "Inscription", "Person", "Place"):
            found = release.store.query(f"SELECT ?name {{ [] a tp:{type_id} ; rdfs:label ?name }}", prefixes=PREFIXES)
            names = sorted(row["name"].value for row in found)  # type: ignore[union-attr, index]
            before, spent = process.memory_info().rss, []
            for name in random.Random(0).choices(names, k=NAMES) if names else ():
                start = time.process_time()
                candidates(published, {"q": (Question(name, [type_id]), 10)})
                spent.append(time.process_time() - start)
            if spent:
                first, *later = spent
                print(
                    f"{type_id:<12}{len(names):>8,} names: the first query {first:5.2f} s, then a median of "
                    f"{statistics.median(later) * 1000:5.1f} ms and at most {max(later) * 1000:4.0f} ms; "
                    f"{(process.memory_info().rss - before) / 1e6:+.0f} MB"
                )


if __name__ == "__main__":
    main()
