import shutil

from tapian import definitions
from tapian.site import staleness
from tests.building import datestamps, row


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
