"""OAI-PMH 2.0, by the sections of the protocol."""

import base64
import shutil
from urllib.parse import parse_qsl

import pytest
import rdflib
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

from tapian import Site
from tapian.harvest.oai import responses
from tapian.harvest.oai.lists import Position
from tests.building import row, rubbing, sheet, uri_of
from tests.harvest.sites import BASE, error_of, listed, oai, oai_pages, texts, visiting

LIST = "verb=ListRecords&metadataPrefix=oai_dc"
ERRORS = {
    "": "badVerb",
    "verb=identify": "badVerb",
    "verb=Identify&verb=Identify": "badVerb",
    "verb=Identify&set=default": "badArgument",
    "verb=GetRecord&metadataPrefix=oai_dc": "badArgument",
    "verb=GetRecord&metadataPrefix=oai_dc&identifier=invalid%22id": "badArgument",
    "verb=ListRecords": "badArgument",
    f"{LIST}&metadataPrefix=oai_dc": "badArgument",
    f"{LIST}&resumptionToken=x": "badArgument",
    f"{LIST}&from=": "badArgument",
    f"{LIST}&from=2026-02-30": "badArgument",
    f"{LIST}&from=2026-01-01T00:00:00": "badArgument",
    f"{LIST}&from=2026-01-01&until=2126-01-01T00:00:00Z": "badArgument",
    f"{LIST}&from=2026-01-02&until=2026-01-01": "badArgument",
    f"{LIST}&set=%E6%8B%93": "badArgument",
    "verb=ListRecords&metadataPrefix=marc21": "cannotDisseminateFormat",
    f"verb=GetRecord&metadataPrefix=oai_dc&identifier={BASE}rubbing/none": "idDoesNotExist",
    "verb=ListMetadataFormats&identifier=oai:library.example:1": "idDoesNotExist",
    f"{LIST}&until=1999-01-01": "noRecordsMatch",
    f"{LIST}&from=9999-01-01": "noRecordsMatch",
    f"{LIST}&set=other": "noRecordsMatch",
    "verb=ListRecords&resumptionToken=": "badResumptionToken",
    "verb=ListIdentifiers&resumptionToken=%00%3C%FF": "badResumptionToken",
    "verb=ListSets&resumptionToken=1": "badResumptionToken",
}


@pytest.mark.parametrize(("query", "code"), ERRORS.items())
def test_a_faulty_request_gets_its_error_by_get_and_by_post(client, query, code):
    form = {"Content-Type": "application/x-www-form-urlencoded"}
    for response in client.get(f"/oai?{query}"), client.post("/oai", content=query, headers=form):
        root = etree.fromstring(response.content)
        assert (response.status_code, error_of(root)) == (200, code)
        repeated = set() if code in ("badVerb", "badArgument") else dict(parse_qsl(query, True)).keys()
        assert set(root.find("{*}request").attrib) == repeated


@settings(max_examples=60)
@given(
    verb=st.sampled_from(["GetRecord", "ListIdentifiers", "ListMetadataFormats"]),
    arguments=st.dictionaries(
        st.sampled_from(["identifier", "metadataPrefix", "from", "set", "resumptionToken"]),
        st.one_of(st.just("oai_dc"), st.text(), st.text("a:/%#[]0-")),
        max_size=2,
    ),
)
def test_any_request_gets_a_valid_response(client, conformance, verb, arguments):
    assert conformance.xml(oai(client, verb, **arguments)) == []


def test_from_and_until_are_inclusive_by_day_and_by_second(empty_site, publish):
    for name in "ABC":
        publish(row(name, f"造像{name}"))
    times, uris = [release.time for release in empty_site.releases()], [uri_of(empty_site, name) for name in "ABC"]
    with visiting(empty_site) as client:

        def found(**period):
            return listed(oai(client, "ListIdentifiers", metadataPrefix="oai_dc", **period))

        assert found(start=times[1]) == uris[1:]
        assert found(until=times[1]) == uris[:2]
        assert found(start=times[1], until=times[1]) == uris[1:2]
        assert found(start=times[0][:10], until=times[2][:10]) == uris
        assert texts(oai(client, "Identify"), "earliestDatestamp") == times[:1]


def test_each_source_is_a_set_whatever_its_name_and_keeps_its_deletions(empty_site, publish):
    publish(rubbing("A", "石門頌"), source="北大")
    gone = uri_of(empty_site, "A")
    publish(rubbing("B", "石門銘"), source="nlc")
    publish(rubbing("A", "", status="d"), source="北大")
    empty_site.rebuild()
    with visiting(empty_site) as client:
        sets = oai(client, "ListSets")
        specs = dict(zip(texts(sets, "setName"), texts(sets, "setSpec"), strict=True))
        assert specs == {"nlc": "nlc", "北大": "~E5~8C~97~E5~A4~A7"}
        assert listed(oai(client, "ListRecords", metadataPrefix="edm", set=specs["北大"])) == [gone]
        record = oai(client, "GetRecord", metadataPrefix="oai_dc", identifier=gone).find(".//{*}record")
    assert [(etree.QName(part).localname, part.get("status")) for part in record] == [("header", "deleted")]


