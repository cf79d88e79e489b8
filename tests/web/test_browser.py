"""A reader's way through the site, in a real Chromium that may reach nothing but the test's own server."""

import re
import shutil
from contextlib import contextmanager
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from tapian.web import create_app
from tests.building import rubbing, uri_of
from tests.serving import serve
from tests.web.visitor import path_of

pytestmark = pytest.mark.slow
AXE = Path(__file__).parents[1] / "node_modules" / "axe-core" / "axe.min.js"
FLAGS = "--disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync"  # noqa: E501
DESKTOP, PHONE = {"width": 1280, "height": 800}, {"width": 360, "height": 740}

expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def browser():
    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("needs chromium on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=FLAGS.split())


@pytest.fixture(scope="module")
def axe():
    if not AXE.is_file():
        pytest.skip("needs `npm install` in tests/")
    return AXE.read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def address(examples):
    with serve(create_app(examples)) as address:
        yield address


@contextmanager
def tab(browser, address, **options):
    """Yields a page, and the list of the requests to other hosts that were stopped. Any complaint fails the test."""
    stopped, complaints = [], []

    def guard(route):
        if route.request.url.startswith(f"{address}/"):
            route.continue_()
        else:
            stopped.append(route.request.url)
            route.abort()

    with browser.new_context(base_url=address, **options) as context:
        context.set_default_timeout(90_000)
        context.route("**/*", guard)
        page = context.new_page()
        page.on("console", lambda note: note.location["url"] in stopped or complaints.append(note.text))
        page.on("pageerror", complaints.append)
        page.on("dialog", lambda dialog: (complaints.append(dialog.message), dialog.dismiss()))
        yield page, stopped
    assert complaints == []


def check(page, axe):
    """The page has no serious fault of accessibility, and is no wider than the screen."""
    page.wait_for_load_state()
    page.evaluate(axe)
    found = page.evaluate("axe.run({resultTypes: ['violations']})")["violations"]
    serious = [(one["id"], one["nodes"][0]["html"]) for one in found if one["impact"] in ("serious", "critical")]
    assert serious == [], page.url
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), page.url


@pytest.mark.parametrize(
    ("options", "facet", "stone", "query"),
    [
        ({"viewport": DESKTOP, "locale": "en-GB"}, "Clerical script", "The stone and all", "Ask with SPARQL"),
        ({"viewport": PHONE, "locale": "zh-CN", "color_scheme": "dark"}, "隶书", "查看此金石", "用 SPARQL 查询"),
    ],
    ids=["desktop", "phone"],
)
def test_a_reader_goes_from_search_to_facet_to_rubbing_to_stone_to_query(
    browser, address, axe, options, facet, stone, query
):
    with tab(browser, address, **options) as (page, stopped):
        page.goto("/")
        check(page, axe)
        page.get_by_role("searchbox").fill("cao quan")
        page.get_by_role("searchbox").press("Enter")
        page.wait_for_url(re.compile("/search"))
        if options["viewport"] is PHONE:
            page.locator(".facets > summary").click()
        page.get_by_role("link", name=facet).click()
        page.wait_for_url(re.compile("script=clerical"))
        check(page, axe)
        page.get_by_role("link", name="曹全碑", exact=True).first.click()
        page.wait_for_url(re.compile("/rubbing/"))
        check(page, axe)
        page.get_by_role("link", name=stone).click()
        page.wait_for_url(re.compile("/artifact/"))
        copies = page.locator(".cards a[href^='/rubbing/']").count()
        assert copies > 1
        check(page, axe)
        page.get_by_role("link", name=query).click()
        expect(page.locator("tbody tr")).to_have_count(copies)
        check(page, axe)

        page.get_by_role("textbox").fill("SELECT ?script { VALUES ?script { script:seal } }")
        page.get_by_role("textbox").press("Control+Enter")
        expect(page.locator("tbody tr")).to_have_count(1)
        with page.expect_download() as download:
            page.get_by_role("link", name="CSV").click()
        assert download.value.path().read_text().split() == ["script", "https://w3id.org/tapian/vocab/script/seal"]
        assert stopped == []


def test_the_pages_of_the_definitions_fit_a_phone_and_are_accessible(browser, address, axe):
    with tab(browser, address, viewport=PHONE, locale="zh-TW") as (page, _):
        for path in ("/vocab/", "/vocab/script", "/vocab/dynasty/qin"):
            page.goto(path)
            check(page, axe)


def test_markup_in_a_title_and_a_script_link_stay_text_and_a_missing_image_gives_way(browser, empty_site, publish):
    title = "<img src=x onerror=alert(1)></title></script><script>alert(2)</script>"
    publish(rubbing("A", title, "856$ujavascript:alert(3)", "856$uhttps://images.example/a.jpg"))
    with serve(create_app(empty_site)) as address, tab(browser, address, locale="en") as (page, stopped):
        page.goto(path_of(uri_of(empty_site, "A")))
        expect(page.get_by_role("heading", level=1)).to_have_text(title)
        page.get_by_text("javascript:alert(3)").click()
        expect(page.locator("a[href^='javascript']")).to_have_count(0)
        expect(page.get_by_role("link", name="The image did not load")).to_be_visible()
        assert stopped == ["https://images.example/a.jpg"]


def test_a_thumbnail_that_failed_before_the_script_ran_gives_way(browser, empty_site, publish):
    publish(rubbing("A", "曹全碑", "856$uhttps://images.example/a.jpg"))
    with serve(create_app(empty_site)) as address, tab(browser, address) as (page, _):
        held = []
        page.route(re.compile(r"site\.js"), lambda route: held.append(route))
        with page.expect_event("requestfailed"):
            page.goto("/search", wait_until="commit")
        expect(page.locator("img[data-missing]")).to_have_js_property("complete", True)
        held[0].continue_()
        expect(page.locator("img[data-missing]")).to_have_count(0)
