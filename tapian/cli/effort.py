"""How a command does its work: on local processes or on a cluster, with a progress bar if somebody is watching."""

import argparse
import atexit
import gc
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.progress import BarColumn, Progress, TaskID, TaskProgressColumn, TextColumn, TimeElapsedColumn

from tapian.cli.console import standard_error
from tapian.cli.language import shown
from tapian.pipeline.update import Effort
from tapian.translation import Message

_STEPS = {
    "connecting": Message("connecting"),
    "reading": Message("reading"),
    "rebuilding": Message("rebuilding"),
    "linking": Message("linking"),
    "publishing": Message("publishing"),
    "tiling": Message("tiling"),
    "clearing": Message("clearing"),
    "loading": Message("loading"),
    "removing": Message("removing"),
    "adding": Message("adding"),
    "counting": Message("counting"),
}


@contextmanager
def progress_bar() -> Iterator[Callable[[str, int, int | None], None]]:
    """Gives a function that is told the step, how much of it is done, and of what."""
    console = standard_error()
    columns = TextColumn("{task.description}"), BarColumn(), TaskProgressColumn(), TimeElapsedColumn()
    with Progress(
        *columns, console=console, transient=True, disable=not console.is_terminal, redirect_stdout=False
    ) as bar:
        steps: dict[str, TaskID] = {}

        def show(step: str, done: int, total: int | None) -> None:
            if step not in steps:
                for earlier in steps.values():
                    bar.update(earlier, total=1, completed=1)
                steps[step] = bar.add_task(shown(_STEPS.get(step, step)), total=total)
            bar.update(steps[step], completed=done)

        yield show


@contextmanager
def working(arguments: argparse.Namespace) -> Iterator[Effort]:
    """The effort that the flags ask for."""
    # Else Python ends by freeing the vocabularies object by object, which takes most of a second.
    atexit.register(gc.freeze)
    if getattr(arguments, "report", None):
        from tapian.reporting import check_report_path  # slow to import

        check_report_path(arguments.report, getattr(arguments, "files", ()), getattr(arguments, "site", None))
    jobs = getattr(arguments, "jobs", None)
    with progress_bar() as show:
        if getattr(arguments, "scheduler", None):
            from tapian.remote.cluster import cluster

            show("connecting", 0, None)
            with cluster(arguments.scheduler) as executor:
                yield Effort(jobs or executor.threads, executor, show)
        else:
            cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
            yield Effort(jobs or cores or 1, progress=show)
