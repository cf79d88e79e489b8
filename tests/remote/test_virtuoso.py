import re
import shutil
from pathlib import Path

import pyoxigraph as ox
import pytest
from fastapi.testclient import TestClient

from tapian import Site, TapianError, definitions
from tapian.remote.graph import RESULTS_JSON, Target
from tapian.web import create_app
from tests import virtuoso as server
from tests.building import row, sheet
from tests.remote.stores import HANG_UP, from_the, gate_before, http, push_site, released, rows

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not server.INSTALLED, reason="needs Virtuoso: apt install virtuoso-opensource-7-bin"),
]

EXAMPLES = Path(__file__).parents[2] / "examples/catalogue.csv"
QUERIES = definitions.files("service/queries/*.rq")
GRAPH = "http://example.org/rubbings"
MAX_ROWS = 5000
AWKWARD = 'a "quoted" \\u0022 \\n } ; CLEAR ALL # 𠮷 碑'


@pytest.fixture(scope="module")
def virtuoso(tmp_path_factory):
    with server.virtuoso(tmp_path_factory.mktemp("virtuoso"), max_rows=MAX_ROWS) as running:
        yield running


@pytest.fixture(autouse=True)
def account(no_secrets, monkeypatch):
    monkeypatch.setenv("TAPIAN_PUSH_USER", server.USER)
    monkeypatch.setenv("TAPIAN_PUSH_PASSWORD", server.PASSWORD)


@pytest.fixture(scope="module")
def examples(tmp_path_factory):
    site = Site.create(tmp_path_factory.mktemp("examples"))
    site.import_files(EXAMPLES)
    return site


def target_at(address, graph=GRAPH, **changes):
    there = server.Virtuoso(address, 0)
    return Target(
        **{"endpoint": there.update, "graph_store": there.graph_store, "graph": graph, "retries": 0, **changes}
    )


def rounded(text):
    """Virtuoso keeps a point in single precision, under a datatype of its own."""
    found = re.search(r"POINT\((\S+) (\S+)\)", text)
    return f"{float(found[1]):.4f} {float(found[2]):.4f}" if found else text


def table(solutions, query):
    """The rows as terms, and the sequence of their sort keys. Rows with equal keys may come in any order."""
    names = sorted(variable.value for variable in solutions.variables)
    keys = [name for name in re.findall(r"\?(\w+)", query.partition("ORDER BY")[2]) if name in names]
    found = [{name: rounded(str(solution[name])) for name in names} for solution in solutions]
    assert found, query
    return sorted(tuple(row.values()) for row in found), [[row[key] for key in keys] for row in found]


def on_virtuoso(virtuoso, query, graph=GRAPH):
    form = {"query": query, "default-graph-uri": graph}
    answer = http.post(virtuoso.query, data=form, headers={"Accept": RESULTS_JSON})
    assert answer.status_code == 200, answer.text
    return table(ox.parse_query_results(answer.content, ox.QueryResultsFormat.JSON), query)


def compare_examples(site, virtuoso):
    with site.release() as release:
        ours = {file.stem: table(release.store.query(text := file.read_text()), text) for file in QUERIES}
    assert ours
    assert {file.stem: on_virtuoso(virtuoso, file.read_text()) for file in QUERIES} == ours
    return ours


def test_the_example_queries_answer_alike_after_a_broken_push_and_after_differences(examples, virtuoso, tmp_path):
    site = Site(shutil.copytree(examples.folder, tmp_path / "site"))
    with gate_before(virtuoso.address) as gate:
        gate.after = from_the(3, HANG_UP, lambda seen: "crud" in seen.path and "authorization" in seen.headers)
        with pytest.raises(TapianError):
            push_site(site, target_at(gate.address, chunk=5000))
    pushed = push_site(site, target_at(virtuoso.address))
    assert (pushed.resumed, pushed.added) == (True, len(released(site)) - 2 * 5000)
    first = compare_examples(site, virtuoso)

    lines = EXAMPLES.read_text(encoding="utf-8").replace("顏真卿", "柳公權").splitlines(keepends=True)
    (tmp_path / "new.csv").write_text("".join(line for line in lines if "EX018" not in line), encoding="utf-8")
    site.import_files(sheet(tmp_path, row("X", AWKWARD)), source="other")
    site.import_files(tmp_path / "new.csv", replace=True)
    site.import_files(sheet(tmp_path, row("Y", "多寶塔碑", 责任者="（唐）顏真卿書", 金石年代="唐天寶十一年")))
    pushed = push_site(site, target_at(virtuoso.address))
    assert not pushed.why_whole
    assert pushed.removed
    assert compare_examples(site, virtuoso) != first


@pytest.mark.parametrize("by_update", [False, True])
def test_every_kind_of_literal_arrives_whole_and_can_be_removed(site, publish, virtuoso, by_update):
    graph = f"urn:x:literals-{by_update}"
    target = target_at(virtuoso.address, graph, **({"graph_store": None} if by_update else {}))
    texts = "SELECT ?s ?p ?o { ?s ?p ?o FILTER(isIRI(?o) || LANG(?o) != '') }"
    full = {"金石年代": "秦始皇二十八年", "尺寸": "26.5×30厘米", "录文": "一行\n二行\t" + "永和九年" * 3000}
    for cells in (row("D", AWKWARD, **full), row("D", "禮器碑"), row("D", AWKWARD, **full), row("D", "乙瑛碑")):
        publish(cells)
        pushed = push_site(site, target)
        assert pushed.why_whole in ("", "the first push")
        with site.release() as release:
            assert on_virtuoso(virtuoso, texts, graph) == table(release.store.query(texts), texts)


def test_a_wrong_password_is_refused(site, virtuoso, monkeypatch):
    monkeypatch.setenv("TAPIAN_PUSH_PASSWORD", "mistyped")
    with pytest.raises(TapianError, match="401"):
        push_site(site, target_at(virtuoso.address))


def test_the_service_answers_alike_through_virtuoso_and_never_with_part_of_a_result(examples, virtuoso, tmp_path):
    graph = "urn:x:served"
    push_site(examples, target_at(virtuoso.address, graph))
    folder = shutil.copytree(examples.folder, tmp_path / "site")
    settings = (folder / "tapian.toml").read_text()
    with gate_before(virtuoso.address) as gate:
        (folder / "tapian.toml").write_text(
            f'query_endpoint="{gate.address}/sparql"\nquery_graph="{graph}"\n{settings}'
        )
        with TestClient(create_app(examples)) as alone, TestClient(create_app(Site(folder))) as forwarding:
            for query in [*(file.read_text() for file in QUERIES), "ASK { ?s a tp:Rubbing }"]:
                form = {"query": query, "format": "csv"}
                theirs, ours = (rows(client.post("/sparql", data=form)) for client in (forwarding, alone))
                assert [list(map(rounded, one)) for one in theirs] == [list(map(rounded, one)) for one in ours]
            assert gate.statuses == [200] * len(gate.seen)
            assert sum(not seen.is_marker for seen in gate.seen) > len(QUERIES) / 2

            everything = len(released(examples))
            assert everything > MAX_ROWS
            answer = forwarding.post("/sparql", data={"query": "SELECT * { ?s ?p ?o }", "format": "csv"})
            assert len(rows(answer)) == 1 + everything
            answer = forwarding.post("/sparql", data={"query": "CONSTRUCT WHERE { ?s ?p ?o }", "format": "nt"})
            assert answer.text.count("\n") == everything
