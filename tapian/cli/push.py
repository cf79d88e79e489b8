"""``tapian push``: a site's current release, into another SPARQL store."""

import argparse
from dataclasses import fields

from tapian.cli.console import say
from tapian.cli.effort import progress_bar
from tapian.remote.graph import Target
from tapian.remote.push import push
from tapian.site.site import Site
from tapian.translation import Message


def run(arguments: argparse.Namespace) -> int:
    given = {field.name: value for field in fields(Target) if (value := getattr(arguments, field.name)) is not None}
    with Site(arguments.site).release() as release, progress_bar() as show:
        pushed = push(release, Target(**given), full=arguments.full, progress=show)
    if pushed.why_whole:
        say(Message("Sent the whole release ({reason}).", reason=pushed.why_whole))
    elif pushed.added or pushed.removed:
        sent = (
            Message("Went on from where the last push broke off: removed {count:,} statement(s) and added {added:,}.")
            if pushed.resumed
            else Message("Removed {count:,} statement(s) and added {added:,}.")
        )
        say(sent.format(count=pushed.removed, added=pushed.added))
    else:
        say(Message("Nothing to send."))
    say(
        Message(
            "Release {release} is in {graph}: {count:,} statement(s).",
            release=pushed.release,
            graph=pushed.graph,
            count=pushed.statements,
        ),
        "bold",
    )
    return 0
