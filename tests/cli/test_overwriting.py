"""A command writes over its own earlier output, and over nothing else."""

import gzip
import os
import threading

import openpyxl
import pytest

from tapian import Site
from tapian.cli import main
from tapian.cli.arguments import EXPORT_FORMS
from tests.building import marc, row, rubbing, sheet

pytestmark = pytest.mark.usefixtures("few_definitions")

MINTED = "http://localhost:8000/rubbing/ek7t5oddjckv"
THEIRS = {
    "own.csv": "标识符,题名\n1,張君墓誌\n",
    "header.csv": "Kind,State,Score\n",
    "notes.csv": "remember the milk\n",
    "own.json": '{\n  "records": [{"题名": "張君墓誌"}],\n  "findings": []\n}',
    "own.html": "<!doctype html><title>编目质量报告 Catalogue quality report</title><p>Our own.",
    "own.xml": '<?xml version="1.0" encoding="UTF-8"?>\n<records>\n<record>張君墓誌</record></records>',
    "own.ttl": "@prefix tp: <https://w3id.org/tapian/ontology#> .\n<https://example.org/1> a tp:Rubbing .\n",
    "links.nt": f"<{MINTED}> <http://www.w3.org/2002/07/owl#sameAs> <https://example.org/1> .\n",
    "own.jsonld": '{"@context": "https://schema.org/", "@id": "https://example.org/1"}\n',
}


@pytest.fixture
def run(capfd, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Site.create("site", institution="某館", image_rights="https://example.org/rights")
    sheet(tmp_path, row("1", "張君墓誌")).rename("in.csv")

    def command(line):
        return main(line.split()), capfd.readouterr().err

    assert command("import in.csv --site site")[0] == 0
    return command


def writers(name):
    yield f"convert in.csv -o {name}"
    yield f"export --site site --to nt -o {name}"
    if name.endswith((".html", ".xlsx", ".csv", ".json")):
        yield f"import in.csv --site site --source other --report {name}"
        yield f"rebuild --site site --report {name}"
    if name.endswith((".xlsx", ".csv")):
        yield f"review export {name} --site site"


def contents(folder):
    return {file: file.read_bytes() for file in folder.rglob("*") if file.is_file()}


def test_somebodys_own_file_is_refused_before_any_work(run, tmp_path):
    for name, text in THEIRS.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    (tmp_path / "own.ttl.gz").write_bytes(gzip.compress(THEIRS["own.ttl"].encode()))
    (tmp_path / "cut.nt.gz").write_bytes(gzip.compress(THEIRS["own.ttl"].encode())[:20])
    workbook = openpyxl.Workbook()
    workbook.active.append(["Decision 决定", "题名"])
    workbook.save("own.xlsx")
    before = contents(tmp_path)
    for name in [*THEIRS, "own.ttl.gz", "cut.nt.gz", "own.xlsx"]:
        for line in writers(name):
            status, messages = run(line)
            assert (status, f"{name}: exists, and is not a" in messages) == (2, True), line
    assert contents(tmp_path) == before


def test_a_sites_own_files_are_refused_under_any_name(run, tmp_path):
    (tmp_path / "disk").mkdir()
    (tmp_path / "site/vocab").symlink_to(tmp_path / "disk")
    (tmp_path / "store").symlink_to("site/releases/1")
    (tmp_path / "link.csv").symlink_to("site/catalogue.sqlite")
    (tmp_path / "dangling.csv").symlink_to("site/catalogue.sqlite-journal")
    inside = "tapian.toml catalogue.sqlite Catalogue.SQLite catalogue.sqlite-wal releases/CURRENT releases/new.csv"
    inside += " authorities/a.json service/report/report.html vocab/more.ttl dumps/1/catalogue.nt.gz images/a.csv"
    names = [f"site/{name}" for name in inside.split()]
    before = contents(tmp_path)
    for name in [*names, "link.csv", "dangling.csv", "store/release.json", "store/../../tapian.toml"]:
        for line in writers(name):
            status, messages = run(line)
            assert (status, "belongs to the site" in messages) == (2, True), line
    assert "belongs to the site" in run("export --site site -o disk/more.ttl")[1]
    assert "belongs to the site" in run("init site/mapping")[1]
    assert contents(tmp_path) == before
    assert run("export --site site -o site/releases/../all.nt")[0] == 0


def test_each_output_may_be_written_again(run):
    lines = [f"export --site site --to {form} -o {form}.out" for form in EXPORT_FORMS]
    lines += [f"convert in.csv -o out.{suffix}" for suffix in ("nt", "ttl.gz", "jsonld", "rdf")]
    lines += [f"validate in.csv --report report.{suffix}" for suffix in ("html", "xlsx", "csv", "json")]
    lines += [f"review export review.{suffix} --site site" for suffix in ("xlsx", "csv")]  # each a header alone
    for line in lines:
        assert [run(line)[0], run(line)[0]] == [0, 0], line


def test_an_output_of_another_kind_is_refused(run):
    makers = ["export --site site -o {}", "validate in.csv --report {}", "review export {} --site site"]
    for number, first in enumerate(makers):
        run(first.format(f"{number}.csv"))
        assert [run(maker.format(f"{number}.csv"))[0] for maker in makers] == [2 * (one != first) for one in makers]
    assert "both the output and the report" in run("convert in.csv -o a.json --report ./a.json")[1]


def test_an_output_that_somebody_has_made_their_own_is_refused(run, tmp_path):
    for line, name in ("validate in.csv --report {}", "report.xlsx"), ("review export {} --site site", "review.xlsx"):
        run(line.format(name))
        workbook = openpyxl.load_workbook(name)
        workbook.save(name)
        assert run(line.format(name))[0] == 0
        workbook.create_sheet("我的笔记").append(["待查"])
        workbook.save(name)
        assert run(line.format(name))[0] == 2
    run("export --site site -o all.csv")
    with (tmp_path / "all.csv").open("a", encoding="utf-8") as table:
        table.write("李君墓誌,,北魏\r\n")
    assert run("export --site site -o all.csv")[0] == 2


def test_empty_files_links_pipes_and_devices_are_written(run, tmp_path):
    for number, line in enumerate(writers("out.csv")):
        (tmp_path / f"{number}.real").touch()
        (tmp_path / "out.csv").symlink_to(f"{number}.real")
        assert run(line)[0] == 0
        assert (tmp_path / f"{number}.real").stat().st_size
        (tmp_path / "out.csv").unlink()
    assert run(f"convert in.csv -o {os.devnull}")[0] == 0
    os.mkfifo(pipe := tmp_path / "pipe.csv")
    got = []
    reader = threading.Thread(target=lambda: got.append(pipe.read_bytes()), daemon=True)
    reader.start()
    assert run("review export pipe.csv --site site")[0] == 0
    reader.join(30)
    assert (b"Decision" in got[0], pipe.is_fifo()) == (True, True)


def test_the_code_table_and_the_template_leave_other_files_alone(run, tmp_path):
    (tmp_path / "report-codes.toml").write_text("# my notes")
    records = marc(tmp_path, rubbing("1", "張君墓誌", "191$azzzzzzzz"))
    for _ in range(2):
        run(f"validate {records.name} --report report.html")
    assert sorted(file.name for file in tmp_path.glob("*.toml")) == ["report-codes-2.toml", "report-codes.toml"]
    assert (tmp_path / "report-codes.toml").read_text() == "# my notes"
    (tmp_path / "template.xlsx").write_text("mine")
    assert "left as it was" in run("init .")[1]
    assert (tmp_path / "template.xlsx").read_text() == "mine"
