"""HTTP as RFC 9110 has it, on every route."""

import gc
import threading

import httpx
import pytest
from fastapi import FastAPI
from fastapi.responses import StreamingResponse

from tapian import Site
from tapian.release.reading import Release
from tapian.web import create_app
from tests.building import row, sheet, uri_of
from tests.serving import serve, wait_until
from tests.sizes import size
from tests.web.visitor import path_of, texts, visiting

BROWSER = "text/html,application/xhtml+xml,application/xml;q=0.9,image/avif,*/*;q=0.8"


@pytest.fixture(scope="module")
def rubbing(examples):
    return path_of(uri_of(examples, "EX017"))


@pytest.mark.parametrize(
    ("accept", "suffix"),
    [
        (BROWSER, "html"),
        ("*/*", "html"),
        ("text/turtle", "ttl"),
        ("TEXT/Turtle; charset=utf-8", "ttl"),
        ("text/html;q=0.2, application/rdf+xml;q=0.9, text/turtle;q=0.5", "rdf"),
        ("text/html;q=0, */*;q=0.1", "ttl"),
        ('application/ld+json;profile="http://www.w3.org/ns/json-ld#compacted"', "jsonld"),
        ("application/json", "jsonld"),
        ("image/png, application/n-triples;q=0.01", "nt"),
    ],
)
def test_a_uri_leads_to_the_document_that_accept_prefers(visitor, rubbing, accept, suffix):
    response = visitor.get(rubbing, accept=accept)
    assert (response.status_code, response.headers["location"]) == (303, f"{rubbing}.{suffix}")
    assert "Accept" in response.headers["vary"].split(", ")


def test_a_client_that_accepts_none_of_the_formats_is_told_which_there_are(visitor, rubbing):
    response = visitor.get(rubbing, accept="image/png")
    assert response.status_code == 406
    assert "text/turtle" in response.text


def test_a_document_links_to_its_subject_and_its_other_formats(visitor, examples, rubbing):
    response = visitor.get(f"{rubbing}.ttl", accept="text/html")
    assert response.headers["content-type"] == "text/turtle; charset=utf-8"
    assert response.links["describes"]["url"] == uri_of(examples, "EX017")
    assert f'<{rubbing}.jsonld>; rel="alternate"; type="application/ld+json"' in response.headers["link"]


def test_a_percent_encoded_id_is_the_same_id(visitor, rubbing):
    encoded = "/rubbing/" + "".join(f"%{ord(letter):02X}" for letter in rubbing.removeprefix("/rubbing/"))
    assert visitor.get(encoded, accept="text/turtle").headers["location"] == f"{rubbing}.ttl"
    assert visitor.get(f"{encoded}%2Ettl").content == visitor.get(f"{rubbing}.ttl").content


@pytest.mark.parametrize(
    "path",
    ["/rubbing/none", "/rubbing/a%20b%3E.ttl", "/rubbing/%00", "/rubbing/曹全", "/rubbing/", "/vocab/script/none",
     "/vocab/none.ttl", "/ontology.pdf", "/ontology/9.9", "/static/..%2Flayout.toml", "/static/none.css"],
)  # fmt: skip
def test_what_does_not_exist_is_not_found(visitor, path):
    assert visitor.get(path).status_code == 404


@pytest.mark.parametrize("path", ["/", "/ontology.ttl", "/search?q=碑", "/sparql?query=ASK{}", "/static/base.css"])
@pytest.mark.parametrize("coding", ["gzip", "identity"])
def test_head_and_a_known_tag_get_the_headers_of_get_without_its_body(visitor, path, coding):
    whole = visitor.get(path, accept_encoding=coding)
    head = visitor.request("HEAD", path, accept_encoding=coding)
    assert (head.status_code, head.headers, head.content) == (200, whole.headers, b"")
    known = visitor.get(path, accept_encoding=coding, if_none_match=f'"other", W/{whole.headers["etag"]}')
    assert (known.status_code, known.content) == (304, b"")
    assert [known.headers.get(name) for name in ("etag", "vary")] == [whole.headers.get(n) for n in ("etag", "vary")]
    assert visitor.get(path, accept_encoding=coding, if_none_match='"other"').content == whole.content


