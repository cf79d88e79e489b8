import shutil
import sqlite3
from contextlib import closing

import pytest

from tapian import Effort, Site, TapianError
from tapian.matching.problems import SHARED_KEY
from tapian.pipeline import batches
from tapian.storage import schema as database
from tests.building import ask, codes, datestamps, fate, marc, row, rubbing, sheet, statements, stones, uri_of


def titles(site):
    return ask(site, "[ a tp:Rubbing ; dcterms:title ?title ]")


def reopened(site, old, new):
    settings = site.folder / "tapian.toml"
    assert old in settings.read_text()
    settings.write_text(settings.read_text().replace(old, new))
    return Site(site.folder)


def test_a_correction_replaces_the_old_statements_under_the_same_uri(empty_site, publish):
    publish(row("A", "曹金碑", 责任者="王敞立"))
    uri, (person,) = uri_of(empty_site, "A"), ask(empty_site, "[] tp:agent ?x")
    report = publish(row("A", "曹全碑"))
    assert (report.corrected, uri_of(empty_site, "A"), fate(empty_site, person)) == (1, uri, 410)
    assert not [line for line in statements(empty_site) if "曹金碑" in line or "王敞" in line]


def test_an_unchanged_import_changes_nothing(empty_site, publish):
    rows = row("A", "曹全碑"), row("B", "")
    publish(*rows)
    before = (empty_site.folder / "catalogue.sqlite").read_bytes(), datestamps(empty_site)
    report = publish(*reversed(rows))
    assert (report.release, report.unchanged, report.held_back) == (None, 1, 1)
    assert ((empty_site.folder / "catalogue.sqlite").read_bytes(), datestamps(empty_site)) == before


def test_a_dry_run_reports_and_changes_nothing(empty_site, publish):
    publish(row("A", "曹全碑"))
    assert publish(row("B", "張遷碑"), dry_run=True).added == 1
    assert titles(empty_site) == ["曹全碑"]
    assert publish(row("B", "張遷碑")).added == 1


def test_leader_status_d_deletes_and_the_record_may_come_back(empty_site, publish):
    publish(rubbing("A", "曹全碑"), rubbing("B", "張遷碑"))
    uri = uri_of(empty_site, "A")
    report = publish(rubbing("A", None, status="d"), rubbing("Z", None, status="d"))
    assert (report.deleted, codes(report), fate(empty_site, uri)) == (1, {"nothing-to-delete": 1}, 410)
    publish(rubbing("A", "曹全碑"))
    assert fate(empty_site, uri) == 303


@pytest.mark.parametrize("step", [1, -1])
def test_of_two_versions_in_one_import_the_later_one_holds(empty_site, publish, step):
    records = [
        rubbing("A", "舊題", "00520200101000000.0"),
        rubbing("A", "新題", "00520210101000000.0"),
        rubbing("B", "初題"),
        rubbing("B", "改題", status="c"),
    ]
    publish(*records[::step])
    assert titles(empty_site) == ["改題", "新題"]


def test_a_correction_that_fails_leaves_the_last_good_version_published_even_after_a_rebuild(empty_site, publish):
    publish(row("A", "曹全碑", 数量="1張"))
    assert publish(row("A", "", 数量="2張")).held_back == 1
    assert publish(row("A", "曹全碑陰"), strict=True).held_back == 1
    assert titles(empty_site) == ["曹全碑"]
    assert empty_site.rebuild().held_back == 1
    assert titles(empty_site) == ["曹全碑"]


def test_replace_makes_one_source_match_the_export(empty_site, publish):
    publish(row("A", "甲碑"), row("B", "乙碑"), row("C", "丙碑"))
    publish(row("A", "他館碑"), source="other")
    assert publish(row("A", "甲碑"), row("B", ""), replace=True).deleted == 1
    assert titles(empty_site) == ["乙碑", "他館碑", "甲碑"]


def test_replace_asks_before_removing_most_of_a_source(empty_site, publish):
    publish(row("A", "甲碑"), row("B", "乙碑"), row("C", "丙碑"))
    with pytest.raises(TapianError, match=r"would remove 2 of the 3 records .* add --yes"):
        publish(row("A", "甲碑"), row("X", "丁碑"), row("Y", "戊碑"), replace=True)
    assert len(titles(empty_site)) == 3
    assert publish(row("A", "甲碑"), replace=True, yes=True).deleted == 2


