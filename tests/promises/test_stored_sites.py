"""What a user stored with a release opens, whole, in every later one."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from tapian import Site
from tapian.catalogue.database import MIGRATIONS
from tests.building import ask, datestamps, fate, marc, rubbing, stones, uri_of

BASE = "https://rubbings.example.org/"


@pytest.fixture(params=range(1, len(MIGRATIONS) + 1), ids="format {}".format)
def stored(request, tmp_path):
    """The same small site, as each format stores it."""
    with closing(sqlite3.connect(tmp_path / "catalogue.sqlite")) as db:
        db.executescript(Path(__file__).with_name(f"format-{request.param}.sql").read_text(encoding="utf-8"))
    site = Site(tmp_path)
    site.rebuild()
    return site


def test_it_has_its_settings_its_overlay_and_its_records_under_their_uris(stored):
    assert stored.settings.title == "示例拓片目錄"
    assert ask(stored, "?b a tp:Rubbing ; dcterms:title ?a") == [
        ("曹全碑", f"{BASE}rubbing/biznkf5fdbtx"),
        ("禮器碑", f"{BASE}rubbing/c6uattn7sfje"),  # its last version has no title, and is held back
        ("郃陽令曹全碑", f"{BASE}rubbing/jurnrt2zt2xk"),  # read through a profile
    ]
    assert ask(stored, "[ tp:material material:stone ; tp:materialStatement ?word ]") == ["青田凍"]
    assert ask(stored, '?s ?p ?text FILTER CONTAINS(STR(?text), "15元")') == []


def test_it_has_its_decisions_its_redirects_and_its_deletions(stored):
    assert stones(stored) == [["M1", "S1"], ["M3"]]
    assert ask(stored, "[ a tp:Person ; skos:exactMatch ?uri ]") == ["https://authority.example.org/1"]
    assert fate(stored, f"{BASE}inscription/jurnrt2zt2xk") == (301, f"{BASE}inscription/biznkf5fdbtx")
    assert fate(stored, f"{BASE}rubbing/6v37j7z4lusg") == 410
    assert datestamps(stored)[f"{BASE}rubbing/6v37j7z4lusg"] == ("2026-12-18T21:19:55Z", True)


def test_it_takes_a_correction_and_goes_back_to_its_first_release(stored, tmp_path):
    assert stored.import_files(marc(tmp_path, rubbing("M3", "禮器碑並陰"))).corrected == 1
    assert uri_of(stored, "M3") == f"{BASE}rubbing/c6uattn7sfje"
    stored.rollback(1)
    assert stones(stored) == [["M1"], ["M2"], ["M3"]]
