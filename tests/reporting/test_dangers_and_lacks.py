import csv
import json

import lxml.html
import openpyxl
import pytest

from tapian.cli import main
from tapian.model.summary import Summary
from tapian.reporting import write_report
from tests.building import ask, codes, marc, row, rubbing, sheet

pytestmark = pytest.mark.usefixtures("few_definitions")

ABSENT = ["carving", "extent", "holder", "rights"]


def rows(count=12, **cells):
    return [row(f"R{n}", f"某氏{n}題記", 年代="唐", 典藏号=f"D{n}", **cells) for n in range(count)]


def lacking(report):
    return [(lack.element.en, lack.findings) for lack in Summary(report).lacking]


@pytest.fixture
def slipped(tmp_path):
    """A sheet without four columns, in which Excel has spoilt one cell and one date is unreadable."""
    records = rows()
    records[3]["附注"], records[5]["年代"] = "#REF!", "很久以前"
    return sheet(tmp_path, *records)


def test_the_summary_opens_with_what_was_lost_and_gives_each_absent_element_one_line(slipped, tmp_path, capfd):
    assert main(["validate", str(slipped), "--report", str(tmp_path / "report.json")]) == 0
    dangers, others = capfd.readouterr().err.split("Other findings.")
    assert dangers.startswith("Check these first")
    assert "row 5 (R3 某氏3題記): 附注: #REF!" in dangers
    assert "Correct the formula" in dangers
    assert "lacks" not in dangers
    assert [others.count(f"(12 records) lacks: {element}.") for element in ABSENT] == [1] * 4
    assert 'See "Check these first" above: 1 finding.' in others


def test_every_form_of_the_report_puts_the_danger_first_and_the_absences_in_lines(slipped, empty_site, tmp_path):
    report = empty_site.import_files(slipped, dry_run=True)
    page, workbook, table, data = (
        write_report(report, tmp_path / f"r.{end}")[0] for end in ("html", "xlsx", "csv", "json")
    )

    page = lxml.html.parse(page)
    assert page.xpath("//section/@id")[:4] == ["dangerous", "kinds", "lacking", "findings"]
    assert page.xpath("//*[@id='dangerous']//code/text()") == ["error-value"]
    assert page.xpath("//*[@id='findings']//code/text()") == ["date-unreadable"]
    assert len(page.xpath("//*[@id='lacking']//tbody/tr")) == 4
    assert {link[1:] for link in page.xpath("//a/@href")} <= set(page.xpath("//@id"))

    workbook = openpyxl.load_workbook(workbook)
    assert workbook.active.title == "请先核对 Check these first"
    assert [one[1] for one in workbook.active.values][1:] == ["error-value"]
    assert workbook["整份文件缺项 Lacking in a whole file"].max_row == 1 + 4

    with table.open(encoding="utf-8-sig", newline="") as file:
        _, first, *rest = csv.reader(file)
    assert (first[0], first[2]) == ("请先核对 Check these first", "error-value")
    (holder,) = [one for one in rest if one[2] == "holder-missing"]
    assert '[constants] and holder = "' in holder[-1]

    data = json.loads(data.read_bytes())
    assert [one["code"] for one in data["dangerous"]] == ["error-value"]
    assert [(one["element"]["en"], one["count"]) for one in data["lacking"]] == [(name, 12) for name in ABSENT]
    assert len(data["findings"]) == len(list(report.remarks())) == report.counts.total() == 2 + 4 * 12


def test_a_strict_import_holds_the_records_back_and_absence_is_still_no_danger(publish):
    report = publish(*rows(), strict=True, dry_run=True)
    assert (report.held_back, codes(report)["holder-missing"]) == (12, 12)
    assert (lacking(report), Summary(report).dangerous) == ([(name, 12) for name in ABSENT], [])


def test_a_column_is_lacking_though_a_few_titles_give_its_value(publish):
    records = rows()
    for record in records[:3]:
        record["题名"] = record["题名"] + "（翻刻本）"
    assert ("carving", 9) in lacking(publish(*records, dry_run=True))


def test_the_gaps_in_a_column_are_listed_beside_a_file_that_lacks_it(empty_site, tmp_path):
    gaps = [row(f"G{n}", f"某人{n}題名", 权限="館內閱覽" * (n > 2)) for n in range(5)]
    summary = Summary(empty_site.import_files(sheet(tmp_path, *rows()), sheet(tmp_path, *gaps), dry_run=True))
    (lack,) = [one for one in summary.lacking if one.element.en == "rights"]
    assert (lack.findings, summary.kinds[lack.problem]) == (12, 3)
    assert [one.key for one in summary.remarks(lack.problem)] == ["G0", "G1", "G2"]


@pytest.mark.parametrize("form", ["sheet", "marc"])
def test_the_profile_that_the_remedy_shows_gives_every_record_the_values(form, empty_site, tmp_path):
    records = (rubbing(f"M{n}", f"某氏{n}題記") for n in range(2))
    file = sheet(tmp_path, *rows(2)) if form == "sheet" else marc(tmp_path, *records)
    lines = [lack.constant for lack in Summary(empty_site.import_files(file, dry_run=True)).lacking]
    (tmp_path / "ours.toml").write_text("\n".join(["[constants]", *lines]), encoding="utf-8")

    report = empty_site.import_files(file, profile=str(tmp_path / "ours.toml"))
    assert set(codes(report)) <= {"date-missing", "shelfmark-missing"}
    assert ask(empty_site, "[ tp:heldBy/rdfs:label ?a ; tp:rights ?b ]") == [("某大學圖書館", "館內閱覽")] * 2
