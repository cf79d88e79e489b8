"""Objects to an update that would withdraw or move much of what is published."""

from collections.abc import Iterator

from tapian.model.match_keys import AGENT, PLACE
from tapian.release.reading import Manifest
from tapian.storage.decisions import RECORD
from tapian.storage.transaction import Transaction

_FEW_RECORDS, _FEW_NAMES = 10, 20


def objections(transaction: Transaction, last: Manifest | None, base_uri: str) -> Iterator[str]:
    """Records that were deleted on purpose do not count, nor do the names that go with them."""
    if last and last.base_uri != base_uri:
        yield f"Every URI would move from {last.base_uri} to {base_uri}. Check base_uri in tapian.toml."
    deleted = transaction.report.deleted
    gone, before = transaction.resources.count_withdrawn(RECORD)
    if 2 * (invalid := gone - deleted) > before or (invalid >= _FEW_RECORDS and 10 * invalid > before):
        cause = next((one.cause.en for one in transaction.report.problems()), "")
        yield (
            f"{invalid:,} of the {before:,} published records would be withdrawn, since they no longer pass: {cause}"
            " Check the site's own shapes and mappings."
        )
    for kind, name in ((AGENT, "people and organizations"), (PLACE, "places")) if not gone else ():
        lost, before = transaction.resources.count_withdrawn(kind)
        if lost >= _FEW_NAMES and 2 * lost > before:
            yield f"{lost:,} of the {before:,} published {name} would be withdrawn. Check that no column was renamed."
