"""What one part of a record puts in doubt in another."""

from dataclasses import replace

from tapian.chinese.dates.filing import DEATH, RECUT, STONE, event_of
from tapian.chinese.responsibility import concerns_copy
from tapian.describe.completion.filling import periods_clash, stone_years
from tapian.describe.completion.keys import claim_key
from tapian.describe.problems import VALUE_IN_DOUBT
from tapian.model.claims import ClaimedValue, ClaimPolicy, Claims
from tapian.model.description import Description
from tapian.model.values import ConceptId, Contribution, HistoricalDate, Origin, Stay, Whereabouts, province_of

_RECUT, _FORGED, _ORIGINAL = "carving/recut", "carving/forged", "carving/original"


def with_doubts(made: Description, policy: ClaimPolicy, claims: Claims) -> Claims:
    may_be_forged = _FORGED in made.concepts or (
        policy.accepted.get(_FORGED, True) and any(one.value == _FORGED for _, one in claims)
    )
    may_be_recut = policy.accepted.get(_RECUT, True) and _is_undated_recut(made, claims)
    noted = [one.value for origin, one in claims if origin is Origin.NOTE and _is_making(one.value)]
    provinces = _provinces_of_origin(policy, claims)

    def is_in_doubt(origin: Origin, value: ClaimedValue) -> bool:
        if may_be_forged and _is_purported(value):
            return True
        if origin is Origin.TITLE and isinstance(value, Whereabouts):
            return bool(provinces) and province_of(value.place) not in (None, *provinces)
        if origin is not Origin.TITLE or not stone_years(value):
            return False
        # A title names the dynasty of the original, or that of a man who died under the next.
        return may_be_recut or (bool(noted) and all(periods_clash(value, date) for date in noted))

    return [(origin, one._replace(doubtful=True) if is_in_doubt(origin, one.value) else one) for origin, one in claims]


def _provinces_of_origin(policy: ClaimPolicy, claims: Claims) -> set[ConceptId | None]:
    """Where notes say in so many words that the stone first stood or was dug up."""
    return {
        province_of(one.value.place)
        for origin, one in claims
        if origin is Origin.NOTE
        and isinstance(one.value, Whereabouts)
        and one.value.stay in (Stay.ERECTED, Stay.UNEARTHED)
        and policy.accepted.get(claim_key(one.value), not one.doubtful)
    } - {None}


def _is_making(value: ClaimedValue) -> bool:
    return isinstance(value, HistoricalDate) and value.basis in ("date-basis/erected", "date-basis/carved")


def _is_undated_recut(made: Description, claims: Claims) -> bool:
    """Whether a note says or suggests that the stone is a recut, and nothing says when that was cut."""
    sure = [*made.concepts, *made.dates, *(one.value for _, one in claims if not one.doubtful)]
    if _ORIGINAL in sure or any(isinstance(one, HistoricalDate) and event_of(one) == RECUT for one in sure):
        return False
    return any(origin is Origin.NOTE and one.value == _RECUT for origin, one in claims)


def _is_purported(value: ClaimedValue) -> bool:
    """Whether a forger makes this up: when, where, of what and by whom the stone was made."""
    match value:
        case HistoricalDate():
            return event_of(value) in (STONE, DEATH)
        case Contribution():
            return not concerns_copy(value)
        case Whereabouts():
            return value.stay not in (Stay.KEPT, Stay.FORMERLY_KEPT)
    return isinstance(value, str) and value.startswith(("dynasty/", "material/"))


def drop_period_of_rubbing(made: Description, claims: Claims) -> bool:
    """A museum dates 民國拓石門頌 to 民國. Such a period is the rubbing's, so it is taken from the stone."""
    rubbed = {
        stone_years(replace(one.value, of_rubbing=False, basis=None))
        for origin, one in claims
        if origin is Origin.TITLE and isinstance(one.value, HistoricalDate) and one.value.of_rubbing
    } - {None}
    dates = [one for one in made.dates if not one.basis and stone_years(one) in rubbed]
    has_dynasty = bool(made.dynasty and stone_years(made.dynasty) in rubbed)
    if len(dates) < len(made.dates) or not (dates or has_dynasty):
        return False
    made.findings += [VALUE_IN_DOUBT.found(one.text, field="date") for one in dates]
    made.dates.clear()
    made.dynasty = None
    return True
