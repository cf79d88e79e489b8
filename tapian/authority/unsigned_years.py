"""Life dates from a service that drops the sign of a year, as Wikidata's does."""

from itertools import product

from tapian.authority.entities import Entity
from tapian.authority.evidence import has_credible_life

_EARLIEST_BCE = 1300  # no inscription names an earlier person


def possible_lives(person: Entity) -> list[Entity]:
    """The person with each reading of the two years that makes a life, and one that suits the person's dynasty."""
    readings = product(_meanings(person.start), _meanings(person.end))
    return list(filter(has_credible_life, (person._replace(start=born, end=died) for born, died in readings)))


def _meanings(year: int | None) -> list[int | None]:
    if year is None or not 0 < year <= _EARLIEST_BCE:
        return [year]
    # The service turns each -00 of a date into -01, for an unknown month. So -0061, or 61 BCE, comes as 161.
    before_christ = [year, year - 100] if 100 < year < 200 else [year]
    return [year, *(1 - each for each in before_christ)]
