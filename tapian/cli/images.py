"""``tapian images``."""

import argparse

from tapian.cli.console import conclude, plural, published
from tapian.cli.effort import working
from tapian.cli.opening import checked_site
from tapian.pictures.adding import add_scans, remove_scans
from tapian.site.site import Site


def add_to(site: Site, arguments: argparse.Namespace) -> int:
    with working(arguments) as effort:
        outcome = add_scans(site, arguments.images, source=arguments.source, effort=effort)
    report = outcome.report
    counts = f"{outcome.added:,} added, {outcome.unchanged:,} unchanged, {report.held_back:,} refused"
    return conclude(report, arguments, f"{plural(report.read, 'scan')}: {counts}.", published(report))


def add(arguments: argparse.Namespace) -> int:
    return add_to(checked_site(arguments.site), arguments)


def remove(arguments: argparse.Namespace) -> int:
    with working(arguments) as effort:
        outcome = remove_scans(checked_site(arguments.site), arguments.codes, source=arguments.source, effort=effort)
    return conclude(outcome.report, arguments, f"Removed {plural(outcome.removed, 'scan')}.", published(outcome.report))
