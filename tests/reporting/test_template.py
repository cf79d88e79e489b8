import openpyxl
import pytest

from tapian import TapianError
from tapian.describe import describe, template_columns
from tapian.describe.headers import column_of
from tapian.model.source import Row
from tapian.reporting import write_template
from tests.building import ask, codes


@pytest.fixture
def workbook(tmp_path):
    write_template(tmp_path / "template.xlsx")
    return openpyxl.load_workbook(tmp_path / "template.xlsx")


def headers(workbook):
    """The header cells, by their Chinese halves."""
    return {cell.value.partition(" / ")[0]: cell for cell in workbook.active[1]}


def drop_downs(workbook):
    """The choices of each column that has any, by its header."""
    sheet, found = workbook.active, {}
    for rule in sheet.data_validations.dataValidation:
        if rule.type == "list":
            name, _, cells = rule.formula1.partition("!")
            (column,) = rule.sqref.ranges
            found[sheet.cell(1, column.min_col).value] = [cell.value for (cell,) in workbook[name][cells]]
    return found


def test_the_template_filled_in_imports_with_no_finding(workbook, empty_site, tmp_path):
    cells = {"标识符": "0012", "题名": "曹全碑", "金石年代": "東漢中平二年十月", "公元纪年": "185", "版刻": "原刻"}
    cells |= {"书体": "隸書、篆書", "数量": "1張", "权限": "館內閱覽", "馆藏信息": "示例圖書館", "典藏号": "3-12"}
    for header, value in cells.items():
        workbook.active.cell(2, headers(workbook)[header].column, value)
    workbook.save(tmp_path / "filled.xlsx")

    report = empty_site.import_files(tmp_path / "filled.xlsx")
    assert (report.read, report.published, codes(report)) == (1, 1, {})
    said = (
        "[ tp:record/dcterms:identifier ?a ; tp:shelfmark ?b ; tp:rubbingOf [ tp:year ?c ; tp:script/rdfs:label ?d ] ]"
    )
    assert ask(empty_site, said) == [("0012", "3-12", "185", "篆書"), ("0012", "3-12", "185", "隸書")]


def test_each_bilingual_header_means_what_its_chinese_half_means(workbook):
    found = [column_of(cell.value) for cell in workbook.active[1]]
    assert found == [column_of(column.chinese) for column in template_columns()]
    assert None not in found


def test_every_column_is_text_so_that_excel_retypes_nothing(workbook):
    sheet = workbook.active
    spans = [span for span in sheet.column_dimensions.values() if span.number_format == "@"]
    assert {place for span in spans for place in range(span.min, span.max + 1)} == set(range(1, sheet.max_column + 1))
    assert sheet.max_row == 1


def test_the_lists_come_from_the_vocabularies_and_only_suggest(workbook):
    lists = drop_downs(workbook)
    assert len(lists) == sum(bool(column.scheme) for column in template_columns())
    assert {"篆書", "隸書", "正書", "行書", "草書"} <= set(lists["书体 / script"])
    assert {"原刻", "翻刻", "不詳"} <= set(lists["版刻 / carving"])
    rules = workbook.active.data_validations.dataValidation
    assert not any(rule.showErrorMessage for rule in rules if rule.type == "list")
    assert [sheet.sheet_state for sheet in workbook] == ["visible", "hidden"]


def test_every_choice_in_every_list_is_understood(workbook):
    def understood(header, choice):
        made = describe(Row((("题名", "某"), (header, choice))))
        written = [term for part in made.writings for term in (*part.scripts, *part.features)]
        return (made.concepts or written) and not made.findings

    choices = [(header, choice) for header, listed in drop_downs(workbook).items() for choice in listed]
    assert [pair for pair in choices if not understood(*pair)] == []


def test_each_column_shows_an_example_and_says_if_it_is_mandatory(workbook):
    prompts = {rule.promptTitle: rule.prompt for rule in workbook.active.data_validations.dataValidation}
    assert prompts.keys() == headers(workbook).keys()
    assert prompts["数量"] == "必备 mandatory\n例 Example: 1冊"
    assert "必备" not in prompts["尺寸"]


def test_a_template_that_cannot_be_written_gets_a_clear_error(tmp_path):
    with pytest.raises(TapianError, match=r"template\.xlsx: cannot write the file: No such file"):
        write_template(tmp_path / "absent/template.xlsx")
