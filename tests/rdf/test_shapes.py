"""Every shape is broken by an example, on both engines."""

from decimal import Decimal
from importlib import resources
from importlib.util import find_spec

import pyshacl
import pytest
from rdflib import RDF, SH, BNode, Graph, URIRef

from scripts.definition_graphs import load
from tapian.model.description import Description, Kind
from tapian.model.elements import Element, Relation, TitleKind
from tapian.model.findings import Severity
from tapian.model.values import Agent, Contribution, HistoricalDate, Link, Quantity, Sheet, Title, Writing
from tapian.rdf.emit import emit
from tapian.rdf.shapes import local_name, shapes
from tapian.rdf.statements import concept
from tapian.rdf.validation import validate, validate_rdf
from tests.rdf.sound_record import ARTIFACT, COPY, INSCRIPTION, RECORD, published, sound_record

needs_fast_engine = pytest.mark.skipif(not find_spec("shacl"), reason="the fast engine has no wheel for this platform")
TITLE = Title(TitleKind.TITLE, "示例碑")


def small(**changes):
    """A record with no more than the rules demand."""
    texts = {"rights": ["館內閱覽"], Element.HOLDER: ["示例圖書館"], Element.SHELFMARK: ["D1"]}
    texts |= {Element.DATE: ["不詳"], Element.CARVING: ["原刻"], Element.EXTENT: ["1張"]} | changes.pop("texts", {})
    return emit(Description(**{"titles": [TITLE], "identifier": "R1", "texts": texts} | changes)).fragments


def adding(path, *statements):
    record = small()
    record.setdefault(path, set()).update(said if len(said) == 3 else ("", *said) for said in statements)
    return record


def without(path, predicate):
    record = small()
    record[path] = {said for said in record[path] if said[1] != predicate}
    return record


def naming_itself(relation):
    return small(links=[Link(relation, identifier="R1")])


def circle(path, up, down):
    record = adding(path, (up, f"{path}2"), (down, f"{path}2"))
    record[f"{path}2"] = {("", "rdf:type", "tp:Reference"), ("", "rdfs:label", '"x"'), ("", up, path), ("", down, path)}
    return record


UNREPEATABLE = {
    "edition": Element.EDITION,
    "carving": Element.CARVING,
    "carving-note": Element.CARVING_NOTE,
    "impression": Element.IMPRESSION,
    "impression-note": Element.IMPRESSION_NOTE,
    "facsimile-edition": Element.FACSIMILE_EDITION,
    "facsimile-note": Element.FACSIMILE_NOTE,
    "physical-description": Element.PHYSICAL_DESCRIPTION,
    "form": Element.FORM,
    "mounting": Element.MOUNTING,
    "extent": Element.EXTENT,
    "provenance": Element.PROVENANCE,
    "acquisition": Element.ACQUISITION,
    "collectors": Element.COLLECTORS,
    "artifact-note": Element.ARTIFACT_NOTE,
    "rubbing-note": Element.RUBBING_NOTE,
    "series": Element.SERIES,
    "summary": Element.SUMMARY,
    "transcription": Element.TRANSCRIPTION,
    "rights": "rights",
    "holder": Element.HOLDER,
    "shelfmark": Element.SHELFMARK,
}
MANDATORY = {
    "date": Element.DATE,
    "carving": Element.CARVING,
    "extent": Element.EXTENT,
    "rights": "rights",
    "holder": Element.HOLDER,
    "shelfmark": Element.SHELFMARK,
}
CODED = {
    **{name: f"tp:{name}" for name in ("dynasty", "era", "role", "province", "carving", "technique", "ink")},
    **{name: f"tp:{name}" for name in ("material", "language", "script", "form", "mounting", "unit")},
    **{"date-basis": "tp:basis", "artifact-type": "tp:artifactType", "writing-feature": "tp:writingFeature"},
}

