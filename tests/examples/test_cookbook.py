import json
import re
import shlex
import shutil

from scripts.derive_cookbook import COOKBOOK, derive
from tapian.cli import main
from tapian.query.engine import run_query
from tapian.query.formats import serialize
from tapian.web.app import create_app
from tests.examples.answers import QUERIES, ROOT, check_answer
from tests.serving import serve


def blocks(language):
    return re.findall(rf"(?s)```{language}\n(.*?)```", COOKBOOK.read_text(encoding="utf-8"))


def test_the_page_is_what_the_script_makes_of_the_queries(example_site):
    assert COOKBOOK.read_text(encoding="utf-8") == derive(example_site), "run python -m scripts.derive_cookbook"


def test_each_query_runs_as_it_is_printed(example_site):
    with example_site.release() as release:
        for name, query in zip(QUERIES, blocks("sparql"), strict=True):
            results = serialize(run_query(release.store, query), "application/sparql-results+json")
            check_answer(name, json.loads(results))


def test_the_commands_and_the_first_program_run_as_they_are_printed(tmp_path, monkeypatch, capfd):
    for folder in ("examples", "service/queries"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    assert [main(shlex.split(command)[1:]) for command in blocks("sh")[0].splitlines()] == [0, 0, 0]
    assert re.findall(r"例\d+", capfd.readouterr().out) == ["例017", "例016", "例018", "例019"]
    exec(blocks("python")[0], {})
    assert capfd.readouterr().out.splitlines() == ["多寶塔碑 752", "顏氏家廟碑 780"]


def test_the_second_program_counts_the_rubbings_of_a_served_site(example_site, capfd, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    program = blocks("python")[1]
    assert program.count("http://localhost:8000") == 1
    with serve(create_app(example_site)) as address:
        exec(program.replace("http://localhost:8000", address), {})
    assert capfd.readouterr().out == "42\n"
