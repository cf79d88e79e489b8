"""Writes the pages on the commands, the settings and the Python API: python -m scripts.derive_interface_pages."""

import argparse
import dataclasses
import inspect
import json
import re
from collections.abc import Iterator
from pathlib import Path

import tapian
from tapian.cli.arguments import parser
from tapian.cli.language import shown, speaking, spoken
from tapian.query.limits import QueryLimits
from tapian.site.settings import Settings
from tapian.translation import ENGLISH, SIMPLIFIED, Message

DOCS = Path(__file__).resolve().parents[1] / "docs"
FOLDER, CHINESE_FOLDER = DOCS / "reference", DOCS / "zh" / "reference"
NOTICE = "<!-- Written by scripts/derive_interface_pages.py. -->\n\n"

# The members that programs may rely on. Whatever else a class has serves Tapian itself.
PYTHON_API = {
    "Site": ("create", "import_files", "remove", "rebuild", "rollback", "releases", "release", "graph"),
    "Release": ("graph", "store", "describe", "describe_item", "uri", "path", "tombstone", "close"),
    "Report": ("problems", "remarks"),
    "Effort": (),
    "TapianError": (),
    "parse_dates": (),
}


def commands(command: argparse.ArgumentParser) -> Iterator[argparse.ArgumentParser]:
    """The commands that do something, with those that only group others left out."""
    groups = [action for action in command._actions if isinstance(action, argparse._SubParsersAction)]
    if not groups:
        yield command
    for group in groups:
        for member in group.choices.values():
            yield from commands(member)


def arguments(command: argparse.ArgumentParser) -> dict[str, str]:
    """How each argument is written, and its help."""
    written = {}
    for action in command._actions[2:]:  # after --help and --lang
        value = "|".join(action.choices or ()) or action.metavar or ""
        if action.option_strings:
            written[f"{', '.join(action.option_strings)} {value}".strip()] = action.help
        else:
            written[{"+": "{}...", "*": "[{}...]", "?": "[{}]"}.get(action.nargs, "{}").format(value)] = action.help
    return written


def row(*cells: str) -> str:
    return "| " + " | ".join(cell.replace("|", "\\|").replace("%%", "%") for cell in cells) + " |\n"


def commands_page() -> str:
    streams = shown(
        Message(
            "Data goes to standard output, and messages to standard error. {exit_status}",
            exit_status=Message(parser().epilog),
        )
    )
    page = f"{NOTICE}# {shown(Message('Commands'))}\n\n{streams}\n"
    page += (
        "\n"
        + shown(
            Message(
                "Every command takes `--lang`, which [chooses the language]({page}) of its messages.",
                page=english_page("translating.md"),
            )
        )
        + "\n"
    )
    header = row(shown(Message("Argument")), shown(Message("Meaning"))) + "|---|---|\n"
    for command in commands(parser()):
        page += f"\n## {command.prog}\n\n{command.description}\n\n{header}"
        page += "".join(
            row(f"`{written}`", shown(Message(meaning or ""))) for written, meaning in arguments(command).items()
        )
    return page


def settings_page() -> str:
    opening = shown(Message("A site's `tapian.toml` may set these. The service reads them with each release."))
    page = f"{NOTICE}# {shown(Message('Settings'))}\n\n{opening}\n\n"
    page += row(*map(shown, (Message("Setting"), Message("Default"), Message("Meaning")))) + "|---|---|---|\n"
    for setting in dataclasses.fields(Settings):
        if setting.metadata:
            page += row(f"`{setting.name}`", f"`{json.dumps(setting.default)}`", shown(setting.metadata["explanation"]))
    limits = ", ".join(f"`{limit.name}`" for limit in dataclasses.fields(QueryLimits))
    closing = Message(
        "The limits on queries ({limits}) need a restart; see [SPARQL]({page}).",
        limits=limits,
        page=english_page("sparql.md"),
    )
    return f"{page}\n{shown(closing)}\n"


def english_page(name: str) -> str:
    """The way to a page at the top of the manual from the page that is being written."""
    return f"../{name}" if spoken() == ENGLISH else f"../../{name}"


def signature(member: object) -> str:
    """The parameters and their defaults, without annotations, which Python prints differently in each version."""
    if not callable(member) or member is tapian.TapianError:
        return ""
    found = inspect.signature(member)
    kept = [one.replace(annotation=one.empty) for one in found.parameters.values() if one.name != "self"]
    text = str(found.replace(parameters=kept, return_annotation=found.empty))
    return re.sub(r"<function \S+ at \w+>", "…", re.sub(r"=Effort\(.*?>\)", "=Effort()", text))


def python_members() -> Iterator[tuple[str, object]]:
    for name, members in PYTHON_API.items():
        owner = getattr(tapian, name)
        yield name, owner
        yield from ((f"{name}.{member}", getattr(owner, member)) for member in members)


def python_page() -> str:
    page = f"{NOTICE}# Python API\n\nImport these from `tapian`. Other modules and members may change in any release.\n"
    for name, member in python_members():
        page += f"\n{'###' if '.' in name else '##'} `{name}{signature(member)}`\n\n{inspect.getdoc(member)}\n"
    return page


PAGES = {
    FOLDER / "commands.md": commands_page,
    FOLDER / "settings.md": settings_page,
    FOLDER / "python.md": python_page,
    CHINESE_FOLDER / "commands.md": speaking(SIMPLIFIED)(commands_page),
    CHINESE_FOLDER / "settings.md": speaking(SIMPLIFIED)(settings_page),
}

if __name__ == "__main__":
    for path, write in PAGES.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(write(), encoding="utf-8")
