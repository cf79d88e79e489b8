"""The commands that match against authorities, and their flags."""

import argparse
from collections.abc import Callable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from tapian.cli.arguments import Commands


def add_matching(commands: "Commands", new_command: Callable[..., argparse.ArgumentParser]) -> None:
    summary = "keep the authorities to which people and places are linked"
    steps = commands.add_parser("authority", help=summary).add_subparsers(required=True, metavar="STEP")
    command = new_command(steps, "add", "authority:add", "add an authority, or replace the one of that name")
    command.add_argument("name", metavar="NAME", help="what to call it; published with each link")
    command.add_argument(
        "origin", metavar="FILE|URL", help="a table, CBDB, DILA's TEI, GeoNames, RDF, or a Reconciliation API service"
    )
    command.add_argument("--kind", choices=("person", "place"), help="what it lists (default: as the file shows)")
    command.add_argument("--uri-template", default="", metavar="URI", help="makes URIs of ids: 'https://…/{id}'")
    command.add_argument("--licence", "--license", default="", metavar="URI|TEXT", help="published with each link")
    command.add_argument("--type", default="", metavar="ID", help="for a service: its type for people or places")
    new_command(steps, "list", "authority:show", "list a site's authorities")
    command = new_command(steps, "remove", "authority:remove", "remove an authority and the automatic links to it")
    command.add_argument("name", metavar="NAME", help="as `tapian authority list` shows it")
    new_command(commands, "match", "authority:run_match", "link people and places to the authorities, and publish")
