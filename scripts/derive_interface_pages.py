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
from tapian.query.limits import QueryLimits
from tapian.site.settings import Settings

FOLDER = Path(__file__).resolve().parents[1] / "docs" / "reference"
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
    for action in command._actions[1:]:
        value = "|".join(action.choices or ()) or action.metavar or ""
        if action.option_strings:
            written[f"{', '.join(action.option_strings)} {value}".strip()] = action.help
        else:
            written[{"+": "{}...", "*": "[{}...]", "?": "[{}]"}.get(action.nargs, "{}").format(value)] = action.help
    return written


def row(*cells: str) -> str:
    return "| " + " | ".join(cell.replace("|", "\\|").replace("%%", "%") for cell in cells) + " |\n"


def commands_page() -> str:
    page = f"{NOTICE}# Commands\n\nData goes to standard output, and messages to standard error. {parser().epilog}\n"
    for command in commands(parser()):
        page += f"\n## {command.prog}\n\n{command.description}\n\n| Argument | Meaning |\n|---|---|\n"
        page += "".join(row(f"`{written}`", meaning) for written, meaning in arguments(command).items())
    return page


def settings_page() -> str:
    page = f"{NOTICE}# Settings\n\nA site's `tapian.toml` may set these. The service reads them with each release.\n\n"
    page += "| Setting | Default | Meaning |\n|---|---|---|\n"
    for setting in dataclasses.fields(Settings):
        if setting.metadata:
            page += row(f"`{setting.name}`", f"`{json.dumps(setting.default)}`", setting.metadata["explanation"])
    limits = ", ".join(f"`{limit.name}`" for limit in dataclasses.fields(QueryLimits))
    return f"{page}\nThe limits on queries ({limits}) need a restart; see [SPARQL](../sparql.md).\n"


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
}

if __name__ == "__main__":
    for path, write in PAGES.items():
        path.write_text(write(), encoding="utf-8")
