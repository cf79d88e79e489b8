"""An ordinary slip with a spreadsheet or a site's files costs no record and no URI."""

import json
import sqlite3
from contextlib import closing

import pytest

from tapian import Site, TapianError
from tapian.cli import main
from tapian.storage.decisions import Decision
from tests.building import ask, codes, fate, row, rubbing, sheet, statements, stones, uri_of
from tests.sizes import size

pytestmark = pytest.mark.usefixtures("few_definitions")

ITEMS = [
    {"题名": "張君墓誌", "年代": "唐貞觀二年", "馆藏": "甲館"},
    {"题名": "李君墓誌", "年代": "北魏正光二年", "馆藏": "甲館"},
    {"题名": "造像記", "年代": "北魏", "馆藏": "甲館", "附注": "一佛"},
    {"题名": "造像記", "年代": "北魏", "馆藏": "甲館", "附注": "二佛"},
    {"题名": "造像記", "年代": "北魏", "馆藏": "甲館", "附注": "三佛"},
]
NEW = {"题名": "王君墓誌", "年代": "隋大業二年", "馆藏": "甲館"}


def numbered(items, column="标识符", form="{}"):
    return [{column: form.format(number), **item} for number, item in enumerate(items, 1)]


def uris(site):
    """What each URI means."""
    found = ask(site, "?a a tp:Rubbing ; dcterms:title ?b OPTIONAL { ?a tp:note|tp:rubbingOf/tp:note ?c }")
    return {uri: title + note for uri, title, note in found}


def test_rows_without_keys_keep_their_uris_when_their_holder_is_filled_in(empty_site, publish):
    items = [*ITEMS[:3], NEW]
    publish(*[{**one, "馆藏": ""} for one in items])
    before = uris(empty_site)
    assert publish(*items).corrected == len(items)
    assert uris(empty_site) == before
    assert publish(*[{**one, "馆藏": "乙館"} for one in items]).added == len(items)


@pytest.mark.parametrize("column", ["标识符", "藏品总登记号"])
def test_a_row_that_shared_its_number_keeps_its_uri_when_it_gets_its_own(empty_site, publish, column):
    rows = numbered([*ITEMS[:3], NEW], column)
    publish(*rows[:3], rows[3] | {column: "3"})
    before = uris(empty_site)
    assert publish(*rows).added == 0
    assert uris(empty_site) == before
    assert "shared-key" not in codes(publish(*rows))


def test_a_key_that_would_mean_another_item_is_held_back_until_it_is_confirmed(empty_site, publish):
    publish(row("1", "張君墓誌", 年代="唐貞觀二年", 馆藏="甲館"))
    before, other = uris(empty_site), row("1", "李君墓誌", 年代="北魏正光二年", 馆藏="乙館")
    for options in ({}, {"replace": True}):
        report = publish(other, **options)
        assert (report.held_back, report.corrected, codes(report)["key-changed-meaning"]) == (1, 0, 1)
        assert uris(empty_site) == before
    assert (empty_site.rebuild().held_back, uris(empty_site)) == (0, before)
    assert publish(other, yes=True).corrected == 1


@pytest.mark.parametrize(
    "change", [{"题名": "張君墓志銘", "年代": "唐貞觀三年"}, {"题名": "某將軍墓誌"}, {"年代": "明"}, {"馆藏": "乙館"}]
)
def test_an_ordinary_correction_goes_through(publish, change):
    publish(*numbered(ITEMS))
    assert publish(numbered(ITEMS)[0] | change).corrected == 1


