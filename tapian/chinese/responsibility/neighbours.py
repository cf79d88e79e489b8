"""Roles that only the other makers of a stone can settle: a bare 篆, and a colophon that was cut on the stone."""

import re
from collections.abc import Sequence
from dataclasses import replace

from tapian.chinese.dynasties import periods
from tapian.chinese.folding import fold
from tapian.chinese.responsibility.roles import CALLIGRAPHER, GATHERER, concerns_copy
from tapian.chinese.term_lists import WordLists
from tapian.chinese.vocabulary import lineage
from tapian.model.values import ConceptId, Contribution

HEADING_WRITER, LID_WRITER = "role/heading-writer", "role/lid-writer"
SEAL = "script/seal"

_BARE_SEAL = re.compile("(?:^|[并兼及又、・/撰文敕御敬谨恭])篆(?=$|[并兼及又、・])")
_OTHER_WRITING = re.compile("[书写笔楷隶分草额盖]")


def _says_only_seal(share: Contribution) -> bool:
    words = fold(share.role_text)
    return "篆" in words and bool(_BARE_SEAL.search(words)) and not _OTHER_WRITING.search(words)


def settle_seal_writers(
    shares: Sequence[Contribution], *, other_script: bool = False, title_role: ConceptId = HEADING_WRITER
) -> list[Contribution]:
    """李陽冰篆 wrote the text in seal script, or only its title if the text is in another hand or `other_script`."""
    if not any(map(_says_only_seal, shares)):
        return list(shares)
    written = {one.part for one in shares if {CALLIGRAPHER, GATHERER} & set(one.roles) and not _says_only_seal(one)}
    settled = []
    for share in shares:
        if _says_only_seal(share):
            role, script = (title_role, None) if other_script or share.part in written else (CALLIGRAPHER, SEAL)
            roles = tuple(role if CALLIGRAPHER in lineage(one) else one for one in share.roles)
            share = replace(share, roles=roles, script=script)
        settled.append(share)
    return settled


def is_of_copy(shares: Sequence[Contribution], index: int) -> bool:
    """Whether a share is in this copy. A colophon that is listed before the engraver was cut with the text."""
    share = shares[index]
    if not concerns_copy(share):
        return False
    if not _may_be_carved(share):
        return True
    for later in shares[index + 1 :]:
        if any("role/engraver" in lineage(role) or role == "role/sponsor" for role in later.roles):
            return _lived_later(share, later) or any(
                concerns_copy(one) and not _may_be_carved(one) for one in shares[:index]
            )
        if concerns_copy(later) and not _may_be_carved(later):
            break
    return True


def _may_be_carved(share: Contribution) -> bool:
    return fold(share.role_text) in WordLists("persons").words("carved_remarks")


def _lived_later(one: Contribution, other: Contribution) -> bool:
    first, second = (periods().get(share.agent.dynasty or "") if share.agent else None for share in (one, other))
    return bool(first and second and first.start is not None and second.end is not None and first.start >= second.end)
