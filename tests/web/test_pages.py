"""What the pages say."""

import csv
import io
import re
from urllib.parse import quote

import pytest

from tapian import Site
from tapian.model.namespaces import PREFIXES
from tapian.rdf.ontology import terms
from tapian.storage.decisions import Decision
from tapian.web.pages.rows import layout
from tapian.web.pages.wording import wordings
from tests.building import marc, row, rubbing, sheet, uri_of
from tests.web.visitor import description, listed, path_of, texts, visiting

STONE = {"金石年代": "東漢中平二年十月", "金石所在地": "陝西郃陽出土"}
HOSTILE = '<script>alert(1)</script><img src=x onerror="alert(2)">{{7*7}}'


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pages")
    site = Site.create(folder / "site", title="示例拓片", institution="示例圖書館")
    qualified = {
        "额题": "戊戌科題名碑", "责任者": "（清高宗）弘曆撰並書；（清釋）章武刻",
        "金石年代": "北魏孝昌二年（526）正月十八日立",
        "金石出土地点": "江蘇省吳縣出土", "金石收藏地点": "現藏南京博物院", "版刻": "翻刻", "版刻说明": "改為帖式刻",
        "版本": "明拓", "版本说明": "首字未泐", "托裱装订": "整幅，已托", "数量": "1張", "尺寸": "300×100cm",
        "附件": "附邵章題跋1張", "拓片附注": "額失拓", "金石附注": "石已斷", "收藏与跋印": "端方舊藏",
        "馆藏信息": "示例圖書館", "典藏号": "D1",
    }  # fmt: skip
    impressions = {"S1": "民國拓", "S2": "", "S3": "明拓", "S4": "清拓", "S5": "清乾隆拓"}
    rows = [
        row("FULL", "進士題名碑", **qualified),
        row("QIN", "琅邪臺刻石", 金石年代="秦始皇二十八年", 责任者="（秦）李斯書", 书体="篆書"),
        row("BARE", "無題"),
        *(row(key, "曹全碑", **STONE, 版本=when, 典藏号=key) for key, when in impressions.items()),
    ]
    links = "856$ujavascript:alert(3)", "856$uhttps://images.example/a.jpg"
    site.import_files(sheet(folder, *rows), marc(folder, rubbing("BAD", HOSTILE, f"330$a{HOSTILE}", *links)))
    author = uri_of(site, "QIN", "tp:rubbingOf/tp:calligrapher")
    site.decide([Decision(path_of(author), "https://names.example/7", "same", "curator", 96, "Names", "CC0")])
    return site


@pytest.fixture(scope="module")
def reader(site):
    with visiting(site) as visitor:
        yield visitor


@pytest.fixture
def page_of(site, reader):
    return lambda key, *step, language="zh-CN": reader.page(path_of(uri_of(site, key, *step)), language)


def test_a_rubbing_is_laid_out_as_the_rules_display_it(page_of):
    rows = description(page_of("FULL"))
    expected = {
        "正题名": ["進士題名碑"],
        "额题": ["戊戌科題名碑"],
        "责任者": ["（清高宗）弘曆撰並書；（清釋）章武刻"],
        "金石年代": ["北魏孝昌二年（526）正月十八日立"],
        "金石所在地": ["江蘇省吳縣出土。現藏南京博物院"],
        "版刻及其说明": ["翻刻（改為帖式刻）"],
        "版本及其说明": ["明拓（首字未泐）"],
        "拓片外观形态": ["整幅，已托，1張，300×100cm，附邵章題跋1張"],
        "附注": ["石已斷", "額失拓"],
    }
    assert [pair for pair in rows.items() if pair[0] in expected] == list(expected.items())


def test_makers_are_linked_in_the_statement_and_a_collector_is_not_among_them(page_of):
    page = page_of("FULL")
    assert texts(page, "//dt[.='责任者']/../dd//a") == ["弘曆", "章武"]
    assert texts(page, "//dt[.='收藏历史']/../dd//a") == ["端方"]


def test_a_rubbing_has_a_citation_and_a_diagram_down_from_its_stone(site, page_of):
    page = page_of("FULL")
    cited = "《進士題名碑》，明拓，示例圖書館藏，D1。示例拓片，示例圖書館。" + uri_of(site, "FULL")
    assert texts(page, "//*[@id='citation']") == [cited]
    spine = page.xpath("//svg[@class='diagram']/a[@class!='neighbour']/@href")
    assert [link.split("/")[1] for link in spine] == ["artifact", "inscription", "rubbing"]


