"""MARC that is irregular, damaged or cut off."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tapian.errors import TapianError
from tapian.model.findings import Severity
from tapian.model.source import Field, MarcRecord
from tests.readers import formats
from tests.readers.samples import RECORDS, codes, readings, records, rubbing, values

FIRST, SECOND, THIRD = (formats.iso2709([record]) for record in RECORDS)
XML = "<collection>" + "".join(map(formats.marcxml_record, RECORDS)) + "</collection>"


@pytest.mark.parametrize(
    ("second", "code"),
    [
        (b"00099" + SECOND[5:], "lengths-mended"),
        (b"     " + SECOND[5:], "lengths-mended"),
        (SECOND[:27] + b"0099" + SECOND[31:], "lengths-mended"),
        (SECOND[:23] + SECOND[24:], "leader-mended"),
        (SECOND[:9] + SECOND[10:], "leader-mended"),
        (SECOND[1:], "leader-mended"),
        (SECOND[:-1], "terminator-missing"),
        (SECOND[:-1] + b"\r\n", "terminator-missing"),
        (formats.iso2709(RECORDS[1:2], "gb18030"), "other-encoding"),
    ],
)
def test_an_irregular_iso_record_is_mended_and_reported(second, code):
    found = readings(FIRST + second + THIRD)
    assert records(found) == RECORDS
    assert code in codes(found)


def test_line_ends_and_padding_between_iso_records_are_no_fault():
    found = readings(FIRST + b"\r\n" + SECOND + b"\n" + THIRD + b"\r\n\x1a\0\0")
    assert (records(found), codes(found)) == (RECORDS, [])


def test_fields_may_be_stored_in_another_order_than_the_directory():
    data = b"00061nam0 2200049   450 001000300008200000800000\x1e1 \x1fa\xe7\xa2\x91\x1eT1\x1e\x1d"
    found = readings(data)
    assert (found[0].record.fields, codes(found)) == ((Field("001", data="T1"), Field("200", "1 ", (("a", "碑"),))), [])


@pytest.mark.parametrize(
    "second",
    [SECOND[:150], SECOND[:30] + SECOND[42:], SECOND.replace("曹".encode(), b"\xff\xff\xff"), b"rubbish\x1d"],
    ids=["cut", "entry-lost", "bad-bytes", "rubbish"],
)
def test_a_damaged_iso_record_is_held_back_with_its_bytes(second):
    found = readings(FIRST + second + THIRD)
    assert records(found) == [RECORDS[0], RECORDS[2]]
    assert (found[1].damaged, found[1].location.number, len(codes(found, Severity.VIOLATION))) == (second, 2, 1)


@settings(max_examples=250)
@given(st.sampled_from(["iso2709", "marcxml", "marc-in-json-lines", "aleph-sequential", "dp2"]), st.data())
def test_damage_within_a_record_never_costs_its_neighbours(form, data):
    saved = formats.save_marc(RECORDS, form)
    start = data.draw(st.integers(saved.index(b"T-2") + 3, saved.index("曹".encode()) + 40))
    damaged = saved[:start] + data.draw(st.binary(max_size=4)) + saved[start + data.draw(st.integers(0, 20)) :]
    found = records(readings(damaged))
    assert (found[0], found[-1]) == (RECORDS[0], RECORDS[2])


@settings(max_examples=250)
@given(st.sampled_from(["iso2709", "marcxml", "sru", "oai-pmh", "oai_marc", "marc-in-json"]), st.data())
def test_a_file_that_is_cut_off_never_passes_for_whole(form, data):
    saved = formats.save_marc(RECORDS, form)
    cut = saved[: data.draw(st.integers(1, len(saved) - 2))]
    try:
        found = readings(cut)
    except TapianError:
        return
    at_a_record_end = form == "iso2709" and b"\x1d" in saved[len(cut) - 1 : len(cut) + 1]
    assert codes(found, Severity.VIOLATION) or at_a_record_end
    assert records(found) == RECORDS[: len(records(found))]


@pytest.mark.parametrize(
    ("old", "new", "note", "code"),
    [
        ("甲乙", "甲\x0c乙", "甲乙", "control-characters"),
        ("甲乙", "甲&#x1F;乙", "甲乙", "control-characters"),
        ("甲乙", "甲&KR0738;乙 & 丙", "甲&KR0738;乙 & 丙", "ampersand-kept"),
        ("甲乙", "\x98甲\x9c乙", "甲乙", "non-sorting-marks"),
        ("甲乙", "甲\ufffd", "甲\ufffd", "lost-characters"),
        ('code="a">甲', 'code="">甲', "甲乙", "subfield-code-missing"),
    ],
)
def test_faults_in_xml_text_are_mended_and_reported(old, new, note, code):
    found = readings(formats.marcxml_record(rubbing("1", "碑", Field("300", "  ", (("a", "甲乙"),)))).replace(old, new))
    assert (values(found[0].record, "300", "a"), set(codes(found))) == ([note], {code})


def test_comments_and_cdata_do_not_end_a_record():
    text = XML.replace("曹全碑", "<![CDATA[</record>&]]>").replace("<record>", "<!-- <record><leader> --><record>")
    found = readings(text)
    assert ([values(r, "200", "a") for r in records(found)], codes(found)) == (
        [["石門頌"], ["</record>&"], ["禮器碑"]],
        [],
    )


def test_a_record_whose_start_tag_is_broken_is_not_lost_in_silence():
    found = readings(XML.replace("</record>\n<record>", "</record>\n<recrod>", 1))
    assert (records(found), codes(found)) == ([RECORDS[0], RECORDS[2]], ["damaged-record"])


def test_an_oai_answer_tells_of_deleted_records_and_further_pages():
    more = '<record><header status="deleted"><identifier>oai:x:9</identifier></header></record>'
    text = formats.oai_pmh(RECORDS).replace(
        "</ListRecords>", f"{more}<resumptionToken>p2</resumptionToken></ListRecords>"
    )
    found = readings(text)
    assert (records(found), codes(found)) == (RECORDS, ["deleted-at-source", "one-page-only"])


def test_an_sru_diagnostic_in_place_of_a_record_is_a_loss():
    diagnostic = "<s:record><s:recordData><diagnostic><message>Record does not exist</message></diagnostic>"
    found = readings(formats.sru(RECORDS).replace("<s:record>", diagnostic + "</s:recordData></s:record><s:record>", 1))
    assert (records(found), codes(found, Severity.VIOLATION)) == (RECORDS, ["cut-off"])


def test_accents_are_composed_but_no_character_is_swapped():
    found = readings(formats.iso2709([rubbing("1", "Lu\u0308 \uf90a\U0002f800\u2329 ①Ａ")]))
    assert values(found[0].record, "200", "a") == ["Lü \uf90a\U0002f800\u2329 ①Ａ"]


@pytest.mark.parametrize("blank", "#^_-\\")
def test_a_sign_for_a_blank_is_one_only_where_position_counts(blank):
    text = f"00000nam0{blank}2200000{blank * 3}450{blank}\n191{blank * 2}$a{blank}a{blank}b{blank}\n"
    text += f"2001{blank}$a碑{blank}陰\n461{blank}0$12001{blank}$a甲$1701{blank}0$a乙\n"
    assert records(readings(text)) == [
        MarcRecord(
            "00000nam0 2200000   450 ",
            (
                Field("191", "  ", (("a", " a b "),)),
                Field("200", "1 ", (("a", f"碑{blank}陰"),)),
                Field("461", " 0", (("1", "2001 "), ("a", "甲"), ("1", "701 0"), ("a", "乙"))),
            ),
        )
    ]


@pytest.mark.parametrize(
    "text",
    [
        "2001#$a甲\n300##$a注\n2001#$a乙\n300##$a注\n",
        "2001#$a甲\n\n300##$a注\n\n2001#$a乙\n\n300##$a注\n",
        "1010#$achi\n2001#$a甲\n\n300##$a注\n\n2001#$a乙\n",
        "200 1# $a甲\r300 ## $a注\r***\r200 1# $a乙\r",
        "001 1\n2001 @a甲\n001 2\n2001 @a乙\n",
        "例 1：\n2001#$a甲\n300##$a注\n\n例 2：\n2001#$a乙\n300##$a注\n",
    ],
)
def test_records_in_text_are_told_apart_without_leaders(text):
    found = records(readings(text))
    assert [values(record, "200", "a") for record in found] == [["甲"], ["乙"]]
    assert {field.indicators for record in found for field in record.fields if field.tag == "200"} == {"1 "}


def test_a_continuation_line_is_joined_and_a_wrapped_line_is_reported():
    found = readings("2001 ǂa石門\n     頌ǂf王升\n300  ǂa第一行\n第二行\n***\n")
    assert found[0].record.fields[0].subfields == (("a", "石門頌"), ("f", "王升"))
    assert (values(found[0].record, "300", "a"), codes(found)) == (["第一行第二行"], ["line-joined"])


def test_marcedit_mnemonics_become_characters():
    found = readings(
        "=LDR  00000nam a2200000 i 4500\n=100  1\\$aL{uml}u, Ta-lin\n=245  10$a{dollar}5 {other}$6880-01\n"
    )
    assert [values(found[0].record, tag, "a") for tag in ("100", "245")] == [["Lü, Ta-lin"], ["$5 {other}"]]


@pytest.mark.parametrize("leader", ["some words in the leader", "头标区", "00000nam0 2200000"])
def test_a_leader_that_makes_no_sense_is_reported(leader):
    assert codes(readings(formats.marcxml_record(RECORDS[0]._replace(leader=leader)))) == ["leader-mended"]


def test_a_finding_shows_no_control_code():
    (damaged,) = readings(FIRST[:130] + b"\r\x01" + FIRST[130:150])
    assert damaged.findings[0].value.isprintable()


def test_a_paragraph_within_a_record_stays_in_it_and_one_after_it_is_passed_over():
    found = readings("200 1  ■a碑\n300    ■a首行■■二字\n\n第二段\n701  0 ■a王\n\n完\n")
    assert [values(found[0].record, tag, "a") for tag in ("300", "701")] == [["首行■■二字第二段"], ["王"]]
    assert (codes(found), found[1].location[1:3]) == (["line-joined", "text-passed-over"], ("line", 7))


@pytest.mark.parametrize(
    "text", ["701#0＄a王＄4撰", "701\t\t0\t$a王$4撰", "701\t 0\t|a 王 |4 撰", "| 701 | _0 | ‡a王 ‡4撰 |"]
)
def test_a_field_reads_alike_however_it_is_spaced(text):
    assert readings(text)[0].record.fields == (Field("701", " 0", (("a", "王"), ("4", "撰"))),)


def test_a_spoilt_field_outside_any_record_is_a_loss_and_not_a_caption():
    found = readings("2001 ǂa甲\n***\n2O#1 ǂa乙\n***\n2001 ǂa丙\n")
    assert (len(records(found)), codes(found), found[1].damaged) == (2, ["damaged-record"], "2O#1 ǂa乙".encode())
