"""Checks the TOML files under a site's service/, and says on which line a fault is."""

import re
import string
import tomllib
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from tapian import definitions
from tapian.authority import schema
from tapian.checking import unknown
from tapian.errors import TapianError
from tapian.model.findings import Bilingual
from tapian.model.namespaces import expand
from tapian.translation import Message
from tapian.web.pages.rows import layout_rule
from tapian.web.pages.wording import wordings

Keys = tuple[str | int, ...]

_ANY = "*"  # in a form, stands for every key that it does not name
_IN_WORDS = {
    str: Message("a text in straight quotes"),
    list: Message("a list in [ ]"),
    dict: Message("a table"),
    bool: Message("true or false"),
}
_NAMES = [str]
_FORMS: dict[str, dict[str, Any]] = {
    "layout.toml": {"no_row": _NAMES, "no_listing": _NAMES, "diagram": _NAMES, "rows": [{}]},
    "reconcile.toml": {
        "types": {_ANY: str},
        "properties": {
            _ANY: {**dict.fromkeys(("name", "type", "fact", "hint"), str), "first_path_wins": bool, _ANY: _NAMES}
        },
    },
    "report/words.toml": {"mandatory": _NAMES, "words": {_ANY: (str, dict.fromkeys(Bilingual._fields, str))}},
    "report/review.toml": {_ANY: {_ANY: str}},
    "report/matching.toml": {_ANY: {_ANY: str}},
}
_STEP = re.compile(r"\^?(\w+:[\w-]+)\*?")


def fault_at(file: Path, keys: Keys, cause: str) -> TapianError:
    """The line is the one after the longest beginning of the file that is sound and lacks the key."""
    lines, before = definitions.read_text(file).split("\n"), 0
    for count in range(1, len(lines) + 1):
        try:
            value: Any = tomllib.loads("\n".join(lines[:count]) + "\n")
            for key in keys:
                value = value[key]
            break
        except LookupError:
            before = count
        except tomllib.TOMLDecodeError:
            continue
    name = ".".join(key for key in keys if isinstance(key, str))
    return TapianError("{file}: {name}: {cause} (at line {line})", file=file, name=name, cause=cause, line=before + 1)


@contextmanager
def _at(file: Path, *keys: str | int) -> Iterator[None]:
    try:
        yield
    except TapianError as error:
        raise fault_at(file, keys, str(error)) from None


def _check_form(file: Path, value: Any, form: Any, keys: Keys = ()) -> None:
    if isinstance(form, tuple):  # a text, or else the other form
        form = str if isinstance(value, str) else form[1]
    wanted = form if isinstance(form, type) else type(form)
    if not issubclass(type(value), wanted):
        raise fault_at(file, keys, Message("must be {wanted}", wanted=_IN_WORDS[wanted]))
    if isinstance(form, list):
        for place, member in enumerate(value):
            _check_form(file, member, form[0], (*keys, place))
    elif isinstance(form, dict) and form:
        for key, member in value.items():
            if key not in form and _ANY not in form:
                raise fault_at(file, (*keys, key), unknown(Message("key"), key, form))
            _check_form(file, member, form.get(key, form.get(_ANY)), (*keys, key))


def placeholders(text: str) -> set[str]:
    return {name for _, name, _, _ in string.Formatter().parse(text) if name is not None}


def _check_placeholders(text: str, allowed: Collection[str] | None, sample: object) -> None:
    try:
        names = placeholders(text)
        if allowed is not None and (strangers := sorted(names.difference(allowed))):
            offered = ", ".join(f"{{{name}}}" for name in sorted(allowed)) or Message("none")
            raise TapianError(
                "unknown placeholder {{{strangers}}}; this text may have {offered}",
                strangers=strangers[0],
                offered=offered,
            )
        text.format_map(dict.fromkeys(names, sample))
    except (ValueError, LookupError, AttributeError, TypeError) as error:
        raise TapianError(
            "bad placeholder: {error}; write {{name}}, and {{{{ or }}}} for a brace itself", error=error
        ) from None


def _own(name: str) -> Iterator[tuple[Path, dict[str, Any]]]:
    for file in filter(definitions.is_local, definitions.files(f"service/{name}")):
        yield file, definitions.read_toml(file)


def check_forms() -> None:
    """Each value is of the type that its reader expects."""
    for name, form in (_FORMS | {"strings/*.toml": {_ANY: {_ANY: str}}}).items():
        for file, content in _own(name):
            _check_form(file, content, form)


def check_strings(given_by_templates: Mapping[str, set[str]]) -> None:
    """A string may have the placeholders that the templates fill, or else those of our English one."""
    ours = definitions.read_toml(definitions.BUILT_IN / "service/strings/en.toml")
    for file, content in _own("strings/*.toml"):
        for table, strings in content.items():
            for key, text in strings.items():
                plural = key.removesuffix("_one")
                allowed = given_by_templates.get(f"{table}.{plural}")
                if allowed is None and table in ours:
                    allowed = placeholders(ours[table].get("other" if table == "listing" else plural, ""))
                with _at(file, table, key):
                    _check_placeholders(text, allowed, "")


def check_report_words() -> None:
    ours = definitions.read_toml(definitions.BUILT_IN / "service/report/words.toml")["words"]
    for file, content in _own("report/words.toml"):
        for name, written in content.get("words", {}).items():
            pair = dict.fromkeys(Bilingual._fields, written) if isinstance(written, str) else written
            with _at(file, "words", name):
                if len(pair) < len(Bilingual._fields):
                    raise TapianError("must have both zh and en")
                for text in pair.values():
                    _check_placeholders(text, placeholders(ours[name]) if name in ours else None, 0)


def _check_path(path: str) -> None:
    for step in path.split("/"):
        if not (name := _STEP.fullmatch(step)):
            raise TapianError("{path!r} is not a property such as tp:date, or a path such as tp:date/tp:era", path=path)
        expand(name[1])


def check_layout() -> None:
    for file, content in _own("layout.toml"):
        for place, name in enumerate(content.get("diagram", ())):
            with _at(file, "diagram", place):
                _check_path(name)
        for place, row in enumerate(content.get("rows", ())):
            for key, value in row.items():
                with _at(file, "rows", place, key):
                    rule = layout_rule({key: value})
                    if rule.label and not wordings()["en"].has(f"row.{rule.label}"):
                        raise TapianError("[row] in service/strings/en.toml has no {label!r}", label=rule.label)
                    for path in filter(None, (*rule.paths, rule.whole)):
                        _check_path(re.sub("^(?:copy|work) ", "", path))


def check_reconciliation() -> None:
    for file, content in _own("reconcile.toml"):
        for name in (schema.RUBBING, schema.INSCRIPTION):
            if name not in schema.classes():
                raise fault_at(file, ("types",), Message("{name} is missing", name=name))
        for name, said in content.get("properties", {}).items():
            if "name" not in said:
                raise fault_at(file, ("properties", name), Message("name is missing"))
            if said.get("type") and said["type"] not in schema.types():
                raise fault_at(
                    file, ("properties", name, "type"), unknown(Message("type"), said["type"], schema.types())
                )
            for key, paths in said.items():
                with _at(file, "properties", name, key):
                    for path in paths if isinstance(paths, list) else ():
                        _check_path(path)