@pytest.fixture
def five(empty_site, publish, monkeypatch):
    """A site of five records that come two to a page, and their identifiers by URI."""
    monkeypatch.setattr(responses, "HEADERS_A_PAGE", 2)
    publish(*(row(name, f"造像{name}") for name in "ABCDE"))
    return {uri_of(empty_site, name): name for name in "ABCDE"}


def token_of(root):
    return root.find(".//{*}resumptionToken")


def test_tokens_count_the_list_end_in_an_empty_one_and_may_be_used_again(empty_site, five):
    with visiting(empty_site) as client:
        pages = oai_pages(client, "ListIdentifiers", metadataPrefix="oai_dc")
    tokens = list(map(token_of, pages))
    assert [(one.get("cursor"), one.get("completeListSize"), bool(one.text)) for one in tokens] == [
        ("0", "5", True),
        ("2", "5", True),
        ("4", "5", False),
    ]
    with visiting(empty_site) as restarted:
        assert listed(oai(restarted, "ListIdentifiers", resumptionToken=tokens[0].text)) == listed(pages[1])


def test_a_token_survives_a_new_release_and_what_changed_comes_last(empty_site, five, publish):
    with visiting(empty_site) as client:
        pages = [oai(client, "ListIdentifiers", metadataPrefix="oai_dc")]
        sent, unsent = sorted(five)[0], sorted(five)[2]
        publish(row(five[sent], "石門頌"), row(five[unsent], "石門銘"))
        pages += oai_pages(client, "ListIdentifiers", resumptionToken=token_of(pages[0]).text)
    assert listed(*pages) == [*(uri for uri in sorted(five) if uri != unsent), sent, unsent]
    assert token_of(pages[-1]).get("completeListSize") == "6"


def test_a_token_fails_on_a_site_that_was_restored_to_before_it(empty_site, five, publish, tmp_path):
    shutil.copytree(empty_site.folder, tmp_path / "backup")
    publish(row("F", "石門頌"))
    with visiting(empty_site) as client:
        token = token_of(oai(client, "ListIdentifiers", metadataPrefix="oai_dc")).text
    with visiting(Site(tmp_path / "backup")) as client:
        assert error_of(oai(client, "ListIdentifiers", resumptionToken=token)) == "badResumptionToken"


@pytest.mark.parametrize(
    "change", [{"prefix": "marc21"}, {"cursor": -1}, {"modified": 2**70}, {"path": 5}, {"source": "\ud800"}]
)
def test_a_token_that_was_not_given_out_is_refused(examples, client, change):
    sound = Position("oai_dc", "", "9999", 1, "/", 1, 45, 1, examples.releases()[0].time)
    assert error_of(oai(client, "ListIdentifiers", resumptionToken=sound.token())) is None
    nested = base64.urlsafe_b64encode(b"[" * 5000).decode()
    for token in sound._replace(**change).token(), sound.token()[:-3], nested:
        assert error_of(oai(client, "ListIdentifiers", resumptionToken=token)) == "badResumptionToken"


def test_a_missing_setting_is_named_and_nothing_stands_in_for_it(tmp_path):
    site = Site.create(tmp_path / "bare")
    site.import_files(sheet(tmp_path, row("A", "石門頌")))
    with visiting(site) as client:
        identify, refusal = oai(client, "Identify"), oai(client, "ListRecords", metadataPrefix="edm")
        assert texts(oai(client, "ListMetadataFormats"), "metadataPrefix") == ["oai_dc", "epidoc"]
        assert "institution, image_rights" in client.get(uri_of(site, "A"), params={"profile": "edm"}).text
        dataset = client.get("/dataset.ttl").text
        assert client.get("/dumps/", headers={"Accept": "application/json"}).json()["missing_settings"] == {
            "OAI-PMH": ["contact_email"],
            "EDM": ["institution", "image_rights"],
            "DCAT-AP": ["title", "description", "institution", "licence"],
        }
    assert texts(identify, "adminEmail") == []
    assert b"needs contact_email" in etree.tostring(identify)
    assert error_of(refusal) == "cannotDisseminateFormat"
    assert "institution, image_rights" in texts(refusal, "error")[0]
    assert "needs title, description" in dataset
    assert not {rdflib.DCTERMS.license, rdflib.DCTERMS.publisher} & set(rdflib.Graph().parse(data=dataset).predicates())
