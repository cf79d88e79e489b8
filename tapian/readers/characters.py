"""Makes a value the same text whichever form and encoding it came in, and says what had to go."""

import itertools
import re
import unicodedata

from tapian.model.findings import Finding, Severity
from tapian.model.source import Location, Reading, SourceRecord
from tapian.readers import mojibake, problems
from tapian.readers.encodings import BAD_BYTE

_NON_SORTING = re.compile("[\x88\x89\x98\x9c]")
_CONTROL = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ufffe\uffff]")
_LINE_BREAK = re.compile("\r\n?|[\x0b\x85]")
_EXCERPT_LENGTH = 120


def clean(text: str, field: str, findings: list[Finding]) -> str:
    """The text in NFC, without control codes. What is wrong with it is added to `findings`."""
    printable = text.isprintable()
    if printable and text.isascii():
        return text
    if not printable and BAD_BYTE.search(text):
        findings.append(bad_bytes(text).in_field(field))
        return excerpt(text)
    meant = mojibake.original(text)
    if not printable:
        text = _without_controls(text, field, findings)
    if meant or _is_lossy(text):
        findings.append(problems.LOST_CHARACTERS.found(excerpt(text), field=field, detail=excerpt(meant)))
    return text if unicodedata.is_normalized("NFC", text) else _composed(text)


def is_clean(text: str) -> bool:
    """Whether `clean` has nothing to do or say."""
    return text.isprintable() and (
        text.isascii() or (unicodedata.is_normalized("NFC", text) and not (_is_lossy(text) or mojibake.original(text)))
    )


def trim(text: str) -> str:
    return text.strip().strip("\u200b\u200e\u200f\u2060\ufeff").strip()


def excerpt(text: str) -> str:
    """The beginning of a text, fit to stand in a report."""
    shown = _CONTROL.sub(" ", BAD_BYTE.sub("\ufffd", text.strip()[:_EXCERPT_LENGTH])).replace("\r", " ")
    return shown + "…" if len(text.strip()) > _EXCERPT_LENGTH else shown


def bad_bytes(text: str) -> Finding:
    """The finding for a text with undecodable bytes, which shows the first of them in its place."""
    before = len(BAD_BYTE.split(text, 1)[0])
    return problems.BAD_BYTES.found(excerpt(text[max(0, before - _EXCERPT_LENGTH // 3) :]))


def reading(location: Location, record: SourceRecord | None, findings: list[Finding], raw: bytes) -> Reading:
    """The record or, if a finding holds it back, its bytes."""
    distinct = tuple(dict.fromkeys(findings))
    if any(finding.problem.severity is Severity.VIOLATION for finding in distinct):
        return Reading(location, None, distinct, raw)
    return Reading(location, record, distinct)


def _is_lossy(text: str) -> bool:
    return "\ufffd" in text or "锟斤拷" in text  # the second is the first twice over, read as GBK


def _without_controls(text: str, field: str, findings: list[Finding]) -> str:
    text, marks = _NON_SORTING.subn("", _LINE_BREAK.sub("\n", text).replace("\ufeff", ""))
    if marks:
        findings.append(problems.NON_SORTING_MARKS.found(excerpt(text), field=field))
    if controls := _CONTROL.findall(text):
        codes = " ".join(f"U+{ord(control):04X}" for control in sorted(set(controls)))
        text = _CONTROL.sub("", text)
        findings.append(problems.CONTROL_CHARACTERS.found(excerpt(text), field=field, detail=codes))
    return text


def _composed(text: str) -> str:
    """Accents join their letters. A character that NFC would swap for another, as it does U+F90A 金, stays."""
    runs = itertools.groupby(text, lambda character: unicodedata.is_normalized("NFC", character))
    return "".join(unicodedata.normalize("NFC", "".join(run)) if stable else "".join(run) for stable, run in runs)