def test_each_language_and_coding_of_a_page_has_its_own_tag_and_says_what_it_varies_by(visitor):
    answers = [visitor.get("/", accept_language=a, accept_encoding=b) for a in ("en", "zh") for b in ("gzip", "br")]
    assert len({answer.headers["etag"] for answer in answers}) == 4
    assert set(answers[0].headers["vary"].split(", ")) == {"Accept-Language", "Cookie", "Accept-Encoding"}


@pytest.mark.parametrize(("coding", "used"), [("br, gzip;q=0.5", "gzip"), ("gzip;q=0", None), ("identity", None)])
def test_an_answer_is_compressed_only_for_a_client_that_wants_it(visitor, coding, used):
    headers = visitor.get("/ontology.ttl", accept_encoding=coding).headers
    assert headers.get("content-encoding") == used
    assert "Accept-Encoding" in headers["vary"].split(", ")


@pytest.mark.parametrize(
    ("method", "path", "status"),
    [("GET", "/", 200), ("GET", "/ontology", 303), ("GET", "/sparql?query=(", 400), ("GET", "/search?page=x", 400),
     ("GET", "/none", 404), ("DELETE", "/ontology", 405), ("GET", "/rubbing/a?page=0", 422)],
)  # fmt: skip
@pytest.mark.parametrize("accept", ["*/*", BROWSER])
def test_every_answer_may_be_read_from_another_origin(visitor, method, path, status, accept):
    response = visitor.request(method, path, accept=accept)
    assert (response.status_code, response.headers["access-control-allow-origin"]) == (status, "*")


def test_a_preflight_allows_a_posted_query(visitor):
    response = visitor.request("OPTIONS", "/sparql", origin="https://example.org", access_control_request_method="POST")
    assert response.status_code == 204
    assert "POST" in response.headers["access-control-allow-methods"]


def test_a_crash_has_cors_too_and_tells_nothing(examples):
    with visiting(examples) as visitor:
        visitor.app.get("/crash")(lambda: 1 / 0)
        response = visitor.get("/crash")
    assert (response.status_code, response.headers["access-control-allow-origin"]) == (500, "*")
    assert "division" not in response.text


def test_head_does_not_run_a_stream_to_its_end(examples):
    chunks = iter([b"line\n"] * 1000)
    with visiting(examples) as visitor:
        visitor.app.get("/stream")(lambda: StreamingResponse(chunks))
        assert visitor.request("HEAD", "/stream").status_code == 200
    assert len(list(chunks)) > 990


def test_a_merged_uri_moves_for_good_and_a_deleted_one_is_gone(empty_site, publish):
    facts = {"金石年代": "東漢中平二年", "金石所在地": "陝西郃陽出土"}
    publish(row("A", "曹全碑", **facts), row("B", "郃陽令碑"), row("C", "張遷碑"))
    stones = {path_of(uri_of(empty_site, key, "tp:rubbingOf")) for key in "AB"}
    deleted = path_of(uri_of(empty_site, "C"))
    with visiting(empty_site) as visitor:
        assert visitor.get(deleted).status_code == 303
        publish(row("A", "曹全碑", **facts), row("B", "曹全碑", **facts), replace=True, yes=True)
        kept = path_of(uri_of(empty_site, "B", "tp:rubbingOf"))
        (merged,) = stones - {kept}
        for suffix in ("", ".html", ".ttl", ".nt", ".rdf", ".jsonld"):
            moved = visitor.get(merged + suffix)
            assert (moved.status_code, moved.headers["location"]) == (301, kept + suffix)
            assert visitor.get(deleted + suffix).status_code == 410
        assert "此条目已撤销" in visitor.get(deleted, accept=BROWSER, accept_language="zh").text


