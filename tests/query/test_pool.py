import asyncio
import json
import shutil
import subprocess
import sys
from contextlib import suppress

import psutil
import pytest

from tapian.query import failures
from tapian.query.failures import QueryError
from tapian.query.limits import QueryLimits
from tapian.query.messages import SparqlQuery
from tapian.query.pool import QueryPool
from tapian.query.turns import Turns
from tests.query import rig
from tests.serving import wait_until

pytestmark = pytest.mark.anyio


@pytest.fixture
def anyio_backend():
    return "asyncio"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return rig.write_store(tmp_path_factory.mktemp("store"))


@pytest.fixture
async def pool():
    pool = QueryPool(QueryLimits(query_workers=1, query_cache_mb=0))
    yield pool
    await pool.close()


async def value(pool, folder, text="SELECT (COUNT(*) AS ?x) { ?s ?p ?o }"):
    answer = await pool.run(folder, SparqlQuery(text))
    return json.loads(answer.body)["results"]["bindings"][0]["x"]["value"]


async def test_one_worker_answers_query_after_query_errors_included(pool, folder):
    others = set(rig.workers())
    assert await value(pool, folder) == "10"
    (worker,) = set(rig.workers()) - others
    with pytest.raises(QueryError, match="line 1, column 6"):
        await value(pool, folder, "ASK {")
    assert await value(pool, folder) == "10"
    assert set(rig.workers()) - others == {worker}
    await pool.close()
    assert not worker.is_running()


@pytest.mark.parametrize("cache_mb", [0, 1])
async def test_workers_and_the_cache_follow_the_folder_of_each_query(folder, tmp_path, cache_mb):
    pool = QueryPool(QueryLimits(query_cache_mb=cache_mb))
    other = rig.write_store(tmp_path / "碑 2", "<urn:a> <urn:b> 1 .")
    assert [await value(pool, each) for each in (folder, other, folder, other)] == ["10", "1", "10", "1"]
    shutil.rmtree(other)
    rig.write_store(other, "<urn:a> <urn:b> 1, 2 .")
    assert await value(pool, other) == "2"
    await pool.close()


@pytest.mark.skipif(sys.platform == "win32", reason="psutil does not list all open files there")
async def test_every_worker_lets_go_of_an_old_store_though_one_could_do_the_work(folder, tmp_path):
    old, pool = rig.write_store(tmp_path / "old"), QueryPool(QueryLimits(query_workers=2, query_cache_mb=0))

    def readers():
        return sum(any(file.path.startswith(str(old)) for file in each.open_files()) for each in rig.workers())

    await asyncio.gather(*(value(pool, old) for _ in range(3)))
    assert readers() == 3  # the spare is one
    assert [await value(pool, folder), await value(pool, folder)] == ["10", "10"]
    assert readers() == 0
    await pool.close()


async def test_a_missing_store_is_logged_and_its_path_is_not_shown(pool, folder, tmp_path, caplog):
    with pytest.raises(QueryError) as caught:
        await value(pool, tmp_path / "gone")
    assert caught.value.failure == failures.UNAVAILABLE
    assert "gone" in caplog.text
    assert "gone" not in str(caught.value)
    assert await value(pool, folder) == "10"


async def test_each_of_many_queries_gets_its_own_answer(folder):
    pool = QueryPool(QueryLimits(query_workers=2))
    values = await asyncio.gather(*(value(pool, folder, f"SELECT ({n} AS ?x) {{}}") for n in range(30)))
    await pool.close()
    assert values == [str(n) for n in range(30)]


@pytest.mark.parametrize("patience_s", [0, 0.01, 0.4])
async def test_a_cancelled_query_leaves_nothing_behind(pool, folder, patience_s):
    others = set(rig.workers())
    with pytest.raises(TimeoutError):
        async with asyncio.timeout(patience_s):
            await value(pool, folder, rig.ENDLESS)
    assert (pool.pending, set(rig.workers())) == (0, others)
    assert await value(pool, folder) == "10"


async def test_a_worker_that_dies_while_idle_is_replaced(pool, folder):
    others = set(rig.workers())
    await value(pool, folder)
    (worker,) = set(rig.workers()) - others
    worker.kill()
    await asyncio.to_thread(wait_until, lambda: not worker.is_running())
    await asyncio.sleep(0.05)
    assert await value(pool, folder) == "10"


async def test_closing_the_pool_ends_a_running_query_without_blaming_it(pool, folder):
    await value(pool, folder)
    running = asyncio.create_task(value(pool, folder, rig.ENDLESS))
    await asyncio.sleep(0.05)
    await pool.close()
    with pytest.raises(QueryError) as caught:
        await running
    assert caught.value.failure.status == 500


async def test_a_query_does_not_wait_in_the_queue_for_ever(folder):
    pool = QueryPool(QueryLimits(query_workers=1, query_timeout_s=0.1), spare_worker=False)
    errors = await asyncio.gather(*(value(pool, folder, rig.ENDLESS) for _ in range(4)), return_exceptions=True)
    await pool.close()
    assert (errors[0].failure, errors[-1].failure) == (failures.TIMED_OUT, failures.BUSY)


async def test_a_query_that_outlasts_its_trial_waits_for_a_worker_and_is_answered_whole(pool, folder, monkeypatch):
    take, is_back_in_the_queue = Turns.take, asyncio.Event()

    def noting_take(*arguments, wants_trial):
        if not wants_trial:
            is_back_in_the_queue.set()
        return take(*arguments, wants_trial=wants_trial)

    monkeypatch.setattr(Turns, "take", noting_take)
    monkeypatch.setattr("tapian.query.pool._TRIAL_S", 0)
    patterns = " ".join(f"?s{n} ?p{n} ?o{n} ." for n in range(6))
    count = f"SELECT (COUNT(*) AS ?x) {{ {patterns} }}"
    slow = asyncio.create_task(value(pool, folder, rig.ENDLESS))
    # A busy machine may keep the watcher waiting until the query is done. Then it is asked again.
    for _ in range(5):
        longer = asyncio.create_task(value(pool, folder, count))
        await asyncio.to_thread(wait_until, lambda task=longer: task.done() or is_back_in_the_queue.is_set())
        if not longer.done():
            break
    assert pool.pending == 2
    slow.cancel()
    assert await longer == "1000000"


PARENT = """
import asyncio, sys
from tapian.query.limits import QueryLimits
from tapian.query.messages import SparqlQuery
from tapian.query.pool import QueryPool

async def main(folder, text):
    pool = QueryPool(QueryLimits(query_workers=2, query_timeout_s=60))
    busy = asyncio.create_task(pool.run(folder, SparqlQuery(text)))
    await pool.run(folder, SparqlQuery("ASK {}"))
    await asyncio.sleep(0.5)
    print("ready", flush=True)
    await busy

asyncio.run(main(*sys.argv[1:]))
"""


def test_idle_and_busy_workers_end_when_their_parent_is_killed(folder):
    def has_ended(worker):
        with suppress(psutil.NoSuchProcess):
            return worker.status() == psutil.STATUS_ZOMBIE
        return True

    with subprocess.Popen([sys.executable, "-c", PARENT, folder, rig.ENDLESS], stdout=subprocess.PIPE) as parent:
        parent.stdout.readline()
        orphans = rig.workers(psutil.Process(parent.pid))
        parent.kill()
    assert len(orphans) == 2
    wait_until(lambda: all(map(has_ended, orphans)), patience_s=15)
