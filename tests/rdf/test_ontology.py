"""The ontology covers the rules and all that Tapian writes, and says nothing false of either."""

import json
import re

import pyoxigraph as ox
import pytest
from pyld import jsonld
from rdflib import DC, DCTERMS, FOAF, OWL, RDF, RDFS, SH, SKOS, VANN, BNode, Graph, Literal, URIRef, namespace

from scripts import derive_context, derive_reference
from scripts.definition_graphs import OURS, load, read, short, terms
from tapian import definitions
from tapian.chinese.folding import fold
from tapian.model.description import Kind
from tapian.model.namespaces import TP, expand
from tapian.rdf.terms import RELATIONS
from tests.rdf.sound_record import published, sound_record

# Table 1 of the rules, encoding schemes included.
TABLE_1 = {
    "题名": "首题 额题 阴首题 阴额题 盖题 中题 尾题 别名 其他题名",
    "责任者": "责任方式 责任者说明",
    "金石年代": "年号纪年 公元纪年",
    "金石所在地": "金石刻立地点 金石出土地点 金石收藏地点",
    "资源类型": "",
    "版刻与版本": "版刻 版刻说明 版本 版本说明 影印版本 影印版本说明",
    "金石材质": "",
    "金石类型": "",
    "语种": "",
    "书法特征": "书体 书写特征 铭文行款 字数",
    "载体形态": "保存形式 托裱装订 数量 尺寸 附件",
    "收藏历史": "获得方式 收藏与跋印",
    "附注": "金石附注 拓片附注 丛编 子目 提要 录文 著录文献",
    "关键词": "",
    "时空范围": "地点 时代 公元纪年 年号纪年",
    "相关资源": "URI 合刻 合拓 合裱 合订 丛编 子目 翻刻底本 影印底本 相关拓片 相关文献",
    "标识符": "",
    "权限": "",
    "馆藏信息": "典藏号",
}
LISTED_BY_RDFLIB = [DC, DCTERMS, FOAF, namespace.GEO, OWL, RDF, RDFS, namespace.SDO, SH, SKOS, VANN, namespace.XSD]
IN_FILES = ("http://www.cidoc-crm.org/", "http://id.loc.gov/ontologies/bibframe/")
EMITTED = published(*(sound_record(kind=kind) for kind in Kind))


@pytest.fixture(scope="module")
def ontology():
    return load("ontology/*.ttl")


@pytest.fixture(scope="module")
def emitted():
    return Graph().parse(data=EMITTED, format="nt")


@pytest.fixture(scope="module")
def outside(shared):
    files = ["cidoc-crm/CIDOC_CRM_v7.1.3.rdf", "cidoc-crm/CRMtex_v2.0.rdf", "bibframe/bibframe.rdf"]
    return read(*(shared / "conformance" / name for name in files))


def quads(*patterns):
    return [quad for pattern in patterns for file in definitions.files(pattern) for quad in ox.parse(path=file)]


def iris(statements):
    return {URIRef(term.value) for quad in statements for term in quad if isinstance(term, ox.NamedNode)}


def classes_of(node, data, hierarchy):
    return {
        above for kind in data.objects(node, RDF.type) for above in hierarchy.transitive_objects(kind, RDFS.subClassOf)
    }


def test_the_ontology_is_versioned_and_has_no_blank_nodes(ontology):
    [header] = ontology.subjects(RDF.type, OWL.Ontology)
    assert str(ontology.value(header, OWL.versionIRI)) == f"{header}/{ontology.value(header, OWL.versionInfo)}"
    assert not any(isinstance(node, BNode) for node in ontology.all_nodes())


def test_every_term_has_three_labels_two_definitions_and_its_place_in_the_rules(ontology):
    assert {one for one in ontology.subjects() if one.startswith(TP)} <= set(terms(ontology))
    for term in terms(ontology):
        labels = {label.language: str(label) for label in ontology.objects(term, RDFS.label)}
        assert sorted(labels) == ["en", "zh-hans", "zh-hant"], term
        assert fold(labels["zh-hant"]) == fold(labels["zh-hans"]), term
        meanings = ontology.objects(term, SKOS.definition if term.startswith(TP) else SKOS.scopeNote)
        assert sorted(meaning.language for meaning in meanings) == ["en", "zh-hans"], term
        assert ((term, OURS.element, None) in ontology) != ((term, OURS.extension, Literal(True)) in ontology), term