def test_replace_removes_nothing_when_part_of_the_export_is_unreadable(empty_site, publish):
    records = [rubbing(number, f"{number}碑") for number in "ABC"]
    publish(*records)
    report = publish(*records[:2], records[2][:30], replace=True)
    assert (report.deleted, report.held_back, codes(report)["removal-put-off"]) == (0, 1, 1)


def test_rows_that_share_a_shelfmark_are_all_published_and_keep_their_uris(empty_site, publish):
    def part(title, size="135×101"):
        return {"典藏号": "拓1", "题名": title, "尺寸": size}

    def uris():
        return dict(ask(empty_site, "?b a tp:Rubbing ; dcterms:title ?a"))

    assert codes(publish(part("李翕碑"), part("李翕碑 碑陽"), part("李翕碑 碑測")))["shared-key"] == 3
    before = uris()
    publish(part("李翕碑 碑側"), part("李翕碑 碑陽", "130×101"), part("李翕碑"))
    assert uris() == {title.replace("測", "側"): uri for title, uri in before.items()}
    publish(part("李翕碑 碑額"))
    assert len(uris()) == 4


def test_the_uri_of_a_deleted_row_never_passes_to_another_under_its_shelfmark(empty_site, publish):
    first, second, third = ({"典藏号": "A1", "题名": title} for title in ("甲碑", "乙碑", "丙碑"))
    publish(first, second)
    (uri,) = ask(empty_site, '?x a tp:Rubbing ; dcterms:title "乙碑"@zh')
    publish(first, replace=True)
    publish(first, third)
    assert fate(empty_site, uri) == 410
    publish(first, second, third)
    assert fate(empty_site, uri) == 303


def test_a_placeholder_is_no_key_and_a_wholly_new_title_under_a_key_is_queried(empty_site, publish):
    publish({"典藏号": "無", "题名": "曹全碑"}, {"典藏号": "A1", "题名": "禮器碑"})
    report = publish({"典藏号": "無", "题名": "石門頌"}, {"典藏号": "A1", "题名": "蘭亭序"})
    assert (titles(empty_site), codes(report)["title-replaced"]) == (["曹全碑", "石門頌", "蘭亭序"], 1)


def test_an_older_version_does_not_replace_a_later_one_unless_the_export_is_the_full_one(empty_site, publish):
    older = rubbing("A", "舊題", "00520100101000000.0")
    publish(rubbing("A", "新題", "00520250101000000.0"))
    assert (codes(publish(older))["older-version"], titles(empty_site)) == (1, ["新題"])
    publish(older, replace=True)
    assert titles(empty_site) == ["舊題"]


def test_replace_spares_rows_without_a_key_while_one_of_them_is_held_back(empty_site, publish):
    publish({"题名": "甲碑", "数量": "1張"}, {"题名": "乙碑", "数量": "1張"})
    publish({"题名": "甲碑", "数量": "1張"}, {"题名": "", "数量": "2張"}, replace=True)
    assert titles(empty_site) == ["乙碑", "甲碑"]


def test_an_overlay_that_is_older_than_a_key_takes_it_from_the_built_in_file(empty_site, publish):
    (empty_site.folder / "mapping").mkdir()
    (empty_site.folder / "mapping/keys.toml").write_text("")
    assert publish(row("无", "曹全碑"), row("无", "禮器碑")).counts.keys().isdisjoint([SHARED_KEY])


def test_an_id_comes_from_the_source_and_the_key_alone(empty_site, publish, tmp_path):
    publish(row("拓 1/甲", "曹全碑"), {"馆藏信息": "某館", "典藏号": "D1", "题名": "張遷碑"})
    other = Site.create(tmp_path / "other")
    other.import_files(marc(tmp_path, rubbing("拓 1/甲", "別題")))
    other.import_files(sheet(tmp_path, {"題名": "又一題", "館藏信息": "某館", "典藏號": "D1"}))
    uris = ask(empty_site, "?x a tp:Rubbing")
    assert uris == ask(other, "?x a tp:Rubbing")
    assert all(uri.isascii() and uri.rpartition("/")[2].isalnum() for uri in uris)


