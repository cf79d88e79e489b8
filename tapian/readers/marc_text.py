"""MARC as text, one field a line: worksheets, catalogue displays, Aleph sequential, MarcEdit and yaz."""

import functools
import itertools
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from tapian.model.findings import Finding
from tapian.model.source import Field, Location, Reading
from tapian.readers import limits, mnemonics, problems
from tapian.readers.characters import excerpt, reading
from tapian.readers.marc import is_control, marc_reading, subfield
from tapian.readers.stream import Stream, Window

_TAG = r"(?:\d{3}|[A-Z][A-Z\d]{2})"
_INDICATOR = r"[\d #^_\\\xa0-]"
_SEQUENTIAL = re.compile(r"(\d{9}) (\w{3})(.?.?)(?: [A-Z](?: (.*))?)")
_MARCEDIT = re.compile(r"=(\w{3}|-01)(?: {1,2}(.*))?")
_TABLE_ROW = re.compile(rf"\|?\s*+({_TAG}|-01|)\s*+\|([^|]{{0,8}})\| ?(.*)")
_BARE_LEADER = re.compile(r"[\d\W_]{4,5}[a-z][a-z][ -~]{2,3}22[ -~]{6,8}45[ -~]{0,2}\s*|\?{24}\s*")
_NAMED_LEADER = re.compile(r"(?:LDR|LEADER|000|头标区?|頭標區?)(?:\t|: ?| +|(?=.{22}))(.*)", re.I)
_DATA_FIELD = re.compile(rf"({_TAG})((?:{_INDICATOR}|[a-z|](?=.?\s)|\t){{0,8}}?)(\$\$|[ǂ‡■▼$＄@|\x1f])(\w.*)")
_CONTROL_FIELD = re.compile(r"(00[1-9]|-01|FMT(?=\s)|SYS(?=\s))\s*(.*)")
_UNDELIMITED_FIELD = re.compile(rf"(\d{{3}})( {_INDICATOR}{{2}} |{_INDICATOR}{{0,2}}\t|\d?[ #_]\d?[ #_]?)(.*)")
_SHORT_TAG = re.compile(r"^(\|? *+)(-1|[1-9]\d?)(?= *+[|\t])")  # a spreadsheet has taken 001 for a number
_RULES = r"\{cr:[^{}]*\} ?"  # dp2's mark of the cataloguing rules that a field follows
_FIELD_UNDER_RULES = re.compile(rf"(\d{{3}})({_INDICATOR}{{2,4}})({_RULES}([ǂ‡$@]).*)")
_FIRST_SUBFIELD = re.compile("[ǂ‡■▼$＄|]a")
_RECORD_END = re.compile(r"\*{3,}|-{3,}|={3,}|\x1d")
_CONTINUATION = " " * 5
_SAMPLE_LINES = 200
# A price, a script code in $6, and an e-mail address: not subfields, although they look like them.
_NOT_DELIMITERS = {"$": r"(?!\d+\.\d\d\b)(?!(?<=/\$)1)", "@": r"(?!(?<=[A-Za-z\d]@)[a-z\d-]+(?:\.[a-z]{2,})+\b)"}


class _Line(NamedTuple):
    tag: str  # LDR for the leader
    indicators: str
    text: str
    delimiter: str = ""
    record_key: str = ""


class _Stray(NamedTuple):
    number: int
    text: str


class TextForm(NamedTuple):
    parse: Callable[[str], _Line | None]
    spaced: bool  # `$a 某碑 $f 某人`, where the spaces are layout


@dataclass
class _RecordLines:
    lines: list[_Line] = field(default_factory=list)
    continuations: dict[int, list[str]] = field(default_factory=dict)  # by the index of their line
    written: list[str] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    tags: set[str] = field(default_factory=set)
    size: int = 0


def form_of(head: str, is_header: Callable[[str], bool]) -> TextForm | None:
    """The form that most of these lines have, if they are MARC."""
    texts = [text for text in head.split("\n") if text.strip("*=- \t") and not text.startswith(_CONTINUATION)]
    del texts[_SAMPLE_LINES:]
    for text in texts[:3]:
        cells = [cell.strip() for cell in re.split(r"[|\t]", text)]
        if len(cells) > 1 and sum(map(is_header, cells)) * 2 >= len(cells):
            return None  # a table whose rows are numbered 001, 002
    for parse in (_sequential, _marcedit, _table_row, _plain):
        lines = [line for line in map(parse, texts) if line]
        data = [line for line in lines if line.delimiter and line.text.startswith(line.delimiter)]
        if data and len(lines) * 2 >= len(texts) and len(data) * 5 >= len(lines):
            spaces = sum(line.text[len(line.delimiter) + 1 :][:1] in ("", " ") for line in data)
            return TextForm(parse, spaced=parse in (_plain, _table_row) and spaces * 4 > len(data) * 3)
    return None


