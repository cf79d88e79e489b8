"""The pictures of `make demo` in a real Chromium: in our viewer, and in an outside one."""

import re
import shutil

import httpx
import pytest
import pyvips
from playwright.sync_api import expect
from starlette.staticfiles import StaticFiles

from scripts.draw_example_pictures import draw
from tests.commands import ROOT, serving
from tests.serving import serve, wait_until
from tests.web import test_browser
from tests.web.test_browser import DESKTOP, PHONE, check, tab

pytestmark = pytest.mark.slow
MIRADOR = ROOT / "tests" / "node_modules" / "mirador" / "dist" / "mirador.min.js"
SCREENS = {
    "desktop": {"viewport": DESKTOP},
    "phone": {"viewport": PHONE, "device_scale_factor": 2, "has_touch": True, "color_scheme": "dark"},
}
# Where the picture lies in its stage: left, top, width and height.
PLACE = """stage => {
    const own = stage.getBoundingClientRect(), tile = stage.querySelector(".leaflet-layer img").getBoundingClientRect();
    return [tile.x - own.x, tile.y - own.y, tile.width, tile.height];
}"""
FULL_SIZE_TILE = re.compile(r"/\d+,\d+,512,512/512,512/")

browser, axe = test_browser.browser, test_browser.axe


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    draw(folder := tmp_path_factory.mktemp("drawn"))
    with serving(ROOT / "examples" / "catalogue.mrc", "--images", folder, "--jobs", 1) as address:
        yield address.removesuffix("/").replace("127.0.0.1", "localhost")  # as in a scratch site's URIs


def uri_of(address, identifier):
    return httpx.get(f"{address}/search", params={"q": identifier}, timeout=60).json()["results"][0]["uri"]


def loaded(stage):
    expect(stage.locator(".leaflet-tile-loaded").first).to_be_attached()
    expect(stage.locator(".leaflet-tile:not(.leaflet-tile-loaded)")).to_have_count(0)
    return stage


def brightness(stage):
    """Of the middle of what the reader sees."""
    shot = pyvips.Image.pngload_buffer(stage.screenshot())
    return shot.crop(shot.width // 2 - 50, shot.height // 2 - 50, 100, 100)[1].avg()


@pytest.mark.parametrize("screen", SCREENS)
def test_a_reader_goes_from_the_wall_to_a_picture_and_compares_two_impressions(browser, address, axe, screen, tmp_path):
    with tab(browser, address, locale="en", **SCREENS[screen]) as (page, stopped):

        def press(name):
            page.get_by_role("button", name=name).first.click()

        def look(name):
            check(page, axe)
            page.screenshot(path=tmp_path / f"{name}.png", full_page=name != "page")

        page.goto("/search?q=曹全碑")
        page.get_by_role("link", name="Thumbnails").click()
        expect(page.locator(".wall img")).to_have_count(3)
        look("wall")
        page.locator(".wall li", has_text="例016").get_by_role("link").click()
        stage = loaded(page.locator(".stage"))
        expect(page.locator(".viewing .transcription")).to_contain_text("君諱全")
        look("page")

        wait_until(lambda: brightness(stage) < 110)
        press("Invert")
        wait_until(lambda: brightness(stage) > 145)
        for turn in range(1, 5):
            press("Rotate")
            left, top, width, height = loaded(stage).evaluate(PLACE)
            box = stage.bounding_box()
            assert (width > height) == (turn % 2 == 1)
            assert (2 * left + width, 2 * top + height) == pytest.approx((box["width"], box["height"]), abs=4)
            if turn == 1:
                page.screenshot(path=tmp_path / "turned.png")
        with page.expect_response(FULL_SIZE_TILE):
            for _ in range(3):
                press("Zoom in")

        page.locator(".to-compare a", has_text="例018").click()
        page.wait_for_url(re.compile("/compare"))
        one, other = (loaded(page.locator(".stage").nth(number)) for number in (0, 1))
        fitted = other.evaluate(PLACE)
        page.get_by_label("Move together").check()
        press("Zoom in")
        zoomed = other.evaluate(PLACE)
        assert zoomed[2] == pytest.approx(2 * fitted[2], abs=2)
        one.press("ArrowDown")
        wait_until(lambda: other.evaluate(PLACE)[1] == pytest.approx(zoomed[1] - 80, abs=2))
        assert one.evaluate(PLACE) == pytest.approx(other.evaluate(PLACE), abs=2)
        look("comparison")
        assert stopped == []


def test_an_album_turns_to_the_left_and_can_be_read_without_scripts(browser, address, axe):
    album = f"{uri_of(address, 'EX017')}.html"
    with tab(browser, address, locale="zh-CN") as (page, _):
        page.goto(album)
        stage, earlier, later = page.locator(".stage"), page.get_by_label("上一幅"), page.get_by_label("下一幅")
        first = loaded(stage).locator("img").first.get_attribute("src")
        assert later.bounding_box()["x"] < earlier.bounding_box()["x"]
        later.click()
        expect(page.get_by_role("combobox")).to_have_value("2 / 3")
        assert loaded(stage).locator("img").first.get_attribute("src") != first
        check(page, axe)
    with tab(browser, address, locale="en", java_script_enabled=False) as (page, _):
        page.goto(album)
        expect(page.locator(".stage img")).to_have_js_property("naturalWidth", 1000)
        expect(page.get_by_role("link", name="Image 3")).to_be_visible()


def test_mirador_opens_a_manifest_from_another_origin_and_zooms_to_full_size(browser, address, tmp_path):
    if not MIRADOR.is_file():
        pytest.skip("needs `npm install` in tests/")
    shutil.copy(MIRADOR, tmp_path)
    (tmp_path / "index.html").write_text('<!doctype html><div id="viewer"></div><script src="mirador.min.js"></script>')
    manifest = f"{address}/iiif/{uri_of(address, 'EX017').rpartition('/')[2]}/manifest"
    with serve(StaticFiles(directory=tmp_path, html=True), lifespan="off") as outside, browser.new_context() as context:
        context.set_default_timeout(90_000)
        context.route(lambda url: not url.startswith((f"{address}/", f"{outside}/")), lambda route: route.abort())
        page, answers = context.new_page(), {}
        page.on("response", lambda one: one.url.startswith(address) and answers.update({one.url: one.status}))
        page.goto(outside)
        with page.expect_response(re.compile(r"/\d+,\d+,\d+,\d+/\d+,\d+/0/")):
            page.evaluate("id => { Mirador.viewer({id: 'viewer', windows: [{manifestId: id}]}) }", manifest)
        expect(page.get_by_role("heading", name="曹全碑")).to_be_visible()
        expect(page.get_by_text("1 of 3")).to_be_visible()
        canvas = page.locator(".openseadragon-canvas")
        wait_until(lambda: canvas.click() or page.mouse.wheel(0, -500) or any(map(FULL_SIZE_TILE.search, answers)))
        wait_until(lambda: brightness(canvas) < 200)
        page.screenshot(path=tmp_path / "mirador.png")
        assert set(answers.values()) == {200}