def test_every_element_and_qualifier_of_table_1_has_a_property_and_no_other_is_claimed(ontology):
    def claims(term):
        qualifiers = ["", *map(str, ontology.objects(term, OURS.qualifier))]
        return {(str(element), one) for element in ontology.objects(term, OURS.element) for one in qualifiers}

    table = {(element, one) for element, qualifiers in TABLE_1.items() for one in ["", *qualifiers.split()]}
    properties = [term for term in terms(ontology) if (term, RDF.type, OWL.Class) not in ontology]
    assert set().union(*map(claims, properties)) == table
    assert set().union(*map(claims, terms(ontology))) == table


def test_our_copy_of_table_1_is_what_the_rules_print(shared):
    text = (shared / "standards/cdls-s05-018-rubbing-metadata-rules.txt").read_text(encoding="utf-8")
    rows = text.partition("元素\t元素修饰词\t编码体系修饰词\n")[2].partition("3 著录细则")[0]
    # The table misprints 版刻与版本.
    printed = rows.replace("续表 1", "").replace("版本与版本", "版刻与版本").split()
    assert len(TABLE_1) == 19
    assert printed == [name for element, qualifiers in TABLE_1.items() for name in [element, *qualifiers.split()]]


def test_every_term_that_is_emitted_is_defined(ontology, emitted):
    used = {*emitted.predicates(), *emitted.objects(None, RDF.type)} - {RDF.type, namespace.GEO.Geometry}
    assert used - set(terms(ontology)) == set()


def test_every_term_that_the_code_or_a_definition_file_names_is_defined(ontology):
    patterns = ["tapian/**/*.py", "tapian/**/*.rq", "service/**/*.rq", "service/**/*.html", "docs/model.md"]
    texts = [file.read_text(encoding="utf-8") for pattern in patterns for file in definitions.BUILT_IN.glob(pattern)]
    named = {URIRef(expand(name)) for text in texts for name in re.findall(r"\btp:[A-Za-z]+", text)}
    named |= {iri for iri in iris(quads("vocab/*.ttl", "shapes/*.ttl", "ontology/*.ttl")) if iri.startswith(TP)}
    assert OURS.ruler in named
    assert named - set(terms(ontology)) == set()


def test_every_outside_term_exists_in_its_namespace():
    named = iris(quads("ontology/*.ttl", "shapes/*.ttl"))
    named |= {URIRef(quad.predicate.value) for quad in quads("vocab/*.ttl")}
    named |= {URIRef(expand(name)) for name in derive_context.DEFINING}
    named.add(URIRef(expand("skos:noSuchTerm")))
    known = {iri for iri in named for listed in LISTED_BY_RDFLIB if iri.startswith(str(listed)) and iri in listed}
    unknown = {iri for iri in named - known if not str(iri).startswith(("https://w3id.org/tapian/", *IN_FILES))}
    assert unknown == {URIRef(expand("skos:noSuchTerm")), URIRef("https://opensource.org/license/mit")}


def test_every_aligned_term_exists_in_its_ontology_as_the_same_kind_of_term(ontology, outside):
    aligned = [(term, name, other) for term, name, other in ontology if str(other).startswith(IN_FILES)]
    assert {short(other).partition(":")[0] for _, _, other in aligned} == {"crm", "crmtex", "bf"}
    for term, _, other in aligned:
        kinds = set(outside.objects(other, RDF.type))
        assert kinds, other
        assert bool(kinds & {OWL.Class, RDFS.Class}) == ((term, RDF.type, OWL.Class) in ontology), term


def test_an_alignment_makes_no_rubbing_inscription_or_artifact_into_something_that_it_is_not(ontology, outside):
    """Whatever CIDOC-CRM or BIBFRAME would infer from a property's domain, the subject's own class already implies."""
    both = ontology + outside
    data = Graph().parse(data=published(sound_record()), format="nt")
    inferred = [
        (subject, domain)
        for subject, predicate, _ in data
        for above in ontology.transitive_objects(predicate, RDFS.subPropertyOf)
        for domain in outside.objects(above, RDFS.domain)
    ]
    assert inferred
    assert [pair for pair in inferred if pair[1] not in classes_of(pair[0], data, both)] == []


