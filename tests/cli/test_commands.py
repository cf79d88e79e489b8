import gzip
import io
import json
import socket
import sys

import httpx
import pytest
import rdflib
from rdflib.compare import isomorphic

from tapian import Site
from tapian.cli import main
from tapian.cli.serve import _check_port
from tapian.harvest.readiness import NEEDS
from tests.building import ask, row, sheet
from tests.commands import ROOT, serving, tapian

EXAMPLES = ROOT / "examples/catalogue.csv"
COUNT = "SELECT (COUNT(*) AS ?n) { ?r a tp:Rubbing }"


@pytest.fixture
def run(capfd):
    """Runs a command in this process; gives its status, its output and its messages."""

    def command(*arguments):
        status = main(list(map(str, arguments)))
        return status, *capfd.readouterr()

    return command


def test_init_import_and_query_make_a_site_and_ask_it(run, tmp_path):
    site = tmp_path / "館藏"
    assert run("init", site, "--base-uri", "https://example.org/tp", "--title", '某館"拓片"')[0] == 0
    assert (Site(site).settings.title, (site / "template.xlsx").is_file()) == ('某館"拓片"', True)

    status, output, messages = run("import", sheet(tmp_path, row("A", "曹全碑", 书体="八分")), "--site", site)
    assert (status, output) == (0, "")
    assert messages.splitlines()[-2:] == ["Read 1 record: 1 added.", "Release 1 publishes 1 record."]

    query = "SELECT ?title ?script { ?r dcterms:title ?title ; tp:rubbingOf/tp:script ?script }"
    assert run("query", query, "--site", site)[1].splitlines()[::2] == ["title   script", "曹全碑  script:clerical"]
    assert run("query", COUNT, "--site", site, "--format", "csv")[1].split() == ["n", "1"]
    (tmp_path / "all.rq").write_text("SELECT ?r { ?r a tp:Rubbing }")
    (found,) = json.loads(run("query", tmp_path / "all.rq", "--site", site, "--format", "json")[1])["results"][
        "bindings"
    ]
    assert found["r"]["value"].startswith("https://example.org/tp/rubbing/")
    assert run("releases", "--site", site)[1].split()[2:] == ["1", "record", "current", "import", "default"]


def test_init_names_what_aggregators_will_miss_and_has_a_flag_for_each(run, tmp_path):
    messages = run("init", tmp_path / "bare site", "--title", "拓片", "--institution", "某館")[2]
    assert all(need in messages for need in ("OAI-PMH needs contact_email", "EDM needs image_rights"))
    assert messages.endswith(f"--site '{tmp_path / 'bare site'}'\n")

    needed = {name for names in NEEDS.values() for name in names}
    values = dict.fromkeys(needed, "https://example.org/x") | {"contact_email": "a@example.org"}
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in values.items()]
    status, _, messages = run("init", tmp_path / "full", *flags)
    assert (status, "needs" in messages) == (0, False)
    assert {name: getattr(Site(tmp_path / "full").settings, name) for name in needed} == values


def test_the_summary_gives_an_example_of_an_unread_text_but_not_of_a_common_gap(run, tmp_path):
    rows = [row(f"A{number}", "曹全碑", 金石年代="不可解" if number == 7 else "") for number in range(12)]
    file = sheet(tmp_path, *rows)
    (example,) = (line for line in run("validate", file)[2].splitlines() if f"{file}, row" in line)
    assert "不可解" in example
    assert f"{file}, row" not in run("validate", file, "--report", tmp_path / "report.json")[2]


def test_a_query_that_finds_no_text_is_told_of_language_tags(run, empty_site, publish):
    publish(row("A", "曹全碑"))
    assert "@zh" in run("query", 'SELECT ?r { ?r dcterms:title "曹全碑" }', "--site", empty_site.folder)[2]
    assert run("query", 'SELECT ?r { ?r dcterms:title "曹全碑"@zh }', "--site", empty_site.folder)[2] == "1 row\n"


