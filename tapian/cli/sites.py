"""The commands that keep a site: init, releases, rollback and rebuild."""

import argparse
import os

from tapian.cli.arguments import INIT_SETTINGS
from tapian.cli.console import conclude, plural, published, say, suggest
from tapian.cli.effort import working
from tapian.cli.opening import checked_site
from tapian.cli.readiness import say_shortfalls
from tapian.site.site import Site

TEMPLATE = "template.xlsx"


def init(arguments: argparse.Namespace) -> int:
    from tapian.reporting import write_template  # slow to import
    from tapian.reporting.targets import check_not_of_a_site

    check_not_of_a_site(arguments.folder)
    given = {name: value for name in INIT_SETTINGS if (value := getattr(arguments, name))}
    site = Site.create(arguments.folder, **given)
    if is_new := not os.path.lexists(site.folder / TEMPLATE):
        write_template(site.folder / TEMPLATE)
    say(f"Made a site in {site.folder} for {site.settings.base_uri}", "bold")
    template = "is a blank catalogue to fill in" if is_new else "is left as it was"
    say(f"Its settings are in tapian.toml, and {TEMPLATE} {template}.")
    say_shortfalls(site)
    suggest(["import", "FILE"], site.folder)
    return 0


def releases(arguments: argparse.Namespace) -> int:
    entries = Site(arguments.site).releases()
    for entry in entries:
        state = "current" if entry.current else "on disk" if entry.on_disk else "pruned"
        print(f"{entry.number:>5}  {entry.time}  {plural(entry.records, 'record'):>17}  {state:<7}  {entry.action}")
    if not entries:
        say("Nothing is published yet.")
    return 0


def rollback(arguments: argparse.Namespace) -> int:
    with working(arguments) as effort:
        report = checked_site(arguments.site).rollback(arguments.release, effort)
    undone = (
        f"Records: {report.corrected:,} restored, {report.deleted:,} removed. Decisions put back: {report.decided:,}."
    )
    return conclude(report, arguments, undone, published(report))


def rebuild(arguments: argparse.Namespace) -> int:
    with working(arguments) as effort:
        report = checked_site(arguments.site).rebuild(effort, yes=arguments.yes)
    return conclude(report, arguments, published(report))