def test_emitted_statements_keep_to_the_domains_and_ranges(ontology, emitted):
    for subject, predicate, value in emitted:
        kinds = classes_of(subject, emitted, ontology)
        if kinds & {OURS.Colophon, OURS.Publication}:
            kinds |= {OURS.Inscription, OURS.Artifact}
        domains = set(ontology.objects(predicate, namespace.SDO.domainIncludes))
        assert not domains or domains & kinds, predicate
        ranges = {*ontology.objects(predicate, RDFS.range), *ontology.objects(predicate, namespace.SDO.rangeIncludes)}
        if isinstance(value, Literal):
            fits = {RDFS.Literal, RDF.langString if value.language else value.datatype or namespace.XSD.string}
        else:
            fits = {SKOS.Concept} if "/vocab/" in value else classes_of(value, emitted, ontology)
        assert not ranges or ranges & fits, predicate


def test_each_relation_has_the_inverse_that_the_catalogue_stores(ontology):
    for predicate, inverse, _ in RELATIONS.values():
        term = URIRef(expand(predicate))
        declared = term if (term, RDF.type, OWL.SymmetricProperty) in ontology else ontology.value(term, OWL.inverseOf)
        assert declared == (inverse and URIRef(expand(RELATIONS[inverse].predicate)))
        assert (term, namespace.SDO.rangeIncludes, OURS.Reference) in ontology


def compacted(ntriples, native=True):
    expanded = jsonld.from_rdf(ntriples, {"format": "application/n-quads", "useNativeTypes": native})
    return jsonld.compact(expanded, json.loads(definitions.path("ontology/context.jsonld").read_bytes()))


@pytest.mark.parametrize("native", [True, False])
def test_the_context_round_trips_what_is_emitted_in_three_readers(emitted, native):
    document = compacted(EMITTED, native)
    expected = set(ox.parse(EMITTED, ox.RdfFormat.N_TRIPLES))
    assert set(ox.parse(jsonld.to_rdf(document, {"format": "application/n-quads"}), ox.RdfFormat.N_QUADS)) == expected
    assert set(ox.parse(json.dumps(document), ox.RdfFormat.JSON_LD)) == expected
    assert set(Graph().parse(data=json.dumps(document), format="json-ld")) == set(emitted)


def test_the_context_round_trips_the_ontology_and_a_vocabulary():
    statements = set(quads("ontology/*.ttl", "vocab/role.ttl"))
    document = compacted("".join(f"{quad} .\n" for quad in statements))
    assert set(ox.parse(json.dumps(document), ox.RdfFormat.JSON_LD)) == statements


def test_compact_json_has_plain_keys_and_values():
    nodes = {node["id"].removeprefix("https://rubbings.example/"): node for node in compacted(EMITTED)["@graph"]}
    assert [key for node in nodes.values() for key in node if not key.isalpha()] == []
    assert nodes["rubbing/1"]["title"] == {"zh": "示例碑"}
    assert nodes["rubbing/1"]["pinyin"] == "shi li bei"
    assert nodes["inscription/1"]["year"] == -218
    assert nodes["inscription/1"]["script"] == "vocab:script/seal"


def test_the_context_is_current():
    assert derive_context.FILE.read_text(encoding="utf-8") == derive_context.context(), "run scripts.derive_context"


@pytest.mark.parametrize("page", derive_reference.PAGES, ids=lambda page: page.name)
def test_the_reference_pages_are_current(page):
    assert page.read_text(encoding="utf-8") == derive_reference.PAGES[page](), "run scripts.derive_reference"


def test_the_reference_lists_every_term(ontology):
    page = (derive_reference.FOLDER / "terms.md").read_text(encoding="utf-8")
    assert sorted(re.findall(r"^\| `(\S+)`", page, re.MULTILINE)) == list(map(short, terms(ontology)))
