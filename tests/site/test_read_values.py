"""Values that no field states, from the import to the page and the curator's sheet."""

import csv
import json

import pytest
from fastapi.testclient import TestClient

from tapian import Site
from tapian.reporting import write_report
from tapian.reporting.review_sheet import export_review, import_review
from tapian.search import Query, item_sets, search
from tapian.storage.decisions import Decision
from tapian.web import create_app
from tests.building import OWN_WORDS, ask, fate, row, sheet, statements, uri_of

EPITAPH = row("1", "北魏正光四年元倪墓誌", 附注="正書。河南洛陽出土，石已佚。與《元楨墓誌》合拓。")
STATED = "?s {0} ?v FILTER NOT EXISTS {{ ?s tp:evidence [ tp:property {0} ; tp:value ?v ] }}"


@pytest.fixture
def origins():
    return OWN_WORDS


def test_each_value_names_its_origin_and_its_words(empty_site, publish):
    publish(EPITAPH)
    found = dict(ask(empty_site, "[ tp:property ?a ; tp:origin/skos:prefLabel ?b ] FILTER (LANG(?b) = 'en')"))
    origins = {name.rpartition("#")[2]: origin.split()[2] for name, origin in found.items()}
    assert {origins[name] for name in ("year", "dynasty", "artifactType", "commemorates")} == {"title"}
    assert {origins[name] for name in ("script", "mainScript", "unearthedAt", "province", "lost", "rubbedWith")} == {
        "note"
    }
    assert ask(empty_site, "[ tp:property tp:year ; tp:value 523 ; rdfs:label ?words ]") == ["北魏正光四年"]


@pytest.mark.parametrize("name", ["tp:artifactType", "tp:dynasty", "tp:commemorates", "tp:lost", "tp:rubbedWith"])
def test_a_query_can_ask_for_stated_values_only(empty_site, publish, name):
    publish(EPITAPH, row("2", "某石", 金石类型="碑", 年代="唐", 志主="張遷", 存佚="已佚", 合拓="另一石"))
    labels = ask(empty_site, f"{{ SELECT ?label {{ {STATED.format(name)} ?s rdfs:label ?label }} }}")
    assert "某石" in labels
    assert EPITAPH["题名"] not in labels


def test_a_value_that_one_record_of_a_stone_states_needs_no_evidence(empty_site, publish):
    same = {"年代": "東漢中平二年十月", "责任者": "王敞撰"}
    publish(row("1", "曹全碑", 附注="隸書", **same), row("2", "曹全碑", 书体="隸書", **same))
    assert len(ask(empty_site, "?stone a tp:Inscription")) == 1
    assert ask(empty_site, "?node tp:property tp:script") == []
    assert len(ask(empty_site, "[] tp:evidence ?node . ?node tp:property tp:artifactType")) == 1


@pytest.mark.parametrize(
    ("origins", "expected"), [(["title"], {"tp:year"}), (["note"], {"tp:script", "tp:rubbedWith"}), ([], set())]
)
def test_a_setting_switches_each_origin_off(tmp_path, origins, expected):
    site = Site.create(tmp_path / "site", read_from=origins)
    site.import_files(sheet(tmp_path, EPITAPH))
    assert {
        name for name in ("tp:year", "tp:script", "tp:rubbedWith") if ask(site, f"[ tp:evidence [] ; {name} ?v ]")
    } == expected
    assert bool(ask(site, "[] tp:evidence ?node")) == bool(origins)


def test_the_page_marks_them_and_search_finds_them(empty_site, publish):
    publish(EPITAPH)
    with TestClient(create_app(empty_site)) as client:
        page = client.get(uri_of(empty_site, "1") + ".html?lang=en").text
        assert '<small class="evidence">From the title: “北魏正光四年”</small>' in page
        assert "據附註或提要：「正書」" in client.get(uri_of(empty_site, "1") + ".html?lang=zh-hant").text
        found = client.get("/search?type=epitaph&place=henan&lost=true&format=json").json()
        assert (found["total"], found["facets"]["commemorates"][0]["labels"]["zh-hant"]) == (1, "元倪")


def test_the_report_counts_them(publish, tmp_path):
    write_report(publish(EPITAPH, row("2", "唐某碑")), tmp_path / "report.json")
    counted = json.loads((tmp_path / "report.json").read_text(encoding="utf-8"))["read_values"]
    assert (counted["artifact-type"], counted["lost"]) == (
        {"title": 2, "note": 0, "register": 0},
        {"title": 0, "note": 1, "register": 0},
    )


def decide(site, file, words, decision):
    export_review(site, file, values=True)
    with file.open(encoding="utf-8-sig", newline="") as lines:
        rows = list(csv.reader(lines))
    (chosen,) = [one for one in rows if words in one[5]]
    chosen[0] = decision
    with file.open("w", encoding="utf-8-sig", newline="") as lines:
        csv.writer(lines).writerows(rows)
    return import_review(site, file)


def test_a_rejection_outlives_corrections_and_rebuilds_and_can_be_undone(empty_site, publish, tmp_path):
    publish(EPITAPH)
    before, file = statements(empty_site), tmp_path / "values.csv"
    assert decide(empty_site, file, "元倪", "剔除").decided == 1
    publish(EPITAPH | {"数量": "1張"})
    assert ask(empty_site, "[] tp:commemorates ?person") == []
    empty_site.rebuild()
    assert ask(empty_site, "[] tp:commemorates ?person") == []
    publish(EPITAPH)
    decide(empty_site, file, "元倪", "undo")
    assert statements(empty_site) == before