def test_the_other_rubbings_of_a_stone_come_oldest_impression_first(page_of):
    marks = "//ol[@class='cards']/li/span[@class='details']/span[starts-with(., 'S')]"
    assert texts(page_of("S5"), marks) == ["S3", "S4", "S1", "S2"]
    assert texts(page_of("S5", "tp:rubbingOf/tp:carvedOn"), marks) == ["S3", "S4", "S5", "S1", "S2"]


@pytest.mark.parametrize("language", ["en", "zh-CN", "zh-TW"])
def test_a_year_before_the_era_is_never_shown_as_a_negative_number(site, reader, language):
    query = quote("SELECT ?year { [] tp:year ?year }")
    people = path_of(uri_of(site, "QIN", "tp:rubbingOf/tp:calligrapher"))
    for path in (path_of(uri_of(site, "QIN")), people, "/search?to=-218", f"/sparql?query={query}"):
        (shown,) = texts(reader.page(path, language), "//main")
        assert ("219 BCE" in shown, "前219" in shown) == (language == "en", language != "en")
        assert not re.search(r"-2\d\d\b", shown)


@pytest.mark.parametrize(
    ("start", "end", "english", "chinese"),
    [
        (-1299, -1045, "1300–1046 BCE", "前1300–前1046"),
        (-205, 220, "206 BCE–220 CE", "前206–公元220"),
        (0, 0, "1 BCE", "前1"),
        (None, -220, "by 221 BCE", "前221以前"),
        (618, 907, "618–907", "618–907"),
    ],
)
def test_each_language_writes_years_in_its_own_way(start, end, english, chinese):
    assert [wordings()[language].years(start, end) for language in ("en", "zh-hans")] == [english, chinese]


def test_the_years_in_an_english_search_form_can_be_sent_back(reader):
    page = reader.page("/search?to=-218", "en")
    assert page.xpath("//form[@class='years']/input[@name='to']/@value") == ["219 BCE"]
    assert not page.xpath("//main//text()[contains(., '前')] | //main//@*[contains(., '前')]")
    assert reader.get("/search?to=219+BCE").json()["total"] == 1


def test_english_lists_have_pinyin_beside_titles_and_names(reader, page_of):
    def readings(page):
        return texts(page, "//ol//*[@class='pinyin']")

    assert readings(reader.page("/search?q=李斯", "en")) == ["lang ya tai ke shi", "li si"]
    assert readings(page_of("QIN", "tp:rubbingOf/tp:calligrapher", language="en")) == ["lang ya tai ke shi"]
    assert "示例圖書館 (shi li tu shu guan)" in texts(reader.page("/search", "en"), "//*[@id='facet-holder']")[0]
    assert readings(reader.page("/search?q=李斯")) == readings(page_of("QIN", "tp:rubbingOf/tp:calligrapher")) == []


def test_a_person_has_their_dynasty_works_and_authority_links(page_of):
    page = page_of("QIN", "tp:rubbingOf/tp:calligrapher")
    assert listed(page) == ["琅邪臺刻石"]
    assert page.xpath("//a[@href='https://names.example/7']")
    assert {"朝代": [], "判定者": ["curator"], "匹配得分": ["96"]}.items() <= description(page).items()


@pytest.mark.parametrize("step", ["tp:unearthedAt", "tp:unearthedAt/tp:within", "tp:province"])
def test_a_place_leads_to_the_rubbings_of_all_stones_within_it(site, reader, step):
    uri = uri_of(site, "S1", f"tp:rubbingOf/tp:carvedOn/{step}")
    (link,) = reader.page(path_of(uri).removeprefix("/tapian")).xpath(
        "//p[@class='more']/a/@href[starts-with(., '/search')]"
    )
    assert reader.get(link).json()["total"] == 5


def test_a_rubbing_does_not_take_the_name_of_another_inscription_on_its_stone(examples, visitor):
    for key, other in (("EX032", "楚金禪師碑"), ("EX033", "多寶塔碑")):
        rows = description(visitor.page(path_of(uri_of(examples, key))))
        assert (rows["合刻"], rows.get("又名")) == ([other], None)


def test_a_bare_record_has_no_empty_rows_or_lists(page_of):
    page = page_of("BARE", language="en")
    assert list(description(page)) == ["Title", "Rubbing of", "Carved on", "Record"]
    assert texts(page, "//h2") == ["Description", "Relations", "Cite", "Data"]


