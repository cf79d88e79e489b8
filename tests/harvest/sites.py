"""What the tests of harvesting share: settings, and ways to read a site as an aggregator would."""

import io
import json
import tarfile

from fastapi.testclient import TestClient
from lxml import etree

from tapian import Site
from tapian.harvest.bulk import in_model
from tapian.web import create_app

BASE = "http://localhost:8000/"
SETTINGS = {
    "title": "示例拓片 & <rubbings>",
    "description": "A catalogue for tests.",
    "institution": "示例圖書館",
    "institution_uri": "https://library.example/",
    "contact_email": "rubbings@library.example",
    "licence": "https://creativecommons.org/publicdomain/zero/1.0/",
    "image_rights": "http://creativecommons.org/licenses/by/4.0/",
}


def visiting(site):
    return TestClient(create_app(Site(site.folder)), base_url=BASE)


def exported(site, model):
    with site.definitions(), site.release() as release:
        return b"".join(in_model(release, site.settings, model))


def json_lines(content):
    return [json.loads(line) for line in content.splitlines()]


def edm_records(site):
    with tarfile.open(fileobj=io.BytesIO(exported(site, "edm"))) as archive:
        return [archive.extractfile(member).read() for member in archive]


def oai(client, verb, **arguments):
    """The root of a response. Write `from` as `start`."""
    if "start" in arguments:
        arguments["from"] = arguments.pop("start")
    response = client.get("/oai", params={"verb": verb, **arguments})
    assert (response.status_code, response.headers["content-type"]) == (200, "text/xml; charset=utf-8")
    return etree.fromstring(response.content)


def oai_pages(client, verb, **arguments):
    pages = [oai(client, verb, **arguments)]
    while token := pages[-1].findtext(".//{*}resumptionToken"):
        assert len(pages) < 100
        pages.append(oai(client, verb, resumptionToken=token))
    return pages


def texts(root, name):
    return [found.text for found in root.iter(f"{{*}}{name}")]


def error_of(root):
    return next((error.get("code") for error in root.findall("{*}error")), None)


def listed(*pages):
    return [header.findtext("{*}identifier") for page in pages for header in page.iter("{*}header")]
