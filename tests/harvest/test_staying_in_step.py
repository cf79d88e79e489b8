"""A harvester that takes only the changes ends with what a fresh one gets."""

import contextlib
import shutil
from datetime import UTC, datetime, timedelta

import httpx
import pytest
from lxml import etree
from sickle import Sickle
from sickle.oaiexceptions import NoRecordsMatch

from tapian import Site
from tapian.definitions import BUILT_IN
from tapian.harvest import activity
from tapian.harvest.oai import responses
from tapian.pipeline.publishing import ReleaseWriter
from tapian.site.files import CATALOGUE
from tapian.storage.decisions import Decision
from tapian.web import create_app
from tests.building import OWN_WORDS, row, rubbing, uri_of
from tests.harvest.sites import BASE, listed, oai, texts, visiting
from tests.serving import serve, wait_until

LINKED_ART = {"Accept": 'application/ld+json;profile="https://linked.art/ns/v1/linked-art.json"'}


class OaiHarvester:
    """Keeps a copy of the records, and asks on from the last responseDate."""

    def __init__(self, address, prefix, method="GET"):
        self.sickle, self.prefix = Sickle(f"{address}/oai", http_method=method, timeout=30), prefix
        self.records, self.since = {}, {}

    def catch_up(self):
        taken = set()
        with contextlib.suppress(NoRecordsMatch):
            records = self.sickle.ListRecords(metadataPrefix=self.prefix, **self.since)
            self.since = {"from": records.oai_response.xml.findtext("{*}responseDate")}
            for record in records:
                taken.add(uri := record.header.identifier)
                self.records.pop(uri, None)
                if not record.deleted:
                    self.records[uri] = etree.tostring(record.xml.find("{*}metadata"))
        return taken


class FeedReader:
    """The algorithm of IIIF Change Discovery, section 3.5: from the last page backwards, to the last time seen."""

    def __init__(self, client):
        self.client, self.records, self.seen_until = client, {}, ""

    def _get(self, uri, **options):
        return self.client.get(uri.removeprefix(BASE), **options).raise_for_status().json()

    def catch_up(self):
        taken, link, times = set(), self._get("activity")["last"], [self.seen_until]
        while link:
            page = self._get(link["id"])
            link = page.get("prev")
            for change in reversed(page["orderedItems"]):
                if change["type"] == "Refresh":
                    continue
                uri = change["object"]["id"]
                if change["endTime"] <= self.seen_until:
                    link = None
                elif uri not in taken:
                    taken.add(uri)
                    times.append(change["endTime"])
                    self.records.pop(uri, None)
                    if change["type"] != "Delete":
                        self.records[uri] = self._get(uri, headers=LINKED_ART)
                        assert self.records[uri]["type"] == change["object"]["type"]
        self.seen_until = max(times)
        return taken


def overlay(site, name, old, new):
    file = site.folder / name
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text((BUILT_IN / name).read_text("utf-8").replace(old, new), "utf-8")


@pytest.mark.parametrize("origins", [OWN_WORDS])
@pytest.mark.slow
def test_harvesters_stay_in_step_through_corrections_a_deletion_merges_a_link_and_a_new_mapping(
    empty_site, publish, monkeypatch
):
    monkeypatch.setattr(responses, "RECORDS_A_PAGE", 2)
    monkeypatch.setattr(activity, "PAGE_SIZE", 3)
    site = empty_site
    publish(
        rubbing("A", "多寶塔碑", "701$a顏真卿$c唐$4書"),
        rubbing("B", "千福寺碑", "701$a顏魯公$c唐$4書"),
        rubbing("C", "石門頌"),
        rubbing("D", "石門銘"),
        rubbing("E", "張遷碑"),
    )
    uris = {name: uri_of(site, name) for name in "ABCDE"}

    def same(path):
        ends = [uri_of(site, name, path).replace(BASE, "/") for name in "AB"]
        return lambda: site.decide([Decision(*ends, "same")])

    def link():
        person = uri_of(site, "A", "tp:rubbingOf/tp:calligrapher").replace(BASE, "/")
        site.decide([Decision(person, "https://authority.example/1", "same")])

    def remap():
        overlay(site, "mapping/out/common.toml", 'en = "rubbing"', 'en = "ink rubbing"')
        site.rebuild()

    changes = [
        (lambda: publish(rubbing("C", "司隸校尉楊孟文頌"), rubbing("E", "張遷碑", "215$a2張")), "CE"),
        (lambda: publish(rubbing("D", "", status="d")), "D"),
        (same("tp:rubbingOf/tp:calligrapher"), "AB"),
        (same("tp:rubbingOf"), "AB"),
        (link, "AB"),
        (lambda: publish(rubbing("E", "張遷碑", "215$a2張", "461$0C")), "CE"),
        (lambda: publish(rubbing("D", "石門銘")), "D"),
        (remap, "ABCDE"),
    ]
    with (
        serve(create_app(site)) as address,
        httpx.Client(base_url=address, follow_redirects=True, timeout=60) as client,
    ):

        def harvesters():
            return [OaiHarvester(address, "oai_dc"), OaiHarvester(address, "edm", "POST"), FeedReader(client)]

        steady = harvesters()
        assert [one.catch_up() for one in steady] == [set(uris.values())] * 3
        for change, touched in changes:
            before = [dict(one.records) for one in steady]
            change()
            taken = [one.catch_up() for one in steady]
            assert taken[2] == {uris[name] for name in touched}
            assert taken[0] >= taken[2] <= taken[1]  # `from` is inclusive, so a record may come twice
            assert before != [one.records for one in steady]
            for one, fresh in zip(steady, harvesters(), strict=True):
                fresh.catch_up()
                assert one.records == fresh.records


