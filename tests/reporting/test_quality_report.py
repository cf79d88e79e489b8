import csv
import json
import tomllib
import tracemalloc
import zipfile

import lxml.html
import openpyxl
import pytest

from tapian import Site, TapianError
from tapian.describe.problems import EMPTY_LINK, NOT_BIBLIOGRAPHIC, UNKNOWN_CODE, UNMAPPED_FIELD
from tapian.model.report import Report
from tapian.model.source import Location
from tapian.reporting import check_report_path, report_page, report_sheets, write_report
from tests.building import OWN_WORDS, ask, marc, row, rubbing, sheet

SUFFIXES = (".html", ".xlsx", ".csv", ".json")
HOSTILE = (
    "=1+1",
    "+A1",
    "-A1",
    "@SUM(A1)",
    " =1+1",
    "＝1+1",
    "{=1+1}",
    '"><script>alert(1)</script><img src=x>',
    "<r><t>rich</t></r>",
    "https://example.org/",
    "{{ 7 * 7 }}",
    'a,"b"\nc',
)
# In the 12-position layout only the last letter is known. No meaning is claimed for q.
CODED = "191$a      q    a"


def coded_records(folder):
    return marc(
        folder,
        rubbing("M1", "曹全碑", CODED, "306$a書體：隸書"),
        rubbing("M2", "張遷碑", CODED, "306$a書體：八分", "998$a甲"),
        rubbing("M3", "袁安碑", CODED, "306$a書體：篆書"),
    )


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    """Six records: one has no title, three an unknown code, and four an unmapped field or column."""
    folder = tmp_path_factory.mktemp("faults")
    rows = sheet(
        folder,
        row("S1", "禮器碑", 金石年代="東漢永壽二年", 典藏號碼="甲1"),
        row("S2", "", 金石年代="唐", 典藏號碼="甲2"),
        row("S3", "乙瑛碑", 典藏號碼="甲3"),
    )
    return Site.create(folder / "site", read_from=OWN_WORDS).import_files(rows, coded_records(folder), dry_run=True)


def reporting(*findings, times=1):
    made = Report()
    for number in range(1, times + 1):
        made.add(Location("a.csv", "row", number), findings, f"K{number}", "某碑")
    return made


def written(report, file):
    assert write_report(report, file)[0] == file
    return file


def as_json(report, folder):
    return json.loads(written(report, folder / "report.json").read_bytes())


def as_page(report, folder):
    return lxml.html.parse(written(report, folder / "report.html")).getroot()


