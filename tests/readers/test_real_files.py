"""Other libraries' files, against counts and texts found without the readers."""

import csv
import html
import re
import unicodedata

import pymarc
from lxml import etree

from tapian.describe import is_header
from tapian.model.findings import Severity
from tapian.readers import read
from tests.readers.samples import cells, codes, records, rows_of, values


def read_all(path):
    return list(read(path, is_header=is_header))


def han(text):
    return re.findall("[\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff]", text)


def text_of(record):
    return "".join(field.data + "".join(value for _, value in field.subfields) for field in record.fields)


def test_every_marc_file_gives_all_its_records_and_every_han_character(shared):
    paths = sorted(shared.glob("data/marc/*/*"))
    assert paths
    for path in paths:
        data = path.read_bytes()
        if path.suffix in (".xml", ".mrx"):
            count = etree.fromstring(data).xpath("count(//*[local-name()='leader' or @id='LDR'])")
        else:
            count = data.count(b"\x1d") or len(re.findall(b"(?m)^001", data))
        found = read_all(path)
        assert (len(records(found)), codes(found, Severity.VIOLATION)) == (count, []), path.name
        text = "".join(map(text_of, records(found)))
        assert not [c for c in text if c == "\ufffd" or (unicodedata.category(c) in ("Cc", "Cs") and c != "\n")]
        if "marc8" not in path.name:
            assert han(text) == han(html.unescape(data.decode("gbk" if path.stem.endswith("-gbk") else "utf-8"))), (
                path.name
            )


def test_every_catalogue_gives_the_cells_that_the_csv_module_finds(shared):
    paths = sorted(shared.glob("data/catalogues/*.csv"))
    assert paths
    for path in paths:
        with path.open(encoding="utf-8-sig", newline="") as file:
            assert cells(read_all(path)) == rows_of(list(csv.reader(file))), path.name


def test_one_record_is_equal_from_marc8_and_utf8(shared):
    marc8, utf8 = (records(read_all(shared / f"data/marc/marc21/cjk-{name}.mrc")) for name in ("marc8", "utf8"))
    assert marc8 == utf8
    assert "车票去哪儿了 /" in values(marc8[0], "880", "a")


def test_a_record_transcoded_without_recounting_equals_its_original(shared):
    folder = shared / "data/marc/cnmarc"
    original = records(read_all(folder / "openilas-gbk.iso"))
    assert records(read_all(folder / "openilas-utf8-with-gbk-lengths.iso")) == original
    assert values(original[0], "200", "f") == ["烨子著"]


def test_marc21_names_keep_their_hyphens(shared):
    path = shared / "data/marc/marc21/pride-and-prejudice-fixed.mrc"
    with path.open("rb") as file:
        expected = [
            [d.strip() for f in r.get_fields("100") for d in f.get_subfields("d")] for r in pymarc.MARCReader(file)
        ]
    assert [values(record, "100", "d") for record in records(read_all(path))] == expected


def test_appendix_a_of_the_rules_reads_as_it_stands(shared, tmp_path):
    rules = (shared / "standards/cdls-s05-018-rubbing-metadata-rules.txt").read_text(encoding="utf-8")
    appendix = rules[rules.rindex("附录 A：") : rules.rindex("附录 B：")]
    (tmp_path / "appendix").write_text(appendix, encoding="utf-8")
    first, second = cells(read_all(tmp_path / "appendix"))
    assert (dict(first)["题名"], dict(first)["典藏号"]) == ("石門頌", "D222")
    assert [value for header, value in second if header == "责任者名称"] == ["趙孟頫", "黃錫彤"]
    written = [line.split("\t")[2] for line in appendix.splitlines() if line.count("\t") == 2]
    assert [value for _, value in first + second if value] == [value for value in written if value]
