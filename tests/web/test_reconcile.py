"""/reconcile under a real server. Where the API's schemas are at hand, every answer is checked against them."""

import json

import httpx
import jsonschema
import lxml.html
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from referencing import Registry
from referencing.jsonschema import DRAFT7

from tapian import Site
from tapian.storage.decisions import Decision
from tapian.web import create_app
from tests.building import OWN_WORDS, row, sheet, uri_of
from tests.conftest import SHARED
from tests.serving import serve

ERA = "https://w3id.org/tapian/vocab/era/"
MARKUP = '<script>alert("碑")</script>'
ROWS = [
    row(
        "A",
        "多寶塔碑",
        责任者="岑勛撰；顏真卿書",
        金石年代="唐天寶十一年",
        出土地点="陝西西安",
        典藏號="善:1",
        书体="楷書",
    ),
    row("B", "曹全碑", 别名="郃陽令曹景完碑", 金石年代="東漢中平二年", 收藏单位="故宮博物院"),
    row(
        "C", "孔子廟碑", 责任者="王士元書", 金石年代="唐開元七年", 出土地点="山東曲阜", 书体="隸書", 收藏单位="甲圖書館"
    ),
    row(
        "D",
        "孔子廟碑",
        责任者="王士元書",
        金石年代="明成化四年",
        出土地点="河北石家莊長安區",
        书体="楷書",
        收藏单位="乙圖書館",
    ),
    row("E", MARKUP, 出土地点="陝西西安長安區"),
]


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("reconcile")
    made = Site.create(folder / "site", base_uri="https://rubbings.example/", read_from=OWN_WORDS)
    made.import_files(sheet(folder, *ROWS))
    return made


@pytest.fixture(scope="module")
def client(site):
    with serve(create_app(site)) as address, httpx.Client(base_url=address, timeout=60) as opened:
        yield opened


SCHEMAS = {file.stem: json.loads(file.read_bytes()) for file in SHARED.glob("conformance/reconciliation-0.2/*/*.json")}
REGISTRY = Registry().with_resources((one["$id"].rstrip("#"), DRAFT7.create_resource(one)) for one in SCHEMAS.values())


def valid(response, schema):
    assert (response.status_code, response.headers["access-control-allow-origin"]) == (200, "*"), response.text
    if SCHEMAS:
        jsonschema.Draft7Validator(SCHEMAS[schema], registry=REGISTRY).validate(response.json())
    return response.json()


def ask(client, text, kind=None, **hints):
    query = {"query": text, "type": kind, "properties": [{"pid": pid, "v": value} for pid, value in hints.items()]}
    response = client.post("/reconcile", data={"queries": json.dumps({"q": query})})
    return valid(response, "reconciliation-result-batch")["q"]["result"]


def matched(results):
    return [result["name"] for result in results if result["match"]]


def test_the_schemas_can_fail_an_answer(shared):
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.Draft7Validator(SCHEMAS["manifest"], registry=REGISTRY).validate({"versions": ["0.1"]})


@pytest.mark.parametrize("path", ["/reconcile", "/reconcile/"])
def test_the_manifest_and_queries_answer_with_or_without_a_slash_by_get_or_post(client, path):
    manifest = valid(client.get(path), "manifest")
    assert manifest["identifierSpace"] == "https://rubbings.example/"
    form = {"queries": '{"q0": {"query": "曹全碑", "type": "Rubbing", "limit": 3, "type_strict": "should"}}'}
    assert matched(client.get(path, params=form).json()["q0"]["result"]) == ["曹全碑"]
    assert client.post(path, data=form).json() == client.get(path, params=form).json()


def test_the_manifest_gives_the_largest_batch_that_is_answered_and_help_for_each_setting(client):
    manifest = client.get("/reconcile").json()
    for count, status in (manifest["batchSize"], 200), (manifest["batchSize"] + 1, 413):
        batch = {number: {"query": ""} for number in range(count)}
        assert client.post("/reconcile", data={"queries": json.dumps(batch)}).status_code == status
    assert all(setting["help_text"] for setting in manifest["extend"]["property_settings"])


