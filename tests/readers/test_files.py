"""Opening a file, telling its encoding, and refusing it."""

import contextlib
import gzip
import io
import itertools
import random
import sys
import zipfile
from pathlib import Path

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from tapian.errors import TapianError
from tapian.model.source import Field, MarcRecord
from tapian.readers import limits, read
from tests.readers import formats
from tests.readers.samples import GRID, HEADERS, RECORDS, cells, codes, readings, records, rubbing, values

ISO = formats.iso2709(RECORDS)
XLSX = formats.xlsx(GRID)


def zipped(parts):
    target = io.BytesIO()
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return target.getvalue()


def with_far_cell():
    target = io.BytesIO()
    with xlsxwriter.Workbook(target) as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "title")
        sheet.write("XFD1048576", "x")
    return target.getvalue()


LONG = b"x" * (limits.RECORD_SIZE + (1 << 20))
ENTITY = '<!DOCTYPE r [<!ENTITY e SYSTEM "secret.txt">]>'
REFUSALS = {
    "empty": (lambda: b"", "empty"),
    "only-a-mark": (lambda: b"\xef\xbb\xbf \n", "empty"),
    "noise": (lambda: random.Random(1).randbytes(5000), "binary"),
    "zeros": (lambda: bytes(500), "binary"),
    "pdf": (lambda: b"%PDF-1.7\n", "PDF"),
    "unknown-headers": (lambda: b"foo,bar\n1,2\n", "no known column header.*foo bar.*--profile"),
    "unknown-headers-in-a-workbook": (lambda: formats.xlsx([["foo"], ["1"]]), "no known column header"),
    "unknown-keys": (lambda: b'{"foo": 1}', "no known header"),
    "only-headers": (lambda: b"id,title\n", "no records"),
    "other-xml": (lambda: b"<a><b/></a>", "no MARC record"),
    "western-code-page": (lambda: "id,title\n1,Stèle de l'été\n".encode("cp1252"), "doubt.*cp1252.*--encoding"),
    "gb-or-big5": (lambda: b"id,title\n1,\xb1\xd2\n", "doubt.*--encoding"),
    "cut-gzip": (lambda: gzip.compress(ISO)[:-12], "gzip data is cut off"),
    "spoilt-gzip": (lambda: gzip.compress(ISO)[:-8] + bytes(8), "gzip data is damaged"),
    "gzip-thrice": (lambda: gzip.compress(gzip.compress(gzip.compress(ISO))), "limit of 2"),
    "gzip-bomb": (lambda: gzip.compress(ISO) + gzip.compress(b"\n" * 4_000_000 + b"\x1d") * 50, "500 times"),
    "zip-bomb": (lambda: zipped({"xl/workbook.xml": bytes(40 << 20)}), "500 times"),
    "zip": (lambda: zipped({"a.csv": "title"}), r"holds no records \(a.csv"),
    "cut-xlsx": (lambda: XLSX[:-100], "damaged"),
    "cut-xls": (lambda: formats.xls(GRID)[:1500], "damaged"),
    "cut-html": (lambda: formats.html_table(GRID)[:-30], "cut off"),
    "long-iso": (lambda: ISO + LONG, "limit of 8 MB"),
    "long-xml": (lambda: b"<record><leader>" + LONG, "limit of 8 MB"),
    "long-json": (lambda: b'{"title": "' + LONG, "limit of 8 MB"),
    "long-row": (lambda: b"id,title\n1," + LONG, "limit of 8 MB"),
    "long-worksheet": (lambda: b"2001 $ax\n" + (b"300  $a" + LONG[:90_000] + b"\n") * 100, "limit of 8 MB"),
    "wide-row": (lambda: b"id,title\n" + b"," * 20_000 + b"\n", "16,384 columns"),
    "wide-merges": (lambda: b"<table>" + b"<tr><td colspan=16000>a" * 100, "1,000,000 cells"),
    "deep-xml": (lambda: b"<a>" * 100, "64 levels"),
    "deep-record": (lambda: b"<record><leader>" + b"<a>" * 100, "64 levels"),
    "deep-json": (lambda: b'{"title":' + b"[" * 100_000, "64 levels"),
    "deep-whole-json": (lambda: b'{"title":' + b"[" * 100 + b"]" * 100 + b"}", "64 levels"),
    "deep-array": (lambda: b"[" * 100, "64 levels"),
    "entity": (lambda: ENTITY + formats.marcxml_record(RECORDS[0]), "entities"),
    "entity-in-ods": (lambda: zipped({"content.xml": ENTITY + "<r/>"}), "entities"),
}