def read(window: Window, form: TextForm, stream: Stream, file: str) -> Iterator[Reading]:
    number = 0
    for pending in _drafts(window, form):
        if isinstance(pending, _Stray):
            problem = problems.DAMAGED_RECORD if _FIRST_SUBFIELD.search(pending.text) else problems.TEXT_PASSED_OVER
            findings = [problem.found(excerpt(pending.text))]
            yield reading(Location(file, "line", pending.number), None, findings, stream.bytes_of(pending.text))
            continue
        text = "\n".join(pending.written)
        number += 1
        for index, rests in pending.continuations.items():
            pending.lines[index] = pending.lines[index]._replace(text="".join([pending.lines[index].text, *rests]))
        leader = next((line.text for line in pending.lines if line.tag == "LDR"), "")
        fields = [_field(line, form) for line in pending.lines if line.tag != "LDR"]
        yield marc_reading(Location(file, "record", number), leader, fields, pending.findings, stream.bytes_of(text))


def _drafts(window: Window, form: TextForm) -> Iterator[_RecordLines | _Stray]:
    """The lines of each record, and any text that stands between records."""
    pending = _RecordLines()
    strays: list[_Stray] = []  # the next field shows whether these lie within a record
    after_blank = False
    double_spaced = not re.search(r"\S *+\n *+\S", window.head())
    for number, written in itertools.chain(window.lines(), [(0, "***")]):
        text = written.lstrip("\ufeff")
        if not text.strip() or ("|" in text and not text.strip("-:| ")):
            after_blank = not double_spaced
            continue
        line = form.parse(text)
        marked = bool(pending.lines) and not line and text.startswith(_CONTINUATION)
        line = line or (None if marked else form.parse(text.lstrip()))
        if _RECORD_END.fullmatch(text.strip()) or (
            line and (not pending.lines or _begins_record(line, pending, after_blank))
        ):
            yield from [pending] if pending.lines else []
            yield from strays
            pending, strays = _RecordLines(), []
            if not line:
                continue
        pending.size += len(text)
        limits.check_record_size(pending.size)
        if not line and not marked and (after_blank or not pending.lines):
            strays.append(_Stray(number, text))
            continue
        for stray in strays:
            _continue(pending, stray.text, marked=False)
        strays, after_blank = [], False
        if line:
            pending.lines.append(line)
            pending.tags.add(line.tag)
            pending.written.append(text)
        else:
            _continue(pending, text, marked=marked)


def _begins_record(line: _Line, pending: _RecordLines, after_blank: bool) -> bool:
    first, last = pending.lines[0], pending.lines[-1]
    if line.record_key:
        return line.record_key != last.record_key
    if line.tag in ("LDR", "FMT"):
        return line.tag in pending.tags or not pending.tags <= {"LDR", "FMT", "SYS", "001"}
    if line.tag == "001" and "001" in pending.tags:
        return True
    if after_blank:
        return line.tag == first.tag or (line.tag < last.tag and line.tag <= "245" and last.tag != "LDR")
    return line.tag == first.tag != last.tag and "LDR" not in pending.tags


def _continue(pending: _RecordLines, text: str, *, marked: bool) -> None:
    last = pending.lines[-1]
    if marked:
        rest = text.removeprefix(_CONTINUATION)
    else:
        pending.findings.append(problems.LINE_JOINED.found(excerpt(text), field=last.tag))
        rest = " " + text if text[0].isascii() and pending.written[-1][-1].isascii() else text
    if not marked and last.delimiter and last.delimiter in text[:9] and text[0].isalnum() and text[:5].isascii():
        pending.findings.append(problems.DAMAGED_RECORD.found(excerpt(text)))  # a field whose tag is spoilt
    pending.written.append(text)
    pending.continuations.setdefault(len(pending.lines) - 1, []).append(rest)


