"""The command line in simplified and traditional Chinese."""

import ctypes
import os
import re
import subprocess
import sys
from types import SimpleNamespace

import pytest
from rich.cells import cell_len

from tapian import Site, TapianError
from tapian.cli import language, main
from tapian.cli.language import preferred_language
from tests.building import row, sheet
from tests.commands import TAPIAN

pytestmark = pytest.mark.usefixtures("few_definitions")


@pytest.fixture
def no_locale(monkeypatch):
    for name in ("TAPIAN_LANG", "LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setattr(language, "sys", SimpleNamespace(platform="linux"))


@pytest.fixture
def run(capsys):
    def command(*words):
        try:
            status = main(list(map(str, words)))
        except SystemExit as ending:
            status = ending.code
        return status, *capsys.readouterr()

    return command


@pytest.mark.parametrize(
    ("environment", "expected"),
    [
        ("", "en"),
        ("LANG=zh_CN.UTF-8", "zh-hans"),
        ("LANG=zh_SG", "zh-hans"),
        ("LANG=zh_TW.Big5", "zh-hant"),
        ("LANG=zh_HK", "zh-hant"),
        ("LANG=zh_MO", "zh-hant"),
        ("LANG=zh-Hant", "zh-hant"),
        ("LANG=zh-Hans-HK", "zh-hans"),
        ("LANG=zh_CN LC_MESSAGES=zh_TW", "zh-hant"),
        ("LC_MESSAGES=zh_TW LC_ALL=fr_FR", "en"),
        ("LANG=zh_CN LC_ALL=", "zh-hans"),
        ("LANG=en_US LANGUAGE=fr:zh_TW:en", "zh-hant"),
        ("LC_ALL=C LANGUAGE=zh_CN", "en"),
        ("LANGUAGE=zh_CN TAPIAN_LANG=en", "en"),
        ("LANG=zh_CN TAPIAN_LANG=xx", "zh-hans"),
    ],
)
def test_the_environment_chooses_the_language(no_locale, monkeypatch, environment, expected):
    for setting in environment.split():
        monkeypatch.setenv(*setting.split("="))
    assert preferred_language() == expected


@pytest.mark.parametrize(("identifier", "expected"), [(0x0804, "zh-hans"), (0x0C04, "zh-hant"), (0x0409, "en")])
def test_on_windows_the_language_is_that_of_the_menus(no_locale, monkeypatch, identifier, expected):
    def name_of(number, name, length, flags):
        name.value = {0x0804: "zh-CN", 0x0C04: "zh-HK", 0x0409: "en-US"}[number]

    kernel = SimpleNamespace(GetUserDefaultUILanguage=lambda: identifier, LCIDToLocaleName=name_of)
    monkeypatch.setattr(ctypes, "windll", SimpleNamespace(kernel32=kernel), raising=False)
    monkeypatch.setattr(language, "sys", SimpleNamespace(platform="win32"))
    assert preferred_language() == expected


@pytest.mark.parametrize(
    "words", ["--lang zh-hant images add -h", "images --lang=zh_TW add -h", "images add -h --lang zh-Hant"]
)
def test_the_flag_works_anywhere_and_help_is_aligned(run, monkeypatch, words):
    monkeypatch.setenv("COLUMNS", "60")
    status, out, _ = run(*words.split())
    first, second, *_ = lines = out.splitlines()
    assert status == 0
    assert first.startswith("用法：tapian images add [")
    assert cell_len(first.partition("[")[0]) == second.index("[")
    assert max(map(cell_len, lines)) <= 60
    assert "顯示本說明並結束" in out


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("import", "缺少必需的参数：FILE"),
        ("import a --jobs 0", "参数 --jobs：须为不小于 1 的整数"),
        ("releases --what", "无法识别的参数：--what"),
        ("export --to", "后面须跟一个值"),
        ("init new --contact-email x", "contact_email 须为 name@example.org 这样的电子邮箱"),
        ("releases", "不是站点，其中没有 tapian.toml"),
        ("validate absent.csv", "absent.csv：没有此文件"),
    ],
)
def test_errors_are_in_chinese(run, tmp_path, monkeypatch, words, expected):
    monkeypatch.chdir(tmp_path)
    status, _, err = run("--lang", "zh-hans", *words.split())
    assert status == 2
    assert expected in err


