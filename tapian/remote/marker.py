"""The note that a push leaves in the store, in a graph apart: which release a graph holds, or how far it has come."""

from collections.abc import Sequence
from enum import StrEnum
from typing import NamedTuple, Self

import pyoxigraph as ox

_MARKERS, _DEFAULT_GRAPH, _STATE = "<urn:tapian:push>", "urn:tapian:default-graph", "<urn:tapian:state>"


class Stage(StrEnum):
    CLEARING = "clearing"
    LOADING = "loading"  # the whole release
    REMOVING = "removing"  # its differences
    ADDING = "adding"
    DONE = "done"


class Marker(NamedTuple):
    token: str  # of the release
    stage: Stage
    sent: int = 0  # the statements of this stage that the store has confirmed
    statements: int = 0  # how many the graph holds after those

    def __str__(self) -> str:
        return " ".join(map(str, self))

    @classmethod
    def among(cls, texts: Sequence[str]) -> Self | None:
        """The marker of a graph that has any. One that cannot be read says only that the graph is ours."""
        try:
            ((token, stage, sent, statements),) = (text.split() for text in texts)
            return cls(token, Stage(stage), int(sent), int(statements))
        except ValueError:
            return cls("unknown", Stage.CLEARING) if texts else None


def _statement(graph: str | None, value: object) -> str:
    return f"GRAPH {_MARKERS} {{ {ox.NamedNode(graph or _DEFAULT_GRAPH)} {_STATE} {value} }}"


def marker_query(graph: str | None) -> str:
    return f"SELECT ?marker {{ {_statement(graph, '?marker')} }}"


def marker_update(graph: str | None, marker: Marker) -> str:
    # The new one comes first, so that a store without transactions is never left with none.
    new, old = ox.Literal(str(marker)), _statement(graph, "?old")
    return (
        f"INSERT DATA {{ {_statement(graph, new)} }} ; DELETE {{ {old} }} WHERE {{ {old} FILTER(STR(?old) != {new}) }}"
    )
