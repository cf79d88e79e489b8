"""Dumps, and the descriptions that lead to them: VoID, DCAT and sitemaps."""

import csv
import gzip
import hashlib
import io
import os
import shutil
import subprocess
import sys
from collections import Counter
from urllib.robotparser import RobotFileParser

import pyoxigraph as ox
import pytest
import rdflib
from lxml import etree
from rdflib import RDF, SKOS, VOID

from tapian import Site
from tapian.cli import main
from tapian.cli.arguments import EXPORT_FORMS
from tapian.definitions import BUILT_IN
from tapian.harvest import dump_sets, sitemap
from tapian.harvest.dumps import FORMATS
from tapian.harvest.profiles import PROFILES
from tapian.web.harvesting import dumps as dump_routes
from tests.building import row, rubbing, sheet, uri_of
from tests.harvest.sites import BASE, SETTINGS, exported, oai_pages, texts, visiting

JSON = {"Accept": "application/json"}


def download(client, form):
    return gzip.decompress(client.get(f"/dumps/catalogue.{form}.gz").raise_for_status().content)


def offers(client):
    return client.get("/dumps/", headers=JSON).json()["releases"]


@pytest.mark.parametrize("form", ["nt", "ttl", "jsonl"])
def test_a_dump_holds_just_what_the_site_does(examples, client, form):
    content = download(client, form)
    if form == "jsonl":
        quads = [quad for line in content.splitlines() for quad in ox.parse(line, ox.RdfFormat.JSON_LD)]
    else:
        quads = list(ox.parse(content, ox.RdfFormat.from_extension(form)))
    with examples.release() as release:
        assert Counter(quads) == Counter(release.store)


def test_a_dump_in_a_bare_store_answers_the_example_queries_as_the_site_does(client):
    store, queries = ox.Store(), sorted(BUILT_IN.glob("service/queries/*.rq"))
    store.load(download(client, "ttl"), ox.RdfFormat.TURTLE)
    assert queries
    for file in queries:
        query = file.read_text("utf-8")
        served = client.post("/sparql", data={"query": query}, headers={"Accept": "text/tab-separated-values"})
        bare = store.query(query).serialize(format=ox.QueryResultsFormat.TSV).splitlines()
        assert len(bare) > 1, file.name
        assert sorted(served.content.splitlines()) == sorted(bare), file.name


def test_the_lines_of_n_triples_are_in_byte_order(client):
    lines = download(client, "nt").splitlines()
    assert lines == sorted(lines)


def test_the_csv_has_a_row_for_each_record(examples, client):
    rows = list(csv.DictReader(io.StringIO(download(client, "csv").decode("utf-8-sig"))))
    assert len(rows) == 44
    assert {one["题名 Title"] for one in rows if one["网址 URI"] == uri_of(examples, "EX017")} == {"曹全碑"}


def test_the_checksums_are_those_of_the_files_wherever_they_are_given(client):
    graph = rdflib.Graph().parse(data=client.get("/dataset.ttl").text)
    lines = []
    for file in offers(client)[0]["files"]:
        content = client.get(file["url"]).content
        digest = hashlib.sha256(content).hexdigest()
        described = graph.value(None, rdflib.DCAT.downloadURL, rdflib.URIRef(BASE + file["url"][1:]))
        assert (file["size"], file["sha256"]) == (len(content), digest)
        assert graph.value(described, rdflib.DCAT.byteSize).value == len(content)
        assert digest in {str(one) for node in graph.objects(described) for one in graph.objects(node)}
        lines.append(f"{digest}  {file['name']}\n")
    assert client.get("/dumps/SHA256SUMS").text == "".join(lines)


