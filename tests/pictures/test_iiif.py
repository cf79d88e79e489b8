import csv
import io
import json
import math
import sqlite3
from contextlib import closing

import jsonschema
import pytest
import pyvips

from tapian import Site
from tapian.harvest import iiif
from tapian.pictures.adding import add_scans
from tests.building import ask, row, sheet, uri_of
from tests.pictures.scans import manifest_of, pictures, scan
from tests.web.visitor import path_of, texts, visiting

BASE = "https://rubbings.example/tp/"
SIZES = [(1301, 2049), (512, 512), (1024, 1024), (513, 7), (1, 1), (9000, 600)]
LINK = "https://images.example/iiif/7/full/800,600/0/default.jpg"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("iiif")
    rights = "https://creativecommons.org/licenses/by/4.0/"
    site = Site.create(folder / "site", base_uri=BASE, institution="某館", image_rights=rights)
    rows = [
        row("R1", "甲碑", 托裱装订="經折裝", 书体="隸書", 索书号="拓 1"),
        row("R2", "<b>乙碑</b>"),
        row("R3", "丙碑", 图像=LINK),
        row("R4", "丁碑", 图像="https://images.example/iiif/7/full/800,/0/default.jpg"),
        row("R5", "戊碑", 图像=LINK, IIIF="https://images.example/iiif/7/manifest"),
    ]
    site.import_files(sheet(folder, *rows))
    for number, size in enumerate(SIZES):
        scan(folder / "scans" / "R1" / f"{number}.png", *size)
    scan(folder / "scans" / "R2.png")
    add_scans(site, folder / "scans")
    return site


@pytest.fixture(scope="module")
def visitor(site):
    with visiting(site) as visitor:
        yield visitor


def size_of(response):
    assert response.status_code == 200, response.url
    image = pyvips.Image.jpegload_buffer(response.content)
    return image.width, image.height


@pytest.mark.parametrize("number", range(len(SIZES)), ids=map(str, SIZES))
def test_all_that_info_json_promises_is_there(site, visitor, number):
    """The tiles are worked out as in the Image API's implementation notes."""
    path = pictures(site, "R1")[number].path
    info = visitor.get(path, follow=True).json()
    width, height, (tiles,) = info["width"], info["height"], info["tiles"]
    assert (info["id"], (width, height)) == (BASE + path[1:], SIZES[number])
    for factor in tiles["scaleFactors"]:
        step = tiles["width"] * factor
        for x, y in ((x, y) for x in range(0, width, step) for y in range(0, height, step)):
            w, h = min(step, width - x), min(step, height - y)
            size = math.ceil(w / factor), math.ceil(h / factor)
            assert size_of(visitor.get(f"{path}/{x},{y},{w},{h}/{size[0]},{size[1]}/0/default.jpg")) == size
            assert max(size) <= info["maxWidth"]
    assert step >= max(width, height)
    for size in ((one["width"], one["height"]) for one in info["sizes"]):
        assert size_of(visitor.get(f"{path}/full/{size[0]},{size[1]}/0/default.jpg")) == size
    assert size_of(visitor.get(f"{path}/full/max/0/default.jpg")) == size


def test_what_level_0_does_not_offer_is_not_found(site, visitor):
    path = pictures(site, "R1")[0].path
    for request in ("full/7,7/0", "square/max/0", "full/max/90", "%2E%2E/%2E%2E/0", f"full/{'9' * 300},1/0"):
        assert visitor.get(f"{path}/{request}/default.jpg").status_code == 404
    for other in ("/iiif/a b/manifest", "/iiif/abc/manifest", "/iiif/collection/2", "/compare?a=碑&b=x"):
        assert visitor.get(other).status_code == 404


