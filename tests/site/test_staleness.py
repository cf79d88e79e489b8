import shutil
from dataclasses import replace

import pytest

from tapian import definitions
from tapian.chinese.places import parse_places, parse_whereabouts
from tapian.describe.elements import artifact
from tapian.model.findings import Parsed
from tapian.model.values import Stay
from tapian.site import staleness
from tapian.storage.decisions import Decision
from tests.building import ask, datestamps, fate, row

(SICHUAN,) = parse_places("四川").values


def copy_of(site, name):
    (site.folder / name).parent.mkdir(parents=True, exist_ok=True)
    return shutil.copyfile(definitions.BUILT_IN / name, site.folder / name)


def test_new_code_makes_a_site_stale_but_moves_no_datestamp(empty_site, publish, monkeypatch):
    publish(row("A", "石門頌"))
    before = datestamps(empty_site)
    monkeypatch.setattr(staleness, "code_digest", lambda: "a comment was added")
    assert empty_site.is_stale()
    empty_site.rebuild()
    assert datestamps(empty_site) == before


def test_a_new_output_version_moves_every_datestamp(empty_site, publish, monkeypatch):
    publish(row("A", "石門頌"), row("B", "西狹頌"))
    before = datestamps(empty_site)
    monkeypatch.setattr(staleness, "OUTPUT_VERSION", staleness.OUTPUT_VERSION + 1)
    empty_site.rebuild()
    assert [stamp > before[uri] for uri, stamp in datestamps(empty_site).items()] == [True, True]


def test_a_comment_in_a_crosswalk_or_another_spelling_of_a_concept_moves_none(empty_site, publish):
    publish(row("A", "石門頌", 書體="隸書"))
    before = datestamps(empty_site)
    with copy_of(empty_site, "mapping/out/edm.toml").open("a", encoding="utf-8") as file:
        file.write("# a comment\n")
    with copy_of(empty_site, "vocab/script.ttl").open("a", encoding="utf-8") as file:
        file.write('<https://w3id.org/tapian/vocab/script/clerical> skos:altLabel "佐隸"@zh-hant .\n')
    assert empty_site.is_stale()
    empty_site.rebuild()
    assert datestamps(empty_site) == before


def test_the_digest_of_the_code_follows_its_text_and_not_its_folders(tmp_path):
    def digest(name, path, text):
        (tmp_path / name / path).parent.mkdir(parents=True)
        (tmp_path / name / path).write_text(text)
        return staleness.code_digest(tmp_path / name)

    assert digest("a", "old/x.py", "1") == digest("b", "new/y.py", "1") != digest("c", "new/y.py", "2")


@pytest.mark.parametrize(
    ("written", "earlier"),
    [("孟縣", lambda place: replace(place, parent=None)), ("四川大足", lambda place: replace(place, parent=SICHUAN))],
)
def test_a_place_that_a_new_version_puts_under_another_parent_keeps_answering(
    empty_site, publish, monkeypatch, written, earlier
):
    (now,) = parse_whereabouts(written, Stay.UNSPECIFIED).values
    with monkeypatch.context() as old_version:
        old_version.setattr(artifact, "parse_whereabouts", lambda *_: Parsed((replace(now, place=earlier(now.place)),)))
        publish(row("A", "某碑", 所在地=written))
    (old,) = ask(empty_site, "[] tp:locatedAt ?place")
    # An update that is not a rebuild reads no record again.
    empty_site.decide([Decision(old.removeprefix("http://localhost:8000"), "https://places.example.org/1", "same")])
    empty_site.rebuild()
    assert ask(empty_site, "[] tp:locatedAt/skos:exactMatch ?uri") == ["https://places.example.org/1"]
    assert fate(empty_site, old) == (301, *ask(empty_site, "[] tp:locatedAt ?place"))
