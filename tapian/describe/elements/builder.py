"""A Description while it is being made."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

from tapian.describe.cell_parsers import is_english
from tapian.describe.entries import Entry
from tapian.describe.problems import UNPAIRED_VALUE
from tapian.describe.profiles import Profile
from tapian.english import read_english
from tapian.model.claims import Claim, ClaimPolicy, TextContext
from tapian.model.description import Description, Kind, Privacy, PrivateValue
from tapian.model.elements import Element
from tapian.model.findings import Finding, Parsed, Problem
from tapian.model.values import ConceptId, Contribution, Link, Origin

T = TypeVar("T")


class Display(NamedTuple):
    """A name with its note and role, as a statement of responsibility would give them."""

    text: str
    of_heading: bool
    contributions: list[Contribution]  # none unless all of it was understood


@dataclass(slots=True)
class DescriptionBuilder:
    description: Description
    profile: Profile
    policy: ClaimPolicy
    claims: list[tuple[Origin, Claim]] = field(default_factory=list)  # values met outside their own field
    stated: list[Contribution] = field(default_factory=list)  # from statements of responsibility
    named: list[Contribution] = field(default_factory=list)  # from name fields and columns
    displays: list[Display] = field(default_factory=list)  # the statements that `named` amounts to
    links: list[Link] = field(default_factory=list)
    loose_links: list[Link] = field(default_factory=list)
    spellings: dict[str, str] = field(default_factory=dict)  # series titles, by the match key of their romanization

    @property
    def of_book(self) -> bool:
        return self.description.kind is Kind.PUBLICATION

    def keep(self, entry: Entry, element: Element | None = None) -> None:
        """Publish an entry's text as written."""
        if entry.text:
            self.description.add_text(element or entry.element, entry.text)

    def withhold(self, entry: Entry, privacy: Privacy) -> None:
        self.description.private.append(PrivateValue(privacy, entry.field, entry.text))

    def report(self, problem: Problem, entry: Entry, detail: str = "") -> None:
        self.note([problem.found(entry.text, detail=detail)], entry)

    def unpaired(self, entry: Entry, *texts: str) -> None:
        for text in filter(None, texts):
            self.withhold(entry.part(entry.element, text), Privacy.UNMAPPED)
            self.report(UNPAIRED_VALUE, entry.part(entry.element, text))

    def note(self, findings: Iterable[Finding], entry: Entry) -> None:
        self.description.findings.extend(finding.in_field(entry.field) for finding in findings)

    def take(self, parsed: Parsed[T], entry: Entry) -> tuple[T, ...]:
        """A parser's values, once its findings have been filed under the entry's field."""
        if parsed.findings:
            self.note(parsed.findings, entry)
        return parsed.values

    def claim_english(self, entry: Entry) -> bool:
        """Reads as a note an English cell that its own parser could not read whole, and says whether that helped."""
        made = self.description
        is_of_copy = entry.element == Element.IMPRESSION
        context = TextContext(made.title, made.dynasty, (), Element.IMPRESSION_NOTE if is_of_copy else Element.NOTE)
        claims = read_english(entry.text, context) if is_english(entry.text) and made.kind is Kind.RUBBING else []
        self.claims.extend((Origin.NOTE, claim) for claim in claims)
        return bool(claims)

    def add_concepts(self, concepts: Iterable[ConceptId]) -> None:
        extend(self.description.concepts, concepts)


ElementReader = Callable[[DescriptionBuilder, Entry], None]


def extend(values: list[T], more: Iterable[T]) -> None:
    """Add those that are not there yet."""
    for value in more:
        if value not in values:
            values.append(value)
