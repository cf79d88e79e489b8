"""``tapian review``: suggestions out, decisions in."""

import argparse
import functools

from tapian.authority.open_questions import open_suggestions
from tapian.cli.console import conclude, printable, published, say, suggest
from tapian.cli.opening import checked_site
from tapian.reporting.review_sheet import export_review, import_review
from tapian.translation import Message


def export(arguments: argparse.Namespace) -> int:
    site = checked_site(arguments.site)
    more = functools.partial(open_suggestions, site)
    suggested = export_review(site, arguments.file, more, values=arguments.values, person=arguments.person)
    if arguments.person:
        say(
            Message(
                "Wrote each record that names {person} to {file}.",
                person=printable(arguments.person),
                file=arguments.file,
            ),
            "bold",
        )
        say(Message("Write different (不同) in the first column where the record means someone else."))
    elif arguments.values:
        say(
            Message(
                "Wrote {count:,} doubtful value(s) to {file}, then the other values that were read.",
                count=suggested,
                file=arguments.file,
            ),
            "bold",
        )
        say(Message("Fill in its first column with accept, reject or undo (采用、剔除、撤销)."))
    else:
        say(
            Message(
                "Wrote {count:,} suggestion(s) to {file}, then what is merged or decided already.",
                count=suggested,
                file=arguments.file,
            ),
            "bold",
        )
        say(Message("Fill in its first column with same, different or undo (相同、不同、撤销)."))
        say(
            Message(
                "To answer for a whole group, write all same or all different (整组相同、整组不同) in any of its rows."
            )
        )
    suggest(["review", "import", arguments.file], site.folder)
    return 0


def take_back(arguments: argparse.Namespace) -> int:
    report = import_review(checked_site(arguments.site), arguments.file, arguments.by)
    return conclude(
        report, arguments, Message("Stored {count:,} new decision(s).", count=report.decided), published(report)
    )
