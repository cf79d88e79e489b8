"""The flags of ``tapian export``."""

import argparse
from pathlib import Path

FORMS = ("nt", "ttl", "jsonl", "csv", "dc", "edm", "linked-art", "bibframe", "schema")


def add_export_flags(command: argparse.ArgumentParser) -> None:
    command.epilog = (
        "Without --to or -o, it writes the dumps that the service offers at /dumps/. Of the other models, dc is one "
        "XML file, edm a tar archive with a file for each record, bibframe N-Triples, and the rest JSON lines."
    )
    add = command.add_argument
    add("--to", choices=FORMS, help="a format of our own model, or another model (default: the suffix of -o)")
    add("-o", "--output", type=Path, metavar="FILE", help="where to write; .gz compresses (default: standard output)")