def _sequential(text: str) -> _Line | None:
    if not (match := _SEQUENTIAL.fullmatch(text)):
        return None
    key, tag, indicators, rest = match.groups("")
    return _Line(tag, indicators.ljust(2), rest, "" if is_control(tag) or "$$" not in rest else "$$", key)


def _marcedit(text: str) -> _Line | None:
    if not (match := _MARCEDIT.fullmatch(text)):
        return None
    tag, rest = match.groups("")
    if tag in ("LDR", "000"):
        return _Line("LDR", "", rest)
    if is_control(tag) or not (tag.isdigit() or "$" in rest):
        return _Line(tag, "", rest.replace("\\", " "))
    indicators = rest[:2].partition("$")[0]
    rest = rest.replace("{esc}$", "{esc}{dollar}")  # this one opens no subfield
    return _Line(tag, indicators, rest[len(indicators) :], "$")


def _with_whole_tag(text: str) -> str:
    return _SHORT_TAG.sub(lambda short: short[1] + short[2].zfill(3), text)


def _table_row(text: str) -> _Line | None:
    if not (match := _TABLE_ROW.fullmatch(_with_whole_tag(text.rstrip()))):
        return None
    tag, indicators, rest = match.groups()
    rest = rest.removesuffix(" |").removesuffix("¶")
    if tag in ("", "LDR", "000"):
        return _Line("LDR", "", rest) if tag or _BARE_LEADER.fullmatch(rest) else None
    sign = re.sub(f"^{_RULES}", "", rest)[:1]
    delimiter = sign if sign in "ǂ‡■▼$＄@" and not is_control(tag) else ""
    return _Line(tag, indicators.strip().ljust(2), rest, delimiter)


def _plain(text: str) -> _Line | None:
    text = _with_whole_tag(text)
    if _BARE_LEADER.fullmatch(text):
        return _Line("LDR", "", text)
    if match := _NAMED_LEADER.fullmatch(text):
        return _Line("LDR", "", match[1])
    if match := _CONTROL_FIELD.fullmatch(text):
        return _Line(match[1], "", match[2])
    if match := _DATA_FIELD.fullmatch(text):
        return _Line(match[1], _indicators(match[2]), match[3] + match[4], match[3])
    if match := _FIELD_UNDER_RULES.fullmatch(text):
        return _Line(match[1], _indicators(match[2]), match[3], match[4])
    if match := _UNDELIMITED_FIELD.fullmatch(text):
        delimiter = re.search("[ǂ‡■▼$|]", match[3])
        return _Line(match[1], _indicators(match[2]), match[3], delimiter[0] if delimiter else "")
    return None


def _indicators(gap: str) -> str:
    """The indicators in what stands between a tag and its first subfield, with or without a space on each side."""
    if "\t" in gap:
        parts = gap.split("\t")
        if len(parts) == 4:  # each indicator has a column of its own
            return parts[1].ljust(1)[0] + parts[2].ljust(1)[0]
        return next((part for part in parts if part.strip()), "").ljust(2)[:2]
    if len(gap) > 4 and len(gap.strip()) == 2:
        return gap.strip()
    return (gap[1:3] if len(gap) > 2 and gap[0] in " \xa0" else gap[:2]).ljust(2)


def _field(line: _Line, form: TextForm) -> Field:
    restore = mnemonics.restore if form.parse is _marcedit else str
    if not line.delimiter:
        return Field(line.tag, line.indicators, data=restore(line.text))
    opening, *parts = _delimiter(line.delimiter, form.spaced, exact=form.parse is _marcedit).split(line.text)
    subfields = [*([("", opening)] if opening else []), *map(subfield, parts)]
    values = ((code, restore(value.removeprefix(" ") if form.spaced else value)) for code, value in subfields)
    return Field(line.tag, line.indicators, tuple(values))


@functools.cache
def _delimiter(sign: str, spaced: bool, *, exact: bool) -> re.Pattern[str]:
    if sign in "ǂ‡\x1f":  # these are never text
        return re.compile(sign)
    if spaced and sign in "$@|":
        return re.compile(rf" {re.escape(sign)}(?=[A-Za-z\d](?: |$))|^{re.escape(sign)}")
    guard = "" if exact else _NOT_DELIMITERS.get(sign, "")
    return re.compile(rf"{re.escape(sign)}(?=[A-Za-z0-9ａ-ｚＡ-Ｚ０-９]){guard}")
