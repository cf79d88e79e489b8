"""Times the quality report in each of its forms: python -m benchmarks.report [FINDINGS]."""

import sys
import tempfile
import time
from pathlib import Path

import psutil

from tapian.describe.problems import EMPTY_LINK, SEVERAL_TITLES, UNKNOWN_CODE, UNMAPPED_FIELD, UNPAIRED_VALUE
from tapian.model.report import Report
from tapian.model.source import Location
from tapian.reporting import write_report


def _report(findings: int) -> Report:
    report = Report()
    for number in range(1, findings // 5 + 1):
        found = [
            *(
                problem.found(f"某值{number}", field="200 $a")
                for problem in (EMPTY_LINK, SEVERAL_TITLES, UNPAIRED_VALUE)
            ),
            UNMAPPED_FIELD.found(str(number), field=f"9{number % 50:02} $a"),
            UNKNOWN_CODE.found(chr(ord("a") + number % 26), field="191 $a/6-7", detail="隸書"),
        ]
        report.add(Location("catalogue.mrc", "record", number), found, f"R{number}", f"某碑{number}")
    return report


def main(findings: int) -> None:
    report, process = _report(findings), psutil.Process()
    print(f"{report.counts.total():,} findings; {process.memory_info().rss / 1e6:.0f} MB in memory")
    for suffix in (".html", ".xlsx", ".csv", ".json"):
        with tempfile.TemporaryDirectory() as folder:
            start = time.process_time()
            size = write_report(report, Path(folder, "report" + suffix))[0].stat().st_size
            seconds, memory = time.process_time() - start, process.memory_info().rss
            print(f"{suffix:6}{seconds:6.1f} s CPU {size / 1e6:7.1f} MB written {memory / 1e6:5.0f} MB in memory")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 1_000_000)
