"""Bytes to source records. The format and the encoding are found from the content, never from a file's name."""

import functools
import os
import re
from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from pathlib import Path

from tapian.errors import TapianError
from tapian.model.source import STANDARD_INPUT, Location, Reading
from tapian.readers import (
    delimited,
    encodings,
    folders,
    iso2709,
    json_records,
    marc_text,
    marcxml,
    markup_tables,
    members,
    packages,
    problems,
    tei,
    workbook,
)
from tapian.readers.limits import Allowance, AllowanceSpentError, UnreadableError
from tapian.readers.members import Context
from tapian.readers.stream import Stream, Window, file_chunks, looks_binary
from tapian.translation import Message, one_line

__all__ = ["read"]

_LONGEST_HEADER = 100
_XML = re.compile(r"\s*<(?:[?!]|[A-Za-z_][\w:.-]*[\s>])")
_JSON = re.compile(r'[\s\x1e]*(?:\{\s*["}]|\[\s*[{\[\]])')
_DECLARED_ENCODING = re.compile(rb"""<(?:\?xml|meta)[^>]*(?:encoding|charset)\s*=\s*["']?([\w-]+)""", re.I)
_OTHER_KINDS = {
    b"%PDF-": Message("a PDF document"),
    b"{\\rtf": Message("an RTF document"),
    b"Rar!": Message("a RAR archive; unpack it first"),
    b"7z\xbc\xaf": Message("a 7-Zip archive; unpack it first"),
    b"BZh9": Message("packed with bzip2; unpack it first"),
    b"\xfd7zXZ": Message("packed with xz; unpack it first"),
}


def read(
    path: Path,
    *,
    is_header: Callable[[str], bool],
    encoding: str | None = None,
    on_progress: Callable[[int], None] | None = None,
) -> Iterator[Reading]:
    """The records of a file, a folder or, for ``Path("-")``, standard input, in order, with any remarks between them.

    `is_header` says whether a cell is a known column header, and `on_progress` is told of each further count of bytes.
    Whatever is lost comes as a reading with a violation or, at any step, as a TapianError that names file and cause.
    """
    file = STANDARD_INPUT if path == Path("-") else str(path)

    @functools.lru_cache(maxsize=4096)
    def known(cell: str) -> bool:
        return 0 < len(cell) <= _LONGEST_HEADER and not encodings.BAD_BYTE.search(cell) and is_header(cell)

    allowance = Allowance()

    def count(size: int) -> None:
        allowance.packed += size
        if on_progress:
            on_progress(size)

    try:
        codec = encodings.named(encoding) if encoding else None
        if encoding and not codec:
            raise UnreadableError(
                "unknown --encoding {encoding}; try utf-8, utf-16, gb18030, big5 or marc-8", encoding=encoding
            )
        found, why = False, ""
        context = Context(_read_file, known, codec, allowance)
        with closing(_read_path(path, file, context, count)) as readings:
            for reading in readings:
                found = found or reading.record is not None or bool(reading.damaged)
                if not (found or why):
                    passed = (one for one in reading.findings if one.problem is problems.NO_CATALOGUE)
                    why = next((Message(" ({file}: {cause})", file=one.value, cause=one.detail) for one in passed), "")
                yield reading
        if not found:
            raise UnreadableError("holds no records{why}", why=why)
    except (UnreadableError, AllowanceSpentError) as error:
        raise TapianError(one_line(Message("{file}: {cause}", file=Location(file), cause=error))) from None


def _read_path(
    path: Path, file: str, context: Context, on_progress: Callable[[int], None]
) -> Generator[Reading, None, None]:
    open_file = functools.partial(file_chunks, on_progress=on_progress)
    if path != Path("-") and os.path.isdir(path):  # noqa: PTH112, for Path raises where it may not look
        yield from members.read(folders.members_of(path, open_file), file, context)
    else:
        with closing(open_file(path)) as chunks:
            yield from _read_file(chunks, file, context)


def _read_file(chunks: Iterator[bytes], file: str, context: Context) -> Iterator[Reading]:
    # Outside an archive, gzip has only its own limit, so that an export may be of any size.
    stream = Stream(chunks, context.encoding, context.count_unpacked if context.archives else None)
    yield from _readings(stream, file, context)
    if stream.encoding == encodings.HKSCS != context.encoding:
        yield Reading(Location(file), None, (problems.HKSCS_ASSUMED.found(),))


def _readings(stream: Stream, file: str, context: Context) -> Iterator[Reading]:
    is_header = context.is_header
    if not stream.head:
        raise UnreadableError("the file is empty")
    for signature, kind in _OTHER_KINDS.items():
        if stream.head.startswith(signature):
            raise UnreadableError("not a catalogue file but {kind}", kind=kind)
    if workbook.recognizes(stream.head):
        return packages.read(stream, file, context)
    stream.expect_text()
    if stream.head[257:262] == b"ustar":
        raise UnreadableError("not a catalogue file but a tar archive; unpack it first")
    if iso2709.recognizes(stream.head):
        return iso2709.read(stream, file, encoding_given=stream.encoding is not None)
    if looks_binary(stream.head):
        raise UnreadableError("binary data, not MARC or a spreadsheet")
    declaration = _DECLARED_ENCODING.search(stream.head, 0, 4096)
    declared = encodings.declared(declaration[1].decode()) if declaration else None
    window = Window(stream.text(functools.partial(encodings.detect, declared=declared, is_header=is_header)))
    head = window.head()
    if not head.strip() and not window.widen():
        raise UnreadableError("the file is empty")
    if _XML.match(head) and tei.recognizes(head):
        return tei.read(window, file)
    if _XML.match(head) and markup_tables.recognizes(head):
        return markup_tables.read(window, file, is_header)
    if _XML.match(head):
        return marcxml.read(window, stream, file)
    if _JSON.match(head):
        return json_records.read(window, stream, file, is_header)
    if form := marc_text.form_of(head, is_header):
        return marc_text.read(window, form, stream, file)
    return delimited.read(window, stream, file, is_header)
