import sqlite3

import pytest

from tapian import Site, sqlite_library
from tapian.errors import TapianError
from tapian.sqlite_library import check_sqlite
from tests.building import row


@pytest.fixture
def pretend(monkeypatch):
    """Changes what is found when SQLite is next checked."""

    def run(target, **values):
        for name, value in values.items():
            monkeypatch.setattr(target, name, value)
        check_sqlite.cache_clear()

    yield run
    check_sqlite.cache_clear()


@pytest.mark.usefixtures("few_definitions")
def test_an_old_sqlite_is_refused_before_anything_is_written_or_read(empty_site, publish, pretend, tmp_path):
    publish(row("A", "甲碑"))
    before = (empty_site.folder / "catalogue.sqlite").read_bytes()
    pretend(sqlite3, sqlite_version="3.26.0", sqlite_version_info=(3, 26, 0))
    for attempt in (lambda: publish(row("B", "乙碑")), empty_site.release, lambda: Site.create(tmp_path / "new")):
        with pytest.raises(TapianError, match=r"uses SQLite 3\.26\.0, and Tapian needs 3\.31 or later"):
            attempt()
    assert (empty_site.folder / "catalogue.sqlite").read_bytes() == before


def test_a_missing_extension_is_named(pretend):
    pretend(sqlite_library, _EXTENSIONS={"FTS9": "CREATE VIRTUAL TABLE probe USING fts9(text)"})
    with pytest.raises(TapianError, match="without FTS9"):
        check_sqlite()