def test_the_manifest_names_the_public_address_to_those_who_came_by_it(client):
    manifest = client.get("/reconcile", headers={"Host": "rubbings.example"}).json()
    assert manifest["view"]["url"] == "https://rubbings.example/reconcile/view?id={{id}}"


@pytest.mark.parametrize(
    ("text", "kind", "name"),
    [
        *[(text, "Person", "顏真卿") for text in ("颜真卿", "顔真卿", "Yán Zhēnqīng", "Yan, Zhenqing", "顏真卿書")],
        *[(text, "tp:Person", "顏真卿") for text in ("（唐）顏真卿", "唐顏真卿", " 顏真卿（709-784） ")],
        *[(text, "Inscription", "曹全碑") for text in ("《曹全碑》", "漢曹全碑", "郃阳令曹景完碑", "cao quan bei")],
        ("郃陽令曹景完碑", "Rubbing", "曹全碑"),
        ("故宫博物院", "Organization", "故宮博物院"),
        *[(text, "Place", "西安") for text in ("西安市", "Xi'an", "陕西西安")],
        ("八分", "Concept", "隸書"),
        ("唐天宝", "era", "天寶"),
        ("颜真卿", None, "顏真卿"),
    ],
)
def test_a_name_matches_in_any_script_variant_or_dress(client, text, kind, name):
    assert matched(ask(client, text, kind)) == [name]


@pytest.mark.parametrize(
    ("text", "kind", "hints", "description"),
    [
        ("孔子廟碑", "Inscription", {"dynasty": "明"}, "1468"),
        ("孔子廟碑", "Rubbing", {"year": 719}, "719"),
        ("孔子廟碑", "Inscription", {"date": "成化四年"}, "1468"),
        ("孔子廟碑", "Inscription", {"place": "曲阜市"}, "719"),
        ("孔子廟碑", "Inscription", {"dynasty": {"id": "https://w3id.org/tapian/vocab/dynasty/tang"}}, "719"),
        ("孔子廟碑", "Inscription", {"dynasty": [{"id": "Q1", "name": "Ming dynasty"}], "unknown": "x"}, "1468"),
        ("孔子廟碑", "Inscription", {"script": "八分"}, "719"),
        ("孔子廟碑", "Rubbing", {"holder": "乙图书馆"}, "1468"),
        ("王士元", "Person", {"dynasty": "唐"}, "719"),
        ("王士元", "Person", {"year": "1470"}, "1468"),
        ("長安區", "Place", {"place": "河北"}, "河北"),
        ("貞觀", "era", {"dynasty": "唐"}, "627"),
        ("Zhenguan", "era", {"year": 1105}, "1101"),
    ],
)
def test_namesakes_match_only_once_a_hint_tells_them_apart(client, text, kind, hints, description):
    unhinted = ask(client, text, kind)
    assert (len(unhinted) > 1, matched(unhinted)) == (True, [])
    best = ask(client, text, kind, **hints)[0]
    assert best["match"]
    assert description in best["description"]


def test_a_limit_does_not_hide_a_rival(client):
    form = {"queries": json.dumps({"q": {"query": "孔子廟碑", "type": "Inscription", "limit": 1}})}
    assert [result["match"] for result in client.post("/reconcile", data=form).json()["q"]["result"]] == [False]


def test_a_contrary_hint_or_a_part_of_a_title_gives_a_candidate_but_no_match(client):
    for results in (
        ask(client, "多寶塔碑", "Inscription", calligrapher="柳公權"),
        ask(client, "寶塔碑", "Inscription"),
        ask(client, "西京千福寺多寶塔碑", "Rubbing"),
    ):
        assert [(result["name"], result["match"]) for result in results] == [("多寶塔碑", False)]


