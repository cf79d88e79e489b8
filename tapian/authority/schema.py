"""The types and properties that a site offers to those who reconcile against it, from service/reconcile.toml."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from tapian import definitions
from tapian.chinese.vocabulary import read_turtle
from tapian.model.namespaces import SKOS, TP, VOCAB

RUBBING, INSCRIPTION, CONCEPT = "Rubbing", "Inscription", "Concept"
KNOWN_STONE, KNOWN_PERSON = OF_THE_REGISTER = ("KnownStone", "KnownPerson")


class Property(NamedTuple):
    id: str
    name: str
    type: str
    fact: str
    hint: str
    first_path_wins: bool
    paths: Mapping[str, list[str]]  # by class


def _tables() -> dict[str, Any]:
    return definitions.read_toml(definitions.path("service/reconcile.toml"))


@definitions.cached
def classes() -> Mapping[str, str]:
    found: dict[str, str] = _tables()["types"]
    return found


@definitions.cached
def types() -> Mapping[str, str]:
    """The name of each type: the classes, and then the schemes."""
    schemes: dict[str, dict[str, str]] = {}
    for file in definitions.files("vocab/*.ttl"):
        for subject, predicate, label, _ in read_turtle(file):
            if subject.value == VOCAB + file.stem and predicate.value == f"{SKOS}prefLabel":
                schemes.setdefault(file.stem, {})[label.language] = label.value
    names = {key: f"{each.get('en', key)} {each.get('zh-hans', '')}".strip() for key, each in schemes.items()}
    return {**classes(), **names}


def class_of(type_id: str) -> str:
    return type_id if type_id in classes() else CONCEPT


@definitions.cached
def properties() -> Mapping[str, Property]:
    found = {}
    for key, said in _tables()["properties"].items():
        paths = {name: said.get(name, []) for name in classes()}
        paths[RUBBING] = paths[RUBBING] + [f"tp:rubbingOf/{path}" for path in paths[INSCRIPTION]]
        found[key] = Property(
            key,
            said["name"],
            said.get("type", ""),
            said.get("fact", ""),
            said.get("hint", said.get("fact", "")),
            said.get("first_path_wins", False),
            {name: listed for name, listed in paths.items() if listed},
        )
    return found


def find(given: str, among: Mapping[str, object]) -> str | None:
    """The id of a type or a property, however a user has written it: Person, person, tp:Person or its IRI."""
    plain = given.strip().removeprefix(TP).removeprefix(VOCAB).removeprefix("tp:").lower()
    return next((key for key in among if key.lower() == plain), None)
