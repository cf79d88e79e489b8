"""Weighs the claims of one note against each other."""

import re
from dataclasses import replace

from tapian.chinese.dates.filing import DEATH, IMPRESSION, RECUT, STONE, event_of, filing_date
from tapian.chinese.folding import fold
from tapian.chinese.losses import is_found_again
from tapian.chinese.notes.places import is_present
from tapian.chinese.notes.sentences import NoteClaim
from tapian.chinese.notes.words import has, pattern
from tapian.model.claims import Claim, ClaimedValue, TextContext
from tapian.model.elements import Element
from tapian.model.values import HistoricalDate, Loss, Stay, Whereabouts


def weigh(found: list[NoteClaim], text: str, context: TextContext) -> list[Claim]:
    folded = fold(text)
    if pattern("[又再]经?<recuts>").search(folded):
        found = [one.doubted() if _is_date(one.claim.value, RECUT) else one for one in found]
    found = _doubting_a_loss_taken_back(found, text)
    found = _doubting_a_death_before_burial(found, folded)
    if is_recut(context) or any(one.claim.value == "carving/recut" and not one.claim.doubtful for one in found):
        found = _without_the_original(found, context)
    elif _may_be_recut(folded, context) or any(one.claim.value == "carving/forged" for one in found):
        found = [one.doubted() if _is_of_object(one.claim.value) and one.of_original else one for one in found]
    for event in (DEATH, IMPRESSION, RECUT):
        found = _doubting_rivals(found, event)
    claims = _as_history([one.claim for one in found])
    # The first date of the stone that is offered is the one that is taken.
    filed = filing_date(one.value for one in claims if isinstance(one.value, HistoricalDate) and _is_sure(one, STONE))
    return sorted(dict.fromkeys(claims), key=lambda claim: _is_date(claim.value, STONE) and claim.value != filed)


def _doubting_a_loss_taken_back(found: list[NoteClaim], text: str) -> list[NoteClaim]:
    """A stone that was lost may come to light again, in a clause that was not read."""
    loss = next((one.claim for one in found if isinstance(one.claim.value, Loss)), None)
    if not loss or not any(map(is_found_again, re.split("[,;。]", fold(text.partition(loss.words)[2])))):
        return found
    return [one.doubted() if isinstance(one.claim.value, Loss) else one for one in found]


def _doubting_a_death_before_burial(found: list[NoteClaim], folded: str) -> list[NoteClaim]:
    """An epitaph is dated by the burial, so the death will not do where the year of the burial was not understood."""
    if any(_is_date(one.claim.value, STONE) for one in found) or not pattern("年[^,;。卒薨]{0,20}葬").search(folded):
        return found
    return [one.doubted() if _is_date(one.claim.value, DEATH) else one for one in found]


def _is_date(value: ClaimedValue, event: str) -> bool:
    return isinstance(value, HistoricalDate) and event_of(value) == event


def _is_sure(claim: Claim, event: str) -> bool:
    return _is_date(claim.value, event) and not claim.doubtful


def is_recut(context: TextContext) -> bool:
    """Whether the rest of the record says that this stone is a recut."""
    in_title = pattern("(?!<first_cuttings>)<recuts>(?<!翻)|翻本").search(fold(context.title))
    return context.is_recut or bool(in_title) or any(event_of(date) == RECUT for date in context.dates)


def _may_be_recut(folded: str, context: TextContext) -> bool:
    """Whether a note tells of a recutting, and does not merely say that recuts exist."""
    telling = (clause for clause in re.split("[,;。]", folded) if has("recuts", clause))
    return context.element == Element.CARVING_NOTE or any(not pattern("[有多另非]").search(one) for one in telling)


def _is_of_object(value: ClaimedValue) -> bool:
    is_material = isinstance(value, str) and value.startswith("material/")
    return is_material or isinstance(value, Whereabouts | Loss) or _is_date(value, STONE)


def _without_the_original(found: list[NoteClaim], context: TextContext) -> list[NoteClaim]:
    """A recut has its original's text and makers, but not its date, its places or its loss."""
    recut_at = next((at for at, one in enumerate(found) if one.claim.value == "carving/recut"), 0)
    is_dated = any(_is_sure(one.claim, RECUT) for one in found) or any(_is_date(one, RECUT) for one in context.dates)
    kept = []
    for at, one in enumerate(found):
        is_date = _is_date(one.claim.value, STONE)
        # Beside the date of the recutting, that of the original cannot be taken for this stone's.
        if not _is_of_object(one.claim.value) or (is_date and is_dated):
            kept.append(one)
        elif not one.of_original:
            kept.append(one.doubted() if is_date or at < recut_at else one)
    return kept


def _doubting_rivals(found: list[NoteClaim], event: str) -> list[NoteClaim]:
    """Of two deaths, impressions or recuts, only one that has a subject (此本…) is known to be this record's."""
    dates = {one.claim.words for one in found if _is_sure(one.claim, event)}
    if len(dates) < 2:
        return found
    return [one.doubted() if one.claim.words in dates and not one.has_subject else one for one in found]


def _as_history(claims: list[Claim]) -> list[Claim]:
    """A stone that moved on, or was lost, is no longer where it had been moved to."""
    told: list[Claim] = []
    moved_on = False
    for claim in reversed(claims):
        value = claim.value
        if isinstance(value, Loss):
            moved_on = True
        elif isinstance(value, Whereabouts):
            if value.stay is Stay.KEPT and moved_on and not is_present(value):
                claim = claim._replace(value=replace(value, stay=Stay.FORMERLY_KEPT))
            moved_on |= value.stay in (Stay.KEPT, Stay.FORMERLY_KEPT)
        told.append(claim)
    return told[::-1]
