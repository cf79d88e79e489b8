"""Makes contributions of the names and roles that were found in a clause."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain

from tapian import definitions
from tapian.chinese.characters import HAN_RANGES
from tapian.chinese.folding import fold
from tapian.chinese.responsibility.descriptions import (
    LIFE_DATES,
    describes_person,
    dynasty_length,
    name_words,
    stated_dynasty,
)
from tapian.chinese.responsibility.full_names import is_full_name
from tapian.chinese.responsibility.layout import Clause
from tapian.chinese.responsibility.names import Form, Name, Names, lacks_surname
from tapian.model.values import Agent, ConceptId, Contribution

_FINAL_NUMBERS = re.compile(rf"[前约約]?[\d?？][^{HAN_RANGES}]{{0,20}}$")


@dataclass(frozen=True, slots=True)
class Role:
    """What all the people of one share have in common."""

    roles: tuple[ConceptId, ...] = ()
    text: str = ""
    scripts: tuple[ConceptId, ...] = ()
    part: str = ""
    attributed: bool = False

    def given_to(self, contribution: Contribution) -> Iterator[Contribution]:
        """One contribution for each script that the person wrote in."""
        for script in self.scripts or (None,):
            yield Contribution(
                contribution.agent,
                self.roles,
                self.text,
                script,
                contribution.part or self.part,
                contribution.and_others,
                contribution.attributed or self.attributed,
                contribution.supplied,
            )


@definitions.cached
def is_doubt(aside: str) -> bool:
    return (aside.endswith(("?", "？")) and not LIFE_DATES.fullmatch(fold(aside))) or bool(
        name_words().attribution.fullmatch(fold(aside))
    )


@definitions.cached
def is_part(aside: str) -> bool:
    return bool(name_words().part.fullmatch(fold(aside)))


def people(clause: Clause, start: int, end: int, names: Names) -> Iterator[tuple[Name, Contribution]]:
    """The people who are named between two places in a clause, as yet without a role."""
    for index, member in enumerate(names.members, start=1):
        name, last = member.shifted(start), index == len(names.members)
        places = range(start if index == 1 else name.lead + 1, (end if last else name.end) + 1)
        asides = [
            aside
            for place in places
            for aside in clause.asides.get(place, ())
            if not (place == start > 0 and (is_doubt(aside) or is_part(aside)))  # those close the share before
        ]
        remarks = [aside for aside in asides if not is_doubt(aside) and not is_part(aside)]
        if lacks_surname(clause.text(name.start, name.end), [*remarks, clause.text(name.lead, name.start)]):
            name = replace(name, form=Form.INCOMPLETE) if name.form is Form.PERSON else name
        contribution = Contribution(
            _agent(clause, name, remarks) if name.form in (Form.PERSON, Form.BODY) else None,
            part=next(filter(is_part, asides), clause.text(start, start + names.part)),
            and_others=names.and_others and last,
            attributed=names.attributed or any(map(is_doubt, asides)),
            supplied=not clause.supplied.isdisjoint(range(name.start, name.end)),
        )
        yield name, contribution


def share_dynasty(listed: list[Contribution]) -> Iterator[Contribution]:
    """In （明）溫如玉、張應召摹 the dynasty is stated for both, up to the next name that has a note of its own."""
    dynasty = None
    for contribution in listed:
        agent = contribution.agent
        if agent and (agent.note or agent.dynasty):
            dynasty = agent.dynasty
        elif agent and dynasty and not agent.organization:
            contribution = replace(contribution, agent=replace(agent, dynasty=dynasty))
        yield contribution


def _agent(clause: Clause, name: Name, remarks: list[str]) -> Agent:
    remarks = [*remarks, clause.text(name.lead, name.start), clause.text(name.end, name.end + name.trail)]
    written = clause.text(name.start, name.end)
    if personal := _personal_name(written, remarks):
        written, remarks = personal, [*(remark for remark in remarks if remark != personal), written]
    return described_agent(written, list(dict.fromkeys(remarks)), name.form is Form.BODY)


def _personal_name(title: str, remarks: list[str]) -> str:
    """Of 太宗（李世民）, the name is the one in brackets."""
    words, folded = name_words(), fold(title)
    is_ruler = words.temple_name.fullmatch(folded, dynasty_length(folded)) or folded.endswith("帝")
    return next(filter(is_full_name, remarks), "") if is_ruler else ""


def split_life_dates(remark: str) -> list[str]:
    """唐 712-770, in one pair of brackets."""
    dates = _FINAL_NUMBERS.search(remark)
    if dates and LIFE_DATES.fullmatch(fold(dates[0])) and not LIFE_DATES.fullmatch(fold(remark)):
        return [remark[: dates.start()].strip(" ,，"), dates[0]]
    return [remark]


def described_agent(name: str, remarks: list[str], organization: bool) -> Agent:
    """Sorts what is said of an agent into life dates, the name in its own script, and the note."""
    life_dates = romanized = ""
    notes: list[str] = []
    for remark in filter(None, chain.from_iterable(map(split_life_dates, remarks))):
        if LIFE_DATES.fullmatch(fold(remark)):
            life_dates = remark
        elif remark.isascii() and remark[0].isupper() and not name.isascii():
            romanized = remark
        elif notes and describes_person(notes[-1]) and describes_person(notes[-1] + remark):
            notes[-1] += remark
        else:
            notes.append(remark)
    dynasty = next(filter(None, map(_dynasty_in, notes)), None)
    if not dynasty and len(name) > 2 and name_words().ruler.fullmatch(fold(name), dynasty_length(name)):
        dynasty = stated_dynasty(name)
    return Agent(name, organization, dynasty, "，".join(notes), romanized=romanized, life_dates=life_dates)


@definitions.cached
def _dynasty_in(note: str) -> ConceptId | None:
    """An office or a place may open like a dynasty (金紫光祿大夫, 吳郡), so only a short note is taken at its word."""
    folded, words = fold(note), name_words()
    length = dynasty_length(folded)
    rest = folded[length:]
    title = words.title.match(f"{rest} ")
    plain = not rest or rest[0] in " ,·・" or words.ruler.fullmatch(rest) or words.short_title.fullmatch(rest)
    titled = title and (len(rest) == 2 or folded[0] in "汉晋隋唐宋辽清" or length > 1) and rest[0] not in "州河"
    return stated_dynasty(note) if plain or titled else None