@pytest.mark.parametrize("sub_path", size(["/rubbing"], ["/special/ink", "/rubbing"]))
@pytest.mark.parametrize("stripped", [False, True])
def test_under_a_sub_path_links_and_redirects_keep_it_whether_or_not_a_proxy_strips_it(tmp_path, sub_path, stripped):
    site = Site.create(tmp_path / "site", base_uri=f"https://library.example{sub_path}/")
    site.import_files(sheet(tmp_path, row("A", "曹全碑", 责任者="王敞立")))
    public = path_of(uri_of(site, "A"))

    with visiting(site) as visitor:

        def through_proxy(path):
            assert path.startswith(sub_path + "/")
            return visitor.get(path.removeprefix(sub_path) if stripped else path, accept="text/html")

        assert through_proxy(public).headers["location"] == f"{public}.html"
        page = visitor.page(f"{public}.html")
        links = {link for link in page.xpath("//@href | //@src | //@action") if link.startswith("/")}
        assert len(links) > 15
        assert {link for link in links if through_proxy(link).status_code != 200} == set()
        assert through_proxy(f"{sub_path}/openapi.json").json()["servers"] == [{"url": sub_path}]


def test_the_service_can_be_mounted_in_another_application(examples, rubbing):
    outer = FastAPI()
    outer.mount("/ink", create_app(examples))
    with serve(outer) as address:
        response = httpx.get(f"{address}/ink{rubbing}", follow_redirects=True, trust_env=False, timeout=60)
    assert (response.status_code, response.url.path) == (200, f"/ink{rubbing}.html")
    assert 'href="/ink/search"' in response.text


def test_new_settings_apply_with_the_next_release(empty_site):
    empty_site.rebuild()
    with visiting(empty_site) as visitor:
        with (empty_site.folder / "tapian.toml").open("a", encoding="utf-8") as settings:
            settings.write('title = "墨林"\n')
        assert texts(visitor.page("/"), "//h1") == ["拓片目录"]
        Site(empty_site.folder).rebuild()
        assert texts(visitor.page("/"), "//h1") == ["墨林"]


def test_an_old_release_is_let_go_whatever_was_read_from_it(empty_site, publish):
    def in_memory():
        gc.collect()
        releases = [one for one in gc.get_objects() if type(one) is Release]
        return [one.manifest.number for one in releases if one.folder.is_relative_to(empty_site.folder)]

    publish(row("A", "龍門二品", 子目="始平公造像記\n孫秋生造像記"))
    whole = path_of(uri_of(empty_site, "A"))
    with visiting(empty_site) as visitor:
        for _ in range(2):
            assert {visitor.get(path).status_code for path in (f"{whole}.html", "/vocab/ink.ttl", "/search")} == {200}
            empty_site.rebuild()
        assert 1 not in in_memory()


def test_no_request_fails_while_new_releases_replace_the_old(tmp_path):
    site = Site.create(tmp_path / "site", releases_kept=1)
    site.import_files(sheet(tmp_path, row("A", "曹全碑")))
    page, statuses, done = path_of(uri_of(site, "A")) + ".html", [], threading.Event()

    def read(address):
        with httpx.Client(base_url=address, trust_env=False, timeout=60) as client:
            for _ in range(2000):
                statuses.extend(client.get(path).status_code for path in (page, "/search?q=碑"))
                if done.wait(0.01):
                    break

    with serve(create_app(site)) as address:
        reader = threading.Thread(target=read, args=(address,))
        reader.start()
        try:
            for title in ("乙瑛碑", "禮器碑", "張遷碑"):
                site.import_files(sheet(tmp_path, row("A", title)), yes=True)
                assert title in httpx.get(address + page, trust_env=False, timeout=60).text
                wait_until(lambda enough=len(statuses) + 2: len(statuses) >= enough)  # noqa: B008
        finally:
            done.set()
            reader.join()
        assert httpx.get(f"{address}/healthz", trust_env=False, timeout=60).json()["release"] == 4
    assert set(statuses) == {200}


def test_a_site_may_change_single_words_and_add_a_language(empty_site, publish):
    strings = empty_site.folder / "service" / "strings"
    strings.mkdir(parents=True)
    (strings / "en.toml").write_text('[site]\ntitle = "Ink Room"\n')
    (strings / "ja.toml").write_text('[site]\nlanguage = "日本語"\ntitle = "拓本目録"\n', encoding="utf-8")
    publish(row("A", "曹全碑"))
    with visiting(empty_site) as visitor:
        assert [texts(visitor.page("/", tag), "//h1") for tag in ("en", "ja")] == [["Ink Room"], ["拓本目録"]]
        assert "Title" in texts(visitor.page(path_of(uri_of(empty_site, "A")), "ja"), "//dt")
