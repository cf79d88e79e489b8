"""Values that no field states, but that a title, a note or the register gives."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from tapian.model.values import (
    Agent,
    ConceptId,
    Contribution,
    Evidence,
    HistoricalDate,
    Link,
    Loss,
    Origin,
    Recognition,
    Whereabouts,
    Writing,
)

# A value's type says what it fills: a concept goes by its scheme, and a bare Agent is the person commemorated.
ClaimedValue = ConceptId | HistoricalDate | Contribution | Writing | Whereabouts | Agent | Loss | Link | Recognition


class Claim(NamedTuple):
    """What a text says of this stone or this copy. A doubtful claim waits for a curator, and is not published."""

    value: ClaimedValue
    words: str  # the part of the text that says it, as written
    doubtful: bool = False


Claims = list[tuple[Origin, Claim]]


class TextContext(NamedTuple):
    """What is known of the record that a text stands in."""

    title: str = ""
    dynasty: ConceptId | None = None
    dates: tuple[HistoricalDate, ...] = ()  # of the stone
    element: str = ""  # the element or the kind of title that the text is
    han_language: str = "zh"
    is_recut: bool = False  # so what a note says of the original is not said of this stone


State = Literal["published", "doubtful", "accepted", "rejected"]


class JudgedClaim(NamedTuple):
    """A claim as a curator sees it. Its key is the same for the same value, whichever words or origin give it."""

    key: str
    value: ClaimedValue
    evidence: Evidence
    state: State


@dataclass(frozen=True)
class ClaimPolicy:
    """Which origins a site reads, and the claims of one record that a curator has accepted or rejected."""

    origins: frozenset[Origin] = frozenset(Origin)
    accepted: Mapping[str, bool] = field(default_factory=dict)  # by key

    def state(self, key: str, *, doubtful: bool = False) -> State:
        if key in self.accepted:
            return "accepted" if self.accepted[key] else "rejected"
        return "doubtful" if doubtful else "published"
