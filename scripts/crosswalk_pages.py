"""Writes the pages under docs/crosswalks/ from the rules under mapping/: python -m scripts.crosswalk_pages"""

from collections.abc import Iterable, Iterator, Sequence
from inspect import getdoc
from itertools import groupby
from pathlib import Path

from tapian import definitions
from tapian.describe.codes import TABLES, code_table
from tapian.describe.crosswalk import SUBJECTS, ColumnRule, FieldRule, Rule, read_rules
from tapian.describe.headers import column_rules
from tapian.describe.marc.parsers import PARSERS

FOLDER = Path(__file__).resolve().parents[1] / "docs" / "crosswalks"


def _code(text: object) -> str:
    return "<br>".join(f"`{line}`" for line in str(text).splitlines())


def _table(headers: Sequence[str], rows: Iterable[Sequence[str]]) -> Iterator[str]:
    for cells in (headers, ["---"] * len(headers), *rows):
        yield "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"
    yield ""


def _target(rule: Rule, *remarks: str) -> str:
    if rule.skip:
        return " ".join(filter(None, ("Skipped.", rule.skip, *remarks)))
    return " ".join(filter(None, (_code(rule.element), *remarks, rule.note)))


def _result(rule: Rule) -> str:
    listed = (
        (path.removeprefix("concepts."), value if isinstance(value, list) else [value])
        for path, value in rule.expect.items()
    )
    return "<br>".join(f"{path}: {', '.join(map(_code, values))}" for path, values in listed)


def _field_row(rule: FieldRule) -> list[str]:
    source = _code(rule.source) + (f" with indicators `{rule.indicators}`" if rule.indicators != ".." else "")
    source += f" if it has `${rule.having}`" if rule.having else ""
    only = f"(for a {' or '.join(rule.only)})" if rule.only != SUBJECTS else ""
    return [
        source,
        rule.label,
        _target(rule, only),
        "" if rule.skip else rule.parser,
        _code(rule.example),
        _result(rule),
    ]


def _column_row(rule: ColumnRule) -> list[str]:
    beside = "".join(f"<br>with {header} {_code(text)}" for header, text in rule.beside.items())
    role = f"(as {rule.role})" if rule.role else ""
    return [", ".join(rule.headers), _target(rule, role), _code(rule.example) + beside, _result(rule)]


def _opening(title: str, folder: str, remark: str) -> list[str]:
    made = f"Generated from `mapping/{folder}/` by `python -m scripts.crosswalk_pages`. See [the overview](README.md)."
    return [f"# {title}", "", made, remark, ""]


def _heading(file: Path) -> list[str]:
    return [f"## {definitions.read_toml(file)['topic']}", ""]


def _marc_page(title: str, folder: str) -> list[str]:
    lines = _opening(title, folder, "In the examples, which the tests run, `#` is a blank.")
    rules = read_rules(folder, FieldRule, PARSERS)
    for file, group in groupby(rules, lambda rule: rule.file):
        headers = ("Field", "Name", "Element", "Parser", "Example", "Gives")
        lines += [*_heading(file), *_table(headers, map(_field_row, group))]
    used = sorted({rule.parser for rule in rules})
    return [
        *lines,
        "## Parsers",
        "",
        *_table(("Parser", "Reads"), ([name, getdoc(PARSERS[name]) or ""] for name in used)),
    ]


def _spreadsheet_page() -> list[str]:
    lines = _opening(
        "Spreadsheet headers", "spreadsheet", "Traditional characters match too. The tests run every example."
    )
    for file, group in groupby(column_rules(), lambda rule: rule.file):
        lines += [*_heading(file), *_table(("Headers", "Element", "Example", "Gives"), map(_column_row, group))]
    return lines


def _codes_page() -> list[str]:
    lines = _opening("Code tables", "codes", "A position with `of 7` belongs to the 7-position layout of 191.")
    for name, table in TABLES.items():
        lines += [f"## `{name}` {table.about}", ""]
        rows = [[_code(code), ", ".join(meanings) or "nothing"] for code, meanings in code_table(name).items()]
        lines += _table(("Code", "Means"), rows) if rows else ["No code is known.", ""]
    return lines


def pages() -> dict[str, str]:
    made = {
        "cnmarc.md": _marc_page("CNMARC and UNIMARC", "cnmarc"),
        "marc21.md": _marc_page("MARC 21", "marc21"),
        "spreadsheet.md": _spreadsheet_page(),
        "codes.md": _codes_page(),
    }
    return {name: "\n".join(lines) for name, lines in made.items()}


if __name__ == "__main__":
    for page, text in pages().items():
        (FOLDER / page).write_text(text, encoding="utf-8")