@pytest.mark.parametrize("case", REFUSALS)
def test_a_file_that_cannot_be_read_gets_one_line_with_its_name_and_the_cause(case):
    make, cause = REFUSALS[case]
    with pytest.raises(TapianError, match=f"catalogue: .*{cause}") as refusal:
        readings(make())
    assert "\n" not in str(refusal.value)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the limit of memory")
def test_a_workbook_with_a_stray_cell_at_the_far_corner_is_refused():
    with pytest.raises(TapianError, match="MB of memory"):
        readings(with_far_cell())


def test_a_missing_file_and_an_empty_folder_are_refused(tmp_path):
    for path, cause in ((tmp_path / "absent.csv", "no such file"), (tmp_path, "holds no records")):
        with pytest.raises(TapianError, match=f"{path.name}: {cause}"):
            list(read(path, is_header=HEADERS.__contains__))


@pytest.mark.parametrize("name", ["klingon", "base64", "unicode_escape", "idna", "a\0"])
def test_an_unknown_encoding_is_refused(name):
    with pytest.raises(TapianError, match="unknown --encoding"):
        readings(ISO, encoding=name)


def test_an_external_dtd_is_never_read(tmp_path):
    (tmp_path / "names.dtd").write_text('<!ENTITY e "read">')
    record = formats.marcxml_record(rubbing("1", "TITLE")).replace("TITLE", "&e;")
    found = readings(f'<!DOCTYPE record SYSTEM "{(tmp_path / "names.dtd").as_uri()}">{record}')
    assert values(found[0].record, "200", "a") == ["&e;"]


@pytest.mark.parametrize(
    ("encoding", "title"), [("Big5", "碑"), ("GB2312", "𠀀"), ("cp1252", "Stèle"), ("utf-16", "碑")]
)
def test_a_named_encoding_settles_the_doubt(encoding, title):
    data = f"id,title\n1,{title}\n".encode("gb18030" if encoding == "GB2312" else encoding)
    assert cells(readings(data, encoding=encoding)) == [(("id", "1"), ("title", title))]


def test_gb18030_that_is_valid_utf8_by_chance_is_still_chinese():
    assert "原石".encode("gb18030").decode("utf-8") == "ԭʯ"
    assert cells(readings("title\n原石\n".encode("gb18030"))) == [(("title", "原石"),)]


@pytest.mark.parametrize("title", ["Chʻing", "½ ¼ ® ±", "αβγδε", "Lǚ", "№ ℃", "é"])
def test_utf8_with_few_signs_is_not_taken_for_chinese(title):
    assert cells(readings(f"title\n{title}\n")) == [(("title", title),)]


def test_non_sorting_marks_alone_are_not_taken_for_chinese():
    record = MarcRecord(RECORDS[0].leader, (Field("200", "1 ", (("a", "\x88La \x89stele"),)),))
    assert values(readings(formats.iso2709([record]))[0].record, "200", "a") == ["La stele"]


def test_the_encoding_is_settled_where_the_first_chinese_comes():
    data = ("id,title\n" + f"1,{'a' * 999}\n" * 400 + "2,北魏張猛龍碑\n").encode("cp950")
    assert cells(readings(data))[-1][1] == ("title", "北魏張猛龍碑")