def as_csv(report, folder):
    with written(report, folder / "report.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def as_workbook(report, folder):
    return openpyxl.load_workbook(written(report, folder / "report.xlsx"))


def section(rows, name):
    return [one for one in rows if one["部分 Section"].endswith(name)]


def test_counts_by_kind_come_first_and_the_gravest_leads(report, tmp_path):
    first = as_json(report, tmp_path)["kinds"][0]
    assert (first["code"], first["severity"], first["count"]) == ("title-missing", "violation", 1)
    assert list(as_csv(report, tmp_path)[0].values())[:4] == [
        "问题分类 Counts by kind",
        "错误 violation",
        "title-missing",
        "1",
    ]
    assert list(as_workbook(report, tmp_path).worksheets[0].values)[1][:3] == ("错误 violation", "title-missing", 1)
    assert as_page(report, tmp_path).xpath("//section/@id")[:3] == ["kinds", "lacking", "findings"]


def test_a_finding_has_its_place_its_value_and_a_remedy_in_both_languages(report, tmp_path):
    (found,) = [one for one in as_json(report, tmp_path)["findings"] if one["value"] == "甲3"]
    assert found["file"].endswith(".csv")
    assert [found[key] for key in ("unit", "number", "identifier", "title", "field")] == [
        *("row", 4),
        *("S3", "乙瑛碑", "典藏號碼"),
    ]
    assert found["remedy"] == {"en": UNMAPPED_FIELD.remedy.en, "zh": UNMAPPED_FIELD.remedy.zh}

    wanted = {found["file"], "4", "S3", "乙瑛碑", "典藏號碼", "甲3", *UNMAPPED_FIELD.cause, *UNMAPPED_FIELD.remedy}
    assert any(wanted <= set(one.values()) for one in as_csv(report, tmp_path))
    assert any(wanted <= set(map(str, one)) for one in as_workbook(report, tmp_path).worksheets[1].values)
    (article,) = as_page(report, tmp_path).xpath("//article[.//code='unmapped-field']")
    assert [text for text in wanted if text not in article.text_content()] == []


def test_every_form_lists_every_finding_for_which_no_line_on_a_whole_file_stands(report, tmp_path):
    listed = (
        len(as_json(report, tmp_path)["findings"]),
        len(section(as_csv(report, tmp_path), "Findings")),
        as_workbook(report, tmp_path).worksheets[1].max_row - 1,
        len(as_page(report, tmp_path).xpath("//article//td[@class='text']")),
    )
    in_lines = sum(lack["count"] for lack in as_json(report, tmp_path)["lacking"])
    assert listed == (report.counts.total(), *[report.counts.total() - in_lines] * 3)


def test_completeness_counts_the_records_that_have_each_element(report, tmp_path):
    counts = {one["element"]: (one["written"], one["parsed"]) for one in as_json(report, tmp_path)["completeness"]}
    assert [counts[name] for name in ("identifier", "title", "date", "script", "rights")] == [
        *[(6, None), (5, None), (2, 2), (3, None), (0, None)]
    ]
    (dates,) = as_page(report, tmp_path).xpath("//*[@id='completeness']//tr[starts-with(th, '金石年代')]")
    assert dates.text_content().split()[2:] == ["必备", "mandatory", "33%", "(2)", "33%", "(2)"]
    assert ("题名 title", "必备 mandatory", 5, None) in as_workbook(report, tmp_path)["著录完整度 Completeness"].values
    titles = section(as_csv(report, tmp_path), "Completeness")[1]
    assert (titles["字段 Field"], titles["数量 Count"]) == ("题名 title", "5")


def test_each_unmapped_field_comes_with_its_count_and_the_nearest_header(report, tmp_path):
    assert as_json(report, tmp_path)["unmapped_fields"] == [
        {"field": "典藏號碼", "count": 3, "values": ["甲1", "甲2", "甲3"], "nearest_header": "典藏号"},
        {"field": "998 $a", "count": 1, "values": ["甲"], "nearest_header": ""},
    ]
    cells = as_page(report, tmp_path).xpath("//*[@id='unmapped']//tbody/tr[1]/td/text()")
    assert cells == ["典藏號碼", "3", "典藏号", "甲1\n甲2\n甲3"]
    assert [one["数量 Count"] for one in section(as_csv(report, tmp_path), "Unmapped fields")] == ["3", "1"]


def test_an_unknown_letter_comes_with_its_count_its_titles_and_what_the_records_say(report, tmp_path):
    titles = ["曹全碑", "張遷碑", "袁安碑"]
    assert as_json(report, tmp_path)["unknown_codes"] == [
        {"field": "191 $a/6-7", "code": "q", "count": 3, "titles": titles, "words": {"隸書": 2, "篆書": 1}}
    ]
    shown = ["191 $a/6-7", "q", "3", "隸書 ×2、篆書 ×1", "曹全碑、張遷碑、袁安碑"]
    assert [cell.text_content() for cell in as_page(report, tmp_path).xpath("//*[@id='unknown_codes']//td")] == shown
    assert list(map(str, list(as_workbook(report, tmp_path)["未知代码 Unknown codes"].values)[1])) == shown


@pytest.mark.parametrize("strict", [False, True])
def test_the_code_table_filled_in_and_dropped_into_the_site_decodes_the_letter(empty_site, tmp_path, strict):
    records = marc(tmp_path, rubbing("M1", "某碑", CODED))
    _, table = write_report(empty_site.import_files(records, strict=strict, dry_run=True), tmp_path / "report.html")
    assert table == tmp_path / "report-codes.toml"
    (empty_site.folder / "mapping/codes").mkdir(parents=True)
    filled = table.read_text(encoding="utf-8").replace('"q" = ""', '"q" = "隸書"')
    (empty_site.folder / "mapping/codes" / table.name).write_text(filled, encoding="utf-8")

    assert write_report(empty_site.import_files(records), tmp_path / "again.html") == [tmp_path / "again.html"]
    assert ask(empty_site, "[ a tp:Inscription ; tp:script/rdfs:label ?script ]") == ["隸書"]


def test_a_code_table_is_replaced_only_while_nobody_has_written_in_it(report, tmp_path):
    file, table = tmp_path / "report.csv", tmp_path / "report-codes.toml"
    assert write_report(report, file) == write_report(report, file) == [file, table]
    for begun in ('["191 $a/6-7"]\nq = "隸書"\n', "q = 隸"):
        table.write_text(begun, encoding="utf-8")
        assert write_report(report, file) == [file, tmp_path / "report-codes-2.toml"]
        assert table.read_text(encoding="utf-8") == begun


def test_a_link_is_reported_under_the_name_of_its_element(publish, tmp_path):
    rows = as_csv(publish(row("S1", "嶧山碑", 翻刻底本="嶧山刻石"), dry_run=True), tmp_path)
    assert [one["字段 Field"] for one in rows if one["值 Value"] == "嶧山刻石"] == ["翻刻底本 recut from"]


@pytest.fixture(scope="module")
def hostile():
    made = Report()
    for text in HOSTILE:
        findings = [problem.found(text, field=text, detail=text) for problem in (UNMAPPED_FIELD, UNKNOWN_CODE)]
        findings.append(UNKNOWN_CODE.found(text, field="195 $a", detail=text))
        made.add(Location(text, "row", 2, text), findings, text, text)
    return made


def test_no_formula_gets_into_the_csv_file(hostile, tmp_path):
    rows = as_csv(hostile, tmp_path)
    assert (tmp_path / "report.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    assert [cell for one in rows for cell in one.values() if cell.strip().startswith(tuple("=+-@＝"))] == []
    assert {one["值 Value"].removeprefix("'") for one in section(rows, "Findings")} == set(HOSTILE)


def test_no_formula_link_or_markup_gets_into_the_workbook(hostile, tmp_path):
    findings = as_workbook(hostile, tmp_path).worksheets[1]
    assert {cell.value for cell in findings["J"][1:]} == set(HOSTILE)
    with zipfile.ZipFile(tmp_path / "report.xlsx") as parts:
        sheets = b"".join(parts.read(name) for name in parts.namelist() if "worksheets/" in name)
    assert [tag for tag in (b"<f>", b"<f ", b"<hyperlink", b"<t>rich") if tag in sheets] == []


def test_no_markup_gets_into_the_page_and_it_needs_nothing_else(hostile, tmp_path):
    page = as_page(hostile, tmp_path)
    assert page.xpath("//script | //img | //r | //link | //*[@src] | //a[not(starts-with(@href, '#'))]") == []
    assert {cell.text for cell in page.xpath("//article//td[@class='text']")} == set(HOSTILE)
    assert {link[1:] for link in page.xpath("//a/@href")} <= set(page.xpath("//@id"))


def test_json_and_the_code_table_keep_every_text_exactly(hostile, tmp_path):
    assert {one["value"] for one in as_json(hostile, tmp_path)["findings"]} == set(HOSTILE)
    table = tomllib.loads((tmp_path / "report-codes.toml").read_text(encoding="utf-8"))
    assert table == {"195": dict.fromkeys(HOSTILE, "")}


def test_control_characters_and_an_undecodable_file_name_are_spelled_out(tmp_path):
    made = Report()
    made.add(Location("\udcb1.mrc"), [EMPTY_LINK.found("甲\x00\x1b乙\u202e")])
    shown = {"[U+DCB1].mrc", "甲[U+0000][U+001B]乙[U+202E]"}
    assert shown <= set(as_csv(made, tmp_path)[-1].values())
    assert shown <= set(list(as_workbook(made, tmp_path).worksheets[1].values)[1])
    assert shown <= set(as_page(made, tmp_path).xpath("//td//text()"))
    assert as_json(made, tmp_path)["findings"][0]["file"] == "\udcb1.mrc"


def test_a_text_too_long_for_a_cell_ends_in_an_ellipsis(tmp_path):
    value = as_workbook(reporting(EMPTY_LINK.found("𠀀" * 40_000)), tmp_path).worksheets[1]["J2"].value
    assert value.endswith("𠀀…")
    assert len(value.encode("utf-16-le")) // 2 <= 32_767


def test_a_page_or_workbook_that_shows_only_part_says_so_and_keeps_the_rare_kinds_whole(tmp_path, monkeypatch):
    monkeypatch.setattr(report_page, "FINDINGS_ON_A_PAGE", 52)
    monkeypatch.setattr(report_sheets, "FINDINGS_IN_A_WORKBOOK", 52)
    made = reporting(EMPTY_LINK.found(), UNMAPPED_FIELD.found("x", field="998 $a"), times=100)
    made.add(Location("a.csv", "row", 101), [NOT_BIBLIOGRAPHIC.found("x")] * 2)
    notice = "Only 52 of 202 are listed here. For all of them, run again with --report report.csv (or .json)."

    page = as_page(made, tmp_path)
    assert [len(article.find_class("text")) for article in page.xpath("//article")] == [2, 25, 25]
    assert [bool(article.find_class("notice")) for article in page.xpath("//article")] == [False, True, True]
    assert notice in page.get_element_by_id("kinds").text_content()
    assert page.xpath("//*[@id='unmapped']//td[@class='count']/text()") == ["100"]
    dangerous, kinds, findings, *_ = as_workbook(made, tmp_path)
    assert [one[2:4] for one in list(kinds.values)[2:]] == [(2, 2), (100, 25), (100, 25)]
    assert notice in findings["A1"].value
    assert (dangerous.max_row, findings.max_row) == (2 + 2, 2 + 50)
    assert len(as_json(made, tmp_path)["findings"]) == 2 + len(section(as_csv(made, tmp_path), "Findings")) == 202


@pytest.mark.parametrize("suffix", [".csv", ".json"])
def test_the_whole_forms_hold_no_findings_in_memory(tmp_path, suffix):
    made = reporting(UNMAPPED_FIELD.found("字" * 1000, field="998 $a"), times=2000)
    write_report(reporting(EMPTY_LINK.found()), tmp_path / f"warm{suffix}")
    tracemalloc.start()
    try:
        file = written(made, tmp_path / f"report{suffix}")
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < file.stat().st_size / 10


def test_a_report_with_no_findings_says_so(tmp_path):
    assert "Nothing was found" in as_page(Report(), tmp_path).text_content()
    assert as_json(Report(), tmp_path)["findings"] == section(as_csv(Report(), tmp_path), "Findings") == []
    assert as_workbook(Report(), tmp_path).worksheets[1].max_row == 1


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("report.pdf", "must end in .html, .xlsx, .csv or .json"),
        ("report", "must end in"),
        ("absent/report.html", "there is no folder"),
        ("folder.html", "this is a folder"),
        ("catalogue.csv", "would overwrite a file that is being read"),
    ],
)
def test_a_path_that_cannot_take_the_report_is_refused_beforehand(tmp_path, name, cause):
    (tmp_path / "folder.html").mkdir()
    (tmp_path / "catalogue.csv").write_text("title")
    with pytest.raises(TapianError, match=cause):
        check_report_path(tmp_path / name, [tmp_path / "folder.html/../catalogue.csv"])


def test_checking_a_path_changes_nothing(tmp_path):
    write_report(Report(), tmp_path / "old.HTML")
    old = (tmp_path / "old.HTML").read_bytes()
    check_report_path(tmp_path / "old.HTML")
    check_report_path(tmp_path / "new.xlsx")
    assert {file.name: file.read_bytes() for file in tmp_path.iterdir()} == {"old.HTML": old}


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_failure_while_writing_leaves_the_last_report_whole(tmp_path, suffix, monkeypatch):
    def failing(_):
        raise OSError(28, "No space left on device")

    made, file = reporting(EMPTY_LINK.found()), tmp_path / f"report{suffix}"
    last = written(made, file).read_bytes()
    monkeypatch.setattr(made, "remarks", failing)
    with pytest.raises(TapianError, match=f"report{suffix}: cannot write the file: No space left"):
        write_report(made, file)
    assert {one: one.read_bytes() for one in tmp_path.iterdir()} == {file: last}