@pytest.mark.parametrize("column", size(["序号"], ["标识符", "典藏号", "序号"]))
@pytest.mark.parametrize(
    "edited",
    [
        pytest.param([NEW, *ITEMS], id="a row inserted first"),
        pytest.param([*ITEMS[:3], ITEMS[2] | {"附注": "新佛"}, *ITEMS[3:]], id="a row inserted among its like"),
        pytest.param(ITEMS[::-1], id="sorted"),
        pytest.param([ITEMS[1], ITEMS[0], *ITEMS[2:]], id="swapped"),
        pytest.param(ITEMS[1:], id="the first row deleted"),
        pytest.param([*ITEMS[:2], *ITEMS[3:]], id="a row deleted among its like"),
    ],
)
@pytest.mark.parametrize("replace", [False, True])
def test_renumbered_rows_keep_their_uris(empty_site, publish, column, edited, replace):
    publish(*numbered(ITEMS, column))
    before, kept = uris(empty_site), edited if replace else [*edited, *ITEMS]
    assert publish(*numbered(edited, column), replace=replace).held_back == 0
    after = uris(empty_site)
    assert sorted(after.values()) == sorted({one["题名"] + one.get("附注", "") for one in kept})
    assert {uri: meaning for uri, meaning in before.items() if meaning in after.values()}.items() <= after.items()
    assert publish(*numbered(edited, column), replace=replace).release is None
    if len(empty_site.releases()) > 1:
        empty_site.rollback(1)
    assert publish(*numbered(ITEMS, column)).release is None
    assert uris(empty_site) == before


def test_a_row_that_is_moved_and_corrected_at_once_keeps_its_uri(empty_site, publish):
    publish(*numbered(ITEMS))
    old = [uri_of(empty_site, number) for number in "12"]
    publish(*numbered([NEW, ITEMS[0] | {"数量": "1張"}, ITEMS[1] | {"题名": "李君墓誌銘"}, *ITEMS[2:]]))
    assert ([uri_of(empty_site, number) for number in "23"], len(uris(empty_site))) == (old, 6)


def test_a_row_inserted_above_its_like_does_not_take_its_uri(empty_site, publish):
    publish(*numbered(ITEMS))
    before = uris(empty_site)
    publish(*numbered([*ITEMS[:-1], ITEMS[-1] | {"附注": "四佛"}, ITEMS[-1]]))
    assert before.items() < uris(empty_site).items()


def test_a_record_that_a_curator_has_decided_on_is_followed_too(empty_site, publish):
    copies = [{"题名": "曹全碑", "附注": note} for note in ("甲本", "乙本")]
    publish(*numbered(copies))
    paths = ["/inscription/" + uri_of(empty_site, number).rpartition("/")[2] for number in "12"]
    empty_site.decide([Decision(*paths, "different", "curator")])
    before = uris(empty_site)
    publish(*numbered([NEW, *copies]))
    assert before.items() < uris(empty_site).items()


def test_a_record_whose_key_was_once_read_differently_is_not_doubled(empty_site, publish):
    item = {"题名": "張君墓誌", "索书号": "A12"}
    publish(item)
    before = uris(empty_site)
    with closing(sqlite3.connect(empty_site.folder / "catalogue.sqlite")) as catalogue, catalogue:
        assert catalogue.execute("UPDATE record SET key = key || 'x' WHERE key LIKE 'shelfmark %'").rowcount == 1
    publish(item)
    assert uris(empty_site) == before


def test_filling_in_the_holder_does_not_double_records_that_are_known_by_shelfmark(empty_site, publish):
    items = [{"题名": "造像記", "索书号": f"A{number}"} for number in range(2)]
    publish(*items)
    before = uris(empty_site)
    publish(*[one | {"馆藏": "甲館"} for one in items])
    assert uris(empty_site) == before


def test_another_copy_of_a_stone_is_not_taken_for_a_renumbering(empty_site, publish):
    publish(row("1", "曹金碑"), row("2", "曹全碑"))
    first = uri_of(empty_site, "1")
    publish(row("1", "曹全碑"))
    publish(row("2", "曹全碑", 数量="1張"), row("3", "曹全碑"))
    assert (len(uris(empty_site)), uri_of(empty_site, "1")) == (3, first)
    assert ask(empty_site, f"<{uri_of(empty_site, '2')}> tp:extent ?extent") == ["1張"]


