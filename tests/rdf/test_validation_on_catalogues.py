"""The shapes on catalogues, record by record and as whole graphs."""

import pytest

from tapian import Site
from tapian.describe import describe, is_header
from tapian.model.findings import Severity
from tapian.rdf.emit import emit
from tapian.rdf.validation import validate, validate_rdf
from tapian.readers import read
from tests.sizes import size

CATALOGUES = ["jinshilu.csv", "colbase.csv", "shanghai.csv", "taipei.csv"]
SAMPLE = size(40, 100)  # pySHACL is slow, so it gets rows from all through each file


def converted(catalogue, folder):
    file = folder / "graph.nt"
    with Site.scratch() as site, site.converting(catalogue) as (_, texts):
        file.write_text("".join(texts), encoding="utf-8")
    return file


@pytest.mark.parametrize("name", CATALOGUES)
def test_both_engines_give_the_same_findings(shared, name):
    pytest.importorskip("shacl")
    rows = [one.record for one in read(shared / "data/catalogues" / name, is_header=is_header) if one.record]
    records = [emit(describe(row)).fragments for row in rows[:: max(1, len(rows) // SAMPLE)]]
    expected = validate(records, "pyshacl")
    assert any(expected)
    assert validate(records, "shacl") == expected


@pytest.mark.parametrize("name", CATALOGUES)
@pytest.mark.slow
def test_a_whole_published_graph_has_no_violations(shared, tmp_path, name):
    findings = validate_rdf(converted(shared / "data/catalogues" / name, tmp_path))
    assert "carving-missing" in {finding.problem.code for finding in findings}
    assert [finding for finding in findings if finding.problem.severity is Severity.VIOLATION] == []


RELATIONS = ["合刻", "附刻", "合拓", "合裱", "合订", "丛编", "子目", "翻刻底本", "影印底本", "相关拓片", "相关文献"]


@pytest.mark.parametrize(
    "targets",
    [
        pytest.param(("B", "", ""), id="another inscription"),
        pytest.param(("C", "", ""), id="another copy of the same inscription"),
        pytest.param(("B", "A", ""), id="each other"),
        pytest.param(("甲氏墓誌", "", ""), id="its own title"),
        pytest.param(("《無此碑》", "", "https://elsewhere.example/1"), id="what has no record"),
    ],
)
def test_the_links_that_the_catalogue_adds_are_no_violations(tmp_path, targets):
    header = ["标识符", "题名", "金石年代", "责任者", "版刻", *(f"相关资源：{name}" for name in RELATIONS)]
    stones = [("A", "甲氏墓誌", "唐貞觀六年"), ("B", "乙氏墓誌", "唐開元三年"), ("C", "甲氏墓誌", "唐貞觀六年")]
    rows = [
        [*stone, "某甲書", "原刻", *[target] * len(RELATIONS)] for stone, target in zip(stones, targets, strict=True)
    ]
    catalogue = tmp_path / "links.csv"
    catalogue.write_text("".join(",".join(row) + "\n" for row in [header, *rows]), encoding="utf-8")
    file = converted(catalogue, tmp_path)
    assert "#boundWith>" in file.read_text(encoding="utf-8")
    findings = [one for one in validate_rdf(file) if not one.problem.code.endswith(("-missing", "-in-a-circle"))]
    assert [(one.problem.code, one.detail) for one in findings] == []
