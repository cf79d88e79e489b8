"""Reads the tables under mapping/out/, and follows their paths from a resource to values."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import product
from typing import Any

from tapian import definitions
from tapian.errors import TapianError
from tapian.model.namespaces import VOCAB, short_name
from tapian.rdf.resource import Resource, Text, Value
from tapian.rdf.serialize import context

AAT = "http://vocab.getty.edu/aat/"


@definitions.cached
def table(name: str) -> dict[str, Any]:
    return definitions.read_toml(definitions.path(f"mapping/out/{name}.toml"))


def iso_year(year: int) -> str:
    return f"{year:05}" if year < 0 else f"{year:04}"


@definitions.cached
def term_of(step: str) -> str:
    """The prefixed name of a key of the JSON-LD context, which is how the tables name a property."""
    definition = context()[step]
    return short_name(definition["@id"] if isinstance(definition, dict) else definition).replace("@", "rdf:")


def step_of(text: Text) -> str:
    return text.found_under.partition(":")[2]


def _years(date: Resource) -> list[Value]:
    start, end = date.number("tp:startYear"), date.number("tp:endYear")
    if start is None and end is None:
        return []
    ends = dict.fromkeys(".." if year is None else iso_year(year) for year in (start, end))
    return [Text("/".join(ends))]


def making(thing: Resource) -> list[Resource]:
    """The contributions to a thing, without those of people who only owned it."""
    owners = {VOCAB + role for role in table("common")["owners"]}

    def only_owned(share: Resource) -> bool:
        roles = share.resources("tp:role")
        return bool(roles) and all(
            owners & {one.uri for one in (role, *role.resources("skos:broader"))} for role in roles
        )

    return [share for share in thing.resources("tp:contribution") if not only_owned(share)]


def _code(language: Resource) -> list[Value]:
    # Where MARC has a code of its own (chi), the one of ISO 639-3 (zho) begins as the two-letter code does.
    codes = [text.value for text in language.texts("skos:notation")]
    short = next((code for code in codes if len(code) == 2), "")
    ranked = sorted((code for code in codes if len(code) == 3), key=lambda code: code[0] != short[:1])
    return [Text(code) for code in ranked[:1]]


_EXTRA_STEPS: dict[str, Callable[[Resource], Sequence[Value]]] = {
    "inscription": lambda thing: [thing.inscription],
    "artifact": lambda thing: [thing.artifact],
    "making": making,
    "years": _years,
    "code": _code,
    "uri": lambda thing: [Text(thing.uri)],
}


def _routes(path: str) -> list[tuple[str, ...]]:
    """A path's steps, once for each member of a group that it names."""
    groups, choices = table("common")["groups"], []
    for step in path.split("/"):
        if step.startswith("$") and step[1:] in groups:
            choices.append([route for member in groups[step[1:]] for route in _routes(member)])
        elif step in _EXTRA_STEPS or step in context():
            choices.append([(step,)])
        else:
            raise TapianError(
                "mapping/out: the path {path!r} has a step {step!r}, which is no property or group",
                path=path,
                step=step,
            )
    return [sum(parts, ()) for parts in product(*choices)]


@definitions.cached
def _all_routes(paths: tuple[str, ...]) -> list[tuple[str, ...]]:
    return [route for path in paths for route in _routes(path)]


def select(start: Resource, paths: Iterable[str]) -> list[Value]:
    """The values that the paths lead to, each once."""
    found: dict[object, Value] = {}
    for route in _all_routes(tuple(paths)):
        values: Sequence[Value] = [start]
        for step in route:
            extra = _EXTRA_STEPS.get(step)
            values = [
                reached
                for value in values
                if isinstance(value, Resource)
                for reached in (extra(value) if extra else value[term_of(step)])
            ]
        for value in values:
            found.setdefault(value[:2] if isinstance(value, Text) else value.uri, value)
    return list(found.values())


def things(start: Resource, *paths: str) -> list[Resource]:
    return [value for value in select(start, paths) if isinstance(value, Resource)]


def fill(start: Resource, rows: Mapping[str, list[str]]) -> dict[str, list[Value]]:
    """The values for each row of a table. A creator is not named again as a contributor."""
    filled = {name: select(start, paths) for name, paths in rows.items()}
    for name, values in filled.items():
        if name.endswith("contributor"):
            creators = filled.get(name.replace("contributor", "creator"), [])
            values[:] = [value for value in values if value not in creators]
    return filled


def caption(text: Text) -> str:
    return str(table("common")["captions"].get(step_of(text), ""))


def captioned(value: Value) -> Value:
    """A note that says what it is about, for a model that would not."""
    if isinstance(value, Text) and caption(value):
        return value._replace(value=f"{caption(value)}: {value.value}")
    return value


def kinds(item: Resource) -> dict[str, dict[str, Any]]:
    """What an item is called, by each of its classes."""
    return {name: words for name, words in table("common")["kinds"].items() if item.is_a(f"tp:{name}")}


def kind_uris(item: Resource) -> dict[str, str]:
    """The Getty's URI for each of its classes that has one."""
    return {name: f"{AAT}{words['aat']}" for name, words in kinds(item).items() if "aat" in words}


def kind_labels(item: Resource) -> list[Text]:
    return [Text(words[language], language) for words in kinds(item).values() for language in ("zh", "en")]
