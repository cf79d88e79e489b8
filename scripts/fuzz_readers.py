"""Coverage-guided fuzzing of the readers: `python -m scripts.fuzz_readers CORPUS -max_total_time=180`.

Needs atheris and the test dependencies. An empty CORPUS folder is first seeded with a record in every form.
With `--workbooks`, an input is one XML part of an xlsx or ods file, since a changed zip would only fail its checksum.
Any input must give readings that can be stored and shown, or a TapianError of one line.
"""

import io
import sys
import zipfile
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["tapian"]):
    from tapian.describe import is_header
    from tapian.readers import read

from tapian.errors import TapianError
from tapian.model.findings import Severity
from tapian.model.source import MarcRecord, Reading
from tests.readers import documents, formats, samples, untidy

# An input that opens with one of these is zipped first, since no mutation of a zip file passes its checksum.
WORD_PART, MEMBER = b"\1W", b"\1M"


def parts_of(workbook: bytes) -> dict[str, bytes]:
    with zipfile.ZipFile(io.BytesIO(workbook)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


XLSX, ODS = parts_of(untidy.marked_xlsx()), parts_of(untidy.marked_ods())
# The first byte of an input chooses the part that the rest replaces.
PARTS = [(ODS, "content.xml"), *((XLSX, name) for name in XLSX if name.startswith("xl/") and "theme" not in name)]


def check(reading: Reading) -> None:
    texts = [text for finding in reading.findings for text in (finding.value, finding.field, finding.detail)]
    if isinstance(reading.record, MarcRecord):
        assert len(reading.record.leader) == 24
        for field in reading.record.fields:
            assert (len(field.tag), len(field.indicators)) == (3, 2)
            assert all(len(code) == 1 for code, _ in field.subfields)
            texts += [field.data, *(value for _, value in field.subfields)]
    elif reading.record:
        texts += [text for cell in reading.record.cells for text in cell]
        for position, text in (*reading.record.dittos, *reading.record.links):
            assert position < len(reading.record.cells)
            texts.append(text)
    assert not [byte for byte in "".join(texts).encode() if byte < 0x20 and byte not in b"\t\n"]
    if any(finding.problem.severity is Severity.VIOLATION for finding in reading.findings):
        assert reading.record is None
        assert reading.damaged


def packed(data: bytes) -> bytes:
    for mark, name in ((WORD_PART, "word/document.xml"), (MEMBER, "member.txt")):
        if data.startswith(mark):
            return documents.zipped({name: data.removeprefix(mark)})
    return data


def try_input(data: bytes) -> None:
    sys.stdin = io.TextIOWrapper(io.BytesIO(packed(data)))
    try:
        for reading in read(Path("-"), is_header=is_header):
            check(reading)
    except TapianError as error:
        assert len(str(error).encode().splitlines()) == 1  # noqa: PT017


def try_workbook(data: bytes) -> None:
    parts, changed = PARTS[data[0] % len(PARTS) if data else 0]
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in (parts | {changed: data[1:]}).items():
            archive.writestr(name, content)
    try_input(packed.getvalue())


def seed_workbooks(corpus: Path) -> None:
    for number, (parts, name) in enumerate(PARTS):
        (corpus / f"part-{number}").write_bytes(bytes([number]) + parts[name])


def seed(corpus: Path) -> None:
    for form, encoding in formats.MARC_SAVINGS:
        if encoding in ("utf-8", "marc-8") or form == "iso2709":
            (corpus / f"{form}.{encoding}").write_bytes(formats.save_marc(samples.RECORDS[1:], form, encoding))
    for form in formats.TABLES_AS_TEXT:
        for encoding in ("utf-8", "gb18030"):
            (corpus / f"{form}.{encoding}").write_bytes(formats.save_table(samples.GRID, form, encoding))
    body = documents.paragraph("目錄") + documents.word_table(samples.GRID)
    origin = '<history><origin><origDate when="0632"/></origin></history>'
    record = documents.tei(description=documents.support("拓片", "紙") + origin, edition='<lb/>君<gap quantity="2"/>')
    files = {"目錄/a.csv": formats.delimited(samples.GRID), "b.xml": record, "c.docx": documents.docx(body)}
    (corpus / "tei").write_bytes(record.encode())
    (corpus / "word-part").write_bytes(WORD_PART + documents.word_xml(body).encode())
    (corpus / "member").write_bytes(MEMBER + files["目錄/a.csv"].encode())
    (corpus / "zip").write_bytes(documents.zipped(files))
    (corpus / "untidy.csv").write_text(untidy.REGISTER, encoding="utf-8")
    (corpus / "untidy.xls").write_bytes(untidy.marked_xls())
    (corpus / "wrapped.json").write_text('{"total": 1, "data": {"list": [{"title": "甲碑"}]}}', encoding="utf-8")


if __name__ == "__main__":
    workbooks = "--workbooks" in sys.argv
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    if not any(folder.iterdir()):
        (seed_workbooks if workbooks else seed)(folder)
    atheris.Setup([word for word in sys.argv if word != "--workbooks"], try_workbook if workbooks else try_input)
    atheris.Fuzz()
