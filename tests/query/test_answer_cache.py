import asyncio
import json

import pytest

from tapian.query.answer_cache import AnswerCache
from tapian.query.limits import MEGABYTE, QueryLimits
from tapian.query.messages import Answer, SparqlQuery, StoreVersion
from tapian.query.pool import QueryPool
from tests.query import rig

STORE, NEXT = StoreVersion("1/store", 1, 1), StoreVersion("2/store", 2, 2)
ANSWER = Answer("text/csv", b"x\r\n1\r\n")


def ask(cache, text, answer=ANSWER, store=STORE):
    """Whether the cache knew the answer. If not, it is told."""
    if cache.get(store, SparqlQuery(text)):
        return True
    cache.keep(store, SparqlQuery(text), answer)
    return False


@pytest.mark.parametrize(
    "call", ["NOW()", "rand()", "UUID()", "StrUUID()", "BNODE()", "BNODE('a')", "NOW \t\r\n( )", "RAND# a comment\n()"]
)
def test_an_answer_that_may_vary_is_never_kept(call):
    cache = AnswerCache(1)
    assert [ask(cache, f"SELECT ({call} AS ?x) {{}}") for _ in range(2)] == [False, False]


def test_a_name_that_only_holds_the_letters_of_such_a_function_is_kept():
    cache = AnswerCache(1)
    assert [ask(cache, "SELECT ?known { ?known ?operand ?now }") for _ in range(2)] == [False, True]


def test_the_answers_used_longest_ago_make_room_for_new_ones():
    cache, tenth = AnswerCache(1), Answer("text/csv", bytes(MEGABYTE // 10))
    for number in range(30):
        ask(cache, f"query {number}", tenth)
        assert ask(cache, "query 0")
    kept = [number for number in range(30) if cache.get(STORE, SparqlQuery(f"query {number}"))]
    assert kept == [0, *range(22, 30)]


@pytest.mark.parametrize(
    ("limit_mb", "text", "size"), [(0, "ASK {}", 0), (1, "ASK {}", MEGABYTE // 8), (1, "碑" * 70_000, 0)], ids=range(3)
)
def test_nothing_is_kept_that_would_take_more_than_an_eighth_of_the_room(limit_mb, text, size):
    cache = AnswerCache(limit_mb)
    assert [ask(cache, text, Answer("text/csv", bytes(size))) for _ in range(2)] == [False, False]


def test_an_answer_that_comes_late_from_the_last_release_is_not_given_for_the_next():
    cache, query = AnswerCache(1), SparqlQuery("ASK {}")
    assert (cache.get(STORE, query), cache.get(NEXT, query)) == (None, None)
    cache.keep(STORE, query, ANSWER)
    assert cache.get(NEXT, query) is None


def test_a_repeated_query_needs_no_worker_and_a_varying_one_is_run_each_time(tmp_path):
    folder, pool, others = rig.write_store(tmp_path), QueryPool(QueryLimits()), set(rig.workers())
    titles, unique = SparqlQuery(rig.TITLES_QUERY), SparqlQuery("SELECT (STRUUID() AS ?x) {}")

    async def use_the_pool():
        first = await pool.run(folder, titles)
        assert len(json.loads(first.body)["results"]["bindings"]) == 3
        assert await pool.run(folder, unique) != await pool.run(folder, unique)
        assert (await pool.run(folder, titles._replace(table_type="text/csv"))).body.startswith(b"rubbing,title")
        await pool.close()
        assert await pool.run(folder, titles) == first
        assert set(rig.workers()) <= others

    asyncio.run(use_the_pool())
