"""The Description: the one pivot that every reader ends in and the emitter leaves."""

from dataclasses import dataclass, field
from enum import StrEnum, auto
from typing import NamedTuple

from tapian.model.claims import JudgedClaim
from tapian.model.elements import TitleKind
from tapian.model.findings import Finding
from tapian.model.values import (
    Agent,
    BoundingBox,
    Citation,
    ConceptId,
    Contribution,
    Evidence,
    HistoricalDate,
    Keyword,
    Link,
    Loss,
    Place,
    Quantity,
    Recognition,
    Seal,
    Sheet,
    Title,
    WebResource,
    Whereabouts,
    Writing,
)


class Kind(StrEnum):
    RUBBING = auto()  # facsimiles and compilations too
    COLOPHON = auto()  # 题跋
    PUBLICATION = auto()


class Status(StrEnum):
    """Leader/05, in the order in which one supersedes another."""

    NEW = auto()
    CORRECTED = auto()
    DELETED = auto()


class Level(StrEnum):
    """Leader/07."""

    MONOGRAPH = auto()
    ANALYTIC = auto()
    COLLECTION = auto()


class Hierarchy(StrEnum):
    """Leader/08."""

    NONE = auto()
    TOP = auto()
    LOWER = auto()


class Privacy(StrEnum):
    """Why a value stays in the catalogue unless the site's settings publish it."""

    PRICE = auto()
    NON_PUBLIC_NOTE = auto()
    UNMAPPED = auto()


class PrivateValue(NamedTuple):
    privacy: Privacy
    field: str
    text: str


@dataclass(slots=True)
class Description:
    """One record in the terms of the rubbing metadata rules: its texts as written, and what was parsed from them."""

    kind: Kind = Kind.RUBBING
    facsimile: bool = False
    compilation: bool = False
    gathers_stones: bool = False  # a compilation of rubbings of separate stones, which has no stone of its own
    han_language: str = "zh"  # the tag for text in Han characters
    titles: list[Title] = field(default_factory=list)
    texts: dict[str, list[str]] = field(default_factory=dict)  # by element
    concepts: list[ConceptId] = field(default_factory=list)  # beyond those of `writings` and `contributions`

    # The record
    identifier: str = ""  # 标识符, 001
    # The holders and shelfmarks as written, where words were withheld from the record. Only its key is made of them.
    key_texts: tuple[tuple[str, ...], tuple[str, ...]] | None = None
    status: Status = Status.NEW
    revised: str = ""  # 005
    level: Level | None = None
    hierarchy: Hierarchy | None = None
    agencies: list[Agent] = field(default_factory=list)  # 801

    # The inscription; of a colophon or a publication, the thing itself
    contributions: list[Contribution] = field(default_factory=list)
    dates: list[HistoricalDate] = field(default_factory=list)
    dynasty: ConceptId | None = None  # for when no date gives one
    writings: list[Writing] = field(default_factory=list)
    citations: list[Citation] = field(default_factory=list)
    keywords: list[Keyword] = field(default_factory=list)
    covered_places: list[Place] = field(default_factory=list)
    covered_times: list[HistoricalDate] = field(default_factory=list)
    scales: list[int] = field(default_factory=list)  # a map's denominators
    bounding_boxes: list[BoundingBox] = field(default_factory=list)

    commemorated: list[Agent] = field(default_factory=list)  # 墓主, 碑主

    # The artifact
    losses: list[Loss] = field(default_factory=list)
    whereabouts: list[Whereabouts] = field(default_factory=list)

    # The copy
    impression_dates: list[HistoricalDate] = field(default_factory=list)
    publication_dates: list[HistoricalDate] = field(default_factory=list)  # of a facsimile or a publication
    quantities: list[Quantity] = field(default_factory=list)
    sheets: list[Sheet] = field(default_factory=list)
    copy_contributions: list[Contribution] = field(default_factory=list)  # its maker, collectors, colophon writers
    seals: list[Seal] = field(default_factory=list)
    holders: list[Agent] = field(default_factory=list)
    web_resources: list[WebResource] = field(default_factory=list)

    recognitions: list[Recognition] = field(default_factory=list)
    reads_register: bool = False
    known_makers: dict[str, str] = field(default_factory=dict)  # by name: who a famous stone's maker is

    links: list[Link] = field(default_factory=list)
    evidence: dict[object, Evidence] = field(default_factory=dict)  # for each value above that no field states
    claims: list[JudgedClaim] = field(default_factory=list)
    private: list[PrivateValue] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)

    @property
    def title(self) -> str:
        """正题名, or an empty text where there is none."""
        return next((title.text for title in self.titles if title.kind is TitleKind.TITLE), "")

    @property
    def has_stone(self) -> bool:
        return self.kind is Kind.RUBBING and not self.gathers_stones

    def text(self, element: str) -> list[str]:
        return self.texts.get(element, [])

    def concepts_of(self, scheme: str) -> list[ConceptId]:
        return [concept for concept in self.concepts if concept.startswith(f"{scheme}/")]

    def add_text(self, element: str, text: str) -> None:
        if text not in self.text(element):
            self.texts.setdefault(element, []).append(text)