def test_an_unknown_language_is_refused(run):
    status, _, err = run("releases", "--lang", "xx")
    assert status == 2
    assert "must be one of en, zh-hans, zh-hant" in err


def test_a_program_gets_english_whatever_the_locale_and_the_last_command(run, tmp_path, monkeypatch):
    monkeypatch.setenv("TAPIAN_LANG", "zh-hans")
    run("releases", "--site", tmp_path)
    with pytest.raises(TapianError, match="not a site"):
        Site(tmp_path)


def test_a_summary_is_in_one_language_and_the_data_is_the_same_in_all(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    folder = tmp_path / "目录"
    folder.mkdir()
    sheet(folder, row("1", "甲碑", 金石年代="建武元年"), row("2", "乙碑", 金石年代="不知何年何月"))
    (folder / "坏.csv").write_bytes(b"%PDF-1.4")
    said, written = {}, set()
    for name in ("en", "zh-hans", "zh-hant"):
        status, data, _ = run("convert", "目录", "--jobs", 1, "--report", "report.csv", "--lang", name)
        written.add(
            (status, data, (tmp_path / "report.csv").read_bytes(), run("date", "--json", "建武元年", "--lang", name))
        )
        said[name] = run("validate", "目录", "--jobs", 1, "--lang", name)[2]
    assert len(written) == 1
    assert "not a catalogue file but a PDF document" in said["en"]
    assert "。" not in said["en"]
    assert "不是目录文件，而是 PDF 文档" in said["zh-hans"]
    assert "不是目錄檔案，而是 PDF 文件" in said["zh-hant"]
    assert "可發佈 2 筆" in said["zh-hant"]
    assert not re.search("[a-z]{2,} [a-z]{2,} [a-z]{2,}", said["zh-hans"] + said["zh-hant"])


def test_an_error_of_a_query_worker_is_in_the_chosen_language(run, empty_site, publish):
    publish(row("1", "甲碑"))
    status, _, err = run("query", "SELECT * { ?s no:p ?o }", "--site", empty_site.folder, "--lang", "zh-hant")
    assert status == 2
    assert "前綴 no: 未宣告" in err


@pytest.mark.parametrize(
    ("code_page", "name", "encoding", "expected"),
    [
        ("cp936", "zh-hans", "cp936", "无法识别的参数：--\\U00020bb7"),
        ("cp950", "zh-hant", "cp950", "無法辨識的參數：--\\U00020bb7"),
        ("cp950", "zh-hans", "utf-8", "无法识别的参数：--𠮷"),
        ("cp1252", "zh-hant", "utf-8", "無法辨識的參數：--𠮷"),
        ("cp1252", "en", "cp1252", "unrecognized arguments: --\\U00020bb7"),
    ],
)
def test_a_pipe_in_a_windows_code_page_gets_a_legible_message(code_page, name, encoding, expected):
    environment = {**os.environ, "PYTHONIOENCODING": code_page, "PYTHONUTF8": "1", "TAPIAN_LANG": name}
    result = subprocess.run([*TAPIAN, "releases", "--𠮷"], capture_output=True, env=environment, check=False)
    assert result.returncode == 2
    assert expected in result.stderr.decode(encoding)


def test_help_in_chinese_loads_nothing_slow():
    code = "import sys; from tapian.cli import main\ntry: main(['--lang', 'zh', '-h'])\nfinally: print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, encoding="utf-8", check=True).stdout
    assert "用法" in loaded
    assert {"rich", "tomllib", "pydantic", "tapian.definitions"}.isdisjoint(loaded.split())
