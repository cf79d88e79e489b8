import pytest
from lxml import etree

from tapian import Site
from tapian.harvest.dumps import FORMATS
from tapian.harvest.profiles import PROFILES
from tapian.search import Query, search
from tapian.web.harvesting.unapi import citation_files
from tests.building import marc, row, rubbing, sheet, uri_of
from tests.harvest.sites import SETTINGS, exported, oai_pages, visiting
from tests.harvest.test_dumps import download

PRICES = [f"739{number}元" for number in range(1, 10)]
REMARK = "捐贈人難纏"
CELLS = {
    "備註": f"隸書，價格：7391元。內部備註：{REMARK}",
    "提要": "碑陰記捐錢五百文。估價7392元",
    "館藏信息": "示例圖書館（7393元）",
    "關鍵詞": "漢碑、7394元",
    "著錄文獻": "《示例錄》2/1；甲目（7399元）",
    "子目": "甲帖，7395元；乙帖",
}


def outputs(site):
    found = [exported(site, model) for model in PROFILES]
    with visiting(site) as client:
        found += [download(client, form) for form in FORMATS]
        for prefix in "oai_dc", "edm", "epidoc":
            pages = oai_pages(client, "ListRecords", metadataPrefix=prefix)
            found += [etree.tostring(page, encoding="utf-8") for page in pages]
        paths = ["/", "/search?q=石門", "/activity/page/1", *(uri_of(site, name) + ".html" for name in "AB")]
        paths += [path for name in "AB" for _, path in citation_files(uri_of(site, name))]
        found += [client.get(path).raise_for_status().content for path in paths]
    return b"".join(found).decode()


@pytest.mark.parametrize("released", [(), ("price",), ("non_public_note",)])
def test_words_taken_out_of_a_text_reach_an_output_only_if_their_kind_is_published(tmp_path, released):
    site = Site.create(tmp_path / "site", **SETTINGS, publish=released)
    site.import_files(sheet(tmp_path, row("A", "石門頌 售價7396元", **CELLS)), source="sheet")
    site.import_files(marc(tmp_path, rubbing("B", "石門銘", "300$a成交價7397元", "225$a某叢帖（7398元）")))
    everything = outputs(site)
    assert "捐錢五百文" in everything
    expected = {(): [], ("price",): PRICES, ("non_public_note",): [REMARK]}[released]
    assert [secret for secret in (*PRICES, REMARK) if secret in everything] == expected
    with site.release() as release:
        assert [secret for secret in (*PRICES, REMARK) if search(release, Query(secret)).total] == expected


def test_a_key_is_made_of_the_holder_and_shelfmark_as_written(tmp_path):
    site = Site.create(tmp_path / "site")
    rows = [{"題名": "石門頌", "館藏信息": f"甲館（{price}）", "典藏號": "D1，售價9元"} for price in PRICES[:2]]
    report = site.import_files(sheet(tmp_path, *rows))
    assert report.published == 2
    assert "shared-key" not in {remark.finding.problem.code for remark in report.remarks()}
    assert {remark.key for remark in report.remarks()} == {"D1"}
