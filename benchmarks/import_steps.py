"""Runs a command of Tapian's, and writes what each step took: python -m benchmarks.import_steps FILE.json COMMAND...

Workers import this module too, so it loads nothing until it runs.
"""

import functools
import json
import sys
import time
from contextlib import suppress
from pathlib import Path

# Each step lasts from the call of its function to that of the next.
STEPS = {
    "Reading and preparing": "tapian.pipeline.intake:Intake.stage",
    "Intake": "tapian.pipeline.intake:Intake.settle",
    "Linking and merging": "tapian.pipeline.update:Update.link",
    "Placing": "tapian.pipeline.update:place_fragments",
    "Composing": "tapian.pipeline.update:move_datestamps",
    "Store and index": "tapian.pipeline.update:Update.publish",
    "Committing and ending": "tapian.storage.transaction:Transaction.commit",
}
FIRST_STEP = "Starting"


def processor_seconds() -> float:
    """Of this process and its workers, living or ended."""
    import psutil

    own, seconds = psutil.Process(), 0.0
    for process in [own, *own.children(recursive=True)]:
        with suppress(psutil.Error):
            seconds += sum(process.cpu_times()[:4])
    return seconds


def main(file: Path, command: list[str]) -> int:
    from pkgutil import resolve_name

    from tapian import cli

    starts: dict[str, tuple[float, float]] = {}

    def noting(step: str, function):
        @functools.wraps(function)
        def noted(*arguments, **options):
            starts.setdefault(step, (time.time(), processor_seconds()))
            return function(*arguments, **options)

        return noted

    for step, place in STEPS.items():
        module, _, name = place.partition(":")
        owner, _, name = name.rpartition(".")
        holder = resolve_name(f"{module}:{owner}")
        setattr(holder, name, noting(step, getattr(holder, name)))
    status = cli.main(command)
    file.write_text(json.dumps(starts))
    return status


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), sys.argv[2:]))