def test_a_datestamp_moves_exactly_when_something_published_about_the_record_changes(empty_site, publish):
    def moved_by(*rows):
        before = datestamps(empty_site)
        publish(*rows)
        after = datestamps(empty_site)
        return [number for number in "ABC" if before[uris[number]] != after[uris[number]]]

    stone = {"金石年代": "東漢中平二年十月"}
    publish(row("A", "曹全碑", **stone), row("B", "多寶塔碑", 责任者="（唐）顏真卿書"), row("C", "張遷碑"))
    uris = {number: uri_of(empty_site, number) for number in "ABC"}
    assert moved_by(row("D", "勤禮碑", 责任者="（唐）顏真卿書")) == []
    assert moved_by(row("E", "禮器碑", 合裱="C")) == ["C"]
    assert moved_by(row("E", "禮器碑陰", 合裱="C")) == []
    assert moved_by(row("F", "曹全碑", 书体="隸書", **stone)) == ["A"]
    assert moved_by(row("C", "張遷碑", 获得方式="購價：人民幣15元")) == []


def test_a_changed_vocabulary_rebuilds_from_the_stored_records(empty_site, publish):
    publish(row("A", "曹全碑", 金石材质="青田凍"), row("B", "張遷表頌"))
    before = datestamps(empty_site)
    (empty_site.folder / "vocab").mkdir()
    (empty_site.folder / "vocab/material.local.ttl").write_text(
        "<https://w3id.org/tapian/vocab/material/stone> "
        '<http://www.w3.org/2004/02/skos/core#altLabel> "青田凍"@zh-hant .',
        encoding="utf-8",
    )
    assert empty_site.is_stale()
    publish(row("C", "禮器銘"))
    assert ask(empty_site, "[ tp:material material:stone ; rdfs:label ?title ]") == ["曹全碑"]
    assert [uri for uri in before if before[uri] != datestamps(empty_site)[uri]] == [uri_of(empty_site, "A")]
    assert not empty_site.is_stale()


def test_changing_the_base_uri_keeps_every_path_and_every_tombstone(empty_site, publish):
    publish(rubbing("A", "曹全碑"), rubbing("B", "張遷碑"))
    gone = uri_of(empty_site, "B")
    publish(rubbing("B", None, status="d"))
    old, new, before = "http://localhost:8000/", "https://example.org/rubbings/", statements(empty_site)
    moved = reopened(empty_site, old, new)
    for update in (moved.rebuild, moved.rollback, lambda: moved.import_files(sheet(moved.folder, row("C", "某碑")))):
        with pytest.raises(TapianError, match=f"Every URI would move from {old} to {new}.*--yes"):
            update()
    moved.rebuild(yes=True)
    assert statements(moved) == {line.replace(old, new) for line in before}
    assert fate(moved, gone.replace(old, new)) == 410


def test_private_values_stay_in_the_catalogue_unless_the_settings_publish_them(empty_site, publish):
    publish(row("A", "曹全碑", 获得方式="1957年購於北京，購價：人民幣15元", 庫位="密架七"))
    assert not [line for line in statements(empty_site) if "15元" in line or "密架七" in line]
    site = reopened(empty_site, "# publish = []", 'publish = ["unmapped"]')
    site.rebuild()
    assert ask(site, "[] tp:localField|tp:price ?text") == ["庫位: 密架七"]


def test_rollback_publishes_an_earlier_state_and_keeps_later_uris_answering(empty_site, publish):
    publish(row("A", "曹全碑"), row("B", "張遷碑"))
    first = statements(empty_site)
    publish(row("A", "誤題"), row("C", "禮器碑"), replace=True)
    second, added = statements(empty_site), uri_of(empty_site, "C")
    assert empty_site.rollback().release == 3
    assert (statements(empty_site), fate(empty_site, added)) == (first, 410)
    empty_site.rollback(2)
    assert statements(empty_site) == second
    assert [entry.action for entry in empty_site.releases()][2:] == ["rollback to 1", "rollback to 2"]
    with pytest.raises(TapianError, match="no such earlier release"):
        empty_site.rollback(9)


def test_the_catalogue_file_alone_restores_the_site(tmp_path):
    site = Site.create(tmp_path / "site", base_uri="https://example.org/", title="某館拓片")
    (site.folder / "service").mkdir()
    (site.folder / "service/note.txt").write_text("ours")
    site.import_files(marc(tmp_path, rubbing("A", "曹全碑"), rubbing("B", "張遷碑")))
    gone = uri_of(site, "B")
    site.import_files(marc(tmp_path, rubbing("B", None, status="d")))

    (tmp_path / "restored").mkdir()
    shutil.copy(site.folder / "catalogue.sqlite", tmp_path / "restored")
    restored = Site(tmp_path / "restored")
    restored.rebuild()
    assert (restored.settings, (restored.folder / "service/note.txt").read_text()) == (site.settings, "ours")
    assert (statements(restored), datestamps(restored), fate(restored, gone)) == (
        statements(site),
        datestamps(site),
        410,
    )


