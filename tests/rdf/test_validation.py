"""The validator: batches, a site's own shapes, and RDF files."""

import json
import subprocess
import sys
from importlib.util import find_spec

import pyoxigraph as ox
import pytest
from pyld import jsonld

from tapian import definitions
from tapian.errors import TapianError
from tapian.model.elements import Element, TitleKind
from tapian.model.findings import Severity
from tapian.model.values import Title
from tapian.rdf.background import background
from tapian.rdf.files import RDF_FORMATS
from tapian.rdf.statements import concept
from tapian.rdf.validation import validate, validate_rdf
from tests.rdf.sound_record import BASE, COPY, published, sound_record

PREFIXES = """
@prefix ex: <https://library.example/> .
@prefix sh: <http://www.w3.org/ns/shacl#> .
@prefix shape: <https://w3id.org/tapian/shapes#> .
@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
@prefix tp: <https://w3id.org/tapian/ontology#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
"""
NO_RIGHTS = sound_record(texts={Element.SHELFMARK: ["x1"]})


@pytest.fixture(params=["pyshacl", "shacl"])
def engine(request):
    if not find_spec(request.param):
        pytest.skip("the fast engine has no wheel for this platform")
    return request.param


@pytest.fixture
def site(tmp_path):
    def with_file(name, turtle):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(PREFIXES + turtle, encoding="utf-8")
        return definitions.using(definitions.overlay_in(tmp_path))

    return with_file


def codes(findings):
    return [finding.problem.code for finding in findings]


def test_an_empty_batch_has_no_findings(engine):
    assert validate([], engine) == []


def test_the_gravest_finding_comes_first():
    [findings] = validate([sound_record(titles=[], texts={Element.SUMMARY: ["字" * 101]})])
    assert codes(findings) == ["title-missing", "rights-missing", "shelfmark-missing", "summary-too-long"]


def test_a_record_gets_no_help_from_another_that_names_the_same_agent(engine):
    sound, leaning = sound_record(), sound_record()
    holder = next(value for _, predicate, value in sound[COPY] if predicate == "tp:heldBy")
    leaning[holder] = {said for said in leaning[holder] if said[1] != "rdfs:label"}
    assert list(map(codes, validate([sound, leaning, sound], engine))) == [[], ["name-missing"], []]


def test_a_record_that_is_no_rdf_does_not_take_its_batch_with_it(engine):
    broken = sound_record(titles=[Title(TitleKind.TITLE, "示例碑", language="zh_CN")])
    found = validate([NO_RIGHTS, broken, sound_record()], engine)
    assert list(map(codes, found)) == [["rights-missing"], ["not-rdf"], []]
    [finding] = found[1]
    assert (finding.problem.severity, finding.field, finding.value) == (Severity.VIOLATION, "正题名", '"示例碑"@zh_cn')


def test_a_batch_is_given_only_the_eras_that_it_names():
    known = ox.parse(background([concept("era/qin-shihuang")]), ox.RdfFormat.N_TRIPLES)
    subjects = {str(quad.subject) for quad in known}
    assert {one for one in subjects if "/era/" in one} == {concept("era/qin-shihuang")}
    assert concept("dynasty/qin") in subjects


def test_without_the_fast_engine_pyshacl_takes_over(monkeypatch, site):
    monkeypatch.setitem(sys.modules, "shacl", None)
    with site("shapes/fresh.ttl", ""):
        assert codes(validate([NO_RIGHTS])[0]) == ["rights-missing"]
        with pytest.raises(TapianError, match="not installed"):
            validate([NO_RIGHTS], "shacl")


def test_a_sites_anonymous_shapes_get_codes_and_messages(site, engine):
    local = """
        ex:ours sh:targetClass tp:Item ;
            sh:property [ sh:path tp:shelfmark ; sh:pattern "^D" ] ,
                [ sh:path tp:shelfmark ; sh:minLength 3 ; sh:severity sh:Info ; sh:message "Too short. Pad it." ] .
        [] sh:targetClass tp:Record ; sh:path ex:checked ; sh:minCount 1 ; sh:severity ex:Mild ; sh:message "未校"@zh .
    """
    with site("shapes/local.ttl", local):
        pattern, _, unchecked, short = validate([NO_RIGHTS], engine)[0]
    assert (pattern.problem.code, pattern.problem.severity) == ("ours-shelfmark", Severity.VIOLATION)
    assert (pattern.field, pattern.value) == ("典藏号", "x1")
    assert all("ours-shelfmark" in cause for cause in pattern.problem.cause)
    assert (unchecked.problem.code, unchecked.problem.cause) == ("site-checked", ("未校", "未校"))
    assert (unchecked.field, unchecked.problem.severity) == ("checked", Severity.WARNING)
    assert (short.problem.code, short.problem.remedy) == ("ours-shelfmark-2", ("Pad it.", "Pad it."))


def test_a_site_may_write_a_shape_in_sparql(site, engine):
    local = '''
        ex:lower-case a sh:NodeShape ; sh:targetClass tp:Rubbing ; sh:sparql [
            sh:message "Shelfmarks are in capitals."@en ;
            sh:select """SELECT $this ?value {
                $this <https://w3id.org/tapian/ontology#shelfmark> ?value FILTER(?value != UCASE(?value)) }""" ] .
    '''
    with site("shapes/local.ttl", local):
        finding = validate([NO_RIGHTS], engine)[0][0]
    assert (finding.problem.code, finding.value) == ("lower-case", "x1")
    assert finding.problem.cause.en == "Shelfmarks are in capitals."