def test_a_rejected_link_goes_and_a_rollback_brings_it_back(empty_site, publish, tmp_path):
    publish(EPITAPH)
    before = statements(empty_site)
    decide(empty_site, tmp_path / "values.csv", "元楨墓誌", "reject")
    assert ask(empty_site, "[] tp:rubbedWith ?other") == []
    empty_site.rollback()
    assert statements(empty_site) == before


def test_an_attribution_waits_for_a_curator(empty_site, publish, tmp_path):
    publish(row("1", "上尊號碑", 提要="Calligraphy attributed to Zhong You 鍾繇."))
    assert ask(empty_site, "[] tp:calligrapher ?person") == []
    decide(empty_site, tmp_path / "values.csv", "鍾繇", "accept")
    assert ask(empty_site, "[] tp:calligrapher/rdfs:label ?name") == ["鍾繇"]


def test_a_person_whose_dynasty_is_now_read_keeps_answering_at_the_old_uri(tmp_path):
    site = Site.create(tmp_path / "site", read_from=[])
    site.import_files(sheet(tmp_path, row("1", "某寺碑", 责任者="李邕書", 附注="唐開元十八年立")))
    (old,) = ask(site, "?person a tp:Person")
    (site.folder / "tapian.toml").write_text("")
    site = Site(site.folder)
    site.rebuild()
    assert fate(site, old) == (301, *ask(site, "?person a tp:Person"))


def test_the_main_text_is_told_from_the_heading(empty_site, publish):
    publish(row("1", "某碑", 责任者="顏真卿書；徐浩題額", 书法特征="正書，額隸書"))
    assert ask(empty_site, "[] tp:mainCalligrapher/rdfs:label ?name") == ["顏真卿"]
    assert ask(empty_site, "[] tp:mainScript ?script") == ["https://w3id.org/tapian/vocab/script/regular"]
    assert len(ask(empty_site, "[] tp:calligrapher ?person")) == 2


def test_a_facsimile_has_no_earliest_year_of_impression(empty_site, publish):
    publish(row("1", "甲碑", 版本="宋拓"), row("2", "乙碑", 版本="宋拓", 影印版本="珂羅版影印"))
    assert ask(empty_site, "[ tp:earliestImpressionYear [] ; rdfs:label ?title ]") == ["甲碑"]


def test_a_facet_with_too_many_values_still_counts_those_of_a_small_result(empty_site, publish, monkeypatch):
    monkeypatch.setattr(item_sets, "MOST_COUNTED", 1)
    publish(*[row(str(number), f"{name}墓誌") for number, name in enumerate(["元楨", "元楨", "元倪", "元羽"])])
    with empty_site.release() as release:
        (value,) = search(release, Query("元倪")).facets["commemorates"]
        assert (value.labels["zh-hant"], value.count) == ("元倪", 1)
        assert search(release, Query().toggled("commemorates", value.value)).total == 1


def test_decisions_follow_people_whose_dynasty_is_now_read(tmp_path):
    site = Site.create(tmp_path / "site", read_from=[])
    site.import_files(sheet(tmp_path, row("1", "唐甲寺碑", 责任者="王士元書"), row("2", "唐乙寺碑", 责任者="王伯初書")))
    one, other = (uri.removeprefix("http://localhost:8000") for uri in ask(site, "?person a tp:Person"))
    site.decide([Decision(one, other, "same"), Decision(other, "https://authority.example.org/1", "same")])
    (site.folder / "tapian.toml").write_text("")
    site = Site(site.folder)
    for update in (site.rebuild, lambda: site.rollback(2), site.rebuild):
        update()
        assert len(ask(site, "?person a tp:Person")) == 1
        assert ask(site, "[ a tp:Person ; tp:match/tp:matchedTo ?uri ]") == ["https://authority.example.org/1"]
    site.rollback(1)
    assert len(ask(site, "?person a tp:Person")) == 2


def test_the_sheet_shows_the_version_that_is_published(empty_site, publish, tmp_path):
    publish(row("1", "某石", 附注="篆書"))
    assert publish(row("1", "", 附注="隸書")).held_back == 1
    export_review(empty_site, tmp_path / "values.csv", values=True)
    text = (tmp_path / "values.csv").read_text(encoding="utf-8-sig")
    assert ("篆書" in text, "隸書" in text) == (True, False)


def test_a_whole_that_only_a_title_makes_a_compilation_says_so(empty_site, publish):
    publish(row("1", "淳化閣帖卷三·王羲之十七帖"), row("2", "淳化閣帖"))
    names = ask(empty_site, '[ a tp:Compilation ; rdfs:label "淳化閣帖"@zh ; tp:evidence/tp:property ?name ]')
    assert {name.rpartition("#")[2] for name in names} == {"type", "entry", "hasPart"}


def test_templates_and_review_words_copied_from_an_older_version_still_work(empty_site, publish, tmp_path):
    (empty_site.folder / "service/templates").mkdir(parents=True)
    (empty_site.folder / "service/templates/home.html").write_text(
        "{% for facet in overview.facets %}{{ t('facet.' ~ facet) }}{% endfor %}"
    )
    (empty_site.folder / "service/report").mkdir()
    (empty_site.folder / "service/report/review.toml").write_text('decisions.same = "same 相同"', encoding="utf-8")
    publish(EPITAPH)
    assert decide(empty_site, tmp_path / "values.csv", "元倪", "reject").decided == 1
    with TestClient(create_app(empty_site)) as client:
        assert "Person commemorated" in client.get("/").text