def test_another_process_exports_the_same_bytes_from_the_same_records_in_another_order(client, tmp_path):
    with (BUILT_IN / "examples/catalogue.csv").open(encoding="utf-8-sig", newline="") as file:
        header, *rows = csv.reader(file)
    with (tmp_path / "reversed.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([header, *reversed(rows)])
    site = Site.create(tmp_path / "site", **SETTINGS)
    site.import_files(tmp_path / "reversed.csv")
    command = [sys.executable, "-m", "tapian", "export", "--site", site.folder]
    subprocess.run(command, check=True, env=os.environ | {"PYTHONHASHSEED": "1"})
    assert (site.folder / "dumps/1/SHA256SUMS").read_text() == client.get("/dumps/SHA256SUMS").text


def test_a_large_release_is_streamed_until_it_is_exported(empty_site, publish, monkeypatch):
    monkeypatch.setattr(dump_sets, "RECORDS_IN_MEMORY", 0)
    publish(row("A", "石門頌"))
    with visiting(empty_site) as client:
        streamed = client.get("/dumps/1/catalogue.nt.gz").content
        assert client.get("/dumps/1/SHA256SUMS").status_code == 404
        assert [client.head("/dumps/1/catalogue.nt.gz").status_code for _ in range(3)] == [200] * 3
        with dump_routes._streams, dump_routes._streams:
            assert client.get("/dumps/1/catalogue.nt.gz").status_code == 503
        assert not (empty_site.folder / "dumps").exists()

        assert main(["export", "--site", str(empty_site.folder)]) == 0
        assert hashlib.sha256(streamed).hexdigest() in client.get("/dumps/1/SHA256SUMS").text
        assert client.get("/dumps/1/catalogue.nt.gz", headers={"Range": "bytes=100-"}).content == streamed[100:]

        publish(row("B", "石門銘"))
        assert [(one["release"], bool(one["checksums"])) for one in offers(client)] == [(2, False), (1, True)]
        assert "SHA256SUMS" in client.get("/dumps/").text
        assert main(["export", "--site", str(empty_site.folder)]) == 0
        assert [client.get(f"/dumps/{number}/SHA256SUMS").status_code for number in (1, 2, 3)] == [410, 200, 404]


def test_an_export_is_withdrawn_when_what_it_holds_becomes_private(tmp_path, monkeypatch):
    monkeypatch.setattr(dump_sets, "RECORDS_IN_MEMORY", 0)
    site = Site.create(tmp_path / "site", publish=("price",))
    site.import_files(sheet(tmp_path, row("A", "石門頌", 获得方式="1957年購於示例書店，人民幣987元")))
    main(["export", "--site", str(site.folder)])
    assert "987元".encode() in gzip.decompress((site.folder / "dumps/1/catalogue.nt.gz").read_bytes())
    (site.folder / "tapian.toml").write_text("")
    Site(site.folder).rebuild()
    with visiting(site) as client:
        gone = client.get("/dumps/1/catalogue.nt.gz")
        assert (gone.status_code, gone.text.split()[-1]) == (410, "/dumps/catalogue.nt.gz")
        assert "A newer release" in gone.text


def test_nothing_private_appears_in_any_output(empty_site, publish):
    publish(rubbing("A", "石門頌", "010$dCNY987.65", "310$a1957年購於示例書店，人民幣876元", "999$a秘密甲"))
    publish(row("B", "石門銘", 内部备注="秘密乙", 获得方式="購於示例書店，765元", 某某="秘密丙"))
    outputs = [exported(empty_site, model) for model in PROFILES]
    with visiting(empty_site) as client:
        outputs += [download(client, form) for form in FORMATS]
        for prefix in "oai_dc", "edm", "epidoc":
            outputs += [
                etree.tostring(one, encoding="utf-8") for one in oai_pages(client, "ListRecords", metadataPrefix=prefix)
            ]
        assert all("石門頌".encode() in output for output in outputs)
        paths = [
            "/activity/page/1",
            "/dataset.nt",
            "/sitemap.xml",
            *(uri_of(empty_site, name) + ".html" for name in "AB"),
        ]
        outputs += [client.get(path).raise_for_status().content for path in paths]
    everything = b"".join(outputs).decode()
    assert "示例書店" in everything
    assert [secret for secret in ("987.65", "876元", "765元", "秘密", "\\u79d8") if secret in everything] == []


def test_export_writes_each_form_to_a_file_or_to_standard_output(examples, tmp_path, capfdbinary):
    site = ["export", "--site", str(examples.folder)]
    assert (*FORMATS, *PROFILES) == EXPORT_FORMS
    assert main([*site, "-o", str(tmp_path / "all.csv.gz")]) == main([*site, "--to", "csv"]) == 0
    assert gzip.decompress((tmp_path / "all.csv.gz").read_bytes()) == capfdbinary.readouterr().out
    assert main([*site, "--to", "edm", "-o", str(tmp_path / "edm.tar.gz")]) == 0
    shutil.unpack_archive(tmp_path / "edm.tar.gz", tmp_path / "edm", filter="data")
    assert len(list(tmp_path.glob("edm/*/*.xml"))) == 44
    assert main([*site, "-o", str(tmp_path / "all.xyz")]) == 2
    assert b"--to" in capfdbinary.readouterr().err


def test_export_names_the_missing_settings_and_writes_no_edm_without_them(tmp_path, capsys):
    site = Site.create(tmp_path / "site", institution="示例圖書館")
    site.import_files(sheet(tmp_path, row("A", "石門頌")))
    assert main(["export", "--site", str(site.folder), "--to", "edm", "-o", str(tmp_path / "edm.tar")]) == 2
    assert "EDM needs image_rights" in capsys.readouterr().err
    assert not list(tmp_path.glob("edm*"))


def test_void_counts_what_the_dump_holds(client):
    void = rdflib.Graph().parse(data=client.get("/.well-known/void").text)
    dataset = rdflib.URIRef(f"{BASE}dataset")
    triples = [(s.value, p.value, o.value) for s, p, o, _ in ox.parse(download(client, "nt"), ox.RdfFormat.N_TRIPLES)]
    typed = [(subject, kind) for subject, name, kind in triples if name == str(RDF.type)]

    def parts(partition, key, count):
        return {str(void.value(one, key)): void.value(one, count).value for one in void.objects(dataset, partition)}

    assert void.value(dataset, VOID.triples).value == len(triples)
    assert void.value(dataset, VOID.entities).value == len(
        {subject for subject, _ in typed if subject.startswith(BASE)}
    )
    assert parts(VOID.propertyPartition, VOID.property, VOID.triples) == Counter(name for _, name, _ in triples)
    assert parts(VOID.classPartition, VOID["class"], VOID.entities) == Counter(kind for _, kind in typed)
    links = {
        (void.value(one, VOID.linkPredicate), str(void.value(one, VOID.objectsTarget / VOID.uriSpace))): count.value
        for one in void.subjects(RDF.type, VOID.Linkset)
        for count in void.objects(one, VOID.triples)
    }
    assert (SKOS.exactMatch, "http://vocab.getty.edu/aat/") in links
    for (predicate, space), count in links.items():
        assert count == sum(name == str(predicate) and target.startswith(space) for _, name, target in triples)


def test_a_release_is_counted_once(empty_site, publish, monkeypatch):
    counted, count = [], dump_sets.count
    monkeypatch.setattr(dump_sets, "RECORDS_IN_MEMORY", 0)
    monkeypatch.setattr(dump_sets, "count", lambda release: counted.append(release.manifest.number) or count(release))
    publish(row("A", "石門頌"))
    with visiting(empty_site) as client:
        assert client.get("/dataset.ttl").text == client.get("/.well-known/void").text
        publish(row("B", "石門銘"))
        client.get("/dataset.rdf").raise_for_status()
    assert counted == [1, 2]


def test_sitemaps_list_the_live_pages_and_split_at_the_limit(empty_site, publish, monkeypatch):
    monkeypatch.setattr(sitemap, "PAGE_SIZE", 2)
    publish(rubbing("A", "石門頌"), rubbing("B", "石門銘"))
    with visiting(empty_site) as client:

        def read(address):
            root = etree.fromstring(client.get(address).raise_for_status().content)
            return etree.QName(root).localname, texts(root, "loc")

        robots = RobotFileParser()
        robots.parse(client.get("/robots.txt").text.splitlines())
        (front,) = robots.site_maps()
        assert read(front) == ("urlset", sorted(uri_of(empty_site, name) + ".html" for name in "AB"))
        publish(rubbing("A", "", status="d"), rubbing("C", "張遷碑"), rubbing("D", "曹全碑"))
        kind, parts = read(front)
        pages = [page for part in parts for page in read(part)[1]]
        assert (kind, len(parts)) == ("sitemapindex", 2)
        assert pages == sorted(uri_of(empty_site, name) + ".html" for name in "BCD")
        assert client.get("/sitemap-3.xml").status_code == 404
    assert all(robots.can_fetch("crawler", address) for address in [*pages, f"{BASE}oai?verb=Identify"])
    assert not robots.can_fetch("crawler", f"{BASE}search?q=碑")
