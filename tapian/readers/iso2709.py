"""ISO 2709. Records are cut at their terminators and never by their stated lengths, which are often wrong."""

import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

import pymarc

from tapian.model.findings import Finding
from tapian.model.source import Field, Location, Reading
from tapian.readers import encodings, iso5426, limits, marc8, problems
from tapian.readers.characters import excerpt
from tapian.readers.limits import UnreadableError
from tapian.readers.marc import LEADER_LENGTH, is_control, marc_reading, subfield
from tapian.readers.stream import Stream

_RECORD_END, _FIELD_END, _DELIMITER = b"\x1d", b"\x1e", "\x1f"
_PADDING = b"\r\n\t \0\x1a"
_ENTRY_LENGTH = 12
_OPENING = re.compile(rb"\d{5}[a-z][a-z ].{3}22\d{5}.{3}45..(?=[\w-]{3}\d{9})")
_DIRECTORY_END = re.compile(rb"\d{9}[\r\n]*\x1e")
_DIRECTORY = re.compile(rb"(?:(?:\w{3}|-01)\d{9})+")
_MARC21_WITHOUT_UNICODE = re.compile(rb"\d{5}[a-z]{2}.. 22.{12}(?:\w{3}\d{9}){0,20}?008\d{9}")
_UNIMARC_IN_ISO5426 = re.compile(rb"\x1fa\d{8}[ -~]{18}(?:0103|03  )")  # 100 $a/26-29
_DOUBLE_BYTES = re.compile(rb"[\xa1-\xff]{2}")
_REGULAR_FIELD = re.compile(rb"[ -~]{2}(?:\x1f[!-~][^\x1f]*)+")


class _Frame(NamedTuple):
    leader: bytes
    fields: list[tuple[str, bytes]]
    lengths_agree: bool


def recognizes(head: bytes) -> bool:
    return bool(_DIRECTORY_END.search(head) or _OPENING.match(head.lstrip(_PADDING)))


def read(stream: Stream, file: str, *, encoding_given: bool) -> Iterator[Reading]:
    for number, raw in enumerate(_records(stream), 1):
        location = Location(file, "record", number)
        frame = _frame(raw)
        if frame is None:
            problem = problems.DAMAGED_RECORD if raw.endswith(_RECORD_END) else problems.CUT_OFF
            opening = encodings.decode(raw.partition(_FIELD_END)[2][:400] or raw[:400], stream.encoding or "ascii")
            yield Reading(location, None, (problem.found(excerpt(opening)),), raw)
            continue
        findings: list[Finding] = []
        encoding = stream.encoding or encodings.UTF8
        if not encoding_given:
            encoding = _own_encoding(raw, encoding, findings)
        leader = frame.leader.decode("latin-1")
        if len(leader) != LEADER_LENGTH:
            findings.append(problems.LEADER_MENDED.found(excerpt(leader), field="LDR"))
        if not raw.endswith(_RECORD_END):
            findings.append(problems.TERMINATOR_MISSING.found())
        elif not frame.lengths_agree:
            findings.append(problems.LENGTHS_MENDED.found(detail=f"{excerpt(leader[:5])} / {len(raw):05}"))
        fields = _regular_fields(raw, frame, encoding) or [_mended(*field, encoding) for field in frame.fields]
        yield marc_reading(location, leader, fields, findings, raw)


def _detect(sample: bytes, usual: str | None = None) -> str:
    if usual is None and _UNIMARC_IN_ISO5426.search(sample) and not _DOUBLE_BYTES.search(sample):
        return encodings.detect(sample, declared=iso5426.NAME)
    claims_marc8 = usual in (None, encodings.UTF8) and _MARC21_WITHOUT_UNICODE.search(sample)
    return encodings.detect(sample, declared=marc8.NAME if claims_marc8 else usual)


def _records(stream: Stream) -> Iterator[bytes]:
    rest = b""
    for chunk in stream.settled(_detect):
        *whole, rest = (rest + chunk).split(_RECORD_END)
        for piece in whole:
            yield from _separate(piece + _RECORD_END)
        limits.check_record_size(len(rest))
    yield from _separate(rest)


def _separate(piece: bytes) -> Iterator[bytes]:
    """Where a terminator was lost, the next record still shows by its leader."""
    limits.check_record_size(len(piece))
    starts = [0, *(opening.start() for opening in _OPENING.finditer(piece)), len(piece)]
    for start, end in itertools.pairwise(starts):
        raw = piece[start:end].removeprefix(b"\xef\xbb\xbf")
        if raw.strip(_PADDING + _RECORD_END).removeprefix(b"\xef\xbb\xbf"):
            yield raw.lstrip(_PADDING if raw[:6].strip(b" ")[:1].isdigit() else _PADDING.replace(b" ", b""))