UNPUBLISHABLE = {
    "title-missing": small(titles=[]),
    "title-repeated": small(titles=[TITLE, Title(TitleKind.TITLE, "又一碑")]),
    "title-not-text": small(titles=[Title(TitleKind.TITLE, "\u3000 ")]),
    "evidence-without-origin": adding(COPY, ("#evidence", "rdf:type", "tp:Evidence")),
    "record-link-broken": without(COPY, "tp:record"),
    "inscription-link-broken": without(COPY, "tp:rubbingOf"),
    "artifact-link-broken": without(ARTIFACT, "rdf:type"),
    "part-of-itself": naming_itself(Relation.PART_OF),
    "recut-from-itself": naming_itself(Relation.RECUT_FROM),
    "facsimile-of-itself": naming_itself(Relation.HAS_FACSIMILE),
    "appended-to-itself": naming_itself(Relation.APPENDED_TO),
    "date-link-broken": adding(INSCRIPTION, ("tp:date", '"148"')),
    "contribution-link-broken": adding(COPY, ("tp:contribution", "#nothing")),
    "agent-link-broken": adding(COPY, ("tp:heldBy", ARTIFACT)),
    "place-link-broken": adding(ARTIFACT, ("tp:keptAt", '"西安"@zh')),
    "year-not-integer": adding(INSCRIPTION, ("tp:year", '"0148"^^<http://www.w3.org/2001/XMLSchema#gYear>')),
}
PUBLISHABLE = {
    **{f"{name}-missing": small(texts={element: []}) for name, element in MANDATORY.items()},
    **{f"{name}-repeated": small(texts={element: ["甲", "乙"]}) for name, element in UNREPEATABLE.items()},
    **{
        f"{name}-out-of-range": adding(INSCRIPTION, (term, concept("ink/black" if name != "ink" else "ink/no-such")))
        for name, term in CODED.items()
    },
    "identifier-missing": small(kind=Kind.PUBLICATION, identifier="", texts={Element.SHELFMARK: []}),
    "identifier-repeated": adding(RECORD, ("dcterms:identifier", '"R2"')),
    "facsimile-edition-missing": small(facsimile=True),
    "role-missing": small(contributions=[Contribution(Agent("某甲"))]),
    "summary-too-long": small(texts={Element.SUMMARY: ["字" * 101]}),
    "years-reversed": small(dates=[HistoricalDate("前206～前221", -205, -220)]),
    "days-reversed": small(dates=[HistoricalDate("某年六月至五月", 148, 148, 1775300, 1775270)]),
    "rubbed-before-carved": small(
        dates=[HistoricalDate("1574", 1574, 1574)], impression_dates=[HistoricalDate("宋拓", 960, 1279)]
    ),
    "carving-contradictory": small(concepts=["carving/original", "carving/recut"]),
    "face-out-of-range": adding(COPY, ("", "tp:face", concept("script/seal"))),
    "commemorated-not-a-person": small(commemorated=[Agent("某寺", organization=True)]),
    "loss-date-without-loss": adding("/artifact/@", ("", "tp:lossDate", "#date")),
    "size-not-positive": small(sheets=[Sheet("0×30cm", height=Decimal(0), width=Decimal(30))]),
    "extent-not-positive": small(quantities=[Quantity(Decimal(0), "unit/sheet")]),
    "layout-not-positive": small(writings=[Writing("0行", lines=0)]),
    "scale-not-positive": small(scales=[0]),
    "contribution-without-agent": adding(COPY, ("#share", "rdf:type", "tp:Contribution")),
    "name-missing": adding("/agent/a", ("rdf:type", "tp:Person")),
    "related-to-itself": naming_itself(Relation.BOUND_WITH),
    "parts-in-a-circle": circle(COPY, "tp:partOf", "tp:hasPart"),
    "recuts-in-a-circle": circle(INSCRIPTION, "tp:recutFrom", "tp:recutAs"),
    "relation-target-unknown": adding(COPY, ("tp:relatedDocument", "/publication/gone")),
}
EXAMPLES = UNPUBLISHABLE | PUBLISHABLE

SOUND = {
    "every element": sound_record(),
    "every element, of a colophon": sound_record(kind=Kind.COLOPHON),
    "only what is mandatory": small(),
    "a shelfmark for an identifier": small(identifier=""),
    "a bare publication": emit(Description(Kind.PUBLICATION, titles=[TITLE], identifier="B1")).fragments,
    "a bare colophon": emit(Description(Kind.COLOPHON, titles=[TITLE], identifier="C1")).fragments,
    "values side by side": small(
        concepts=["material/stone", "material/wood"],
        texts={one: ["甲", "乙"] for one in (Element.MATERIAL, Element.ARTIFACT_TYPE, Element.SIZE, Element.CITATIONS)},
    ),
    "a summary of 100 rare characters": small(texts={Element.SUMMARY: ["𠮷" * 100]}),
    "a Song rubbing of a Song stone": small(
        dates=[HistoricalDate("1100", 1100, 1100)], impression_dates=[HistoricalDate("宋拓", 960, 1279)]
    ),
    "years across the common era": small(dates=[HistoricalDate("前206～8", -205, 8)]),
}


