"""Objects to an update that would withdraw or move much of what is published."""

from collections.abc import Iterator

from tapian.model.match_keys import AGENT, PLACE
from tapian.release.reading import Manifest
from tapian.storage.decisions import RECORD
from tapian.storage.transaction import Transaction
from tapian.translation import Message

_FEW_RECORDS, _FEW_NAMES = 10, 20


def objections(transaction: Transaction, last: Manifest | None, base_uri: str) -> Iterator[str]:
    """Records that were deleted on purpose do not count, nor do the names that go with them."""
    if last and last.base_uri != base_uri:
        yield Message(
            "Every URI would move from {old} to {new}. Check base_uri in tapian.toml.",
            old=last.base_uri,
            new=base_uri,
        )
    deleted = transaction.report.deleted
    gone, before = transaction.resources.count_withdrawn(RECORD)
    if 2 * (invalid := gone - deleted) > before or (invalid >= _FEW_RECORDS and 10 * invalid > before):
        cause = next((one.cause.en for one in transaction.report.problems()), "")
        yield (
            Message(
                "{invalid:,} of the {before:,} published records would be withdrawn, since they no longer pass:"
                " {cause} Check the site's own shapes and mappings.",
                invalid=invalid,
                before=before,
                cause=cause,
            )
        )
    for kind, name in ((AGENT, Message("people and organizations")), (PLACE, Message("places"))) if not gone else ():
        lost, before = transaction.resources.count_withdrawn(kind)
        if lost >= _FEW_NAMES and 2 * lost > before:
            yield Message(
                "{lost:,} of the {before:,} published {name} would be withdrawn. Check that no column was renamed.",
                lost=lost,
                before=before,
                name=name,
            )