def test_old_releases_are_pruned_but_never_under_a_reader(empty_site, publish):
    site = reopened(empty_site, "# releases_kept = 3", "releases_kept = 1")
    site.import_files(sheet(site.folder, row("A", "曹全碑")))
    with site.release() as reader:
        for title in ("甲碑", "乙碑"):
            site.import_files(sheet(site.folder, row("A", title)))
        assert [entry.on_disk for entry in site.releases()] == [True, False, True]
        assert reader.store.query('ASK { ?s ?p "曹全碑"@zh }')
    site.import_files(sheet(site.folder, row("A", "丙碑")))
    assert [entry.on_disk for entry in site.releases()] == [False, False, False, True]


def test_a_site_that_lost_its_catalogue_is_not_emptied_by_the_next_import(empty_site, publish):
    publish(row("A", "曹全碑"))
    (empty_site.folder / "catalogue.sqlite").unlink()
    with pytest.raises(TapianError, match="holds releases but no catalogue"):
        publish(row("B", "張遷碑"))
    assert titles(empty_site) == ["曹全碑"]


def test_a_second_writer_is_turned_away(empty_site, publish):
    with empty_site.updating(), pytest.raises(TapianError, match="another Tapian command is changing this site"):
        publish(row("A", "曹全碑"))


def test_a_newer_format_is_refused_and_an_older_one_is_migrated(empty_site, publish, monkeypatch):
    publish(row("A", "曹全碑"))
    with monkeypatch.context() as later:
        later.setattr(database, "MIGRATIONS", (*database.MIGRATIONS, "CREATE TABLE later (x)"))
        publish(row("B", "張遷碑"))
        assert titles(empty_site) == ["張遷碑", "曹全碑"]
    with closing(sqlite3.connect(empty_site.folder / "catalogue.sqlite")) as db:
        assert db.execute("SELECT count(*) FROM later").fetchone() == (0,)
    with pytest.raises(TapianError, match="by a newer Tapian"):
        publish(row("C", "禮器碑"))


def test_a_catalogue_that_is_no_database_gets_a_clear_error(empty_site, publish):
    (empty_site.folder / "catalogue.sqlite").write_text("not a database, " * 100)
    with pytest.raises(TapianError, match="not a database"):
        publish(row("A", "曹全碑"))


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ('licnece = "x"', "unknown setting 'licnece'; did you mean 'licence'?"),
        ("title = 3", "title must be a text in quotes"),
        ('licence = "CC BY"', "licence must be an http or https address"),
        ('publish = ["all"]', "publish must be 'price'"),
        ("query_timeout_s = 0", "query_timeout_s must be greater than 0"),
        ('query_endpoint = "http://dba:dba@127.0.0.1/"', "must not hold a user name or a password"),
        ('contact_email = "the library"', "contact_email must be an address"),
        ("title =", "line 1"),
    ],
)
def test_a_bad_setting_is_named_with_its_file(empty_site, line, message):
    (empty_site.folder / "tapian.toml").write_text(line + "\n")
    with pytest.raises(TapianError, match=r"tapian\.toml") as raised:
        Site(empty_site.folder)
    assert message in str(raised.value)


def test_the_output_is_the_same_bytes_for_any_order_and_any_number_of_workers(tmp_path, monkeypatch):
    monkeypatch.setattr(batches, "BATCH_SIZE", 3)
    rows = [
        row(f"R{n}", f"{'甲乙丙'[n % 3]}氏紀功碑", 金石年代="唐開元十年五月", 责任者="李邕書", 合裱=f"R{n + 1}")
        for n in range(45)
    ]

    def converted(rows, jobs):
        with Site.scratch() as site, site.converting(sheet(tmp_path, *rows), effort=Effort(jobs)) as (_, texts):
            return "".join(texts)

    text = converted(rows, 1)
    assert text == converted(rows[::-1], 2)
    assert text.splitlines() == sorted(set(text.splitlines()))
    assert "_:" not in text


def test_a_release_is_an_rdflib_graph(empty_site, publish):
    publish(row("A", "曹全碑", 书体="八分"))
    found = empty_site.graph().query(
        "SELECT ?title { ?r dcterms:title ?title ; tp:rubbingOf/tp:script script:clerical }"
    )
    assert [str(one.title) for one in found] == ["曹全碑"]
    assert stones(empty_site) == [["A"]]
