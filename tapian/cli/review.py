"""``tapian review``: suggestions out, decisions in."""

import argparse
import functools

from tapian.authority.open_questions import open_suggestions
from tapian.cli.console import conclude, plural, published, say, suggest
from tapian.reporting.review_sheet import export_review, import_review
from tapian.site.site import Site


def export(arguments: argparse.Namespace) -> int:
    site = Site(arguments.site)
    suggested = export_review(site, arguments.file, functools.partial(open_suggestions, site), values=arguments.values)
    if arguments.values:
        say(
            f"Wrote {plural(suggested, 'doubtful value')} to {arguments.file}, then the other values that were read.",
            "bold",
        )
        say("Fill in its first column with accept, reject or undo (采用、剔除、撤销).")
    else:
        say(
            f"Wrote {plural(suggested, 'suggestion')} to {arguments.file}, then what is merged or decided already.",
            "bold",
        )
        say("Fill in its first column with same, different or undo (相同、不同、撤销).")
    suggest(["review", "import", arguments.file], site.folder)
    return 0


def take_back(arguments: argparse.Namespace) -> int:
    report = import_review(Site(arguments.site), arguments.file, arguments.by)
    return conclude(report, arguments, f"Stored {plural(report.decided, 'new decision')}.", published(report))
