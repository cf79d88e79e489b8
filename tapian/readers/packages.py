"""Zip files and compound files. Only their parts tell a workbook from a document or from an archive of files."""

import functools
import mmap
import stat
import tempfile
import zipfile
import zlib
from collections.abc import Generator, Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from tapian.errors import system_cause
from tapian.model.source import Reading
from tapian.readers import limits, members, word, workbook
from tapian.readers.limits import NoCatalogueError, UnreadableError
from tapian.readers.members import Context, Member
from tapian.readers.stream import CHUNK_SIZE, Stream, file_chunks
from tapian.readers.unpack_workbook import COMPOUND_FILE

_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_OFFICE_PART = "[Content_Types].xml"
_OPEN_DOCUMENT_TEXT = b"application/vnd.oasis.opendocument.text"
_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, LookupError, ValueError, RuntimeError, OverflowError, OSError)
_ENCRYPTED, _UTF8_NAME = 0x1, 0x800  # flags of a member


def read(stream: Stream, file: str, context: Context) -> Iterator[Reading]:
    with _copied(stream) as copy:
        if stream.head.startswith(COMPOUND_FILE):
            _refuse_old_word(copy)
            yield from _workbook(copy, file, context)
            return
        with _zip_faults():
            archive = zipfile.ZipFile(copy)
        with archive:
            names = set(archive.namelist())
            if names.isdisjoint({*_WORKBOOK_PARTS, word.MAIN_PART, _OFFICE_PART}):
                yield from members.read(_members(archive, context), file, context.within_archive())
                return
            size = sum(part.file_size for part in archive.infolist())
            limits.check_expansion(copy.stat().st_size, size)
            context.count_unpacked(size)
            if word.MAIN_PART in names:
                yield from _document(archive, file, context)
            elif _OPEN_DOCUMENT_TEXT in stream.head[:100]:
                raise UnreadableError("an OpenDocument text; save it as docx")
            elif names.isdisjoint(_WORKBOOK_PARTS):
                raise NoCatalogueError("an Office file, but neither a workbook nor a Word document")
            else:
                yield from _workbook(copy, file, context)


@contextmanager
def _copied(stream: Stream) -> Iterator[Path]:
    """A zip file is read from its end, which a stream cannot be."""
    try:
        with tempfile.TemporaryDirectory(prefix="tapian-") as folder:
            copy = Path(folder, "package")
            with copy.open("wb") as target:
                for chunk in stream:
                    target.write(chunk)
                    limits.check_archive_size(target.tell())
            yield copy
    except OSError as error:
        raise UnreadableError(
            "cannot be unpacked in the temporary folder ({cause})", cause=system_cause(error)
        ) from None


@contextmanager
def _zip_faults() -> Iterator[None]:
    try:
        yield
    except _ZIP_FAULTS:
        raise UnreadableError(
            "the archive, workbook or document is damaged or cut off; copy or save it again"
        ) from None


def _refuse_old_word(copy: Path) -> None:
    with copy.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as content:
        is_word, is_excel = (
            content.find(f"{name}\0".encode("utf-16-le")) >= 0 for name in ("WordDocument", "Workbook")
        )
    if is_word and not is_excel:
        raise UnreadableError("a Word 97-2003 document; save it as docx")


def _workbook(copy: Path, file: str, context: Context) -> Iterator[Reading]:
    with closing(file_chunks(copy, None)) as chunks:
        yield from workbook.read(Stream(chunks, None), file, context.is_header)


def _document(archive: zipfile.ZipFile, file: str, context: Context) -> Iterator[Reading]:
    part = archive.getinfo(word.MAIN_PART)
    limits.check_document_size(part.file_size)
    with closing(_chunks(archive, part)) as chunks:
        yield from word.read(chunks, file, context.is_header)


def _members(archive: zipfile.ZipFile, context: Context) -> Iterator[Member]:
    parts = [part for part in archive.infolist() if not part.orig_filename.endswith(("/", "\\"))]
    # Without the flag, a name is in the code page of the machine that packed it. zipfile takes that for cp437.
    names = members.decoded_names(
        [part.orig_filename.encode("utf-8" if part.flag_bits & _UTF8_NAME else "cp437") for part in parts]
    )
    for name, part in sorted(zip(names, parts, strict=True), key=lambda pair: pair[0]):
        yield Member(name.replace("\\", "/"), functools.partial(_verified_chunks, archive, part, context))


def _verified_chunks(archive: zipfile.ZipFile, part: zipfile.ZipInfo, context: Context) -> Generator[bytes, None, None]:
    """The checksum comes last, so the member is unpacked twice: no record is taken from a damaged one."""
    for chunk in _chunks(archive, part):
        context.count_unpacked(len(chunk))
    yield from _chunks(archive, part)


def _chunks(archive: zipfile.ZipFile, part: zipfile.ZipInfo) -> Generator[bytes, None, None]:
    if part.flag_bits & _ENCRYPTED:
        raise UnreadableError("packed with a password; unpack it first")
    if stat.S_ISLNK(part.external_attr >> 16):
        raise UnreadableError("a link, which is not followed; pack the file itself")
    if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):  # zipfile unpacks others without bound
        raise UnreadableError("packed by another method than deflate; unpack it first")
    with _zip_faults(), archive.open(part) as file:
        while chunk := file.read(CHUNK_SIZE):
            yield chunk