def test_a_declared_encoding_counts_unless_the_bytes_say_otherwise():
    declaration = '<?xml version="1.0" encoding="ISO-8859-1"?>'
    western = MarcRecord(RECORDS[0].leader, (Field("200", "1 ", (("a", "Stèle"),)),))
    assert records(readings((declaration + formats.marcxml_record(western)).encode("latin-1"))) == [western]
    assert records(readings(declaration + formats.marcxml_record(RECORDS[0]))) == RECORDS[:1]


def test_marc8_with_accents_alone_is_known_by_its_leader():
    fields = (Field("008", data="000310s1859"), Field("245", "10", (("a", "Stèles de Lü Tōyō"),)))
    record = MarcRecord("00000nam a2200000 i 4500", fields)
    assert records(readings(formats.iso2709([record], "marc-8"))) == [record]


def test_marc8_in_plain_ascii_may_still_name_characters_by_number():
    fields = (Field("008", data="000310s1859"), Field("245", "10", (("a", "Stele of \U00020000"),)))
    record = MarcRecord("00000nam a2200000 i 4500", fields)
    assert records(readings(formats.iso2709([record], "marc-8"))) == [record]


@pytest.mark.parametrize("encodings", list(itertools.permutations(["utf-8", "gb18030", "cp950"], 2)))
def test_iso_files_joined_from_two_encodings_read_whole(encodings):
    many = [rubbing(str(n), "大唐西京千福寺多寶佛塔感應碑"[: n + 1]) for n in range(12)]
    assert (
        records(readings(formats.iso2709(many, encodings[0]) + formats.iso2709(RECORDS, encodings[1])))
        == many + RECORDS
    )


def test_bad_bytes_hold_back_only_their_row():
    found = readings(formats.save_table(GRID, "csv").replace("壽".encode(), b"\xe5\xa3"))
    assert (len(cells(found)), codes(found)) == (2, ["bad-bytes"])
    assert b"007,\xe5\xa3\xe6" in found[1].damaged


@pytest.mark.parametrize("data", [gzip.compress(ISO[:500]) + gzip.compress(ISO[500:]), XLSX], ids=["gzip", "xlsx"])
def test_standard_input_reads_like_a_file_and_progress_adds_up(data, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
    counts = []
    found = list(read(Path("-"), is_header=HEADERS.__contains__, on_progress=counts.append))
    assert records(found) == records(readings(data))
    assert (len(found), found[0].location.file, sum(counts)) == (3, "standard input", len(data))


@pytest.mark.parametrize("form", ["iso2709", "marcxml", "marc-in-json", "aleph-sequential"])
def test_the_first_record_comes_before_much_of_the_file_is_read(form, tmp_path):
    path = tmp_path / "large"
    path.write_bytes(formats.save_marc(RECORDS, form) * 3000)
    counts = []
    assert next(read(path, is_header=HEADERS.__contains__, on_progress=counts.append)).record == RECORDS[0]
    assert sum(counts) < 1 << 20 < path.stat().st_size / 2


SEEDS = [
    *(formats.save_marc(RECORDS, form) for form in ("iso2709", *formats.MARC_AS_TEXT)),
    *(formats.save_table(GRID, form, "gb18030") for form in formats.TABLES_AS_TEXT),
    formats.iso2709(RECORDS, "marc-8"),
]


@settings(max_examples=400)
@given(st.sampled_from(SEEDS), st.lists(st.tuples(st.integers(0, 2000), st.integers(0, 9), st.binary(max_size=4))))
def test_no_damage_raises_anything_but_a_refusal_or_yields_text_that_cannot_be_stored(data, edits):
    for start, length, inserted in edits:
        data = data[:start] + inserted + data[start + length :]
    with contextlib.suppress(TapianError):
        for reading in readings(data):
            shown = "".join(finding.value + finding.field + finding.detail for finding in reading.findings)
            assert "\\ud" not in repr(reading.record).replace("\\\\", "")
            assert shown.encode().decode() == shown


def test_a_character_that_no_national_standard_has_is_read():
    assert cells(readings("title\n石門頌\n".encode() + "\ud7b1\n".encode()))[1] == (("title", "\ud7b1"),)