def test_a_shelfmark_or_a_uri_is_enough(client, site):
    assert matched(ask(client, "", "Rubbing", identifier="善:1")) == ["多寶塔碑"]
    assert matched(ask(client, "曹全碑", "Rubbing", identifier="B")) == ["曹全碑"]
    assert matched(ask(client, uri_of(site, "B"))) == ["曹全碑"]


@pytest.mark.parametrize("text", ["", " ", ":", '"', "(", "a:b [c] 'd", "*", "%", "\0", "\ud800", "碑" * 5000, None, 7])
def test_punctuation_and_empty_queries_find_nothing(client, text):
    assert ask(client, text) == []


def test_an_unknown_type_or_two_at_once_have_no_entities(client):
    assert ask(client, "顏真卿", "Q5") == []
    batch = {
        key: {"query": "唐天寶", "type": types, "type_strict": "all"}
        for key, types in {"both": ["era", "Concept"], "none": ["era", "Person"]}.items()
    }
    answer = client.post("/reconcile", data={"queries": json.dumps(batch)}).json()
    assert (matched(answer["both"]["result"]), answer["none"]["result"]) == (["天寶"], [])


@pytest.mark.parametrize(
    ("form", "status", "message"),
    [
        ({"queries": "{"}, 400, "queries is not JSON"),
        ({"queries": "[" * 100_000}, 400, "queries is not JSON"),
        ({"queries": "[]"}, 400, "queries must be an object"),
        ({"queries": '{"q": {"query": []}}'}, 400, "queries.q.query must be a text"),
        ({"queries": '{"q": {"query": "a", "limit": NaN}}'}, 400, "queries.q.limit must be a number"),
        ({"queries": json.dumps({number: {"query": "a"} for number in range(101)})}, 413, "at most 100"),
        ({"queries": " " * 1_000_001}, 413, "too large"),
        ({"extend": '{"ids": []}'}, 400, "extend.properties must be a list"),
        ({"extend": json.dumps({"ids": ["a"] * 501, "properties": []})}, 413, "at most 500"),
        ({"callback": "alert(1)"}, 400, "callback must be"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_bad_or_oversize_request_is_told_why(client, form, status, message):
    response = client.post("/reconcile", data=form)
    assert (response.status_code, response.json()["status"]) == (status, "error")
    assert message in response.json()["message"]
    assert response.headers["access-control-allow-origin"] == "*"


VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text('唐顏前年()-:9a "\ud800', max_size=6),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.sampled_from(["id", "name"]), inner),
    max_leaves=3,
)
PIDS = st.sampled_from(
    ["dynasty", "year", "place", "agent", "identifier", "lifeDates", "alias", "date", "era", "script"]
)


@settings(max_examples=80)
@given(st.text('唐顏真卿碑（）[]-:9a "', max_size=8), PIDS, VALUES)
def test_no_name_and_no_hint_breaks_the_service(client, text, pid, value):
    batch = {"q": {"query": text, "properties": [{"pid": pid, "v": value}]}}
    assert client.post("/reconcile", data={"queries": json.dumps(batch)}).status_code in (200, 400)


def test_jsonp_wraps_the_same_answer(client):
    text = client.get("/reconcile", params={"callback": "jQuery_1"}).text
    assert json.loads(text.removeprefix("/**/jQuery_1(").removesuffix(")")) == client.get("/reconcile").json()


def suggest(client, kind, schema, **parameters):
    service = client.get("/reconcile").json()["suggest"][kind]
    response = client.get(service["service_url"] + service["service_path"], params=parameters)
    return valid(response, f"suggest-{schema}-response")["result"]


def test_entities_types_and_properties_are_suggested(client):
    for prefix in ("颜真", "yan zhen"):
        assert [each["name"] for each in suggest(client, "entity", "entities", prefix=prefix)] == ["顏真卿"]
    eras = [suggest(client, "entity", "entities", prefix="天", type="era", cursor=cursor) for cursor in (0, 10)]
    assert len({each["id"] for page in eras for each in page}) == 20
    assert suggest(client, "entity", "entities", prefix="") == []
    assert [each["id"] for each in suggest(client, "type", "types", prefix="年號")] == ["era"]
    assert [each["id"] for each in suggest(client, "property", "properties", prefix="dyn")] == ["dynasty"]


def test_proposed_properties_extend_an_entity(client, site):
    service, uri = client.get("/reconcile").json()["extend"]["propose_properties"], uri_of(site, "A")
    response = client.get(service["service_url"] + service["service_path"], params={"type": "Rubbing"})
    proposed = [{"id": each["id"]} for each in valid(response, "data-extension-property-proposal")["properties"]]
    asked = {"ids": [uri, "no such id"], "properties": [*proposed, {"id": "P31"}]}
    rows = valid(client.post("/reconcile", data={"extend": json.dumps(asked)}), "data-extension-response")["rows"]
    assert rows[uri]["year"] == [{"int": 752}]
    assert rows[uri]["era"] == [{"id": f"{ERA}tang-tianbao", "name": "天寶"}]
    assert [value["name"] for value in rows[uri]["calligrapher"] + rows[uri]["place"]] == ["顏真卿", "西安", "陝西"]
    assert not any([rows[uri]["P31"], *rows["no such id"].values()])

    asked = {"ids": [uri], "properties": [{"id": "place", "settings": {"limit": "1", "content": "literal"}}]}
    rows = valid(client.get("/reconcile", params={"extend": json.dumps(asked)}), "data-extension-response")["rows"]
    assert rows[uri] == {"place": [{"str": "西安"}]}


def test_a_preview_keeps_text_as_text_and_a_view_leads_to_the_page(client, site):
    manifest = client.get("/reconcile").json()
    for uri, name in ((uri_of(site, "E"), MARKUP), (f"{ERA}tang-tianbao", "天寶")):
        page = lxml.html.fromstring(client.get(manifest["preview"]["url"].replace("{{id}}", uri)).text)
        assert (page.xpath("//h1/a/text()"), page.xpath("//script")) == ([name], [])
        assert client.get(page.xpath("//link/@href")[0]).status_code == 200
        assert client.get(manifest["view"]["url"].replace("{{id}}", uri), follow_redirects=True).status_code == 200
    for path in ("preview", "view"):
        assert client.get(f"/reconcile/{path}", params={"id": "https://elsewhere.example/"}).status_code == 404


def test_a_new_release_is_followed_and_an_id_outlives_a_merge(empty_site, publish):
    publish(*ROWS[2:4])
    with serve(create_app(empty_site)) as address, httpx.Client(base_url=address, timeout=60) as client:
        uris = [result["id"] for result in ask(client, "王士元", "Person")]
        empty_site.decide([Decision(*(uri[uri.index("/agent/") :] for uri in uris), "same")])
        assert [result["match"] for result in ask(client, "王士元", "Person")] == [True]
        assert [matched(ask(client, uri)) for uri in uris] == [["王士元"]] * 2


@pytest.mark.filterwarnings("ignore")
def test_the_reconciler_client_reconciles_a_column(client, site):
    reconciler, pandas = pytest.importorskip("reconciler"), pytest.importorskip("pandas")
    table = pandas.DataFrame({"title": ["多宝塔碑", "孔子庙碑"], "dynasty": ["唐", "明"]})
    found = reconciler.reconcile(
        table["title"],
        type_id="Rubbing",
        property_mapping={"dynasty": table["dynasty"]},
        reconciliation_endpoint=f"{client.base_url}/reconcile",
    )
    assert list(zip(found["id"], found["match"], strict=True)) == [(uri_of(site, "A"), True), (uri_of(site, "D"), True)]
