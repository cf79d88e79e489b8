"""The commands and their flags. Each names the module, and perhaps the function, that runs it."""

import argparse
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tapian.cli.language import shown
from tapian.cli.parsing import Parser, sentence
from tapian.translation import Message

if TYPE_CHECKING:
    Commands = argparse._SubParsersAction[Parser]

DESCRIPTION = "Publish library catalogues of Chinese rubbings as validated linked data."
EXPORT_FORMS = ("nt", "ttl", "jsonl", "csv", "dc", "edm", "linked-art", "bibframe", "schema", "epidoc")
# The settings that `tapian init` takes as flags.
INIT_SETTINGS = {
    "base_uri": ("URI", "its public address (default: http://localhost:8000/)"),
    "title": ("TEXT", "the name of the catalogue"),
    "description": ("TEXT", "a sentence or two about it; DCAT-AP needs one"),
    "institution": ("TEXT", "who publishes it; EDM and DCAT-AP need one"),
    "contact_email": ("ADDRESS", "where harvesters may write; OAI-PMH needs one"),
    "licence": ("URI", "the licence for the data; DCAT-AP needs one"),
    "image_rights": ("URI", "the rights statement for the images; EDM needs one"),
}
_OUTPUT = "where to write; .gz compresses (default: standard output)"


def flag_for(setting: str) -> str:
    return "--" + setting.replace("_", "-")


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> None:
        from importlib.metadata import version

        print("tapian", version("tapian"))
        parser.exit()


def _at_least(least: int) -> Callable[[str], int]:
    def read(text: str) -> int:
        if not text.isdecimal() or int(text) < least:
            refusal = Message("must be a whole number from {least} up, not {text!r}", least=least, text=text)
            raise argparse.ArgumentTypeError(shown(refusal))
        return int(text)

    return read


