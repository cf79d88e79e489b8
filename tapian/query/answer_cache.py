"""Keeps recent answers from one store, which never changes, within a bound on their size."""

import re
import sys
from collections import OrderedDict

from tapian.query.limits import MEGABYTE
from tapian.query.messages import Answer, SparqlQuery, StoreVersion

# A call of NOW, RAND, UUID, STRUUID or BNODE, or an escape that might spell one. A comment can precede the bracket.
# The same letters in a string match too, which costs only the keeping of that answer.
_MAY_VARY = re.compile(r"(?:now|rand|uuid|bnode)\s*[(#]|\\u")
_OVERHEAD_BYTES = 500  # of the objects around one query and its answer
_LARGEST_SHARE = 1 / 8  # so that one answer cannot push out all the others


class AnswerCache:
    """The answer that was used longest ago goes first. All go when another store is asked."""

    def __init__(self, limit_mb: int) -> None:
        self._limit_bytes = limit_mb * MEGABYTE
        self._store: StoreVersion | None = None
        self._answers: OrderedDict[SparqlQuery, Answer] = OrderedDict()
        self._bytes = 0

    def get(self, store: StoreVersion, query: SparqlQuery) -> Answer | None:
        if store != self._store:
            self._store, self._answers, self._bytes = store, OrderedDict(), 0
        if answer := self._answers.get(query):
            self._answers.move_to_end(query)
        return answer

    def keep(self, store: StoreVersion, query: SparqlQuery, answer: Answer) -> None:
        size = _size(query, answer)
        if store != self._store or query in self._answers or size > self._limit_bytes * _LARGEST_SHARE:
            return
        if _MAY_VARY.search(query.text.lower()):
            return
        self._answers[query] = answer
        self._bytes += size
        while self._bytes > self._limit_bytes:
            self._bytes -= _size(*self._answers.popitem(last=False))


def _size(query: SparqlQuery, answer: Answer) -> int:
    texts = (query.text, *query.default_graphs, *query.named_graphs)
    return _OVERHEAD_BYTES + len(answer.body) + sum(map(sys.getsizeof, texts))