@pytest.mark.parametrize(
    "again",
    [
        pytest.param([one | {"空列": ""} for one in ITEMS], id="an empty column"),
        pytest.param([dict(reversed(one.items())) for one in ITEMS[::-1]], id="other orders"),
        pytest.param(numbered(ITEMS, "序号"), id="row numbers"),
    ],
)
def test_a_sheet_without_keys_is_not_doubled(empty_site, publish, again):
    publish(*ITEMS)
    before = uris(empty_site)
    assert publish(*again).added == 0
    assert uris(empty_site) == before


def test_a_keyless_row_that_is_corrected_in_the_whole_sheet_keeps_its_uri(empty_site, publish):
    publish(*ITEMS)
    before = uris(empty_site)
    report = publish(ITEMS[0] | {"责任者": "李邕書"}, *ITEMS[1:])
    assert (report.corrected, uris(empty_site)) == (1, before)
    assert publish(ITEMS[1] | {"数量": "1張"}).added == 1  # alone, it may be another copy


@pytest.mark.parametrize(("typed", "saved"), [("{:03}", "{}"), ("{}.10", "{}.1"), ("{}", "{}.0")])
def test_numbers_that_a_spreadsheet_has_retyped_are_the_same_keys(empty_site, publish, typed, saved):
    publish(*numbered(ITEMS, form=typed))
    before = uris(empty_site)
    report = publish(*numbered([one | {"数量": "1張"} for one in ITEMS[:2]] + ITEMS[2:], form=saved))
    assert (uris(empty_site), codes(report)["record-renumbered"]) == (before, 5)


def test_identical_rows_without_keys_are_so_many_copies(empty_site, publish, tmp_path):
    assert codes(publish(NEW, NEW, NEW))["identical-rows"] == 3
    before = uris(empty_site)
    empty_site.import_files(sheet(tmp_path, NEW, NEW, NEW), sheet(tmp_path, NEW, NEW))
    assert (len(before), uris(empty_site)) == (3, before)
    assert publish(NEW, NEW, replace=True).deleted == 1


@pytest.mark.parametrize("first", [ITEMS, numbered(ITEMS, "典藏号")])
@pytest.mark.parametrize("replace", [False, True])
def test_rows_that_get_identifiers_lead_to_their_new_uris_with_their_decisions(empty_site, publish, first, replace):
    first = [first[0], first[1] | {"题名": "李士元墓誌"}, *first[2:]]
    publish(*first)
    kinds = "VALUES ?kind { tp:Rubbing tp:Inscription tp:Artifact tp:Record } ?uri a ?kind"
    before, old = uris(empty_site), [uri for _, uri in ask(empty_site, kinds)]
    zhang, li = (uri.rpartition("/")[2] for name in "張李" for uri in before if before[uri][0] == name)
    empty_site.decide(
        [
            Decision(f"/inscription/{zhang}", f"/inscription/{li}", "same"),
            Decision(f"/record/{li}", "/value/commemorated/李士元", "different"),
        ]
    )
    report = publish(*numbered(first, form="T{}"), replace=replace)
    after = uris(empty_site)
    assert (report.added, report.deleted, len(after)) == (0, 0, 5)
    assert {uri: after[fate(empty_site, uri)[1]] for uri in before} == before
    assert {fate(empty_site, uri)[0] for uri in old} == {301}
    assert ["T1", "T2"] in stones(empty_site)
    assert ask(empty_site, "[ tp:commemorates/rdfs:label ?name ]") == []
    empty_site.rollback()
    assert {fate(empty_site, uri)[1] for uri in after} == before.keys()


def test_a_deleted_records_uri_does_not_pass_to_another_item_under_its_key(empty_site, publish):
    publish(*numbered(ITEMS[:3]))
    uri = uri_of(empty_site, "3")
    publish(*numbered(ITEMS[:2]), replace=True)
    publish(*numbered([*ITEMS[:2], NEW]))
    assert fate(empty_site, uri) == 410


