"""A decision stays with the records that it was about, whatever corrections do to their URIs."""

import csv

import pytest

from tapian.reporting.review_sheet import export_review, import_review
from tapian.storage.decisions import Decision
from tests.building import ask, codes, fate, row, statements, stones, uri_of

pytestmark = pytest.mark.usefixtures("few_definitions")

AUTHORITY = "https://authority.example.org/1"
WRITER = "tp:rubbingOf/tp:calligrapher"


def work(number, name="王大有", date="唐貞觀二年", **cells):
    return row(number, f"某碑{number}", 责任者=f"{name}書", 年代=date, **cells)


def path(site, number, steps=WRITER):
    return uri_of(site, number, steps).removeprefix("http://localhost:8000")


def decide(site, one, other, verdict, steps=WRITER):
    target = other if other == AUTHORITY else path(site, other, steps)
    site.decide([Decision(path(site, one, steps), target, verdict, "curator")])


def people(site):
    found = {}
    for person, number in ask(site, f"[ {WRITER} ?a ; tp:record/dcterms:identifier ?b ]"):
        found[person] = found.get(person, "") + number
    return sorted(found.values())


def linked(site):
    return "".join(ask(site, f"[ {WRITER}/skos:exactMatch <{AUTHORITY}> ; tp:record/dcterms:identifier ?number ]"))


def sheet_rows(site, file):
    export_review(site, file)
    with file.open(encoding="utf-8-sig", newline="") as lines:
        return list(csv.reader(lines))


def conflicts(site, tmp_path):
    return [one for one in sheet_rows(site, tmp_path / "conflicts.csv") if one[2].startswith("an earlier decision")]


@pytest.mark.parametrize(
    "corrected",
    [
        work("A", "王大有（590-650）"),
        work("B", "王大有（590-650）", "隋大業十年"),
        work("B"),
        work("A", date="隋大業十年"),
        work("C", "王大有（590-650）"),
    ],
)
def test_two_people_who_were_parted_stay_apart_through_any_correction(empty_site, publish, corrected):
    publish(work("A"), work("B", date="清乾隆十年"), work("C"))
    decide(empty_site, "A", "B", "different")
    publish(work("B", date="隋大業十年"))  # near enough in time to be merged unasked
    assert people(empty_site) == ["AC", "B"]
    publish(corrected)
    assert "B" in people(empty_site)
    before = statements(empty_site)
    empty_site.rebuild()
    assert statements(empty_site) == before


def test_two_people_who_were_merged_stay_one(empty_site, publish):
    publish(work("A"), work("B", "王伯初"))
    decide(empty_site, "A", "B", "same")
    publish(work("A", "王大有（590-650）"), work("B", "王伯初", "隋大業十年"))
    assert people(empty_site) == ["AB"]


def test_a_record_stays_out_of_its_group_when_the_other_side_of_the_decision_is_deleted(empty_site, publish):
    rows = {one: row(one, "示例寺精舍碑", 年代="唐開元十一年") for one in "ABC"}
    publish(rows["A"], rows["B"] | {"年代": ""}, rows["C"] | {"题名": "示例寺精舍碑（另一）"})
    decide(empty_site, "A", "B", "different", "tp:rubbingOf")
    publish(*rows.values())
    assert stones(empty_site) == [["A"], ["B", "C"]]
    publish(rows["A"], rows["C"], replace=True)
    assert stones(empty_site) == [["A"], ["C"]]


def test_a_merge_outlasts_the_record_through_which_it_was_decided(empty_site, publish):
    rows = [row("A", "某碑"), *(row(one, "示例寺精舍碑", 年代="唐開元十一年") for one in "BC")]
    publish(*rows)
    hub = path(empty_site, "B", "tp:rubbingOf")
    decide(empty_site, "A", "B", "same", "tp:rubbingOf")
    kept = [one for one in rows if path(empty_site, one["标识符"], "tp:record/^tp:record")[-12:] != hub[-12:]]
    publish(*kept, replace=True)
    assert list(map(len, stones(empty_site))) == [2]


