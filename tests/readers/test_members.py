"""Folders and zip archives of files."""

import gzip
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tapian.errors import TapianError
from tapian.model.findings import Severity
from tapian.readers import limits, read
from tests import building
from tests.readers import formats
from tests.readers.documents import docx, paragraph, tei, word_table, zipped
from tests.readers.samples import GRID, HEADERS, RECORDS, codes, readings, records

CSV = "典藏號,題名\nA1,甲碑\n".encode()
FILES = [
    CSV,
    gzip.compress(CSV),
    formats.delimited(GRID).encode("gb18030"),
    formats.iso2709(RECORDS),
    docx(word_table(GRID)),
    tei().encode(),
    zipped({"inner.csv": CSV}),
]


def written(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    return folder


def read_folder(folder):
    return list(read(folder, is_header=HEADERS.__contains__))


@pytest.fixture(params=["folder", "zip"])
def read_all(request, tmp_path):
    if request.param == "zip":
        return lambda files: readings(zipped(files))
    return lambda files: read_folder(written(tmp_path / "catalogue", files))


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.dictionaries(st.text("ab甲目", min_size=1, max_size=3), st.sampled_from(FILES), min_size=1, max_size=4))
def test_an_archive_gives_what_its_files_give_in_order_of_name(files):
    assert records(readings(zipped(files))) == [one for name in sorted(files) for one in records(readings(files[name]))]


def test_a_location_names_the_member_and_the_place(read_all):
    found = read_all({"唐/目錄.csv": CSV, "宋.xlsx": formats.xlsx(GRID[:2]), "舊.zip": zipped({"a.csv": CSV})})
    places = [str(one.location).partition("catalogue/")[2] for one in found]
    assert places == ["唐/目錄.csv, row 2", "宋.xlsx, sheet Sheet1, row 2", "舊.zip/a.csv, row 2"]


@pytest.mark.parametrize(
    ("name", "content", "code"),
    [
        ("scans/A1.JPG", b"\xff\xd8\xff", "file-passed-over"),
        ("README.md", CSV, "file-passed-over"),
        ("說明.txt", CSV, "file-passed-over"),
        ("~$目錄.xlsx", b"\x05owner", "file-passed-over"),
        ("__MACOSX/._a.csv", b"\0\5\x16\7", "file-passed-over"),
        (".git/a.csv", CSV, "file-passed-over"),
        ("信.txt", "附註\n這是去年的目錄。\n".encode(), "no-catalogue"),
        ("信.docx", docx(paragraph("這是去年的目錄。")), "no-catalogue"),
        ("settings.xml", b"<settings/>", "no-catalogue"),
        ("blank.csv", "典藏號,題名\n".encode(), "no-catalogue"),
        ("b.csv", b"foo,bar\n1,2\n", "file-unreadable"),
        ("b.txt", b"foo\tbar\n1\t2\n", "file-unreadable"),
        ("b.txt", b"", "file-unreadable"),
        ("b.docx", docx(word_table(GRID))[:-40], "file-unreadable"),
        ("b.xml", tei().encode()[:-20], "file-unreadable"),
        ("b.rar", b"Rar!\x1a\7\0", "file-unreadable"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_another_file_is_reported_and_costs_no_record(read_all, name, content, code):
    found = read_all({"a.csv": CSV, name: content})
    assert (len(records(found)), codes(found)) == (1, [code])
    assert any(one.damaged for one in found) == (code == "file-unreadable")


@pytest.mark.parametrize(
    ("name", "encoding"), [("拓片目录.csv", "gbk"), ("拓片目錄.csv", "big5"), ("拓片目录.csv", "utf-8")]
)
def test_a_members_name_may_be_in_the_code_page_of_its_machine(name, encoding):
    stand_in = "x" * len(name.encode(encoding))
    (found,) = readings(zipped({stand_in: CSV}).replace(stand_in.encode(), name.encode(encoding)))
    assert found.location.file.endswith(f"catalogue/{name}")


def test_no_record_is_taken_from_a_member_whose_checksum_fails():
    data = zipped({"a.csv": CSV + b"A2,x\n" * 60_000}, zipfile.ZIP_STORED).replace(b"A1", b"B1")
    found = readings(data)
    assert (records(found), codes(found)) == ([], ["file-unreadable"])


def test_no_link_is_followed(tmp_path):
    folder = written(tmp_path, {"in/a.csv": CSV, "out/b.csv": CSV}) / "in"
    for name, target in {"b.csv": "../out/b.csv", "more": "../out", "loop": ".", "same.csv": "a.csv"}.items():
        (folder / name).symlink_to(target)
    found = read_folder(folder)
    assert (len(records(found)), codes(found)) == (1, ["file-unreadable"] * 2)


def test_what_lies_too_deep_is_reported(tmp_path):
    nested = readings(zipped({"a.zip": zipped({"b.zip": zipped({"c.csv": CSV})})}))
    deep = read_folder(written(tmp_path, {"d/" * 33 + "a.csv": CSV}))
    details = [finding.detail for one in nested + deep for finding in one.findings]
    assert codes(nested + deep, Severity.VIOLATION) == ["file-unreadable"] * 2
    assert ("limit of 2" in details[0], "limit of 32" in details[1]) == (True, True)


def test_too_many_files_are_refused(read_all, monkeypatch):
    monkeypatch.setattr(limits, "MEMBERS", 2)
    with pytest.raises(TapianError, match="limit of 2 files"):
        read_all({"a.csv": CSV, "b.zip": zipped({"c.csv": CSV})})


def test_small_bombs_count_together(monkeypatch):
    monkeypatch.setattr(limits, "EXPANSION_FREE_SIZE", 1 << 20)
    inner = zipped({"a.bin": b"\1" * 900_000})
    with pytest.raises(TapianError, match="500 times"):
        readings(zipped({f"{number}.zip": inner for number in range(8)}))


@pytest.mark.usefixtures("few_definitions")
def test_replace_keeps_the_records_of_a_file_that_became_unreadable(empty_site, tmp_path):
    folder = written(tmp_path / "export", {"a.csv": CSV, "b.csv": CSV.replace(b"A1", b"A2"), "a.jpg": b""})
    assert empty_site.import_files(folder).added == 2
    (folder / "b.csv").write_bytes(bytes(30))
    report = empty_site.import_files(folder, replace=True)
    assert (report.deleted, "removal-put-off" in building.codes(report)) == (0, True)
    (folder / "b.csv").unlink()
    assert empty_site.import_files(folder, replace=True).deleted == 1
