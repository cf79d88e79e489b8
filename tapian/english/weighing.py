"""Weighs the clauses of one text against each other: a recut or a forgery changes what the rest means."""

from dataclasses import dataclass, field

from tapian.chinese.dates import filing
from tapian.chinese.dynasties import periods
from tapian.english.carvings import FORGED, ORIGINAL, RECUT
from tapian.english.words import PROSE
from tapian.model.claims import Claim
from tapian.model.values import Agent, Contribution, HistoricalDate, Loss, Whereabouts

_MONEY = ("artifact-type/coin", "artifact-type/coin-mould")


@dataclass
class Said:
    """What the clauses of a text say, each by itself."""

    text: str  # in lower case
    claims: list[Claim] = field(default_factory=list)
    attributed: list[Agent] = field(default_factory=list)
    of_original: list[Claim] = field(default_factory=list)  # from clauses that speak of "the original"
    may_be_recut: bool = False  # a word of recutting was not understood


def _event(claim: Claim) -> str:
    return filing.event_of(claim.value) if isinstance(claim.value, HistoricalDate) else ""


def _is_dynasty(claim: Claim) -> bool:
    return isinstance(claim.value, str) and claim.value.startswith("dynasty/")


def _is_stone_date(claim: Claim) -> bool:
    return _event(claim) == filing.STONE or _is_dynasty(claim)


def _is_outweighed(claim: Claim, claims: list[Claim]) -> bool:
    """The dynasty of commemorated works gives way to the stone's own date, and to any date after that dynasty."""
    period = periods().get(claim.value) if isinstance(claim.value, str) else None
    return period is not None and any(
        not doubtful or (date.start_year or 0) > (period.end or 0)
        for date, _, doubtful in claims
        if isinstance(date, HistoricalDate) and filing.event_of(date) == filing.STONE
    )


def _is_doubtful_maker(share: Contribution, said: Said, sure: list[Claim]) -> bool:
    is_mint = "role/caster" in share.roles and any(claim.value in _MONEY for claim in sure)
    is_attributed = any(share.agent and share.agent.name == agent.name for agent in said.attributed)
    return is_mint or is_attributed or any(claim.value == FORGED for claim in sure)


def _is_the_originals(claim: Claim, earlier: set[Claim], is_recut_dated: bool) -> bool:
    """Beside a recut: whether a claim is about its original. `earlier` is what was said before the recut was named."""
    match claim.value:
        case Loss() | HistoricalDate(basis="date-basis/written" | "date-basis/composed"):
            return True
        case Whereabouts():
            return claim in earlier
    # A recut that has no date of its own would be filed under its original's.
    return claim in earlier and not is_recut_dated and _is_stone_date(claim)


def dynasty_claims(claims: list[Claim], known: tuple[HistoricalDate, ...]) -> list[Claim]:
    """The dynasty that a text names, for a record whose date is a bare year."""
    years = [date.start_year for date in known if not date.dynasty and filing.event_of(date) == filing.STONE]
    return [
        Claim(date.dynasty, words)
        for date, words, doubtful in claims
        if isinstance(date, HistoricalDate) and date.dynasty and not doubtful and filing.event_of(date) == filing.STONE
        if any(year and (date.start_year or year + 1) <= year <= (date.end_year or year - 1) for year in years)
    ]


def weighed(said: Said, *, is_recut: bool) -> list[Claim]:
    """`is_recut` says that another part of the record calls the stone a recut."""
    claims = list(dict.fromkeys(said.claims))
    sure = [claim for claim in claims if not claim.doubtful]
    if any(claim.value == ORIGINAL for claim in sure):  # "recut in the Song; this rubbing is from the original"
        claims = [claim for claim in claims if claim.value != RECUT and _event(claim) != filing.RECUT]
    claims = [claim for claim in claims if not _is_outweighed(claim, said.claims)]
    recut_at = next((index for index, claim in enumerate(claims) if claim.value == RECUT), None)
    earlier = {*said.of_original, *claims[: recut_at or 0]}
    is_recut_dated = any(_event(claim) == filing.RECUT for claim in sure)
    is_found_again = bool(PROSE.pattern("<found_again>").search(said.text))
    may_be_recut = said.may_be_recut and not any(claim.value in (RECUT, ORIGINAL) for claim in sure)

    def is_undercut(claim: Claim) -> bool:
        if isinstance(claim.value, Contribution):
            return _is_doubtful_maker(claim.value, said, sure)
        if may_be_recut and (isinstance(claim.value, Whereabouts) or _is_stone_date(claim)):
            return True
        if isinstance(claim.value, Loss) and is_found_again:
            return True
        return (is_recut or recut_at is not None) and _is_the_originals(claim, earlier, is_recut_dated)

    return [claim._replace(doubtful=True) if is_undercut(claim) else claim for claim in claims]
