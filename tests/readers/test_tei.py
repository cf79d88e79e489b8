"""TEI and EpiDoc records."""

from xml.sax.saxutils import escape

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tapian import definitions
from tapian.describe import describe, is_header
from tapian.errors import TapianError
from tapian.readers import limits
from tests.describe.records import codes as described_codes
from tests.describe.records import values
from tests.readers.documents import support, tei
from tests.readers.samples import cells, codes, readings, records


def described(text):
    (record,) = records(readings(text))
    return describe(record)


def test_every_rule_gives_a_known_header():
    rules = definitions.read_toml(definitions.path("mapping/tei.toml"))["rule"]
    assert [name for rule in rules for name in (rule["header"], *rule.get("beside", ())) if not is_header(name)] == []


def test_a_rubbing_has_its_holder_size_makers_and_date():
    made = described(
        tei(
            description="<msContents><msItem><author>王甲</author><respStmt><resp>書</resp><persName>李乙</persName>"
            f"</respStmt></msItem></msContents>{support('拓片', '紙')}<history><origin>"
            '<origDate when="0632">唐貞觀六年</origDate></origin><provenance type="found">'
            "1930年出土於<placeName>河南洛陽</placeName></provenance></history>"
        )
    )
    expected = {
        "identifier": ["T1"],
        "title": ["甲碑"],
        "shelfmark": ["拓7"],
        "holders.name": ["某縣博物館"],
        "sheets.height": ["200"],
        "sheets.width": ["90"],
        "dates.start_year": [632],
        "unearthed_at": ["河南洛陽"],
        "contributions.agent.name": ["王甲", "李乙"],
        "contributions.roles": ["role/author", "role/calligrapher"],
        "private.text": ["某大學"],
    }
    assert {path: values(made, path) for path in expected} == expected
    assert described_codes(made) == ["unmapped-field"]


def test_the_keeper_and_size_of_a_stone_are_not_given_to_the_rubbing():
    text = tei(description=support("碑", "石灰岩"))
    made = described(text)
    assert (made.holders, made.sheets, values(made, "kept_at")) == ([], [], ["某縣博物館"])
    assert codes(readings(text)) == ["stone-described"]


@pytest.mark.parametrize(
    ("attributes", "years"),
    [('when="0632-04-01"', (632, 632)), ('notBefore="0618" notAfter="0907"', (618, 907)), ('when="-0061"', (-60, -60))],
)
def test_a_date_without_words_is_read_from_its_attributes(attributes, years):
    (date,) = described(tei(description=f"<history><origin><origDate {attributes}/></origin></history>")).dates
    assert (date.start_year, date.end_year) == years


@pytest.mark.parametrize(
    ("edition", "text"),
    [
        ('<lb n="1"/>君諱\n    某<lb n="2"/>字某', "君諱某\n字某"),
        ('君<supplied reason="lost">諱</supplied><gap quantity="2" unit="character"/><gap/>', "君[諱]□□[…]"),
        ("<choice><reg>天</reg><orig>𠀑</orig></choice><app><rdg>受</rdg><lem>授</lem></app><g/>", "𠀑授〓"),
    ],
)
def test_an_edition_is_a_transcription_in_the_leiden_signs(edition, text):
    assert dict(cells(readings(tei(edition=edition)))[0])["录文"] == text


def test_each_description_of_a_list_is_a_record_with_its_line():
    items = "".join(f"\n<t:msDesc><t:head>{title}</t:head></t:msDesc>" for title in ("甲碑", "乙碑"))
    found = readings(f'<t:TEI xmlns:t="http://www.tei-c.org/ns/1.0"><t:text>{items}</t:text></t:TEI>')
    assert cells(found) == [(("题名", "甲碑"),), (("题名", "乙碑"),)]
    assert [(one.location.unit, one.location.number) for one in found] == [("line", 2), ("line", 3)]


@settings(max_examples=25, derandomize=True, deadline=None)
@given(
    st.lists(st.text("甲乙碑𠮷<&é", min_size=1, max_size=6), min_size=1, max_size=4),
    st.sampled_from(["utf-8", "utf-16", "gb18030"]),
)
def test_any_corpus_gives_its_titles_in_order(titles, encoding):
    corpus = "".join(tei(escape(title)) for title in titles)
    data = f'<?xml version="1.0" encoding="{encoding}"?><teiCorpus>{corpus}</teiCorpus>'.encode(encoding)
    assert [dict(row)["题名"] for row in cells(readings(data))] == titles


def test_an_entity_of_an_external_dtd_stays_as_written(tmp_path):
    (tmp_path / "names.dtd").write_text('<!ENTITY KR1 "read">')
    text = f'<!DOCTYPE TEI SYSTEM "{(tmp_path / "names.dtd").as_uri()}">{tei("&KR1;碑")}'
    assert described(text).title == "&KR1;碑"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (tei()[:-20], "line 6: .*cut off"),
        ('<!DOCTYPE TEI [<!ENTITY e "x">]>' + tei(), "entities"),
        (tei(edition="<hi>" * 70), "64 levels"),
        ("<TEI><text><body><listPerson/></body></text></TEI>", "no msDesc"),
    ],
    ids=["cut", "entity", "deep", "people"],
)
def test_tei_that_cannot_be_read_is_refused_with_the_cause(text, cause):
    with pytest.raises(TapianError, match=cause):
        readings(text)


def test_a_document_over_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "DOCUMENT_SIZE", 50_000)
    with pytest.raises(TapianError, match="larger than the limit"):
        readings(tei(edition="<lb/>甲" * 40_000))
