"""The catalogues hold every text that Tapian shows, and nothing else."""

import ast
import pickle
import re
import string
from pathlib import Path

import pytest

from scripts.update_translations import TAKE_MESSAGES, message_calls, modules, po_text, wanted
from tapian import definitions
from tapian.errors import TapianError
from tapian.model.findings import Problem
from tapian.model.source import Location
from tapian.model.summary import lack_remedy
from tapian.rdf.shapes import shapes
from tapian.reporting.words import word
from tapian.translation import CATALOGUES, Message, catalogue, languages, read_catalogue, translate
from tapian.web.pages.wording import wordings

each_language = pytest.mark.parametrize("language", languages()[1:])


@pytest.fixture(scope="module")
def code():
    return dict(modules())


def placeholders(text):
    fields = {field[1:] for field in string.Formatter().parse(text) if field[1] is not None}
    return fields | set(re.findall(r"%(?:\(\w+\))?[sr]", text))


@each_language
def test_a_catalogue_lacks_nothing_and_has_nothing_unused(language):
    """If this fails, run python -m scripts.update_translations."""
    assert catalogue(language).keys() ^ wanted(language).keys() == set()


@each_language
def test_a_translation_has_the_placeholders_of_its_english(language):
    entries = catalogue(language).items()
    assert [text for (_, english), text in entries if placeholders(text) != placeholders(english)] == []


@pytest.mark.parametrize(
    ("language", "encoding", "foreign_terms"),
    [("zh-hans", "gbk", "檔案|欄位|匯入|設定"), ("zh-hant", "cp950", "文件夾|字段|導入|設置|默認|數據|信息")],
)
def test_each_chinese_has_its_own_terms_and_fits_its_windows_code_page(language, encoding, foreign_terms):
    texts = catalogue(language).values()
    assert [text for text in texts if re.search(foreign_terms, text)] == []
    assert {character for character in "".join(texts) if not character.encode(encoding, "ignore")} == set()


def test_a_message_is_given_exactly_its_values(code):
    wrong = [
        (file, call.lineno)
        for file, module in code.items()
        for call in message_calls(module)
        # Without values a Message is a template, which is filled in later.
        if call.keywords or not ast.unparse(call.func).endswith("Message")
        if {field[0] for field in placeholders(call.args[0].value)} != {keyword.arg for keyword in call.keywords}
    ]
    assert wrong == []


def untranslated(node):
    """The literal words under a node that no catalogue is asked for."""
    if isinstance(node, ast.Call) and ast.unparse(node.func).rpartition(".")[2] in TAKE_MESSAGES and node.args:
        parts = [*node.args[isinstance(node.args[0], ast.Constant) :], *node.keywords]
    elif isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):  # a docstring
        parts = []
    elif isinstance(node, ast.JoinedStr | ast.Constant):
        pieces = getattr(node, "values", [node])
        text = "".join(str(piece.value) if isinstance(piece, ast.Constant) else "0" for piece in pieces)
        yield from [text] if re.search(r"[A-Za-z]{2,}[:,;]? [a-z0]|0[:,;]? [a-z]{2,}", text) else []
        parts = [piece for piece in pieces if not isinstance(piece, ast.Constant)]
    else:
        parts = ast.iter_child_nodes(node)
    for part in parts:
        yield from untranslated(part)


def test_no_words_of_an_error_a_detail_or_a_command_escape_the_catalogues(code):
    def shown_to_people(file, node):
        if isinstance(node, ast.Module):  # the parser's help is looked up when it is shown
            return file.startswith("tapian/cli/") and Path(file).stem not in ("arguments", "parsing")
        if isinstance(node, ast.Call):
            return ast.unparse(node.func).rpartition(".")[2] in {
                *TAKE_MESSAGES,
                "PassingError",
                "RefusalError",
                "Failure",
                "fault",
                "fault_at",
            }
        return isinstance(node, ast.keyword) and node.arg == "detail"

    nodes = [node for file, module in code.items() for node in ast.walk(module) if shown_to_people(file, node)]
    found = {text for node in nodes for text in untranslated(node)}
    styles, keys, tomllibs = (
        {"bold red", "bold green"},
        {"for review", "without a candidate"},
        {"end of document", "line 0"},
    )
    assert found - styles - keys - tomllibs == set()


