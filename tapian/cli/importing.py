"""The commands that read catalogue files: import, convert and validate."""

import argparse
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any

import pyoxigraph as ox

from tapian.cli.console import conclude, published
from tapian.cli.effort import working
from tapian.cli.opening import checked_site
from tapian.cli.profile_advice import offer_profile
from tapian.errors import TapianError
from tapian.model.findings import as_strict, holds_back
from tapian.model.report import Report
from tapian.model.source import Location
from tapian.rdf import serialize
from tapian.rdf.files import RDF_FORMATS
from tapian.rdf.validation import validate_rdf
from tapian.site.settings import DEFAULT_BASE_URI
from tapian.site.site import Site
from tapian.translation import Message, joined

_OUTCOMES = {
    "added": Message("{count:,} added"),
    "corrected": Message("{count:,} corrected"),
    "unchanged": Message("{count:,} unchanged"),
    "deleted": Message("{count:,} deleted"),
    "held_back": Message("{count:,} held back"),
}


def _reading(arguments: argparse.Namespace) -> dict[str, Any]:
    return {name: getattr(arguments, name) for name in ("source", "strict", "encoding", "profile")}


def _tally(report: Report, *kinds: str) -> str:
    counts = [_OUTCOMES[kind].format(count=count) for kind in kinds if (count := getattr(report, kind))]
    if counts:
        return Message("Read {count:,} record(s): {outcomes}.", count=report.read, outcomes=joined(counts))
    return Message("Read {count:,} record(s).", count=report.read)


def import_into(site: Site, arguments: argparse.Namespace, **flags: Any) -> int:
    with working(arguments) as effort:
        report = site.import_files(*arguments.files, **_reading(arguments), **flags, effort=effort)
    outcome = Message("Dry run: nothing was changed.") if flags.get("dry_run") else published(report)
    status = conclude(report, arguments, _tally(report, *_OUTCOMES), outcome)
    offer_profile(report, None if flags.get("dry_run") or arguments.profile else site.folder)
    return status


def run_import(arguments: argparse.Namespace) -> int:
    flags = {name: getattr(arguments, name) for name in ("replace", "yes", "dry_run")}
    return import_into(checked_site(arguments.site), arguments, **flags)


def run_remove(arguments: argparse.Namespace) -> int:
    with working(arguments) as effort:
        report = checked_site(arguments.site).remove(
            arguments.source, yes=arguments.yes, dry_run=arguments.dry_run, effort=effort
        )
    if arguments.dry_run:
        removal = Message("This would remove {count:,} record(s).", count=report.deleted)
        return conclude(report, arguments, removal, Message("Dry run: nothing was changed."))
    removal = Message("Removed {count:,} record(s). `tapian rollback` brings them back.", count=report.deleted)
    return conclude(report, arguments, removal, published(report))


def _write(texts: Iterator[str], form: str, output: IO[bytes]) -> None:
    if form == "nt":
        output.writelines(text.encode() for text in texts)
    else:
        serialize.write((quad for text in texts for quad in ox.parse(text, ox.RdfFormat.N_TRIPLES)), form, output)


def convert(arguments: argparse.Namespace) -> int:
    # These are slow to import.
    from tapian.cli.output import format_named_by, writing
    from tapian.reporting.output_kinds import GRAPH
    from tapian.reporting.targets import check_target, real_path

    target: Path | None = arguments.output
    if target:
        check_target(target, GRAPH, arguments.files)
        if arguments.report and real_path(arguments.report) == real_path(target):
            raise TapianError("{target}: named for both the output and the report", target=target)
    suffix = format_named_by(target) if target else ""
    form = arguments.to or (suffix if suffix in serialize.MEDIA_TYPES else "nt")
    # The output waits in a file, so that a failure leaves no part of it and the progress bar is gone before it shows.
    with writing(target) as output, tempfile.TemporaryFile() as whole:
        with (
            Site.scratch(base_uri=arguments.base_uri or DEFAULT_BASE_URI) as site,
            working(arguments) as effort,
            site.converting(*arguments.files, **_reading(arguments), effort=effort) as (report, texts),
        ):
            _write(texts, form, whole)
        whole.seek(0)
        shutil.copyfileobj(whole, output)
    converted = Message("Converted {count:,} record(s).", count=report.published)
    status = conclude(report, arguments, _tally(report, "held_back"), converted)
    offer_profile(report, None)
    return status


def validate(arguments: argparse.Namespace) -> int:
    graphs = [file for file in arguments.files if file.suffix.lower() in RDF_FORMATS]
    catalogues = [file for file in arguments.files if file not in graphs]
    report, lines = Report(), []
    with working(arguments) as effort:
        if catalogues:
            with Site.scratch() as site:
                report = site.import_files(*catalogues, **_reading(arguments), dry_run=True, effort=effort)
            lines.append(
                Message(
                    "{tally} {count:,} record(s) can be published.",
                    tally=_tally(report, "held_back"),
                    count=report.published,
                )
            )
        for file in graphs:
            findings = [as_strict(one) if arguments.strict else one for one in validate_rdf(file)]
            report.add(Location(str(file)), findings)
            report.held_back += holds_back(findings)
            verdict = (
                Message("{file} breaks the shapes.")
                if holds_back(findings)
                else Message("{file} conforms to the shapes.")
            )
            lines.append(verdict.format(file=file))
    status = conclude(report, arguments, *lines)
    offer_profile(report, None)
    return status
