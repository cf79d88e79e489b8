"""The files of a folder or an archive. One that cannot be read costs no other, and is never taken for empty."""

import itertools
import re
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

from tapian import definitions
from tapian.chinese.folding import fold
from tapian.model.source import Location, Reading, Row
from tapian.readers import encodings, iso2709, limits, problems, workbook
from tapian.readers.characters import excerpt
from tapian.readers.limits import NoCatalogueError, UnreadableError
from tapian.translation import edited

_MARC_OR_TEI = re.compile(rb"(?im)^(?:=|\d{9} )?(?:001|200|245)|<(?:\w+:)?(?:collection|record|tei)[\s>]|^\x1f\x8b")
_NOT_SHOWN = re.compile("[\0-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]")
_SAMPLE_LINES = 5


class Member(NamedTuple):
    name: str  # within the folder or the archive, with slashes
    chunks: Callable[[], Generator[bytes, None, None]]


@dataclass(frozen=True)
class Context:
    """What all the files under one name on the command line share."""

    read_file: Callable[[Iterator[bytes], str, "Context"], Iterator[Reading]]
    is_header: Callable[[str], bool]
    encoding: str | None
    allowance: limits.Allowance
    archives: int = 0  # around the file being read

    def within_archive(self) -> Self:
        limits.check_archive_depth(self.archives + 1)
        return replace(self, archives=self.archives + 1)

    def count_unpacked(self, size: int) -> None:
        self.allowance.count_unpacked(size)


@definitions.cached
def _names(kind: str) -> re.Pattern[str]:
    return re.compile("|".join(definitions.read_toml(definitions.path("mapping/file-names.toml"))[kind]))


def is_passed_over(name: str) -> bool:
    return bool(_names("passed_over").search(fold(name)))


def decoded_names(names: list[bytes]) -> list[str]:
    """Names in UTF-8, or in the one code page of them all, which is taken for GBK where it is in doubt."""
    texts = [encodings.decode(name, encodings.UTF8) for name in names]
    others = {name for name, text in zip(names, texts, strict=True) if encodings.BAD_BYTE.search(text)}
    if not others:
        return texts
    try:
        encoding = encodings.detect(b"\n".join(sorted(others)), declared="gb18030")
    except UnreadableError:
        encoding = "gb18030"
    return [
        encodings.decode(name, encoding) if name in others else text for name, text in zip(names, texts, strict=True)
    ]


def read(members: Iterable[Member], container: str, context: Context) -> Iterator[Reading]:
    for member in members:
        context.allowance.count_member()
        name = _NOT_SHOWN.sub("\ufffd", member.name)
        location = Location(f"{container}/{name}")
        if is_passed_over(name):
            yield Reading(location, None, (problems.FILE_PASSED_OVER.found(name),))
        else:
            yield from _member(member._replace(name=name), location, context)


def _member(member: Member, location: Location, context: Context) -> Iterator[Reading]:
    head, found = b"", False
    named_as_catalogue = bool(_names("catalogues").search(fold(member.name)))
    try:
        with closing(member.chunks()) as chunks:
            head = next(chunks, b"")
            expected = named_as_catalogue or _may_hold_records(head)
            for reading in context.read_file(itertools.chain([head], chunks), location.file, context):
                if not (found or expected) and _is_prose(reading, context):
                    raise NoCatalogueError("text, not a table")
                found = found or reading.record is not None or bool(reading.damaged)
                yield reading
        if not found:
            raise NoCatalogueError("holds no records")
    except UnreadableError as error:
        is_lost = found or (not isinstance(error, NoCatalogueError) and (named_as_catalogue or _may_hold_records(head)))
        problem = problems.FILE_UNREADABLE if is_lost else problems.NO_CATALOGUE
        kept = (head or location.file.encode(errors="replace")) if is_lost else b""
        yield Reading(location, None, (problem.found(member.name, detail=edited(error, excerpt)),), kept)


def _is_prose(reading: Reading, context: Context) -> bool:
    """A line of a letter may be a known header, such as 说明, and make a table of one column."""
    return isinstance(reading.record, Row) and sum(context.is_header(name) for name, _ in reading.record.cells) < 2


def _may_hold_records(head: bytes) -> bool:
    """Whether a file opens as a catalogue does, or as one that a failed copy left empty."""
    if (
        not head[:512].strip(b"\0")
        or workbook.recognizes(head)
        or iso2709.recognizes(head)
        or _MARC_OR_TEI.search(head)
    ):
        return True
    lines = [line for line in head.replace(b"\0", b"").splitlines() if line.strip()][:_SAMPLE_LINES]
    counts = ({line.count(delimiter) for line in lines} for delimiter in (b"\t", b",", b";", b"|"))
    return len(lines) > 1 and any(len(count) == 1 and 0 not in count for count in counts)
