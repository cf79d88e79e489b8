"""The review sheet asks about a proposed stone once, and takes one answer for it."""

import csv

import openpyxl
import pytest

from tapian import TapianError
from tapian.reporting.review_sheet import export_review, import_review
from tests.building import ask, row, stones

pytestmark = pytest.mark.usefixtures("few_definitions")

DECISION, STATE, GROUP, A = "Decision 决定", "State 状态", "Group 组", "About A 甲的情况"
FOUR = [row(one, "示例寺精舍碑", 典藏号=one, 尺寸=f"{100 + at}×80厘米") for at, one in enumerate("ABCD")]


@pytest.fixture
def review(empty_site, tmp_path):
    """Exports the sheet and returns its rows. Given words by shelfmark, it writes them in and imports the sheet."""

    def run(person="", **words):
        file = tmp_path / "review.csv"
        file.unlink(missing_ok=True)
        export_review(empty_site, file, person=person)
        with file.open(encoding="utf-8-sig", newline="") as lines:
            rows = list(csv.DictReader(lines))
        for mark, word in words.items():
            next(one for one in rows if f"{mark} · [" in one[A])[DECISION] = word
        if words:
            with file.open("w", encoding="utf-8", newline="") as lines:
                writer = csv.DictWriter(lines, list(rows[0]))
                writer.writeheader()
                writer.writerows(reversed(rows))  # a curator may sort it
            import_review(empty_site, file)
        return rows

    return run


def asked(rows):
    return [one for one in rows if one[STATE].startswith("suggested")]


def test_each_record_has_one_row_with_what_tells_it_apart(empty_site, publish, review, tmp_path):
    more = {"年代": "唐", "馆藏": "甲館", "提要": "記建寺始末。", "图像": "https://example.org/a.jpg"}
    publish(FOUR[0] | more, *FOUR[1:])
    rows = review()
    assert [one[GROUP] for one in rows] == ["G1"] * 4
    (first,) = [one for one in rows if "A · [" in one[A]]
    shown = [first[name] for name in first if name.split()[0] in ("Date", "Size", "Holder", "Summary", "Image")]
    assert shown == ["唐", "100×80厘米", "甲館", "記建寺始末。", "https://example.org/a.jpg"]
    assert export_review(empty_site, tmp_path / "review.xlsx") == 1
    cells = [cell for line in openpyxl.load_workbook(tmp_path / "review.xlsx").active for cell in line]
    assert [cell.hyperlink.target for cell in cells if cell.hyperlink] == ["https://example.org/a.jpg"]


@pytest.mark.parametrize("out", "ABCD")
def test_one_word_answers_for_the_group_and_a_rows_own_word_takes_it_out(empty_site, publish, review, out):
    publish(*FOUR)
    rest = [one for one in "ABCD" if one != out]
    review(**{rest[1]: "整组相同", out: "different"})
    assert (stones(empty_site), asked(review())) == (sorted([[out], rest]), [])


def test_all_different_closes_every_question_of_the_group(empty_site, publish, review):
    publish(*FOUR)
    review(C="all different")
    assert (len(stones(empty_site)), asked(review())) == (4, [])


@pytest.mark.parametrize("out", "ABCD")
def test_any_record_can_be_taken_out_of_what_was_merged(empty_site, publish, review, out):
    for title, year in (("示例寺精舍碑", "唐開元十一年"), ("曹全碑", "")):
        publish(*[one | {"题名": title, "年代": year} for one in FOUR], source=title.encode().hex()[:8], replace=True)
    review(**{out: "不同"})
    assert sorted(map(len, stones(empty_site))) == [1, 3, 4]
    assert [out] in stones(empty_site)


def test_two_answers_for_one_group_refuse_the_sheet(publish, review):
    publish(*FOUR)
    with pytest.raises(TapianError, match="an earlier row decides this group otherwise"):
        review(A="all same", B="all different")


