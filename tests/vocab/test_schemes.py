"""Every SKOS scheme under vocab/ is well formed, labelled in three ways, and linked only where a source confirms it."""

import csv
import re

import pyoxigraph as ox
import pyshacl
import pytest
from rdflib import RDF, SKOS, BNode, Graph, Literal, URIRef

from tapian import definitions
from tapian.chinese.folding import fold
from tapian.chinese.terms import parse_terms
from tapian.chinese.vocabulary import lineage
from tapian.model.namespaces import VOCAB

FILES = {file.stem: file for file in definitions.files("vocab/*.ttl")}
MATCHES = (SKOS.exactMatch, SKOS.closeMatch, SKOS.broadMatch, SKOS.narrowMatch, SKOS.relatedMatch)
AUTHORITIES = {
    "aat": r"http://vocab\.getty\.edu/aat/(\d+)",
    "wikidata": r"http://www\.wikidata\.org/entity/(Q\d+)",
    "periodo": r"http://n2t\.net/ark:/99152/(\w+)",
    "relators": r"http://id\.loc\.gov/vocabulary/relators/(\w+)",
}
every_scheme = pytest.mark.parametrize("name", FILES)


@pytest.fixture(scope="module")
def graphs():
    return {name: Graph().parse(file) for name, file in FILES.items()}


def concepts(graph):
    return set(graph.subjects(RDF.type, SKOS.Concept))


def table(file):
    with file.open(encoding="utf-8", newline="") as rows:
        return list(csv.DictReader(rows, delimiter="\t"))


def conforms(shared, turtle_texts):
    # pySHACL runs the shapes' SPARQL many times faster on an Oxigraph store than on an rdflib graph.
    store = ox.Store()
    for text in turtle_texts:
        store.load(text, ox.RdfFormat.TURTLE)
    passed, _, report = pyshacl.validate(store, shacl_graph=Graph().parse(shared / "conformance/skos/skos.shacl.ttl"))
    return passed, report


def test_the_schemes_pass_the_skos_integrity_conditions(shared):
    passed, report = conforms(shared, [file.read_text(encoding="utf-8") for file in FILES.values()])
    assert passed, report


@pytest.mark.parametrize(
    ("fault", "condition"),
    [
        (':black skos:prefLabel "ink"@en .', "S14"),
        (':black skos:altLabel "墨拓"@zh-hant .', "S13"),
        (":black skos:broader :nothing .", "S19"),
    ],
)
def test_a_broken_scheme_fails_them(shared, fault, condition):
    passed, report = conforms(shared, [FILES["ink"].read_text(encoding="utf-8") + fault])
    assert not passed
    assert condition in report


@every_scheme
def test_a_file_holds_one_scheme_whose_concepts_have_permanent_slugs(graphs, name):
    graph, scheme = graphs[name], URIRef(VOCAB + name)
    assert list(graph.subjects(RDF.type, SKOS.ConceptScheme)) == [scheme]
    assert concepts(graph) == set(graph.subjects()) - {scheme} == set(graph.subjects(SKOS.inScheme, scheme))
    assert [each for each in concepts(graph) if not re.fullmatch(rf"{scheme}/[a-z0-9]+(-[a-z0-9]+)*", each)] == []
    assert not any(isinstance(node, BNode) for node in graph.all_nodes())


@every_scheme
def test_each_concept_has_a_traditional_a_simplified_and_an_english_label(graphs, name):
    graph = graphs[name]
    for concept in concepts(graph):
        tags = sorted(label.language for label in graph.objects(concept, SKOS.prefLabel))
        assert tags == ["en", "zh-hans", "zh-hant"], concept


@every_scheme
def test_the_two_chinese_labels_are_the_same_words(graphs, name):
    graph = graphs[name]
    for concept in concepts(graph):
        found = {label.language: fold(label).replace("乾", "干") for label in graph.objects(concept, SKOS.prefLabel)}
        assert found["zh-hant"] == found["zh-hans"], concept


@every_scheme
def test_every_concept_leads_up_to_a_top_concept_without_a_cycle(graphs, name):
    graph = graphs[name]
    for concept in concepts(graph):
        parents = set(graph.objects(concept, SKOS.broader))
        assert bool(parents) != ((concept, SKOS.topConceptOf, None) in graph), concept
        assert not any(concept in graph.transitive_objects(parent, SKOS.broader) for parent in parents), concept


def allowed_matches(row):
    if "broader" in row["note"]:
        return {SKOS.broadMatch}
    if row["evidence"] == "two_files" or re.search("close|loose", row["note"]):
        return {SKOS.closeMatch, SKOS.broadMatch}
    return {SKOS.exactMatch, SKOS.closeMatch, SKOS.broadMatch}


def names_in(row):
    """The Chinese names that a row pairs with its identifier: 书丹/书者, 甲骨(龟甲)."""
    return set(filter(None, re.split("[/()]", fold(row["concept"]))))