def test_convert_compresses_a_name_in_gz_and_keeps_the_old_file_when_it_fails(run, tmp_path):
    target = tmp_path / "out.ttl.gz"
    assert run("convert", sheet(tmp_path, row("A", "曹全碑")), "-o", target)[0] == 0
    assert run("convert", tmp_path / "lost.csv", "-o", target)[0] == 2
    assert gzip.decompress(target.read_bytes()).startswith(b"@prefix")


def test_a_broken_record_is_held_back_with_its_place_and_cause_while_the_rest_are_published(run, empty_site, tmp_path):
    file = sheet(tmp_path, row("A", "曹全碑"), row("B", "", 数量="1張"), row("C", "張遷碑"))
    status, _, messages = run("import", file, "--site", empty_site.folder, "--report", tmp_path / "report.json")
    assert status == 1
    assert f"{file}, row 3 (B): 题名" in messages
    assert "violation The record has no title" in messages
    assert ask(empty_site, "[] dcterms:title ?title ; a tp:Rubbing") == ["張遷碑", "曹全碑"]
    assert "title-missing" in (tmp_path / "report.json").read_text(encoding="utf-8")


@pytest.mark.parametrize("command", ["import", "convert", "validate", "serve"])
@pytest.mark.parametrize("content", [None, b"", bytes(range(256)) * 8, b"<collection><record>", b"PK\x03\x04 cut off"])
def test_an_unreadable_file_gets_one_line_and_status_2(run, empty_site, tmp_path, command, content):
    bad = tmp_path / "bad.dat"
    if content is not None:
        bad.write_bytes(content)
    flags = {"import": ["--site", empty_site.folder], "serve": ["--port", 0]}.get(command, [])
    status, output, messages = run(command, sheet(tmp_path, row("A", "曹全碑")), bad, *flags)
    assert (status, output, len(messages.splitlines())) == (2, "", 1)
    assert messages.startswith(f"tapian: {bad}")
    assert not empty_site.is_published()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["import", EXAMPLES, "--site", "nowhere"], "not a site"),
        (["init", "new", "--title", "\udcff"], "not UTF-8"),
        (["init", "site"], "already a site"),
        (["init", "new", "--base-uri", "example.org"], "base_uri must be an http or https address"),
        (["import", EXAMPLES, "--site", "site", "--source", "a b"], "the source name"),
        (["import", EXAMPLES, "--site", "site", "--report", "report.pdf"], "report.pdf"),
        (["convert", EXAMPLES, "-o", EXAMPLES], "would overwrite"),
        (["query", COUNT, "--site", "site"], "nothing is published yet"),
        (["query", "lost.rq", "--site", "site"], "lost.rq: no such file"),
        (["rollback", "--site", "site"], "no such earlier release"),
        (["serve", EXAMPLES, "--site", "site"], "files or --site, not both"),
        (["convert", EXAMPLES, "-o", "nowhere/out.nt"], "nowhere/out.nt: cannot write"),
        (["review", "export", "review.pdf", "--site", "site"], ".xlsx or .csv"),
    ],
)
def test_a_mistake_gets_one_line_that_names_it(run, empty_site, monkeypatch, arguments, cause):
    monkeypatch.chdir(empty_site.folder.parent)
    status, _, messages = run(*arguments)
    assert (status, len(messages.splitlines())) == (2, 1)
    assert cause in messages


def test_a_query_with_a_syntax_error_says_where(run, empty_site, publish):
    publish(row("A", "曹全碑"))
    status, _, messages = run("query", "SELECT * {\n ?s ?p }", "--site", empty_site.folder)
    assert status == 2
    assert "line 2" in messages