def test_sickle_takes_every_example_by_its_set(examples):
    with serve(create_app(examples)) as address:
        sickle = Sickle(f"{address}/oai", timeout=30)
        assert sickle.Identify().deletedRecord == "persistent"
        assert [one.metadataPrefix for one in sickle.ListMetadataFormats()] == ["oai_dc", "edm", "epidoc"]
        (only,) = sickle.ListSets()
        records = list(sickle.ListRecords(metadataPrefix="oai_dc", set=only.setSpec))
    assert sorted(name for one in records for name in one.metadata["identifier"] if name[0] == "例") == [
        f"例{number:03}" for number in range(1, 45)
    ]


def date_of(client):
    return texts(oai(client, "Identify"), "responseDate")[0]


def test_a_change_that_is_stamped_but_not_yet_served_is_not_missed(empty_site, publish, monkeypatch):
    publish(row("A", "石門頌"))
    add, dates = ReleaseWriter.add, []
    with visiting(empty_site) as client:

        def add_slowly(writer, *arguments, **options):
            add(writer, *arguments, **options)
            stamp = writer.history.releases()[-1][1]
            wait_until(lambda: _now() > stamp)
            dates.append(date_of(client))

        monkeypatch.setattr(ReleaseWriter, "add", add_slowly)
        publish(row("B", "石門銘"))
        assert listed(oai(client, "ListIdentifiers", metadataPrefix="oai_dc", start=dates[0])) == [
            uri_of(empty_site, "B")
        ]
        before = _now()
        assert before <= date_of(client) <= _now()


def _now():
    return datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


def test_a_replica_never_dates_a_response_after_a_release_that_may_be_on_its_way(examples, tmp_path):
    shutil.copytree(examples.folder, tmp_path / "replica", ignore=shutil.ignore_patterns(f"{CATALOGUE}*"))
    following = datetime.fromisoformat(examples.releases()[-1].time) + timedelta(seconds=1)
    wait_until(lambda: datetime.now(UTC) > following + timedelta(seconds=1))
    with visiting(Site(tmp_path / "replica")) as client:
        assert datetime.fromisoformat(date_of(client)) == following


def test_the_feed_of_an_empty_site_has_a_page_with_an_activity(empty_site, publish):
    empty_site.rebuild()
    with visiting(empty_site) as client:
        feed = client.get("/activity").json()
        (only,) = client.get(feed["last"]["id"]).json()["orderedItems"]
        assert (feed["totalItems"], only["type"], only["startTime"]) == (1, "Refresh", empty_site.releases()[0].time)
        publish(rubbing("A", "石門頌"))
        (first,) = client.get(feed["last"]["id"]).json()["orderedItems"]
    assert first["type"] == "Create"
    assert first["endTime"] > only["endTime"]


def test_the_feed_is_paged_oldest_first_and_a_full_page_keeps_its_activities(empty_site, publish, monkeypatch):
    monkeypatch.setattr(activity, "PAGE_SIZE", 2)
    publish(rubbing("A", "石門頌"), rubbing("B", "石門銘"))
    with visiting(empty_site) as client:
        first = client.get("/activity/page/1").json()
        assert not {"prev", "next"} & first.keys()
        publish(rubbing("A", "楊孟文頌"))
        publish(rubbing("B", "", status="d"))
        feed = client.get("/activity").json()
        pages = [client.get(feed[end]["id"]).json() for end in ("first", "last")]
        assert [client.get(f"/activity/page/{number}").status_code for number in (0, 3, 10**30)] == [404] * 3
    changes = [change for page in pages for change in page["orderedItems"]]
    assert pages[0]["orderedItems"] == first["orderedItems"]
    assert (pages[0]["next"]["id"], pages[1]["prev"]["id"]) == (pages[1]["id"], pages[0]["id"])
    assert (feed["totalItems"], [one["type"] for one in changes]) == (4, ["Create", "Create", "Update", "Delete"])
    assert [one["endTime"] for one in changes[1:]] == [release.time for release in empty_site.releases()]