@pytest.mark.parametrize(
    "fields",
    [
        [("甲碑", "905$sK1"), ("乙碑", "905$sK2"), ("丙碑", "905$sK3")],
        [("張君墓誌",), ("李君墓誌",)],
        [("造像記", "905$sK1"), ("造像記", "905$sK2")],
    ],
)
def test_different_records_under_one_constant_001_are_all_published(empty_site, publish, fields):
    records = [rubbing("X", *own, f"0052010083120005{at}.0") for at, own in enumerate(fields)]
    assert (codes(publish(*records))["shared-key"], len(uris(empty_site))) == (len(fields), len(fields))
    assert publish(*records[::-1]).release is None


STRICT_SHAPE = """@prefix sh: <http://www.w3.org/ns/shacl#> . @prefix tp: <https://w3id.org/tapian/ontology#> .
<urn:local:shape> a sh:PropertyShape ; sh:targetClass tp:Rubbing ; sh:path tp:shelfmak ; sh:minCount 1 ."""


def test_a_shape_that_would_withdraw_most_records_needs_confirming(empty_site, publish):
    publish(*numbered(ITEMS))
    (empty_site.folder / "shapes").mkdir()
    (empty_site.folder / "shapes/local.ttl").write_text(STRICT_SHAPE)
    for update in (empty_site.rebuild, lambda: publish(NEW), lambda: empty_site.decide([])):
        with pytest.raises(TapianError, match=r"5 of the 5 published records would be withdrawn.*--yes"):
            update()
    assert codes(publish(NEW, dry_run=True))["needs-confirming"] == 1
    assert len(uris(empty_site)) == 5
    assert empty_site.rebuild(yes=True).published == 0


def test_a_renamed_column_that_would_withdraw_most_people_needs_confirming(publish):
    names = [surname + given for surname in "王李張劉陳" for given in ("士元", "伯初", "仲達", "叔明")]
    publish(*[row(name, "某碑", 责任者=f"{name}書") for name in names])
    with pytest.raises(TapianError, match="20 of the 20 published people"):
        publish(*[row(name, "某碑", 經手者=f"{name}書") for name in names])


def files(folder):
    return {file: file.read_bytes() for file in folder.rglob("*") if file.is_file()}


def test_a_dry_run_names_what_replace_would_remove_and_touches_nothing(empty_site, publish, tmp_path):
    publish(*numbered(ITEMS))
    (empty_site.folder / "tapian.toml").write_text('read_from = ["title"]')  # so that it must read all again
    before, report = files(empty_site.folder), tmp_path / "report.json"
    flags = ["--site", str(empty_site.folder), "--replace", "--dry-run", "--report", str(report)]
    assert main(["import", str(sheet(tmp_path, *numbered(ITEMS[:1]))), *flags]) == 0
    findings = json.loads(report.read_text(encoding="utf-8"))["findings"]
    assert sorted(one["identifier"] for one in findings if one["code"] == "record-removed") == [*"2345"]
    assert any(one["code"] == "needs-confirming" for one in findings)
    assert files(empty_site.folder) == before


def test_a_source_that_was_imported_by_mistake_can_be_removed_and_brought_back(empty_site, publish, capfd):
    publish(*numbered(ITEMS))
    before = statements(empty_site)
    publish(*numbered([NEW, *ITEMS]), source="wrong")

    def remove(*flags):
        return main(["remove", "--site", str(empty_site.folder), "--source", *flags]), capfd.readouterr().err

    assert remove("other") == (
        2,
        f"tapian: {empty_site.folder}: no record has the source 'other'; the sources are: default, wrong\n",
    )
    assert (remove("wrong")[0], remove("wrong", "--dry-run")[0], len(uris(empty_site))) == (2, 0, 11)
    assert (remove("wrong", "--yes")[0], statements(empty_site)) == (0, before)
    empty_site.rollback()
    assert len(uris(empty_site)) == 11


