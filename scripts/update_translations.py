"""Brings tapian/translations/*.po up to date with the English: python -m scripts.update_translations [NEW-LANGUAGE].

It adds an empty entry for each new text, drops those that are no longer used, and lists what is left to translate.
"""

import argparse
import ast
import json
import sys
from collections.abc import Iterator
from pathlib import Path

from tapian import definitions
from tapian.cli.arguments import parser
from tapian.cli.parsing import ARGPARSE_WORDS, SENTENCE
from tapian.translation import CATALOGUES, SIMPLIFIED, Catalogue, catalogue, languages

ROOT = Path(__file__).resolve().parents[1]
# Message, and the kinds of MessageError. Their first argument is a text to translate.
TAKE_MESSAGES = {"Message", "TapianError", "UnreadableError", "NoCatalogueError", "AllowanceSpentError"}

Entry = tuple[str, str, str]  # the file, the context and the English


def modules() -> Iterator[tuple[str, ast.Module]]:
    for file in (*sorted((ROOT / "tapian").rglob("*.py")), ROOT / "scripts/derive_interface_pages.py"):
        yield file.relative_to(ROOT).as_posix(), ast.parse(file.read_text(encoding="utf-8"))


def message_calls(module: ast.Module) -> list[ast.Call]:
    calls = [node for node in ast.walk(module) if isinstance(node, ast.Call) and node.args]
    calls = [call for call in calls if ast.unparse(call.func).rpartition(".")[2] in TAKE_MESSAGES]
    return sorted((call for call in calls if isinstance(call.args[0], ast.Constant)), key=lambda call: call.lineno)


def _help(command: argparse.ArgumentParser) -> Iterator[str | None]:
    """A subcommand's description is made from its line in the list of commands."""
    yield command.epilog
    for action in command._actions:
        yield action.help
        if isinstance(action, argparse._SubParsersAction):
            yield from (line.help for line in action._choices_actions)
            for member in action.choices.values():
                yield from _help(member)


def _of_code() -> Iterator[Entry]:
    yield from (("tapian/cli/parsing.py", "", text) for text in (*ARGPARSE_WORDS, SENTENCE))
    yield from (("tapian/cli/arguments.py", "", text) for text in (parser().description, *_help(parser())) if text)
    for file, module in modules():
        yield from ((file, "", call.args[0].value) for call in message_calls(module))


def _of_service(language: str) -> Iterator[Entry]:
    for path in definitions.files("service/problems/*.toml"):
        for code, words in definitions.read_toml(path).items():
            yield from ((f"service/problems/{path.name}", code, words[part]) for part in ("cause", "remedy"))
    absences = definitions.read_toml(ROOT / (file := "service/report/absences.toml"))
    yield from ((file, "element", absence["element"]) for absence in absences["absences"].values())
    yield from ((file, f"remedies.{key}", text) for key, text in absences["remedies"].items())
    for name, table in definitions.read_toml(ROOT / (file := "service/strings/en.toml")).items():
        yield from ((file, f"{name}.{key}", text) for key, text in table.items() if not key.endswith("_one"))
    if language == SIMPLIFIED:  # the quality report is always in this language and English
        words = definitions.read_toml(ROOT / (file := "service/report/words.toml"))["words"]
        yield from ((file, f"words.{key}", text) for key, text in words.items())


def wanted(language: str) -> dict[tuple[str, str], str]:
    """Each context and English text that a catalogue must have, with the first file that uses it."""
    found: dict[tuple[str, str], str] = {}
    for file, context, english in (*_of_code(), *_of_service(language)):
        found.setdefault((context, english), file)
    return found


def po_text(language: str, known: Catalogue) -> str:
    def line(keyword: str, text: str) -> str:
        return f"{keyword} {json.dumps(text, ensure_ascii=False)}\n"

    header = f"Language: {language}\nMIME-Version: 1.0\nContent-Type: text/plain; charset=UTF-8\n"
    entries = ["# Edit each msgstr; docs/translating.md says how.\n" + line("msgid", "") + line("msgstr", header)]
    for (context, english), file in wanted(language).items():
        opening = f"#: {file}\n" + (line("msgctxt", context) if context else "")
        entries.append(opening + line("msgid", english) + line("msgstr", known.get((context, english), "")))
    return "\n".join(entries)


if __name__ == "__main__":
    for language in dict.fromkeys([*languages()[1:], *sys.argv[1:]]):
        known = catalogue(language)
        (CATALOGUES / f"{language}.po").write_text(po_text(language, known), encoding="utf-8", newline="\n")
        for _, english in sorted(wanted(language).keys() - known.keys()):
            print(f"{language}: to translate: {english!r}")