def _port(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise argparse.ArgumentTypeError(shown(Message("must be a number up to 65535, not {text!r}", text=text)))
    return int(text)


def _command(
    commands: "Commands", name: str, handler: str, summary: str, *, site: bool = True
) -> argparse.ArgumentParser:
    command = commands.add_parser(name, help=summary, description=sentence(summary))
    command.set_defaults(handler=handler)
    if site:
        command.add_argument("--site", type=Path, default=Path(), metavar="DIR", help="the site (default: this folder)")
    return command


def _add_work_flags(command: argparse.ArgumentParser, *, cluster: bool = True) -> None:
    command.add_argument(
        "--report", type=Path, metavar="FILE", help="write every finding to .html, .xlsx, .csv or .json"
    )
    command.add_argument("--jobs", type=_at_least(1), metavar="N", help="processes to use (default: one for each core)")
    if cluster:
        command.add_argument("--scheduler", metavar="ADDRESS", help="a Dask scheduler, whose workers are used instead")


def _add_reading_flags(command: argparse.ArgumentParser, files: str = "+") -> None:
    command.add_argument(
        "files", nargs=files, type=Path, metavar="FILE", help="MARC, a table, TEI, a zip or a folder; - for stdin"
    )
    command.add_argument(
        "--source", default="default", metavar="NAME", help="whose records these are; part of their URIs"
    )
    command.add_argument("--strict", action="store_true", help="hold back records that have warnings too")
    command.add_argument("--encoding", metavar="NAME", help="the files' encoding, where it cannot be told")
    command.add_argument("--profile", metavar="NAME|FILE", help="how to read columns that Tapian does not know")


def _add_publishing(commands: "Commands") -> None:
    command = _command(commands, "init", "sites:init", "make a site, with a blank template workbook", site=False)
    command.add_argument("folder", type=Path, metavar="DIR", help="the folder to make it in")
    for setting, (value, meaning) in INIT_SETTINGS.items():
        spellings = [flag_for(setting), *(["--license"] if setting == "licence" else [])]
        command.add_argument(*spellings, metavar=value, help=meaning)

    command = _command(commands, "import", "importing:run_import", "take records into a site and publish them")
    _add_reading_flags(command)
    _add_work_flags(command)
    command.add_argument("--replace", action="store_true", help="remove the source's records that the files lack")
    command.add_argument("--yes", action="store_true", help="go on though much would be removed, moved or replaced")
    command.add_argument("--dry-run", action="store_true", help="report what would happen, and change nothing")

    command = _command(
        commands, "remove", "importing:run_remove", "delete all records of a source, and publish the rest"
    )
    command.add_argument("--source", required=True, metavar="NAME", help="as it was given to `tapian import`")
    _add_work_flags(command)
    command.add_argument("--yes", action="store_true", help="confirm it")
    command.add_argument("--dry-run", action="store_true", help="name the records, and change nothing")

    command = _command(commands, "serve", "serve", "serve a site; with files, import them into a scratch site first")
    _add_reading_flags(command, "*")
    _add_work_flags(command, cluster=False)
    command.add_argument("--images", type=Path, metavar="FOLDER", help="with files: scans to add to the scratch site")
    command.add_argument(
        "--host", default="127.0.0.1", metavar="H", help="the address to listen on (default: 127.0.0.1)"
    )
    command.add_argument("--port", type=_port, default=8000, metavar="P", help="the port (default: 8000; 0 for any)")
    command.add_argument("--workers", type=_at_least(1), default=1, metavar="N", help="server processes (default: 1)")

    command = _command(commands, "convert", "importing:convert", "write records as RDF, without a site", site=False)
    _add_reading_flags(command)
    _add_work_flags(command)
    command.add_argument("--to", choices=("nt", "ttl", "jsonld", "rdf"), help="the form (default: that of -o, else nt)")
    command.add_argument("--base-uri", metavar="URI", help="what URIs begin with (default: http://localhost:8000/)")
    command.add_argument("-o", "--output", type=Path, metavar="FILE", help=_OUTPUT)

    command = _command(commands, "validate", "importing:validate", "check catalogue files, or RDF", site=False)
    _add_reading_flags(command)
    _add_work_flags(command)


def _add_pictures(commands: "Commands") -> None:
    steps = commands.add_parser("images", help="keep the scans of records").add_subparsers(
        required=True, metavar="STEP"
    )
    add = _command(steps, "add", "images:add", "match scans to records by their names, tile them and publish them")
    add.add_argument("images", type=Path, metavar="FOLDER", help="TIFF, JPEG, PNG or WebP files, which are only read")
    add.add_argument("--report", type=Path, metavar="FILE", help="write every finding to .html, .xlsx, .csv or .json")
    remove = _command(steps, "remove", "images:remove", "take all scans away from some records")
    remove.add_argument("codes", nargs="+", metavar="CODE", help="a record's shelfmark or identifier")
    for command in (add, remove):
        command.add_argument("--source", metavar="NAME", help="look only among the records of this source")


def _add_asking(commands: "Commands") -> None:
    command = _command(commands, "query", "query", "run a SPARQL query on a site")
    command.add_argument(
        "query", metavar="SPARQL|FILE", help="the query, or a file that holds it; - for standard input"
    )
    command.add_argument("--format", choices=("table", "json", "csv", "tsv"), default="table", help="(default: table)")

    command = _command(commands, "date", "date", "read Chinese, Japanese and Korean reign dates", site=False)
    command.add_argument("text", nargs="*", metavar="TEXT", help="a date; without any, one a line from standard input")
    command.add_argument("--json", action="store_true", help="print one JSON object a line")


def _add_matching(commands: "Commands") -> None:
    summary = "keep the authorities to which people and places are linked"
    steps = commands.add_parser("authority", help=summary).add_subparsers(required=True, metavar="STEP")
    command = _command(steps, "add", "authority:add", "add an authority, or replace the one of that name")
    command.add_argument("name", metavar="NAME", help="what to call it; published with each link")
    command.add_argument(
        "origin", metavar="FILE|URL", help="a table, CBDB, DILA's TEI, GeoNames, RDF, or a Reconciliation API service"
    )
    command.add_argument(
        "--kind", choices=("person", "place", "stone"), help="what it lists (default: as the file shows)"
    )
    command.add_argument("--uri-template", default="", metavar="URI", help="makes URIs of ids: 'https://…/{id}'")
    command.add_argument("--licence", "--license", default="", metavar="URI|TEXT", help="published with each link")
    command.add_argument("--type", default="", metavar="ID", help="for a service: its type for people or places")
    _command(steps, "list", "authority:show", "list a site's authorities")
    command = _command(steps, "remove", "authority:remove", "remove an authority and the automatic links to it")
    command.add_argument("name", metavar="NAME", help="as `tapian authority list` shows it")
    _command(commands, "match", "authority:run_match", "link people and places to the authorities, and publish")


def _add_reviewing(commands: "Commands") -> None:
    summary = "decide which stones and people are the same, and which values are right"
    steps = commands.add_parser("review", help=summary).add_subparsers(required=True, metavar="STEP")
    command = _command(steps, "export", "review:export", "write likely groups, with the evidence, as a spreadsheet")
    command.add_argument("file", type=Path, metavar="FILE", help=".xlsx or .csv")
    instead = command.add_mutually_exclusive_group()
    instead.add_argument("--values", action="store_true", help="write the values read from titles and notes instead")
    instead.add_argument(
        "--person", default="", metavar="NAME", help="write each record that names this person instead"
    )
    command = _command(steps, "import", "review:take_back", "take the decisions back and publish them")
    command.add_argument("file", type=Path, metavar="FILE", help="the sheet, with its Decision column filled in")
    command.add_argument("--by", default="curator", metavar="NAME", help="who decided; published with authority links")


def _add_operating(commands: "Commands") -> None:
    _command(commands, "releases", "sites:releases", "list a site's releases")
    command = _command(
        commands, "rollback", "sites:rollback", "publish an earlier release's records and decisions again"
    )
    command.add_argument("release", nargs="?", type=_at_least(1), metavar="N", help="which (default: the last but one)")
    _add_work_flags(command)
    command = _command(commands, "rebuild", "sites:rebuild", "publish afresh from the stored records")
    _add_work_flags(command)
    command.add_argument("--yes", action="store_true", help="go on though much would be withdrawn or moved")


def _add_sending(commands: "Commands") -> None:
    command = _command(commands, "export", "export", "write the dumps, or the catalogue in another model")
    command.epilog = (
        "Without --to or -o, it writes the dumps that the service offers at /dumps/. Of the other models, dc is one "
        "XML file, edm a tar archive with a file for each record, bibframe N-Triples, and the rest JSON lines."
    )
    add = command.add_argument
    add("--to", choices=EXPORT_FORMS, help="a format of our own model, or another model (default: the suffix of -o)")
    add("-o", "--output", type=Path, metavar="FILE", help=_OUTPUT)

    command = _command(commands, "push", "push", "publish the current release to another SPARQL store")
    command.epilog = (
        "Secrets come from the environment: TAPIAN_PUSH_USER and TAPIAN_PUSH_PASSWORD (Basic or Digest), or "
        "TAPIAN_PUSH_TOKEN (bearer). After a break, the same command goes on where it stopped."
    )
    add = command.add_argument
    add("endpoint", metavar="URL", help="the store's SPARQL query endpoint")
    add("--update", metavar="URL", help="its Update endpoint (default: the same)")
    add("--graph-store", metavar="URL", help="its Graph Store Protocol endpoint, which loads faster than Update")
    add("--graph", metavar="IRI", help="the named graph to fill (default: the default graph)")
    add("--full", action="store_true", help="replace whatever the graph holds with the whole release")
    add("--chunk", type=_at_least(1), metavar="N", help="the most statements in one request (default: 20000)")
    add("--timeout", dest="timeout_s", type=_at_least(1), metavar="S", help="seconds to await an answer (default: 300)")
    add("--retries", type=_at_least(0), metavar="N", help="how often to repeat a request that fails (default: 5)")


def parser() -> argparse.ArgumentParser:
    top = Parser(
        prog="tapian",
        description=DESCRIPTION,
        epilog="Exit status: 0 done; 1 done, but some records were held back; 2 nothing done.",
    )
    top.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    commands = top.add_subparsers(required=True, metavar="COMMAND")
    groups = _add_publishing, _add_pictures, _add_asking, _add_matching, _add_reviewing, _add_operating, _add_sending
    for add in groups:
        add(commands)
    return top
