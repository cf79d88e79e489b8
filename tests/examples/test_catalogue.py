import csv
import re

import pymarc
import pytest

from scripts.derive_example_marc import derive
from tapian import Site
from tapian.rdf.terms import RELATIONS
from tests.building import ask, stones
from tests.examples.answers import EXAMPLES

FILES = ("catalogue.csv", "catalogue.txt", "catalogue.mrc")


def convert(file):
    with Site.scratch() as site, site.converting(file, strict=True) as (report, texts):
        return report, set("".join(texts).splitlines())


@pytest.fixture(scope="module")
def converted():
    return {name: convert(EXAMPLES / name) for name in FILES}


def marc_records():
    with (EXAMPLES / "catalogue.mrc").open("rb") as file:
        return list(pymarc.MARCReader(file, force_utf8=True))


@pytest.mark.parametrize("name", FILES)
def test_every_record_passes_a_strict_import_and_only_a_price_and_the_lost_stone_are_remarked_on(converted, name):
    report, _ = converted[name]
    assert (report.read, report.published, report.held_back) == (44, 44, 0)
    remarks = [(one.key, one.finding.problem.code, one.finding.value) for one in report.remarks()]
    assert remarks == [("EX017", "price-withheld", "購價：人民幣120元"), ("EX006", "target-missing", "嶧山刻石")]


def test_the_iso_file_is_what_the_script_makes_of_the_text(converted):
    assert (EXAMPLES / "catalogue.mrc").read_bytes() == derive(), "run python -m scripts.derive_example_marc"
    assert converted["catalogue.mrc"][1] == converted["catalogue.txt"][1]


def test_pymarc_and_the_csv_module_find_the_same_titles():
    raw = (EXAMPLES / "catalogue.csv").read_bytes()
    assert raw.startswith(b"\xef\xbb\xbf")
    rows = csv.DictReader(raw.decode("utf-8-sig").splitlines(keepends=True))
    records = marc_records()
    assert [(one["001"].data, one["200"]["a"]) for one in records] == [(row["標識符"], row["題名"]) for row in rows]
    assert {(one.leader[9], one.leader[20:]) for one in records} == {(" ", "450 ")}


def test_cnmarc_says_all_that_the_spreadsheet_says(converted):
    assert converted["catalogue.csv"][1] - converted["catalogue.mrc"][1] == set()


def test_without_its_leader_and_its_codes_cnmarc_says_no_more(converted, tmp_path):
    text = (EXAMPLES / "catalogue.txt").read_text(encoding="utf-8")
    (tmp_path / "uncoded.txt").write_text(re.sub(r"(?m)^=191 .*\n", "", text), encoding="utf-8")
    _, uncoded = convert(tmp_path / "uncoded.txt")
    beyond_the_leader = {line for line in uncoded if not re.search("#(bibliographic|hierarchical)Level>", line)}
    assert beyond_the_leader == converted["catalogue.csv"][1]


@pytest.mark.parametrize("name", FILES)
def test_the_price_stays_private_and_the_purchase_does_not(converted, name):
    assert "人民幣120元".encode() in (EXAMPLES / name).read_bytes()
    published = "\n".join(converted[name][1])
    assert "1957年購於示例書店" in published
    assert not re.search("人民幣|120元|購價", published)


@pytest.mark.parametrize("predicate", [term.predicate for term in RELATIONS.values()])
def test_every_relation_joins_two_things_that_have_records(example_site, predicate):
    catalogued = "(tp:record|^tp:rubbingOf/tp:record)"
    assert ask(example_site, f"?a {predicate} ?b . ?a {catalogued} ?one . ?b {catalogued} ?other")


def test_only_the_rubbings_of_one_stone_merge(example_site):
    merged = [group for group in stones(example_site) if len(group) > 1]
    assert merged == [["EX016", "EX017", "EX018", "EX019"], ["EX029", "EX030"]]


@pytest.mark.parametrize(("one", "other"), [("EX012", "EX013"), ("EX032", "EX033"), ("EX035", "EX036")])
def test_inscriptions_on_one_stone_share_an_artifact(example_site, one, other):
    path = "^dcterms:identifier/^tp:record/tp:rubbingOf/tp:carvedOn"
    assert len(ask(example_site, f'"{one}" {path} ?stone . "{other}" {path} ?stone')) == 1


@pytest.mark.parametrize(
    ("pattern", "identifiers"),
    [
        ("a tp:Colophon", ["EX043"]),
        ("a tp:Publication", ["EX044"]),
        ("a tp:Facsimile", ["EX011", "EX019"]),
        ("a tp:Compilation", ["EX022"]),
        ("tp:rubbingOf/tp:carving carving:recut", ["EX006", "EX039", "EX040"]),
        ("tp:rubbingOf/tp:carvedOn/tp:artifactType artifactType:oracle-bone", ["EX001"]),
        ("tp:rubbingOf/tp:carvedOn/tp:material material:tile", ["EX007", "EX008"]),
        ("tp:rubbingOf/tp:carvedOn/tp:artifactType artifactType:map", ["EX041"]),
        ("tp:ink ink:vermilion", ["EX004", "EX007", "EX008"]),
    ],
)
def test_each_kind_of_record_is_read_as_what_it_is(example_site, pattern, identifiers):
    assert ask(example_site, f"[ {pattern} ; tp:record/dcterms:identifier ?id ]") == identifiers


def test_whoever_held_or_sold_a_copy_is_plainly_fictional(example_site):
    names = ask(example_site, "[ a tp:Rubbing ; (tp:heldBy|tp:contribution/tp:agent|tp:seal)/rdfs:label ?name ]")
    assert set(names) == {"示例圖書館", "示例書店", "示例文庫", "示例珍藏"}
