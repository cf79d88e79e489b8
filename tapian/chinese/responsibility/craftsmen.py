"""造 after a craftsman's name says that he made the thing, not that he paid for it."""

import re
from dataclasses import replace

from tapian import definitions
from tapian.chinese.folding import fold
from tapian.chinese.term_lists import WordLists
from tapian.model.values import Contribution

_SPONSOR = "role/sponsor"


@definitions.cached
def _pattern(key: str) -> re.Pattern[str]:
    return re.compile(WordLists("responsibility").pattern(key))


def _role_of_trade(share: Contribution) -> str | None:
    note = fold(share.agent.note or "") if share.agent else ""
    if not _pattern("craftsmen").search(note) or _pattern("giving").search(fold(share.role_text)):
        return None
    return "role/caster" if _pattern("founders").search(note) else "role/contributor"


def without_craftsmen_as_sponsors(shares: list[Contribution]) -> list[Contribution]:
    """In 金火匠人陳孝、陳弟造 the trade is that of both men."""
    settled: list[Contribution] = []
    role = None
    for share in shares:
        if not settled or share.role_text != settled[-1].role_text or (share.agent and share.agent.note):
            role = _role_of_trade(share)
        if role and _SPONSOR in share.roles:
            settled.append(replace(share, roles=tuple(one for one in share.roles if one != _SPONSOR) or (role,)))
        else:
            settled.append(share)
    return settled
