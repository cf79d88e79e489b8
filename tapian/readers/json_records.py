"""JSON Lines, arrays and objects one after another. Each object is a MARC-in-JSON record or a spreadsheet's row."""

import json
import re
from collections.abc import Callable, Iterator

from tapian.model.findings import Finding, Problem
from tapian.model.source import Field, Location, Reading, Row
from tapian.readers import column_guesses, limits, problems
from tapian.readers.cells import row_reading
from tapian.readers.characters import excerpt
from tapian.readers.dittos import Dittos
from tapian.readers.json_cells import cells_of
from tapian.readers.json_wrappers import JsonObject, as_text, is_marc, may_be_several, unwrapped
from tapian.readers.limits import UnreadableError
from tapian.readers.marc import marc_reading
from tapian.readers.stream import Stream, Window

_BETWEEN = re.compile(r"[\s,\[\]\ufeff\x1e]*")
_FIRST_KEY = re.compile(r'\{\s*("[^"\n]{1,200}")')
_ROWS_TO_FIND_A_HEADER = 100


def _number(text: str) -> str:
    return re.sub(r"\.0+$", "", text)


_DECODER = json.JSONDecoder(
    object_pairs_hook=JsonObject, parse_int=str, parse_float=_number, parse_constant=lambda _: ""
)


def read(window: Window, stream: Stream, file: str, is_header: Callable[[str], bool]) -> Iterator[Reading]:
    waiting: list[Reading] = []
    known = False
    number = 0
    dittos = Dittos()
    for value, text in _records(window, is_header):
        if isinstance(value, Finding):
            waiting.append(Reading(Location(file), None, (value,)))
            continue
        number += 1
        location, raw = Location(file, "record", number), stream.bytes_of(text)
        if not isinstance(value, JsonObject):
            problem = value if isinstance(value, Problem) else problems.DAMAGED_RECORD
            waiting.append(dittos.resolved(Reading(location, None, (problem.found(excerpt(text)),), raw)))
        elif is_marc(value):
            known = True
            waiting.append(_marc(value, location, raw))
        elif cells := cells_of(value, is_header):
            known = known or any(is_header(header.strip()) for header, _ in cells)
            doubts = [problems.MAY_BE_SEVERAL.found(excerpt(text))] if may_be_several(value) else []
            waiting.append(dittos.resolved(row_reading(location, cells, doubts, raw)))
        if known:
            yield from waiting
            waiting.clear()
        elif len(waiting) > _ROWS_TO_FIND_A_HEADER:
            break
    if not known and waiting and all(reading.damaged for reading in waiting):
        raise UnreadableError("JSON that is damaged or cut off, with no whole record; export the file again")
    if not known:
        advice = column_guesses.advice([one.record.cells for one in waiting if isinstance(one.record, Row)])
        raise UnreadableError(
            "JSON, but with no whole MARC record and no known header; map yours with --profile{advice}", advice=advice
        )


def _records(window: Window, is_header: Callable[[str], bool]) -> Iterator[tuple[object, str]]:
    """The objects of the file, out of whatever wraps them, with findings on what the wrappers held besides."""
    for value, text in _values(window):
        for part in unwrapped(value, is_header):
            yield part, text if part is value else "" if isinstance(part, Finding) else as_text(part)


def _values(window: Window) -> Iterator[tuple[object, str]]:
    """Each value and its text, or the problem with a stretch that is none."""
    first_key = _FIRST_KEY.search(window.head())
    opening = re.compile(
        rf'(?<=\n)\{{|\{{\s*(?:"leader"|"fields"|{re.escape(first_key[1]) if first_key else "$^"})\s*:'
    )
    depth = 0
    while True:
        between = _BETWEEN.match(window.text, window.start)
        gap = window.take(between.end()) if between else ""
        limits.check_nesting(depth + gap.count("[") - ("]" in gap))
        depth += gap.count("[") - gap.count("]")
        if not window.pending:
            if window.widen():
                continue
            break
        try:
            value, end = _DECODER.raw_decode(window.text, window.start)
        except RecursionError:
            raise limits.too_deep() from None
        except json.JSONDecodeError as error:
            # Only an opening beyond the fault shows that the fault is not just the window's edge.
            if not opening.search(window.text, max(error.pos, window.start + 1)) and window.widen():
                continue
            following = opening.search(window.text, window.start + 1)
            closed = following or window.text.rstrip().endswith(("}", "]"))
            value = problems.DAMAGED_RECORD if closed else problems.CUT_OFF
            end = following.start() if following else len(window.text)
            depth = depth if following else 0
        else:
            if not isinstance(value, JsonObject) and (following := opening.search(window.text, end)):
                end = following.start()  # the remains of an object whose brace is lost
        yield value, window.take(end)
    if depth > 0:
        yield problems.CUT_OFF, "["


def _marc(value: JsonObject, location: Location, raw: bytes) -> Reading:
    members = dict(value)
    findings: list[Finding] = []
    try:
        leader = _text(members.get("leader"))
        fields = [_field(tag, body) for tag, body in _pairs(members["fields"])]
    except TypeError:
        return Reading(location, None, (problems.DAMAGED_RECORD.found(excerpt(raw.decode(errors="replace"))),), raw)
    return marc_reading(location, leader, fields, findings, raw)


def _field(tag: str, body: object) -> Field:
    if not isinstance(body, JsonObject):
        return Field(tag, data=_text(body))
    members = dict(body)
    indicators = (_text(members.get("ind1")) or " ") + (_text(members.get("ind2")) or " ")
    return Field(tag, indicators, tuple((code, _text(value)) for code, value in _pairs(members.get("subfields"))))


def _pairs(value: object) -> list[tuple[str, object]]:
    """The members of a list of objects, in order."""
    if type(value) is not list or not all(isinstance(member, JsonObject) for member in value):
        raise TypeError
    return [pair for member in value for pair in member]


def _text(value: object) -> str:
    if not isinstance(value, str | None):
        raise TypeError
    return value or ""
