import pytest

from tapian import definitions
from tapian.chinese.terms import UNKNOWN_TERM, parse_terms
from tapian.model.findings import Parsed


@pytest.mark.parametrize(
    ("text", "scheme", "slugs"),
    [
        # The examples of the rules
        ("石", "material", "stone"),
        ("金屬", "material", "metal"),
        ("墓誌", "artifact-type", "epitaph"),
        ("瓦當", "artifact-type", "tile-end"),
        ("功德碑", "artifact-type", "merit-stele"),
        ("漢文", "language", "chinese"),
        ("漢文、滿文、梵文", "language", "chinese manchu sanskrit"),
        ("原刻", "carving", "original"),
        ("翻刻（改為帖式刻）", "carving", "recut"),
        ("不详", "carving", "unknown"),
        ("整幅", "form", "whole"),
        ("剪裱本", "form", "cut-and-mounted"),
        ("拓片", "form", "sheet"),
        ("拓本", "form", "book"),
        ("已托", "mounting", "backed"),
        ("經折裝", "mounting", "accordion"),
        # Synonyms, codes and run-on lists
        ("正書；楷书, 真書", "script", "regular"),
        ("八分", "script", "clerical"),
        ("翻制", "carving", "recut"),
        ("满汉合璧", "language", "manchu chinese"),
        ("chi", "language", "chinese"),
        ("Chinese and Manchu", "language", "chinese manchu"),
        ("Stone.", "material", "stone"),
        ("[石]", "material", "stone"),
        ("漢白玉", "material", "marble"),
        ("石（石灰岩）", "material", "stone limestone"),
        ("翻刻（原刻）", "carving", "recut"),
    ],
)
def test_values_are_read_as_concepts(text, scheme, slugs):
    assert parse_terms(text, scheme) == Parsed(tuple(f"{scheme}/{slug}" for slug in slugs.split()))


@pytest.mark.parametrize("text", ["石膏", "非石", "ironwood", "金絲楠木"])
def test_a_value_that_only_contains_a_term_is_reported(text):
    parsed = parse_terms(f"玉、{text}", "material")
    assert parsed.values == ("material/jade",)
    assert [(finding.problem, finding.value) for finding in parsed.findings] == [(UNKNOWN_TERM, text)]


@pytest.mark.parametrize("text", ["", " ", "不詳", "[未详]", "其他"])
def test_saying_that_nothing_is_known_is_no_fault(text):
    assert parse_terms(text, "material") == Parsed()


def test_a_site_adds_a_synonym_without_python(tmp_path):
    (tmp_path / "vocab").mkdir()
    (tmp_path / "vocab/material.local.ttl").write_text(
        '<https://w3id.org/tapian/vocab/material/wood> <http://www.w3.org/2004/02/skos/core#altLabel> "楠木"@zh-hant .',
        encoding="utf-8",
    )
    with definitions.using(definitions.overlay_in(tmp_path)):
        assert parse_terms("楠木", "material").values == ("material/wood",)
    assert parse_terms("楠木", "material").values == ()