def test_a_site_may_switch_a_shape_off_or_change_its_severity(site, engine):
    local = "shape:rights-missing sh:deactivated true . shape:shelfmark-missing sh:severity sh:Violation ."
    with site("shapes/a.ttl", local):
        [[finding]] = validate([sound_record(texts={})], engine)
    assert (finding.problem.code, finding.problem.severity) == ("shelfmark-missing", Severity.VIOLATION)


def test_the_manuals_example_of_a_sites_rules_works(site):
    manual = (definitions.BUILT_IN / "docs/model.md").read_text(encoding="utf-8")
    with site("shapes/local.ttl", manual.partition("```turtle")[2].partition("```")[0]):
        [[finding]] = validate([NO_RIGHTS])
    assert (finding.problem.code, finding.problem.remedy.zh) == ("shelfmark-form", "请以 A、B、C 或 D 开头。")


def test_a_concept_that_a_site_adds_is_in_range(site):
    record = sound_record(concepts=["ink/silver-grey"])
    assert codes(validate([record])[0]) == ["ink-out-of-range"]
    added = f"{concept('ink/silver-grey')} a skos:Concept ; skos:inScheme {concept('ink')} ."
    with site("vocab/ink.local.ttl", added):
        assert validate([record]) == [[]]


@pytest.mark.parametrize(
    "broken",
    [
        "ex:a sh:targetClass",
        'ex:a sh:targetClass tp:Rubbing ; sh:path tp:shelfmark ; sh:pattern "(" .',
        'ex:a sh:targetClass tp:Rubbing ; sh:path tp:shelfmark ; sh:minCount "many" .',
        'ex:a sh:targetClass tp:Rubbing ; sh:sparql [ sh:select "SELEKT" ] .',
    ],
)
def test_a_sites_broken_shape_is_one_clear_error(site, engine, broken):
    with site("shapes/local.ttl", broken), pytest.raises(TapianError, match=r"^[^\n]*shapes[^\n]*$"):
        validate([NO_RIGHTS], engine)


@pytest.mark.parametrize("suffix", RDF_FORMATS)
def test_a_file_in_each_format_gives_findings_that_name_the_resource(tmp_path, suffix):
    file = tmp_path / f"graph{suffix}"
    ox.serialize(ox.parse(published(sound_record(), NO_RIGHTS), ox.RdfFormat.N_TRIPLES), file, RDF_FORMATS[suffix])
    assert [(one.problem.code, one.detail) for one in validate_rdf(file)] == [("rights-missing", f"{BASE}rubbing/2")]


def test_json_ld_may_name_any_sites_copy_of_our_context(tmp_path):
    context = json.loads(definitions.path("ontology/context.jsonld").read_bytes())
    document = jsonld.compact(jsonld.from_rdf(published(NO_RIGHTS), {"format": "application/n-quads"}), context)
    file = tmp_path / "graph.jsonld"
    file.write_text(json.dumps(document | {"@context": [f"{BASE}context.jsonld"]}), encoding="utf-8")
    assert codes(validate_rdf(file)) == ["rights-missing"]


def test_odd_values_in_a_file_give_findings_and_no_noise(tmp_path, engine):
    file = tmp_path / "odd.ttl"
    odd = """
        [] a tp:Facsimile ; tp:rubbingOf [] .
        ex:d a tp:Date ; tp:startYear "soon"^^xsd:integer ; tp:year "-0218"^^xsd:gYear ; tp:heightCm "tall" .
    """
    file.write_text("\ufeff" + PREFIXES + odd, encoding="utf-8")
    script = (
        "import pathlib, sys; from tapian.rdf.validation import validate_rdf\n"
        "for one in validate_rdf(pathlib.Path(sys.argv[1]), sys.argv[2]):\n"
        "    print(one.problem.code, one.value, one.detail)"
    )
    run = subprocess.run([sys.executable, "-c", script, file, engine], capture_output=True, text=True, check=False)
    assert run.stderr == ""
    assert set(run.stdout.splitlines()) >= {
        "title-missing  []",
        "inscription-link-broken [] []",
        "year-not-integer soon https://library.example/d",
        "year-not-integer -0218 https://library.example/d",
        "size-not-positive tall https://library.example/d",
    }


def test_years_that_pyshacl_cannot_compare_are_one_clear_error(tmp_path):
    file = tmp_path / "years.ttl"
    years = 'ex:d a tp:Date ; tp:startYear "-0218"^^xsd:gYear ; tp:endYear "-0205"^^xsd:gYear .'
    file.write_text(PREFIXES + years, encoding="utf-8")
    with pytest.raises(TapianError, match=r"years\.ttl: .* must be xsd:integer"):
        validate_rdf(file, "pyshacl")


def test_a_file_about_something_else_does_not_pass_in_silence(tmp_path):
    file = tmp_path / "other.ttl"
    file.write_text(PREFIXES + "ex:a a ex:Book .", encoding="utf-8")
    assert codes(validate_rdf(file)) == ["nothing-to-check"]


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("absent.ttl", None, "No such file"),
        ("cut.ttl", b"<a> <b>\n<c", "line 2"),
        ("latin.nt", b'<x:a> <x:b> "\xff" .', "N-Triples"),
        ("cut.rdf", b"<rdf:RDF", "RDF/XML"),
        ("cut.jsonld", b"{", "line 1"),
        ("foreign.jsonld", b'{"@context": "https://other.example/terms"}', "is not fetched"),
        ("graph.xyz", b"", r"\.ttl"),
    ],
)
def test_an_unreadable_file_is_one_line_with_its_name_and_the_cause(tmp_path, name, content, cause):
    if content is not None:
        (tmp_path / name).write_bytes(content)
    with pytest.raises(TapianError, match=f"^[^\n]*{name}: [^\n]*{cause}[^\n]*$"):
        validate_rdf(tmp_path / name)
