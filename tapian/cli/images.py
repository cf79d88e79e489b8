"""``tapian images``."""

import argparse

from tapian.cli.console import conclude, published
from tapian.cli.effort import working
from tapian.cli.opening import checked_site
from tapian.pictures.adding import add_scans, remove_scans
from tapian.site.site import Site
from tapian.translation import Message


def add_to(site: Site, arguments: argparse.Namespace) -> int:
    with working(arguments) as effort:
        outcome = add_scans(site, arguments.images, source=arguments.source, effort=effort)
    report = outcome.report
    counts = Message(
        "{count:,} scan(s): {added:,} added, {unchanged:,} unchanged, {refused:,} refused.",
        count=report.read,
        added=outcome.added,
        unchanged=outcome.unchanged,
        refused=report.held_back,
    )
    return conclude(report, arguments, counts, published(report))


def add(arguments: argparse.Namespace) -> int:
    return add_to(checked_site(arguments.site), arguments)


def remove(arguments: argparse.Namespace) -> int:
    with working(arguments) as effort:
        outcome = remove_scans(checked_site(arguments.site), arguments.codes, source=arguments.source, effort=effort)
    return conclude(
        outcome.report,
        arguments,
        Message("Removed {count:,} scan(s).", count=outcome.removed),
        published(outcome.report),
    )
