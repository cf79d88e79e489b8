"""``tapian push``: a site's current release, into another SPARQL store."""

import argparse
from dataclasses import fields

from tapian.cli.console import plural, say
from tapian.cli.effort import progress_bar
from tapian.remote.graph import Target
from tapian.remote.push import push
from tapian.site.site import Site


def run(arguments: argparse.Namespace) -> int:
    given = {field.name: value for field in fields(Target) if (value := getattr(arguments, field.name)) is not None}
    with Site(arguments.site).release() as release, progress_bar() as show:
        pushed = push(release, Target(**given), full=arguments.full, progress=show)
    if pushed.why_whole:
        say(f"Sent the whole release ({pushed.why_whole}).")
    elif pushed.added or pushed.removed:
        beginning = "Went on from where the last push broke off: removed" if pushed.resumed else "Removed"
        say(f"{beginning} {plural(pushed.removed, 'statement')} and added {pushed.added:,}.")
    else:
        say("Nothing to send.")
    say(f"Release {pushed.release} is in {pushed.graph}: {plural(pushed.statements, 'statement')}.", "bold")
    return 0