def findings_on(engine):
    records = EXAMPLES | SOUND
    return dict(zip(records, validate(list(records.values()), engine), strict=True))


@pytest.fixture(scope="module")
def found():
    return findings_on("pyshacl")


def test_every_shape_has_an_example():
    assert sorted(map(local_name, shapes().targeted())) == sorted(EXAMPLES)


def test_every_shape_without_a_target_serves_another():
    graph = load("shapes/*.ttl")
    declared = {shape for kind in (SH.NodeShape, SH.PropertyShape) for shape in graph.subjects(RDF.type, kind)}
    used = {value for value in graph.objects() if str(value).startswith("https://w3id.org/tapian/shapes#")}
    assert declared - set(map(URIRef, shapes().targeted())) == used


@pytest.mark.parametrize("code", EXAMPLES)
def test_an_example_breaks_its_shape_and_no_other(found, code):
    assert {finding.problem.code for finding in found[code]} == {code}


@pytest.mark.parametrize("name", SOUND)
def test_a_sound_record_has_no_findings(found, name):
    assert found[name] == []


def test_only_what_cannot_be_published_is_a_violation(found):
    assert {code for code in EXAMPLES if found[code][0].problem.severity is Severity.VIOLATION} == set(UNPUBLISHABLE)


@needs_fast_engine
def test_both_engines_give_the_same_findings_on_every_example(found):
    assert findings_on("shacl") == found


def test_every_finding_has_an_element_a_cause_and_a_remedy_in_both_languages(found):
    for code in EXAMPLES:
        finding = found[code][0]
        problem = finding.problem
        assert not finding.field.isascii()
        assert problem.cause.en.endswith(".")
        assert problem.cause.zh.endswith("。")
        assert "请" in problem.remedy.zh
        assert "shapes" not in problem.remedy.en + problem.remedy.zh


@pytest.mark.parametrize(
    ("code", "field", "value"),
    [
        ("title-missing", "题名", ""),
        ("title-repeated", "题名", "又一碑；示例碑"),
        ("artifact-note-repeated", "金石附注", "乙；甲"),
        ("part-of-itself", "丛编", "示例碑"),
        ("years-reversed", "金石年代", "前206～前221"),
        ("size-not-positive", "尺寸", "0×30cm"),
        ("carving-contradictory", "版刻", "原刻；翻刻"),
        ("role-missing", "责任方式", "某甲"),
        ("ink-out-of-range", "版本", "https://w3id.org/tapian/vocab/ink/no-such"),
    ],
)
def test_a_finding_shows_the_value_as_a_cataloguer_knows_it(found, code, field, value):
    assert [(finding.field, finding.value) for finding in found[code]] == [(field, value)]


def test_an_inscription_that_two_records_share_may_hold_what_both_say(tmp_path):
    first = small(
        concepts=["carving/original"], texts={Element.ARTIFACT_NOTE: ["甲"]}, dates=[HistoricalDate("148", 148, 148)]
    )
    second = small(
        concepts=["carving/unknown"], texts={Element.ARTIFACT_NOTE: ["乙"]}, dates=[HistoricalDate("漢", 25, 220)]
    )
    file = tmp_path / "merged.nt"
    file.write_text(published(first, second).replace("/inscription/2", "/inscription/1"), encoding="utf-8")
    assert validate_rdf(file) == []


def test_the_shapes_are_well_formed_by_the_shacl_specification():
    of_shapes = Graph().parse(data=(resources.files("pyshacl") / "assets" / "shacl-shacl.ttl").read_bytes())
    conforms, _, report = pyshacl.validate(load("shapes/*.ttl"), shacl_graph=of_shapes, max_validation_depth=100)
    assert conforms, report


def test_the_shapes_keep_to_shacl_core_and_only_lists_and_paths_are_anonymous():
    graph = load("shapes/*.ttl")
    assert not set(graph.predicates()) & {SH.sparql, SH.select, SH.ask, SH.rule, SH.target}
    of_blank_nodes = {predicate for subject, predicate, _ in graph if isinstance(subject, BNode)}
    assert of_blank_nodes <= {RDF.first, RDF.rest, SH.alternativePath, SH.inversePath, SH.oneOrMorePath}
