"""Reads 尺寸: the height, width, depth or diameter of each sheet, in centimetres."""

import re
from decimal import Decimal

from tapian.chinese.folding import fold
from tapian.chinese.measures.size_runs import LONGEST_PART, TIMES, Run, find_runs, size_grammar
from tapian.chinese.numerals import read_integer, read_number
from tapian.chinese.term_lists import says_unknown
from tapian.model.findings import Finding, Parsed, Problem
from tapian.model.values import Sheet

UNREAD_SIZE = Problem.named("unread-size")
HISTORIC_UNIT = Problem.named("historic-unit")

_LONGEST_CM = 100_000
_NOTE = re.compile(r"\s*\(([^()]{1,30})\)")
_RESTATED = re.compile(r"[ .]{0,2}\( ?")  # 30 x 20 cm (12 x 8 in.)


def _centimetres(measure: re.Match[str], factor: Decimal) -> Decimal | None:
    value = read_number(measure["number"])
    if not value or measure["strange"] or measure["counter"]:
        return None
    if measure["over"]:
        value += round(Decimal(measure["over"]) / Decimal(measure["under"]), 4)
    if measure["upper"]:
        upper = read_number(measure["upper"])
        if not upper or not value < upper < 2 * value:
            return None
        value = upper
    value *= factor
    return Decimal(f"{value.normalize():f}") if value <= _LONGEST_CM else None


def _dimensions(run: Run, factor: Decimal, lies_flat: bool) -> dict[str, Decimal] | None:
    """The sheet's measures by name, or None if any of them is in doubt."""
    names = run.names
    if names[-1] and not any(names[:-1]) and run.multiplied and not run.measures[-1]["dimension"]:
        return None
    if len(names) > 4 or (not all(names) and len(names) > 3) or (names == [""] and run.lead):
        return None
    names = [name or ("height", "width", "depth")[index] for index, name in enumerate(names)]
    if "length" in names:
        across = "height" in names or lies_flat
        if len(names) == 1 and not across:
            return None
        turned = {"length": "width", "width": "height"} if across else {"length": "height"}
        names = [turned.get(name, name) for name in names]
    factors = [size_grammar().centimetres.get(measure["unit"]) for measure in run.measures]
    found: dict[str, Decimal] = {}
    for index, (name, measure) in enumerate(zip(names, run.measures, strict=True)):
        value = _centimetres(measure, next(filter(None, factors[index:] + factors[::-1]), factor))
        for dimension in ("height", "width") if name == "side" else (name,):
            if value is None or (dimension in found and not run.tapers):
                return None
            found[dimension] = max(value, found.get(dimension, value))
    return found


def _take_count(run: Run) -> None:
    """In 100×30cm×2 and 100×30×2張 the last number counts sheets."""
    if run.multiplied and len(run.measures) > 2 and not run.names[-1]:
        before, last = run.measures[-2:]
        if last["counter"] or (before["unit"] and not last["unit"]):
            count = read_integer(last["number"])
            run.count, run.garbled = count or 1, run.garbled or not count
            del run.measures[-1], run.names[-1]


def _common_factor(folded: str, runs: list[Run]) -> Decimal:
    """The unit of a size that names none: the only one in the statement, or else cm, as the rules prescribe."""
    grammar = size_grammar()
    units = [measure["unit"] for run in runs if folded[run.start - 1 : run.start] != "(" for measure in run.measures]
    factors = {grammar.centimetres[unit] for unit in units + grammar.stated_unit.findall(folded) if unit}
    return factors.pop() if len(factors) == 1 else Decimal(1)


def _extent_in_text(run: Run, text: str, folded: str) -> tuple[int, int]:
    """Where the sheet's own words begin and end: its part before it, or the count and brackets around it."""
    end = run.end
    if run.count > 1 and folded[run.start - 1] == "(" and folded.startswith(")", end):
        count = size_grammar().count_before.search(folded, max(0, run.start - 2 * LONGEST_PART), run.start)
        return (count.start() if count else run.start), end + 1
    return (run.start - len(run.lead) if text.endswith(run.lead, 0, run.start) else run.start), end


def _take_note(run: Run, note: re.Match[str], text: str) -> str | None:
    """Act on the bracket after a size. The answer is the part that it names, or None if it is a size of its own."""
    grammar, words = size_grammar(), note[1].strip()
    order = [grammar.dimensions.get(word, "") for word in TIMES.split(words)]
    if count := grammar.count_alone.fullmatch(words):
        run.count = read_integer(count[1]) or 1
    elif all(order) and len(order) == len(run.names):  # （寬×高）
        run.names = order
    elif re.search(r"[0-9] ?(?:[×x*]|[cm]m|in|厘米)", words):
        return None
    elif not grammar.stated_unit.match(words):
        return text[note.start(1) : note.end(1)]
    return ""


def parse_sizes(text: str) -> Parsed[Sheet]:
    """One Sheet for each measurement: 300×100cm（碑）+2（40×30cm）, or 冊高三十一點九厘米，寬十七厘米."""
    folded = fold(text)
    runs = find_runs(text, folded)
    factor = _common_factor(folded, runs)
    sheets: list[Sheet] = []
    findings: list[Finding] = []
    lies_flat = False  # the length of a handscroll, and of what is mounted on it, is its width
    end = 0
    for run in runs:
        is_restated = bool(sheets) and run.count == 1 and _RESTATED.fullmatch(folded, end, run.start)
        if is_restated or run.names[0] == "other":
            continue
        start, end = _extent_in_text(run, text, folded)
        _take_count(run)
        part = run.lead
        if (note := _NOTE.match(folded, end)) and (noted_part := _take_note(run, note, text)) is not None:
            part, end = f"{part} {noted_part}".strip(), note.end()
        lies_flat |= "卷" in fold(part) or {"length", "height"} <= set(run.names)
        if any(measure["historic"] for measure in run.measures):
            findings.append(HISTORIC_UNIT.found(text[start:end]))
        elif not run.garbled and (dimensions := _dimensions(run, factor, lies_flat)):
            dimensions.pop("other", None)
            sheets.append(Sheet(text[start:end], part, run.count, **dimensions))
        else:
            findings.append(UNREAD_SIZE.found(text if run.garbled else text[start:end]))
    if not (sheets or findings or says_unknown(folded)):
        findings.append(UNREAD_SIZE.found(text))
    return Parsed(tuple(sheets), tuple(dict.fromkeys(findings)))