def test_convert_writes_one_graph_in_four_forms_that_pass_the_shapes(run, tmp_path):
    file = sheet(
        tmp_path, row("A", '曹全碑 <&">', 金石年代="秦始皇廿八年", 尺寸="26.50×14cm", 合裱="B"), row("B", "張遷碑")
    )
    status, ntriples, _ = run("convert", file)
    expected = rdflib.Graph().parse(data=ntriples, format="nt")
    assert (status, (None, None, rdflib.Literal(-218)) in expected) == (0, True)
    for suffix, form in [("ttl", "turtle"), ("rdf", "xml"), ("jsonld", "json-ld")]:
        target = tmp_path / f"out.{suffix}"
        assert run("convert", file, "-o", target)[:2] == (0, "")
        assert isomorphic(rdflib.Graph().parse(target, format=form), expected)
        assert run("validate", target)[0] == 0
    assert run("validate", target, "--strict")[0] == 1


def test_validate_finds_what_an_import_would_hold_back(run, tmp_path):
    assert run("validate", EXAMPLES)[0] == 0
    assert run("validate", sheet(tmp_path, row("A", "", 数量="1張")))[0] == 1
    (tmp_path / "bad.ttl").write_text("<http://example.org/r> a <https://w3id.org/tapian/ontology#Rubbing> .")
    assert run("validate", tmp_path / "bad.ttl")[0] == 1


def test_a_title_cannot_send_commands_to_the_terminal(run, tmp_path):
    messages = run("validate", sheet(tmp_path, row("A", "碑\x9b2J[bold]x[/bold]")))[2]
    assert "[bold]x[/bold]" in messages
    assert "\x9b" not in messages


def test_an_import_shows_its_progress_on_a_terminal(run, empty_site, monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    monkeypatch.setattr("sys.stderr", terminal := Terminal())
    monkeypatch.setenv("TERM", "xterm")
    run("import", EXAMPLES, "--site", empty_site.folder)
    assert all(word in terminal.getvalue() for word in ("reading", "100%", "publishing"))


def test_data_goes_through_pipes_as_utf_8_in_any_locale(monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    done = tapian("convert", "-", input="id,title\n1,曹全碑\n")
    assert (done.returncode, '"曹全碑"@zh' in done.stdout) == (0, True)


def test_help_loads_nothing_heavy():
    loaded = tapian("--help", command=[sys.executable, "-X", "importtime", "-m", "tapian"]).stderr
    assert not [name for name in ("pyoxigraph", "rdflib", "fastapi", "rich", "pymarc") if name in loaded]


def test_serve_publishes_files_and_leaves_nothing_behind(tmp_path, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    with serving(EXAMPLES) as address:
        answer = httpx.get(f"{address}sparql", params={"query": "SELECT ?r { ?r a tp:Rubbing } LIMIT 1"}, timeout=30)
        uri = answer.json()["results"]["bindings"][0]["r"]["value"]
        turtle = httpx.get(uri, headers={"Accept": "text/turtle"}, follow_redirects=True, timeout=60).text
        assert (rdflib.URIRef(uri), rdflib.DCTERMS.title, None) in rdflib.Graph().parse(data=turtle, format="turtle")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("base_uri", "port", "warned"),
    [
        ("http://localhost/", 80, False),
        ("http://localhost/", 8000, True),
        ("http://localhost:8000/", 8000, False),
        ("http://localhost:8000/", 80, True),
        ("https://rubbings.example/", 8000, False),
    ],
)
def test_serve_warns_of_a_local_base_uri_on_another_port(base_uri, port, warned, capfd):
    _check_port(base_uri, port)
    assert ("another port" in " ".join(capfd.readouterr().err.split())) is warned


def test_serve_names_a_port_that_is_taken(run):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        status, _, messages = run("serve", EXAMPLES, "--port", taken.getsockname()[1])
    assert (status, "try another --port" in messages) == (2, True)


def test_the_summary_names_the_columns_that_it_does_not_know(tmp_path, capfd):
    file = sheet(tmp_path, *[row(str(number), "某碑", 库房排架="二库", 经手人="某") for number in range(3)])
    main(["validate", str(file), "--report", str(tmp_path / "report.html")])
    assert "库房排架 | 经手人\n" in capfd.readouterr().err
