"""What curators have said about links to authorities. The matcher never goes against it."""

from collections import defaultdict

from tapian.storage.decisions import OURSELVES, Decision
from tapian.storage.transaction import Transaction

Rulings = dict[str, dict[str, Decision]]  # by the path that the subject has now, and by the authority's URI


def curators_rulings(transaction: Transaction) -> Rulings:
    """The last word on each pair, where it is a curator's. One without a verdict undid a link."""
    found: Rulings = defaultdict(dict)
    for ruling in transaction.decisions.last_on_authorities():
        if ruling.decided_by not in OURSELVES:
            found[_published(transaction, ruling.subject)][ruling.object] = ruling
    return found


def _published(transaction: Transaction, path: str) -> str:
    seen = set()
    while path not in seen:
        seen.add(path)
        path = transaction.canonical(path)
        path = transaction.resources.successor(path) or path
    return path


def carry_over(transaction: Transaction, rulings: Rulings) -> int:
    """Repeat each link whose person a correction has moved to another path. Returns how many there were."""
    return sum(
        transaction.decide(ruling._replace(subject=path))
        for path, ruled in rulings.items()
        for ruling in ruled.values()
        if ruling.verdict == "same" and transaction.canonical(ruling.subject) != path and transaction.is_minted(path)
    )
