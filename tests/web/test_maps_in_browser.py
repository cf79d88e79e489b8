"""A reader's way through maps and charts, in a real Chromium."""

import re

import pytest
from playwright.sync_api import expect

from tapian.web import create_app
from tests.building import row
from tests.serving import serve
from tests.web import test_browser
from tests.web.test_browser import DESKTOP, PHONE, check, tab
from tests.web.visitor import asking, with_settings

pytestmark = pytest.mark.slow
SCREENS = {"desktop": {"viewport": DESKTOP}, "phone": {"viewport": PHONE, "has_touch": True, "color_scheme": "dark"}}
TILES = "https://tiles.example.org/{z}/{x}/{y}.png"
HOSTILE = "</script><img src=x onerror=alert(1)>"

browser, axe, address = test_browser.browser, test_browser.axe, test_browser.address


def drawn(page):
    expect(page.locator(".map .land")).to_be_attached()
    return page.locator(".spot")


def shown_total(spots):
    return sum(int(text.split()[0]) for text in spots.all_text_contents())


@pytest.mark.parametrize("screen", SCREENS)
def test_a_reader_narrows_the_map_and_goes_from_a_point_to_a_rubbing(browser, address, axe, screen, tmp_path):
    def located(parameters):
        found = page.request.get(f"/search?format=geojson&{parameters}").json()
        return found["total"] - found["without_point"]

    with tab(browser, address, locale="en", **SCREENS[screen]) as (page, stopped):
        page.goto("/")
        page.get_by_role("link", name="Map", exact=True).click()
        assert shown_total(drawn(page)) == located("")
        check(page, axe)
        page.screenshot(path=tmp_path / "map.png")
        page.get_by_role("link", name="Present keeper").click()
        page.wait_for_url(re.compile("where=keeper"))
        if screen == "phone":
            page.locator(".facets > summary").click()
        page.get_by_label("From", exact=True).fill("221 BCE")
        page.get_by_label("To", exact=True).fill("220")
        page.get_by_role("button", name="Apply").click()
        page.wait_for_url(re.compile("/map.*where=keeper.*to=220"))
        assert shown_total(drawn(page)) == located("where=keeper&from=-220&to=220") < located("where=keeper")

        page.goto("/map?where=keeper&q=曹全碑")
        drawn(page).filter(has_text="西安市").click()
        popup = page.locator(".leaflet-popup")
        expect(popup).to_contain_text("Known only to the prefecture")
        expect(popup).to_have_css("opacity", "1")
        expect(popup.get_by_role("link", name="曹全碑").first).to_be_visible()
        check(page, axe)
        popup.get_by_role("link", name="曹全碑").first.click()
        page.wait_for_url(re.compile("/rubbing/"))
        expect(drawn(page).first).to_be_visible()
        check(page, axe)

        page.goto("/sparql")
        page.get_by_role("link", name="See them on a map").click()
        assert shown_total(drawn(page)) == page.locator("tbody tr").count()
        expect(page.locator(".drawn .timeline")).to_be_visible()
        check(page, axe)
        assert stopped == []


def test_the_map_works_by_keyboard_and_its_places_without_scripts(browser, address):
    with tab(browser, address, locale="en", viewport=DESKTOP) as (page, _):
        page.goto("/map")
        before = drawn(page).all_text_contents()
        page.locator(".ground").focus()
        page.keyboard.press("Tab")
        expect(page.locator(".spot:focus")).to_have_count(1)
        page.locator(".spot.cluster").first.press("Enter")
        expect(page.locator(".ground")).to_be_focused()
        expect(page.locator(".spot")).not_to_have_text(before)

        page.goto("/map?q=曹全碑")
        drawn(page).first.press("Enter")
        expect(page.locator(".leaflet-popup li a").first).to_be_visible()
        page.keyboard.press("Tab")
        expect(page.locator(".leaflet-popup li a").first).to_be_focused()
        page.keyboard.press("Escape")
        expect(page.locator(".spot").first).to_be_focused()
        expect(page.locator(".leaflet-popup")).to_have_count(0)
    with tab(browser, address, locale="en", java_script_enabled=False) as (page, _):
        page.goto("/map?dynasty=han")
        expect(page.locator(".map")).to_be_hidden()
        page.get_by_role("link", name="合阳县").click()
        expect(page.locator(".hits h3").first).to_contain_text("曹全碑")


def test_a_sites_own_tiles_replace_the_base_map_and_its_texts_stay_text(browser, empty_site, publish, tmp_path):
    publish(row("A", f"甲碑{HOSTILE}", 金石所在地="山東曲阜"))
    site = with_settings(empty_site, tmp_path / "tiled", f'map_tiles = "{TILES}"\nmap_credit = "{HOSTILE}"')
    # The tab stops each request for a tile before it leaves the browser.
    with serve(create_app(site)) as address, tab(browser, address, locale="en") as (page, stopped):
        for path in ("/map", asking(f'SELECT * {{ VALUES (?at ?name) {{ ("POINT(117 35)" "{HOSTILE}") }} }}')):
            with page.expect_request(re.compile(r"^https://tiles.example.org/6/5\d/2\d.png")):
                page.goto(path)
            page.locator(".spot").click()
            expect(page.locator(".leaflet-popup li")).to_contain_text(HOSTILE)
            expect(page.locator(".map figcaption")).to_contain_text(HOSTILE)
            expect(page.locator(".map .land")).to_have_count(0)
        assert page.request.get("/static/base-map.json").status == 404
        assert {one.split("/")[2] for one in stopped} == {"tiles.example.org"}