@pytest.fixture(scope="module")
def confirmed(shared):
    rows = table(shared / "data/authorities/term-identifiers.tsv")
    for row in table(shared / "data/authorities/provinces_wikidata.tsv"):
        rows.append({"authority": "wikidata", "id": row["qid"], "concept": row["name"], "note": "", "evidence": ""})
    return rows


def unconfirmed_links(graph, confirmed):
    found = []
    for match in MATCHES:
        for concept, target in graph.subject_objects(match):
            identifiers = {
                (authority, known[1])
                for authority, pattern in AUTHORITIES.items()
                if (known := re.fullmatch(pattern, target))
            }
            labels = {fold(label) for label in graph.objects(concept) if isinstance(label, Literal)}
            rows = [row for row in confirmed if (row["authority"], row["id"]) in identifiers and names_in(row) & labels]
            if not any(match in allowed_matches(row) for row in rows):
                found.append((concept, match, target))
    return found


@every_scheme
def test_every_outside_link_is_confirmed_for_that_concept_and_no_stronger_than_its_evidence(graphs, confirmed, name):
    assert unconfirmed_links(graphs[name], confirmed) == []


@pytest.mark.parametrize(
    "link",
    [
        ":stele skos:exactMatch aat:300007023 .",  # seen only in other projects' files
        ":epitaph skos:exactMatch aat:300028879 .",  # broader
        ":coin skos:exactMatch aat:300036926 .",  # weapons
        ":coin skos:exactMatch aat:1 .",
    ],
)
def test_a_link_beyond_the_evidence_is_caught(confirmed, link):
    graph = Graph().parse(data=FILES["artifact-type"].read_text(encoding="utf-8") + link)
    assert len(unconfirmed_links(graph, confirmed)) == 1


LISTED_IN_THE_RULES = {
    "material": "甲 骨 牙 角 甲骨 铜 铁 铅 金属 石 玉 陶 瓷 陶瓷 泥 竹 木 竹木 墨 漆",
    "artifact-type": "甲骨 商周青铜器 金器 铜镜 墓碑 墓志 塔铭 功德碑 儒家刻经 道家刻经 释家刻经 造像 图像 雕塑 "
    "题名题字 诗词 纪事碑刻 法帖 杂刻 残石 砖文 瓦当 陶文 钱币 玺印 砚台",
    "language": "汉文 满文 蒙文 藏文 契丹文 女真文 突厥文 西夏文 八思巴文 梵文 "
    "拉丁文 阿拉伯文 俄文 英文 德文 法文 无文字",
    "script": "甲骨文 金文 古文 篆书 隶书 正书 行书 草书 章草",
    "writing-feature": "左行 右行 正反书 阳文 阴文 双勾 单线 飞白书",
    "technique": "精拓 全形拓 乌金拓 蝉翼拓 旧拓 初拓 入土前初拓 影印本 石版 珂罗版 胶版 缩印 放大印 照片",
    "ink": "墨拓 朱拓 兰拓 绿拓 朱墨套色拓",
    "form": "整幅 剪裱本 拓片 拓本",
    "mounting": "已托 硬托 软托 册叶 线装 经折装 筒装 平装 立轴 横幅 手卷",
    "unit": "张 册 开 叶 页 轴 函",
    "carving": "原刻 翻刻 不详",
}
NAMED_IN_THE_REVISION_OF_191 = {
    "script": "甲骨文 金文 战国文字 小篆 兼书",
    "writing-feature": "阴文 阳文 正文 反文 左行 右行 回文 倒文 环列",
    "artifact-type": "礼器 乐器 食器 酒器 水器 杂器 法帖 墓志 祠庙 造像记",
    "technique": "拓印",
}


@pytest.mark.parametrize(("name", "values"), [*LISTED_IN_THE_RULES.items(), *NAMED_IN_THE_REVISION_OF_191.items()])
def test_each_value_that_the_standards_list_is_a_concept_of_its_own(name, values):
    found = {value: parse_terms(value, name).values for value in values.split()}
    assert [value for value, ids in found.items() if len(ids) != 1] == []
    assert len(set(found.values())) == len(found)


def test_each_value_of_the_seven_positions_of_191_is_a_concept(shared):
    schemes = {
        "0": "mounting",
        "1": "technique",
        "2-3": "artifact-type",
        "4": "script",
        "5": "writing-feature",
        "6": "ink",
    }
    for row in table(shared / "standards/codes/cnmarc_191_7pos.tsv"):
        label = (row["label_zh_suggested"] or row["label_zh_as_in_source"]).partition("（")[0]
        name = "material" if row["material_zh"] == "甲骨" else schemes[row["position"]]
        if label not in ("其他", "不详", "未载明"):
            assert len(parse_terms(label, name).values) == 1, label
        if row["material_zh"]:
            assert len(parse_terms(row["material_zh"], "material").values) == 1


@pytest.mark.parametrize("process", ["珂罗版", "玻璃版", "石版", "胶版", "照片", "缩印", "放大印"])
def test_the_printing_processes_are_kinds_of_reproduction(process):
    (technique,) = parse_terms(process, "technique").values
    assert "technique/reproduction" in lineage(technique)[1:]
