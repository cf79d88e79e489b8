"""``tapian review``: suggestions out, decisions in."""

import argparse

from tapian.catalogue.site import Site
from tapian.cli.console import conclude, plural, published, say
from tapian.reporting.review_sheet import export_review, import_review


def export(arguments: argparse.Namespace) -> int:
    suggested = export_review(Site(arguments.site), arguments.file)
    say(f"Wrote {plural(suggested, 'suggestion')} to {arguments.file}, then what is merged or decided already.", "bold")
    say(f"Fill in its first column with same, different or undo, then: tapian review import {arguments.file}")
    return 0


def take_back(arguments: argparse.Namespace) -> int:
    report = import_review(Site(arguments.site), arguments.file, arguments.by)
    return conclude(report, arguments, f"Stored {plural(report.decided, 'new decision')}.", published(report))
