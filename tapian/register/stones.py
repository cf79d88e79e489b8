"""The register's stones, with their facts read by the parsers that read a catalogue's cells."""

import functools
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NoReturn, TypeVar

from tapian import definitions
from tapian.chinese.dates import parse_dates
from tapian.chinese.places import parse_whereabouts
from tapian.chinese.responsibility import parse_responsibility
from tapian.chinese.vocabulary import scheme
from tapian.errors import TapianError
from tapian.model.findings import Parsed
from tapian.model.values import Agent, ConceptId, Contribution, HistoricalDate, Stay, Whereabouts
from tapian.register import STONES
from tapian.register.files import WrittenStone, read_entries
from tapian.translation import Message

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class KnownStone:
    """A fact is parsed when it is first asked for, since a catalogue names few of the entries."""

    id: ConceptId
    written: WrittenStone
    file: Path

    @property
    def title(self) -> str:
        return self.written.title

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys((self.title, *self.written.aliases, *self.written.shared_titles)))

    @functools.cached_property
    def date(self) -> HistoricalDate | None:
        if not self.written.date:
            return None
        reading = parse_dates(self.written.date)
        if reading.findings or len(reading.dates) != 1 or reading.dates[0].start_year is None:
            self._refuse("date", Message("one date or period, such as 東漢永興元年（153）"))
        return reading.dates[0]

    @property
    def year(self) -> int | None:
        return self.date.start_year if self.date and self.date.start_year == self.date.end_year else None

    @functools.cached_property
    def spans(self) -> tuple[tuple[int, int], ...]:
        """The years that a record of this stone may give."""
        date = self.date
        own = [(date.start_year, date.end_year)] if date else []
        others = [(year + (year < 0),) * 2 for year in self.written.other_years]
        return tuple((start, end) for start, end in (*own, *others) if start is not None and end is not None)

    @functools.cached_property
    def makers(self) -> tuple[Contribution, ...]:
        statements = filter(None, self.written.makers.replace(";", "；").split("；"))
        return tuple(share for text in statements for share in self._sure("makers", _parse_maker(text)))

    @functools.cached_property
    def origin(self) -> Whereabouts | None:
        if not self.written.origin:
            return None
        return self._sure("origin", parse_whereabouts(self.written.origin))[0]

    @functools.cached_property
    def keeper(self) -> Whereabouts | None:
        if not (text := self.written.keeper):
            return None
        parsed = parse_whereabouts(text, Stay.KEPT)
        if len(parsed.values) == 1 and not parsed.findings:
            return replace(parsed.values[0], stay=Stay.KEPT)
        return Whereabouts(text, Stay.KEPT, keeper=Agent(text, organization=True))

    @functools.cached_property
    def type(self) -> ConceptId | None:
        return self._concept("type", "artifact-type", self.written.type) if self.written.type else None

    @functools.cached_property
    def script(self) -> ConceptId | None:
        return self._concept("script", "script", self.written.script) if self.written.script else None

    @functools.cached_property
    def faces(self) -> tuple[ConceptId, ...]:
        return tuple(self._concept("faces", "face", label) for label in self.written.faces)

    @property
    def monument(self) -> ConceptId:
        """The entry of the main inscription of the stone that bears this one."""
        main = f"{STONES}/{self.written.carved_with}" if self.written.carved_with else self.id
        return main if main in known_stones() else self._refuse("carved_with", Message("the slug of another entry"))

    def _concept(self, key: str, name: str, label: str) -> ConceptId:
        found = scheme(name).find(label)
        return found.id if found else self._refuse(key, Message("a label in vocab/{name}.ttl", name=name))

    def _sure(self, key: str, parsed: Parsed[T]) -> tuple[T, ...]:
        return (
            parsed.values
            if parsed.values and not parsed.findings
            else self._refuse(key, Message("as a catalogue words it"))
        )

    def _refuse(self, key: str, wanted: str) -> NoReturn:
        slug, value = self.id.partition("/")[2], getattr(self.written, key)
        raise TapianError(
            "{file}: [{slug}] {key} must be {wanted}, not {value!r}",
            file=self.file,
            slug=slug,
            key=key,
            wanted=wanted,
            value=value,
        )


def _parse_maker(text: str) -> Parsed[Contribution]:
    """A space may show where a rare name ends: 沮渠安周 造."""
    name, space, role = text.strip().rpartition(" ")
    return parse_responsibility(name + role, [name] if space else [])


@definitions.cached
def known_stones() -> Mapping[ConceptId, KnownStone]:
    entries = (KnownStone(f"{STONES}/{slug}", one, file) for slug, one, file in read_entries("stones", WrittenStone))
    return {entry.id: entry for entry in entries}
