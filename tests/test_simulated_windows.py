"""What Windows does differently, brought about on whatever system runs the tests."""

import asyncio
import io
import json
import sqlite3
from contextlib import closing
from pathlib import Path, PureWindowsPath
from types import SimpleNamespace

import pytest

from tapian.errors import TapianError
from tapian.query.failures import QueryError
from tapian.query.limits import QueryLimits
from tapian.query.messages import SparqlQuery
from tapian.query.pool import QueryPool
from tapian.release import reading, sharing
from tapian.release.reading import CURRENT, ReleaseFollower, current_folder
from tapian.sqlite_library import read_only_uri
from tests.building import row
from tests.query import rig
from tests.serving import wait_until

pytestmark = pytest.mark.usefixtures("few_definitions")


@pytest.mark.parametrize(
    ("path", "uri"),
    [
        (r"C:\my site\a.sqlite", "file:///C:/my%20site/a.sqlite?mode=ro"),
        (r"\\server\share\#1\a.sqlite", "file:////server/share/%231/a.sqlite?mode=ro"),
    ],
)
def test_a_uri_for_sqlite_has_no_host(path, uri):
    assert read_only_uri(PureWindowsPath(path)) == uri


def test_sqlite_opens_a_file_on_a_network_share(tmp_path):
    """Linux takes //tmp/x for /tmp/x, so the first two folders can stand for the server and its share."""
    file = tmp_path / "拓片 100%?.sqlite"
    with closing(sqlite3.connect(file)) as db:
        db.execute("CREATE TABLE kept AS SELECT 7")
    on_a_share = PureWindowsPath(f"/{file}")
    assert on_a_share.drive.startswith("\\\\")
    with closing(sqlite3.connect(read_only_uri(on_a_share), uri=True)) as db:
        assert db.execute("SELECT * FROM kept").fetchall() == [(7,)]
        with pytest.raises(sqlite3.OperationalError, match="readonly"):
            db.execute("DROP TABLE kept")


class WindowsSelectorLoop(asyncio.SelectorEventLoop):
    """Like Windows' own, it has only the base class's way of starting a process, which is to fail."""

    _make_subprocess_transport = asyncio.BaseEventLoop._make_subprocess_transport


def test_queries_are_answered_limited_and_cancelled_on_a_loop_that_cannot_start_processes(tmp_path):
    folder, others = rig.write_store(tmp_path), set(rig.workers())
    pool = QueryPool(QueryLimits(query_workers=2, query_timeout_s=2, query_cache_mb=0))

    async def ask():
        return json.loads((await pool.run(folder, SparqlQuery("ASK { ?s ?p 185 }"))).body)["boolean"]

    async def use_the_pool():
        assert await asyncio.gather(ask(), ask()) == [True, True]
        with pytest.raises(TimeoutError):
            await asyncio.wait_for(pool.run(folder, SparqlQuery(rig.ENDLESS)), 0.1)
        wait_until(lambda: len(set(rig.workers()) - others) == 1)
        with pytest.raises(QueryError, match="2 s"):
            await pool.run(folder, SparqlQuery(rig.ENDLESS))
        assert await ask()
        await pool.close()

    with asyncio.Runner(loop_factory=WindowsSelectorLoop) as runner:
        runner.run(use_the_pool())
    assert set(rig.workers()) <= others


@pytest.fixture
def refuse(monkeypatch):
    """Makes a function fail on CURRENT so many times, as it does on Windows while another process uses the file."""
    monkeypatch.setattr(sharing, "time", SimpleNamespace(sleep=lambda _: None))

    def run(owner, name, times):
        real, left = getattr(owner, name), [PermissionError(13, "Access is denied")] * times

        def refusing(*arguments, **options):
            if left and Path(arguments[-1]).name == CURRENT:
                raise left.pop()
            return real(*arguments, **options)

        monkeypatch.setattr(owner, name, refusing)
        return left

    return run


def test_current_is_replaced_once_the_server_has_let_go_of_it(empty_site, publish, refuse):
    left = refuse(Path, "replace", 20)
    publish(row("A", "甲碑"))
    assert (left, current_folder(empty_site.folder / "releases").name) == ([], "1")


def test_a_release_that_cannot_be_switched_to_is_reported_and_not_lost(empty_site, publish, refuse):
    left = refuse(Path, "replace", 10_000)
    with pytest.raises(TapianError, match="Access is denied"):
        publish(row("A", "甲碑"))
    left.clear()
    publish(row("B", "乙碑"))
    assert [release.records for release in empty_site.releases()] == [1, 2]


def test_the_server_answers_while_current_is_being_replaced(empty_site, publish, refuse, monkeypatch):
    publish(row("A", "甲碑"))
    with closing(ReleaseFollower(empty_site.folder / "releases")) as follower:
        publish(row("B", "乙碑"))
        monkeypatch.setattr(reading, "io", SimpleNamespace(FileIO=io.FileIO))
        refuse(reading.io, "FileIO", 1)
        refuse(Path, "read_text", 3)
        for records in (1, 2):
            with follower.hold() as release:
                assert release.manifest.records == records
