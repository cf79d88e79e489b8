"""The commands that keep a site: init, releases, rollback and rebuild."""

import argparse
import os

from tapian.cli.arguments import INIT_SETTINGS
from tapian.cli.console import conclude, published, say, suggest
from tapian.cli.effort import working
from tapian.cli.language import shown
from tapian.cli.opening import checked_site
from tapian.cli.readiness import say_shortfalls
from tapian.cli.widths import padding
from tapian.site.site import Site
from tapian.translation import Message

TEMPLATE = "template.xlsx"


def init(arguments: argparse.Namespace) -> int:
    from tapian.reporting import write_template  # slow to import
    from tapian.reporting.targets import check_not_of_a_site

    check_not_of_a_site(arguments.folder)
    given = {name: value for name in INIT_SETTINGS if (value := getattr(arguments, name))}
    site = Site.create(arguments.folder, **given)
    if is_new := not os.path.lexists(site.folder / TEMPLATE):
        write_template(site.folder / TEMPLATE)
    say(Message("Made a site in {folder} for {base_uri}", folder=site.folder, base_uri=site.settings.base_uri), "bold")
    if is_new:
        say(Message("Its settings are in tapian.toml, and {file} is a blank catalogue to fill in.", file=TEMPLATE))
    else:
        say(Message("Its settings are in tapian.toml, and {file} is left as it was.", file=TEMPLATE))
    say_shortfalls(site)
    suggest(["import", "FILE"], site.folder)
    return 0


def releases(arguments: argparse.Namespace) -> int:
    entries = Site(arguments.site).releases()
    for entry in entries:
        state = shown(
            Message("current") if entry.current else Message("on disk") if entry.on_disk else Message("pruned")
        )
        records = shown(Message("{count:,} record(s)", count=entry.records))
        columns = f"{entry.number:>5}", entry.time, padding(records, 17) + records, state + padding(state, 7)
        print(*columns, entry.action, sep="  ")
    if not entries:
        say(Message("Nothing is published yet."))
    return 0


def rollback(arguments: argparse.Namespace) -> int:
    with working(arguments) as effort:
        report = checked_site(arguments.site).rollback(arguments.release, effort)
    undone = Message(
        "Records: {corrected:,} restored, {deleted:,} removed. Decisions put back: {decided:,}.",
        corrected=report.corrected,
        deleted=report.deleted,
        decided=report.decided,
    )
    return conclude(report, arguments, undone, published(report))


def rebuild(arguments: argparse.Namespace) -> int:
    with working(arguments) as effort:
        report = checked_site(arguments.site).rebuild(effort, yes=arguments.yes)
    return conclude(report, arguments, published(report))