@pytest.mark.parametrize("cells", [({}, {}), ({"尺寸": "1×2厘米"}, {}), ({"提要": "同文"}, {"提要": "同文"})])
def test_nothing_is_asked_that_the_sheet_gives_no_means_to_answer(publish, review, cells):
    publish(row("A", "示例寺精舍碑", 典藏号="A", **cells[0]), row("B", "示例寺精舍碑", 典藏号="B", **cells[1]))
    assert review() == []


def test_a_short_title_is_suggested_against_its_full_form(publish, review):
    publish(
        row("A", "王士元墓誌", 尺寸="50×50厘米"),
        row("B", "唐故朝議郎行長安縣丞王士元墓誌銘並序", 尺寸="51×50厘米"),
        row("C", "李士元墓誌", 尺寸="52×50厘米"),
    )
    assert [one["For 相符之处"] for one in asked(review())] == ["similar title 题名相近"] * 2


def test_groups_that_join_sources_come_first(publish, review):
    publish(*FOUR, row("E", "王士元墓誌", 尺寸="50×50厘米"))
    publish(row("F", "王士元墓誌", 尺寸="51×50厘米"), source="other")
    assert [one["A 甲"] for one in review()] == ["王士元墓誌"] * 2 + ["示例寺精舍碑"] * 4


def test_a_record_that_disagrees_with_a_famous_stone_is_asked_about_as_that(empty_site, publish, review):
    publish(row("A", "曹全碑"), *[row(one, "曹全碑", 典藏号=one, 年代="民國") for one in "BC"])
    rows = asked(review(B="all same"))
    assert [(one["B 乙"], one["Against 不符之处"], one[GROUP]) for one in rows] == [
        ("曹全碑", "dynasty 朝代", "G1")
    ] * 2
    assert stones(empty_site) == [["A", "B", "C"]]
    review(B="undo")
    assert stones(empty_site) == [["A", "C"], ["B"]]


def test_a_curator_can_set_any_records_person_apart(empty_site, publish, review):
    names = {"A": "顏真卿", "B": "顏真卿", "C": "顏魯公"}
    publish(*[row(one, "某碑", 典藏号=one, 责任者=f"{name}書", 年代="唐") for one, name in names.items()])
    pattern = "[ tp:shelfmark ?mark ; tp:rubbingOf/tp:calligrapher/skos:exactMatch [] ]"
    assert len(review("颜真卿", B="different")) == 3
    assert (ask(empty_site, pattern), len(ask(empty_site, "?x a tp:Person"))) == (["A", "C"], 2)
    review("顏魯公", B="undo")
    assert (ask(empty_site, pattern), len(ask(empty_site, "?x a tp:Person"))) == (["A", "B", "C"], 1)
    with pytest.raises(TapianError, match="no record names a person called 王士元"):
        review("王士元")


FIRST_RELEASE = (
    "Decision 决定,Kind 类别,State 状态,A 甲,About A 甲的情况,B 乙,About B 乙的情况,For 相符之处,"
    "Against 不符之处,Score 得分,Decided by 决定者,Authority 规范档,Licence 许可,URI of A 甲的URI,URI of B 乙的URI\n"
)


def test_a_sheet_of_the_first_release_still_imports(empty_site, publish, tmp_path):
    publish(*FOUR)
    uris = dict(ask(empty_site, "[ tp:shelfmark ?a ; tp:rubbingOf ?b ]"))
    lines = [
        f"{word},stone 金石,suggested 待审{',' * 11}{uris[a]},{uris[b]}\n"
        for word, a, b in (("same", *"AB"), ("", *"BC"), ("不同", *"CD"))
    ]
    (file := tmp_path / "old.csv").write_text(FIRST_RELEASE + "".join(lines), encoding="utf-8-sig")
    assert import_review(empty_site, file).decided == 2
    assert stones(empty_site) == [["A", "B"], ["C"], ["D"]]
