"""What every reader of an authority file gives, and the facts about known files that they share."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple
from urllib.parse import quote

from tapian import definitions
from tapian.authority.entities import Entity, EntityKind


class Source(NamedTuple):
    layout: str
    kind: EntityKind
    entities: Iterable[Entity]
    uri_template: str = ""
    licence: str = ""
    remarks: Sequence[str] = ()  # whole once the entities have been read


@definitions.cached
def known(table: str) -> dict[str, Any]:
    return definitions.merged_table("vocab/lexicon/authorities.toml", table)


def fill(uri_template: str, number: str) -> str:
    return uri_template.replace("{id}", number if number.isascii() and number.isalnum() else quote(number, safe="/:"))
