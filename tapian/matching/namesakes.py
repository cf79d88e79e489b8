"""Sets apart the people who would share a path, having one name and one dynasty."""

from collections.abc import Mapping
from itertools import groupby, pairwise

from tapian.matching.persons import BY_CURATOR, is_listed
from tapian.model.match_keys import AGENT
from tapian.rdf.statements import short_id
from tapian.storage.mentions import Bearer
from tapian.storage.transaction import Transaction

_ADULT_LIFE_YEARS = 60


def set_namesakes_apart(transaction: Transaction) -> None:
    for name_key in transaction.mentions.dirty_names():
        by_curator = transaction.decisions.records_apart(name_key)
        for minted, group in groupby(transaction.mentions.bearers(name_key), lambda one: one.minted):
            mentions = list(group)
            lives = _lives([one for one in mentions if one.record not in by_curator])
            # What a curator has decided of a person was about all of these records.
            if len(set(lives.values())) < 2 or transaction.decisions.is_decided(minted):
                lives = {}
            for mention in mentions:
                own = BY_CURATOR + mention.record if mention.record in by_curator else ""
                apart = own or lives.get(_sign(mention), "")
                path = (
                    own_path(minted, mention.record)
                    if own
                    else AGENT + short_id(minted, str(_sign(mention)))
                    if apart
                    else minted
                )
                if (path, apart) != (mention.path, mention.apart):
                    transaction.mentions.set_apart(name_key, mention._replace(path=path, apart=apart))


def own_path(minted: str, record: str) -> str:
    """That of a record's person whom a curator has set apart."""
    return AGENT + short_id(minted, BY_CURATOR + record)


def _sign(mention: Bearer) -> str | int | None:
    """What a mention's own path is made from. It does not depend on the other records."""
    return mention.known if is_listed(mention.known) else mention.year


def _lives(mentions: list[Bearer]) -> Mapping[str | int | None, str]:
    """For each sign, a name of the life that it belongs to. A mention without one belongs to none."""
    signs = {_sign(one) for one in mentions}
    runs = _runs(sorted(sign for sign in signs if isinstance(sign, int)))
    lives: dict[str | int | None, str] = {year: f"from {run[0]}" for run in runs for year in run}
    return lives | {sign: sign for sign in signs if isinstance(sign, str)}


def _runs(years: list[int]) -> list[list[int]]:
    """The years cut at their widest gaps, until each run fits into one adult life."""
    if not years or years[-1] - years[0] <= _ADULT_LIFE_YEARS:
        return [years]
    gaps = [later - earlier for earlier, later in pairwise(years)]
    cut = gaps.index(max(gaps)) + 1
    return _runs(years[:cut]) + _runs(years[cut:])
