"""Answers a title with the register's entries, by the rules that recognise a record."""

from collections.abc import Iterator

from tapian.authority.entities import Entity
from tapian.authority.matcher import Candidate, weigh
from tapian.authority.names import ALIAS, NAME, key_of
from tapian.authority.published import Published
from tapian.chinese.dynasties import periods
from tapian.chinese.place_names import read_place
from tapian.model.namespaces import VOCAB
from tapian.model.values import HistoricalDate, Stay, Whereabouts
from tapian.register.comparing import compare
from tapian.register.leads import Lead
from tapian.register.people import is_same_name
from tapian.register.recognising import OTHER_WORDS, SHARED_TITLE
from tapian.register.titles import namings


def known_titles(title: str) -> tuple[str, ...]:
    """The register's title for the one stone that a title plainly names."""
    plain = (
        one for one in namings(title) if one.lead <= Lead.ITS_OWN and not (one.is_shared or one.faces or one.is_part)
    )
    return tuple(one.stone.title for one in plain if one.stone.written.kind == "stone" and not one.in_models)


def famous_stones(published: Published, sought: Entity) -> Iterator[Candidate]:
    said = [
        *(HistoricalDate("", year, year) for year in sought.years),
        *filter(periods().__contains__, sought.dynasties),
        *(Whereabouts(name, Stay.UNSPECIFIED, read_place(name).place) for name in sought.places),
    ]
    for naming in namings(sought.name):
        if not (resource := published.find(VOCAB + naming.stone.id)):
            continue
        compared = compare(naming.stone, said)
        agreeing, against = sorted(compared.agreeing - {"year"}), list(compared.against)
        if sought.people and (makers := [share.agent.name for share in naming.stone.makers if share.agent]):
            agrees = any(is_same_name(name, maker) for name in sought.people for maker in makers)
            (agreeing if agrees else against).append("people")
        if "year" not in compared.agreeing and "people" not in agreeing:
            against += [SHARED_TITLE] * naming.is_shared + [OTHER_WORDS] * (naming.lead > Lead.COPYIST)
        against += ["a part of it"] * bool(naming.faces or naming.is_part)
        against += ["a copy of it"] * (naming.lead is Lead.COPYIST or naming.in_models)
        way = NAME if naming.name == key_of(naming.stone.title) else ALIAS
        yield Candidate(
            published.entity(resource), weigh(way, 1, agreeing, against), (way, *agreeing), tuple(against), ""
        )