@pytest.mark.parametrize("corrected", [work("A", "王大有（590-650）"), work("A", date="清乾隆十年")])
def test_a_link_follows_its_record_within_the_import_and_goes_back_with_it(empty_site, publish, corrected):
    publish(work("A"))
    decide(empty_site, "A", AUTHORITY, "same")
    publish(corrected)
    assert linked(empty_site) == "A"
    empty_site.rollback()
    assert linked(empty_site) == "A"


def test_a_link_does_not_stay_behind_for_a_namesake(empty_site, publish):
    publish(work("A"))
    decide(empty_site, "A", AUTHORITY, "same")
    publish(work("A", date="清乾隆十年"))
    publish(work("B"))
    assert linked(empty_site) == "A"


@pytest.mark.parametrize("corrected", [work("A", date="清乾隆十年"), work("A", "王太有")])
def test_a_link_that_would_pass_to_another_man_goes_to_review(empty_site, publish, tmp_path, corrected):
    publish(work("A"), work("B", date="清乾隆十一年"))
    decide(empty_site, "A", AUTHORITY, "same")
    assert conflicts(empty_site, tmp_path) == []
    publish(corrected)
    assert linked(empty_site) == ""
    (asked,) = conflicts(empty_site, tmp_path)
    assert AUTHORITY in asked
    decide(empty_site, "A", AUTHORITY, "different")
    assert conflicts(empty_site, tmp_path) == []


def test_a_merge_that_a_record_now_contradicts_goes_to_review(empty_site, publish, tmp_path):
    publish(row("A", "某碑"), row("B", "某碑"))
    decide(empty_site, "A", "B", "same", "tp:rubbingOf")
    publish(row("B", "某碑", 版刻="翻刻"))
    assert (len(stones(empty_site)), len(conflicts(empty_site, tmp_path))) == (2, 1)


@pytest.mark.parametrize(
    ("cells", "corrected", "steps"),
    [
        ({"责任者": "李邑書；張某某刻"}, {"责任者": "李邕書；張某某刻"}, WRITER),
        ({"出土地点": "河南落陽"}, {"出土地点": "河南洛陽"}, "tp:rubbingOf/tp:carvedOn/tp:unearthedAt"),
        ({"出土地点": "落陽"}, {"出土地点": "洛陽"}, "tp:rubbingOf/tp:carvedOn/tp:unearthedAt"),
        ({"馆藏": "示列圖書館"}, {"馆藏": "示例圖書館"}, "tp:heldBy"),
    ],
)
def test_a_corrected_name_leads_to_the_right_one(empty_site, publish, cells, corrected, steps):
    publish(row("A", "某碑", **cells))
    old = uri_of(empty_site, "A", steps)
    publish(row("A", "某碑", **corrected))
    assert fate(empty_site, old) == (301, uri_of(empty_site, "A", steps))


def test_a_name_that_gives_way_to_quite_another_does_not_lead_to_it(empty_site, publish):
    publish(work("A"))
    old = uri_of(empty_site, "A", WRITER)
    publish(work("A", "趙仲達"))
    assert fate(empty_site, old) == 410


@pytest.mark.parametrize("has_stamp", [True, False])
@pytest.mark.parametrize("later", ["different", "undo"])
def test_a_stale_sheet_does_not_reverse_a_later_decision(empty_site, publish, tmp_path, later, has_stamp):
    def answer(name, word, state):
        file, (head, *rows) = tmp_path / name, sheet_rows(empty_site, tmp_path / name)
        next(one for one in rows if one[2].startswith(state))[0] = word
        with file.open("w", encoding="utf-8", newline="") as lines:
            csv.writer(lines).writerows(one if has_stamp else one[:-1] for one in (head, *rows))
        return file

    publish(row("A", "示例寺精舍碑", 尺寸="1×2厘米"), row("B", "示例寺精舍碑", 尺寸="2×2厘米"), row("C", "某碑"))
    first = answer("first.csv", "same", "suggested")
    import_review(empty_site, first)
    assert codes(import_review(empty_site, first)) == {}
    import_review(empty_site, answer("second.csv", later, "decided"))
    report = import_review(empty_site, first)
    assert (codes(report), report.held_back, len(stones(empty_site))) == ({"decided-since": 1}, 1, 3)