@pytest.mark.parametrize("backup", ["empty", "older", "another site's"])
def test_a_catalogue_that_is_behind_its_releases_is_refused_and_no_release_is_lost(
    empty_site, publish, tmp_path, backup
):
    catalogue, other = empty_site.folder / "catalogue.sqlite", Site.create(tmp_path / "other")
    publish(*numbered(ITEMS[:1]))
    other.import_files(sheet(tmp_path, NEW))
    saved = {
        "empty": b"",
        "older": catalogue.read_bytes(),
        "another site's": (other.folder / catalogue.name).read_bytes(),
    }
    publish(*numbered(ITEMS))
    catalogue.write_bytes(saved[backup])
    before = files(empty_site.folder)
    for update in (
        empty_site.rebuild,
        empty_site.rollback,
        lambda: publish(NEW, dry_run=True),
        lambda: publish(NEW, yes=True),
    ):
        with pytest.raises(TapianError, match="restore that file" if backup == "empty" else "Restore a newer backup"):
            update()
    assert files(empty_site.folder) == before
    if backup != "empty":
        assert (empty_site.rebuild(yes=True).published, publish(NEW | {"题名": "某碑"}).published) == (1, 2)


def figure(size, note):
    return {"题名": "造像記", "年代": "北魏", "尺寸": size, "附注": note}


SOUTH, NORTH, THIRD = figure("21×15厘米", "南壁"), figure("22×18厘米", "北壁"), figure("29×19厘米", "東壁")


def sizes(site):
    return dict(ask(site, "?a a tp:Rubbing ; tp:size ?b"))


@pytest.mark.parametrize(
    ("before", "after", "replace"),
    [
        (numbered([NEW, SOUTH, NORTH]), numbered([NEW, THIRD, SOUTH | {"附注": "南壁上層"}, NORTH]), False),
        (numbered([NEW, SOUTH, NORTH]), numbered([NEW, NORTH | {"附注": "北壁上層"}]), True),
        ([NEW, SOUTH, NORTH], [NEW, SOUTH, NORTH | {"附注": "北壁上層"}, THIRD], False),
    ],
)
def test_among_rows_of_one_title_a_record_is_followed_though_it_was_also_corrected(
    empty_site, publish, before, after, replace
):
    publish(*before)
    earlier = sizes(empty_site)
    publish(*after, replace=replace)
    now = sizes(empty_site)
    assert sorted(now.values()) == sorted(one["尺寸"] for one in after if "尺寸" in one)
    assert {uri: size for uri, size in earlier.items() if size in now.values()}.items() <= now.items()


def test_a_deleted_record_gets_its_uri_back_under_another_number(empty_site, publish):
    publish(*numbered([NEW, SOUTH, NORTH]))
    before = sizes(empty_site)
    publish(*numbered([NEW, NORTH]), replace=True)
    publish(*numbered([NEW, NORTH, THIRD, SOUTH]))
    assert before.items() < sizes(empty_site).items()


def test_the_same_file_under_a_new_source_name_gets_a_warning(publish):
    assert "in-another-source" not in codes(publish(*numbered(ITEMS)))
    assert "in-another-source" not in codes(publish(*numbered([NEW]), source="other"))
    assert codes(publish(*numbered(ITEMS), source="slip"))["in-another-source"] == 1


def test_the_next_row_with_a_deleted_records_number_and_title_does_not_get_its_uri(empty_site, publish):
    publish(*numbered([NEW, SOUTH, NORTH]))
    uri = uri_of(empty_site, "3")
    publish(*numbered([NEW, SOUTH]), replace=True)
    publish(*numbered([NEW, SOUTH, THIRD]))
    assert fate(empty_site, uri) == 410