def _frame(raw: bytes) -> _Frame | None:
    """Each entry of the directory with its field's bytes, or None if they cannot be paired one to one."""
    head, *bodies = raw.removesuffix(_RECORD_END).split(_FIELD_END)
    if bodies and not bodies[-1].strip(_PADDING):
        bodies.pop()
    elif not raw.endswith(_RECORD_END):
        return None
    head = head.replace(b"\r", b"").replace(b"\n", b"")
    split = len(head) - len(bodies) * _ENTRY_LENGTH
    if abs(split - LEADER_LENGTH) >= _ENTRY_LENGTH // 2 or not _DIRECTORY.fullmatch(head, split):
        return None
    entries = [head[start : start + _ENTRY_LENGTH] for start in range(split, len(head), _ENTRY_LENGTH)]
    offsets = itertools.accumulate((len(body) + 1 for body in bodies), initial=0)
    actual = [b"%04d%05d" % (len(body) + 1, offset) for body, offset in zip(bodies, offsets, strict=False)]
    stated = [entry[3:] for entry in entries]
    agree = stated == actual or sorted(stated) == sorted(actual)
    if stated != actual and (agree or _tiles(entries)):
        # Fields need not be stored in the order of the directory.
        stored = dict(zip(sorted(stated, key=lambda place: place[4:]), bodies, strict=True))
        bodies = [stored[place] for place in stated]
    agree = agree and head[:5] == b"%05d" % len(raw) and head[12:17] == b"%05d" % (raw.index(_FIELD_END) + 1)
    return _Frame(
        head[:split], [(entry[:3].decode(), body) for entry, body in zip(entries, bodies, strict=True)], agree
    )


def _tiles(entries: list[bytes]) -> bool:
    """Whether the directory agrees with itself, as it does when only the encoding was changed."""
    spans = sorted((int(entry[7:]), int(entry[3:7])) for entry in entries)
    return all(length and start + length == following for (start, length), (following, _) in itertools.pairwise(spans))


def _own_encoding(raw: bytes, usual: str, findings: list[Finding]) -> str:
    """Files are joined from several exports, so a record may plainly be in another encoding than its file."""
    if encodings.is_plain(raw):
        return marc8.NAME if b"&#x" in raw and _MARC21_WITHOUT_UNICODE.match(raw) else usual
    valid_utf8 = not encodings.BAD_BYTE.search(encodings.decode(raw, encodings.UTF8))
    shifts = bool(marc8.SHIFT.search(raw))
    if usual == encodings.UTF8:
        expected = valid_utf8 and not shifts
    elif usual == marc8.NAME:
        expected = shifts
    else:
        expected = not valid_utf8 and encodings.looks_chinese(encodings.decode(raw, usual))
    if expected:
        return usual
    try:
        own = _detect(raw, usual)
    except UnreadableError:
        return usual
    if own == usual or encodings.BAD_BYTE.search(encodings.decode(raw, own)):
        return usual
    findings.append(problems.OTHER_ENCODING.found(detail=own))
    return own


def _regular_fields(raw: bytes, frame: _Frame, encoding: str) -> list[Field] | None:
    """The fields as pymarc reads them, or None for a record of which it would lose or alter something."""
    regular = all(tag.isdigit() if is_control(tag) else _REGULAR_FIELD.fullmatch(body) for tag, body in frame.fields)
    plain_head = len(frame.leader) == LEADER_LENGTH and raw.startswith(frame.leader)
    if not (regular and plain_head and frame.lengths_agree) or encoding in encodings.OWN_DECODERS:
        return None
    try:
        # pymarc lets leader/09 overrule the encoding that it is given, and takes "iso8859-1" to mean MARC-8.
        record = pymarc.Record(raw[:9] + b" " + raw[10:], file_encoding=encoding.upper())
    except (ValueError, pymarc.PymarcException):
        return None
    return [
        Field(field.tag, "".join(field.indicators or "  "), tuple(field.subfields), field.data or "")
        for field in record.fields
    ]


def _mended(tag: str, body: bytes, encoding: str) -> Field:
    text = encodings.decode(body, encoding)
    opening, *parts = text.split(_DELIMITER)
    if is_control(tag) or not (parts or tag.isdigit()):
        return Field(tag, data=text)
    subfields = tuple(map(subfield, parts))
    if len(opening) <= 2:
        return Field(tag, opening, subfields)
    if re.match(r"[\d #^_\\-]{2}", opening):
        return Field(tag, opening[:2], (("", opening[2:]), *subfields))
    return Field(tag, "", (("", opening), *subfields))
