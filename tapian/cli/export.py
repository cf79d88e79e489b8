"""``tapian export``: a release's dumps for the service, or the whole release in one format or model."""

import argparse
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

from tapian.catalogue.release import Release
from tapian.catalogue.settings import Settings
from tapian.catalogue.site import Site
from tapian.cli.console import plural, say
from tapian.errors import TapianError
from tapian.harvest import dump_sets
from tapian.harvest.bulk import in_model
from tapian.harvest.dumps import FORMATS, compressed, file_name, pieces
from tapian.harvest.readiness import shortfalls


def _write_dumps(release: Release, settings: Settings) -> None:
    dumps = dump_sets.export(release)
    for form, measure in dumps.measures.items():
        say(f"{measure.size:>15,} bytes  {file_name(form)}")
    for sentence in shortfalls(settings):
        say(sentence, "yellow")
    say(f"The dumps of release {release.manifest.number} are in {dumps.folder}, and served at /dumps/.", "bold")


def _form(arguments: argparse.Namespace) -> str:
    form: str = arguments.to or arguments.output.name.lower().removesuffix(".gz").rpartition(".")[2]
    if not arguments.to and form not in FORMATS:
        raise TapianError(f"{arguments.output}: cannot tell the format from this name; give it with --to")
    return form


def _content(release: Release, settings: Settings, form: str) -> Iterator[bytes]:
    if form in FORMATS:
        return (piece for _, piece in pieces(release, [form]))
    return in_model(release, settings, form)


def _save(content: Iterable[bytes], target: Path) -> None:
    if target.suffix.lower() == ".gz":
        content = (piece for _, piece in compressed(("", piece) for piece in _at_least_one(content)))
    if target.is_file():
        target = target.resolve()  # a link stays a link
    # A failure leaves no part of a file, and an earlier export stays whole. A pipe or a device is written as it is.
    draft = target if target.exists() and not target.is_file() else target.with_name(f"{target.name}.unfinished")
    try:
        with draft.open("wb") as output:
            output.writelines(content)
        if draft != target:
            draft.replace(target)
    finally:
        if draft != target:
            draft.unlink(missing_ok=True)


def _at_least_one(content: Iterable[bytes]) -> Iterator[bytes]:
    """An empty file is no gzip file."""
    yield b""
    yield from content


def run(arguments: argparse.Namespace) -> int:
    site = Site(arguments.site)
    with site.definitions(), site.release() as release:
        if site.is_stale():
            say("The site has changed since this release; `tapian rebuild` brings the release up to date.", "yellow")
        if not (arguments.to or arguments.output):
            _write_dumps(release, site.settings)
            return 0
        content = _content(release, site.settings, _form(arguments))
        if arguments.output:
            _save(content, arguments.output)
        else:
            sys.stdout.buffer.writelines(content)
        say(f"Exported {plural(release.manifest.records, 'record')} of release {release.manifest.number}.", "bold")
    return 0