def test_manifests_and_collections_pass_the_iiif_schema(site, visitor, shared, monkeypatch):
    schema = json.loads((shared / "conformance/iiif-presentation/iiif_3_0.json").read_bytes())
    whole = visitor.get("/iiif/collection").json()
    monkeypatch.setattr(iiif, "COLLECTION_SIZE", 2)
    divided = visitor.get("/iiif/collection").json()
    parts = [visitor.get(path_of(one["id"])).json() for one in divided["items"]]
    assert [len(part["items"]) for part in parts] == [2, 1]
    assert [one for part in parts for one in part["items"]] == whole["items"]
    for document in (whole, divided, *parts, *(visitor.get(path_of(one["id"])).json() for one in whole["items"])):
        jsonschema.Draft7Validator(schema).validate(document)


def test_an_album_is_read_from_the_right_and_its_manifest_describes_it(site, visitor):
    response = visitor.get(manifest_of(site, "R1"))
    album, single = response.json(), visitor.get(manifest_of(site, "R2")).json()
    assert response.headers["content-type"] == f'application/ld+json;profile="{album["@context"]}"'
    assert (album["viewingDirection"], single["viewingDirection"]) == ("right-to-left", "left-to-right")
    assert [(canvas["width"], canvas["height"]) for canvas in album["items"]] == SIZES
    assert {"zh-hant": ["隸書"], "en": ["clerical script"]} in [one["value"] for one in album["metadata"]]
    assert album["rights"] == "http://creativecommons.org/licenses/by/4.0/"
    assert not single["label"]["zh"][0].startswith("<")


def test_a_link_gets_a_manifest_only_if_its_size_is_known_and_the_catalogue_has_none(site, visitor):
    (canvas,) = visitor.get(manifest_of(site, "R3")).json()["items"]
    assert (canvas["width"], canvas["height"], canvas["items"][0]["items"][0]["body"]["id"]) == (800, 600, LINK)
    assert ask(site, '[ tp:record/dcterms:identifier "R4" ; tp:iiifManifest ?uri ]') == []
    assert uri_of(site, "R5", "tp:iiifManifest") == "https://images.example/iiif/7/manifest"


@pytest.mark.parametrize("profile", ["edm", "linked-art", "dc", "schema", "bibframe"])
def test_aggregators_get_the_manifest_and_the_first_picture(site, visitor, profile):
    record = visitor.get(f"{path_of(uri_of(site, 'R1'))}?profile={profile}", follow=True).text
    assert BASE + manifest_of(site, "R1")[1:] in record
    assert BASE + pictures(site, "R1")[0].image_path[1:] in record


def test_search_gives_thumbnails_to_readers_and_whole_addresses_to_programs(site, visitor):
    picture = pictures(site, "R1")[0]
    wall = visitor.page("/search?view=wall&size=4", "en")
    assert len(wall.xpath("//ol[@class='wall']/li")) == 4
    assert all(
        "view=wall" in link for link in wall.xpath("//a[@rel='next']/@href | //ul[@class='facet-values']//@href")
    )
    found = visitor.page("/search?q=甲碑", "en")
    assert found.xpath("//ol[@class='hits']//img/@src") == [f"/tp{picture.thumbnail_path}"]
    assert texts(found, "//a[contains(@href, 'view=wall')]") == ["Thumbnails"]
    address = BASE + picture.image_path[1:]
    assert visitor.get("/search?q=甲碑&format=json").json()["results"][0]["image"] == address
    assert address in list(csv.reader(io.StringIO(visitor.get("/search?q=甲碑&format=csv").text)))[1]
    assert visitor.get("/search?view=other").status_code == 400


@pytest.mark.usefixtures("few_definitions")
def test_a_release_from_before_pictures_is_still_served(empty_site, publish):
    publish(row("R1", "甲碑", 图像=LINK))
    with closing(sqlite3.connect(empty_site.folder / "releases/1/index.sqlite")) as index:
        index.execute("DROP TABLE picture")
    with visiting(empty_site) as visitor:
        for path in ("/search", path_of(uri_of(empty_site, "R1"))):
            assert visitor.page(path).xpath("//main//img/@src") == [LINK]
