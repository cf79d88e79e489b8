"""What curators have said about links to authorities. The matcher never goes against it."""

from collections import defaultdict

from tapian.storage.decisions import OURSELVES, Decision
from tapian.storage.transaction import Transaction

Rulings = dict[str, dict[str, Decision]]  # by the path that the subject has now, and by the authority's URI


def curators_rulings(transaction: Transaction) -> Rulings:
    """The last word on each pair, where it is a curator's. One without a verdict undid a link."""
    found: Rulings = defaultdict(dict)
    for ruling in transaction.decisions.last_on_authorities():
        if ruling.decided_by not in OURSELVES and transaction.is_minted(ruling.subject):
            found[transaction.canonical(ruling.subject)][ruling.object] = ruling
        elif ruling.decided_by not in OURSELVES and ruling.verdict != "same":
            # What a curator refused stays refused wherever the path leads now.
            found[transaction.resources.published_as(ruling.subject)].setdefault(ruling.object, ruling)
    return found