def test_every_shape_has_its_message_in_each_chinese():
    ours = shapes()
    worded = [
        shape for shape, said in ours.described.items() if any(key.endswith("#message") for key in said if said[key])
    ]
    assert worded
    for problem in (ours.rule(shape).problem for shape in worded):
        assert "請" in translate(problem.remedy.message, "zh-hant")
        assert "请" in problem.remedy.zh


def test_an_error_is_english_and_keeps_its_translations_between_processes():
    error = TapianError("{location}: the id is empty", location=Location("a.xlsx", "row", 3, "碑"))
    arrived = pickle.loads(pickle.dumps(error))
    assert str(arrived) == "a.xlsx, sheet 碑, row 3: the id is empty"
    assert translate(arrived, "zh-hans") == "a.xlsx，工作表 碑，第 3 行：编号为空"
    assert translate(arrived, "zh-hant") == "a.xlsx，工作表 碑，第 3 列：編號為空"


def test_braces_and_plural_marks_in_a_users_text_stay_text():
    assert str(TapianError("{a} (s)")) == "{a} (s)"
    assert Message("Wrote {file}", file="{file}(s)") == "Wrote {file}(s)"


@pytest.mark.parametrize(("count", "expected"), [(0, "0 rows"), (1, "1 row"), (1200, "1,200 rows")])
def test_english_has_its_plural(count, expected):
    assert Message("{count:,} row(s)", count=count) == expected


def test_a_problem_still_has_its_words_in_en_and_zh():
    remedy = Problem.named("date-backwards").remedy
    assert remedy._asdict() == {"en": "Put the earlier date first.", "zh": "请先著录较早的时间。"}


def test_a_catalogue_is_read_as_a_po_editor_saves_it(tmp_path):
    lines = [
        *('msgid ""', 'msgstr ""', '"Language: ja\\n"', ""),
        *("#: a.py", 'msgctxt "key"', 'msgid ""', '"say \\"a\\" "', '"twice"', 'msgstr ""', '"二"', '"回\\n"', ""),
        *("#, fuzzy", '#| msgid "old"', 'msgid "unsure"', 'msgstr "未定"', ""),
        *('msgid "empty"', 'msgstr ""', ""),
        *('#~ msgid "gone"', '#~ msgstr "旧"', ""),
    ]
    (tmp_path / "ja.po").write_bytes("\r\n".join(lines).encode("utf-8-sig"))
    assert read_catalogue(tmp_path / "ja.po") == {("key", 'say "a" twice'): "二回\n"}


def test_the_script_writes_a_catalogue_that_loses_nothing(tmp_path):
    known = read_catalogue(CATALOGUES / "zh-hant.po")
    (tmp_path / "copy.po").write_text(po_text("zh-hant", known), encoding="utf-8")
    assert read_catalogue(tmp_path / "copy.po") == known


def test_a_sites_own_words_in_the_form_of_0_1_still_apply(tmp_path):
    files = {
        "strings/zh-hant.toml": '[site]\ntitle = "墨林"',
        "report/words.toml": '[words]\nreport = { zh = "馆内报告", en = "Our report" }',
        "report/absences.toml": '[remedies.own_value]\nzh = "请补上。"\nen = "Add it."',
    }
    for name, text in files.items():
        (tmp_path / "service" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "service" / name).write_text(text, encoding="utf-8")
    with definitions.using(definitions.overlay_in(tmp_path)):
        assert (wordings()["zh-hant"]("site.title"), wordings()["zh-hant"]("nav.search")) == ("墨林", "檢索")
        assert (word("report"), word("totals").zh) == (("Our report", "馆内报告"), "记录统计")
        assert translate(lack_remedy("own_value").message, "zh-hant") == "请补上。"