def test_markup_and_script_links_in_a_record_stay_text(site, reader, page_of):
    searches = [f"/search?q={quote(HOSTILE)}&holder={quote(HOSTILE)}", "/search?q=alert"]
    query = quote("SELECT * { [] dcterms:title ?title BIND(<javascript:alert(4)> AS ?link) } # </textarea><script>")
    for page in [page_of("BAD"), *map(reader.page, [*searches, f"/sparql?query={query}"])]:
        assert HOSTILE in page.text_content()
        assert not page.xpath("//@onerror | //script[not(@src or @type='application/ld+json')]")
        assert not [link for link in page.xpath("//@href | //@src") if link.startswith("javascript")]
    assert "javascript:alert(3)" in page_of("BAD").text_content()
    assert page_of("BAD").xpath("//img/@src") == ["https://images.example/a.jpg"]


def test_every_text_of_the_examples_is_on_its_rubbings_page(examples, visitor):
    query = """SELECT ?item ?text {
        ?item tp:record [] ; (tp:rubbingOf/tp:carvedOn?)? [ ?p ?text ]
        FILTER (LANG(?text) = "zh" && ?p NOT IN (rdfs:label, skos:altLabel)) }"""
    with examples.release() as release:
        pairs = [(item.value, text.value) for item, text in release.store.query(query, prefixes=PREFIXES)]
    pages = {item: visitor.page(path_of(item)).text_content() for item in dict(pairs)}
    assert len(pairs) > 500
    assert [(item, text) for item, text in pairs if text not in pages[item]] == []


@pytest.mark.parametrize(
    ("header", "language", "word"),
    [("fr, en;q=0.1", "en", "Clerical script"), ("ZH-cn", "zh-hans", "隶书"), ("zh-HK, en;q=0.9", "zh-hant", "隸書")],
)
def test_the_language_follows_accept_language_in_any_letter_case(visitor, header, language, word):
    page = visitor.page("/vocab/script/clerical", header)
    assert (page.get("lang"), texts(page, "//h1")[0].capitalize()) == (language, word)


def test_the_switch_of_language_keeps_the_search_and_sticks(visitor):
    (link,) = visitor.page("/search?q=碑&script=clerical", "en").xpath("//a[@lang='zh-hant']/@href")
    assert visitor.page(f"/search{link}", "en").xpath("//input[@name='q' and @type='search']/@value") == ["碑"]
    assert visitor.page("/", "en").get("lang") == "zh-hant"


def test_the_layout_names_only_terms_that_exist():
    assert set(re.findall(r"(?:tp|dcterms):\w+", str(layout()))) <= terms().keys()


def test_search_answers_programs_in_json_with_links_to_further_pages(site, reader):
    response = reader.get("/search?q=cao quan&size=2&format=json")
    found = response.json()
    assert (found["total"], [hit["label"] for hit in found["results"]]) == (5, ["曹全碑"] * 2)
    assert [(one["value"], one["count"]) for one in found["facets"]["place"]] == [("shaanxi", 5)]
    assert reader.get(response.links["next"]["url"], accept="text/html").json()["page"] == 2
    assert reader.get("/search?to=前219").json()["results"][0]["uri"] == uri_of(site, "QIN")


def test_search_downloads_every_result_as_csv_for_excel(reader):
    response = reader.get("/search?q=曹全&size=2", accept="text/csv")
    assert response.content.startswith(b"\xef\xbb\xbf")
    assert len(list(csv.DictReader(io.StringIO(response.text)))) == 5


def test_a_bar_of_the_timeline_leads_to_as_many_results_as_it_shows(reader):
    bars = reader.page("/", "en").xpath("//ol[@class='timeline']//a")
    totals = [reader.get(bar.get("href")).json()["total"] for bar in bars]
    assert totals == [int(texts(bar, ".//text")[0]) for bar in bars] == [1, 5, 1]


@pytest.mark.parametrize(
    ("query", "status", "said"),
    [("ASK {}", 200, "Yes"), ("DESCRIBE script:seal", 200, "skos:prefLabel"), ("SELECT ?a { ?a a ?a }", 200, "Nothing"),
     ("SELECT * {\n ?a ?b }", 400, "line 2"), ("SELECT * { ?s ?p ?o }", 200, "The first 500 rows")],
)  # fmt: skip
def test_the_query_page_shows_each_kind_of_answer(reader, query, status, said):
    response = reader.get(f"/sparql?query={quote(query)}", accept="text/html", accept_language="en")
    assert response.status_code == status
    assert said in response.text.partition('id="answer"')[2]


def test_a_site_without_records_has_its_pages(empty_site):
    empty_site.rebuild()
    with visiting(empty_site) as visitor:
        assert texts(visitor.page("/"), "//p[@class='empty']") == ["本站尚无著录。"]
        assert texts(visitor.page("/search"), "//h2") == ["共 0 条"]
