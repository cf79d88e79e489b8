"""Reads 尺寸: the height, width, depth or diameter of each sheet, in centimetres."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from tapian import definitions
from tapian.chinese.folding import fold
from tapian.chinese.numerals import NUMBER, read_integer, read_number
from tapian.chinese.term_lists import any_term, labels, says_unknown, term_lists
from tapian.model.findings import Bilingual, Finding, Parsed, Problem, Severity
from tapian.model.values import Sheet

UNREAD_SIZE = Problem(
    "unread-size",
    Severity.WARNING,
    Bilingual(
        "The size could not be read with certainty; it is published as text only.", "尺寸无法确定，仅按原文发布。"
    ),
    Bilingual(
        "Write height×width in cm, with a point for decimals: 300×100cm（碑）+40×30.5cm（額）.",
        "请以厘米著录“高×广”，如“300×100cm（碑）+40×30.5cm（額）”。",
    ),
)
HISTORIC_UNIT = Problem(
    "historic-unit",
    Severity.INFO,
    Bilingual(
        "The length of 丈, 尺 and 寸 changed with the period, so the size is not converted.",
        "丈、尺、寸的长度因时代而异，未作换算。",
    ),
    Bilingual("Measure the rubbing, and add its size in cm.", "请实测拓片，补录以厘米计的尺寸。"),
)

_LONGEST_CM = 100_000
_LONGEST_PART = 24
_TIMES = re.compile(r"\s*[×x*✕╳乘]\s*|\s+by\s+")
_NOTE = re.compile(r"\s*\(([^()]{1,30})\)")
_LEAD = re.compile(r"[^,;。、+()\n]*$")


class _Grammar(NamedTuple):
    measure: re.Pattern[str]
    count_before: re.Pattern[str]
    count_alone: re.Pattern[str]
    stated_unit: re.Pattern[str]
    trimmings: re.Pattern[str]
    dimensions: Mapping[str, str]
    centimetres: Mapping[str, Decimal]


@definitions.cached
def _grammar() -> _Grammar:
    words = term_lists("measures")["size"]
    before, after = (
        {word: name for name, found in words[table].items() for word in found}
        for table in ("dimensions", "dimensions_after")
    )
    centimetres = {word: Decimal(factor) for factor, found in words["centimetres"].items() for word in found}
    counter, filler, alike = any_term(labels("unit")), any_term(words["fillers"]), any_term(words["alike"])
    # A unit may run straight into the sign: 30cmx20cm.
    unit = rf"(?:{any_term(centimetres)}|[cm]m(?=x))"
    return _Grammar(
        re.compile(
            rf"(?:(?P<dimension>{any_term(before)})(?:[ :]|{filler}){{0,4}})?(?P<number>{NUMBER})"
            rf"(?: (?P<over>[0-9]{{1,2}})/(?P<under>[1-9][0-9]?)| ?[-~—–至] ?(?P<upper>{NUMBER}))?余?"
            rf"(?: {{0,3}}(?!in (?:diam|height|width|length))(?:(?P<open>\()?(?P<unit>{unit})(?(open)\))"
            rf"|(?P<historic>{any_term(words['historic_units'])})|(?P<counter>{counter}|[行字年号])"
            rf"|(?P<strange>(?!x|by\b|{any_term([*before, *after])})[a-z]+\b|[%/½¼¾])))?"
            rf"(?:\.? ?(?P<after>{any_term(after)}))?"
        ),
        re.compile(rf"({NUMBER}) ?{counter}?(?: ?[×x*]? ?\( ?|(?<![0-9])[, ]{{0,2}}{alike} ?)$"),
        re.compile(rf"({NUMBER}) ?{counter}"),
        re.compile(rf"单位:? ?({unit})"),
        re.compile(rf"(?:[\s:.\[\]]|{filler}|{alike}|尺寸)*"),
        before | after,
        centimetres,
    )


@dataclass(slots=True)
class _Run:
    """The measures of one sheet: 300×100cm, or 高30厘米，寬20厘米."""

    measures: list[re.Match[str]]
    lead: str = ""  # the words before it
    count: int = 1
    multiplied: bool = False
    garbled: bool = False
    names: list[str] = field(default_factory=list)

    @property
    def start(self) -> int:
        return self.measures[0].start()

    @property
    def end(self) -> int:
        return self.measures[-1].end()

    @property
    def is_size(self) -> bool:
        first = self.measures[0]
        return self.multiplied or bool(first["unit"] or first["historic"] or (self.names[0] and not first["counter"]))


def _products(folded: str) -> Iterator[_Run]:
    """Every number, with those that × joins to it."""
    grammar = _grammar()
    run = None
    for measure in grammar.measure.finditer(folded):
        name = grammar.dimensions.get(measure["dimension"] or measure["after"], "")
        gap = folded[run.end : measure.start()] if run else ""
        if run and _TIMES.fullmatch(gap):
            run.measures.append(measure)
            run.names.append(name)
            run.multiplied = True
            continue
        following = _Run([measure], names=[name])
        if run:
            # 26,5 and 1米20 and 30.5.2 are each one number, which must not be read as two.
            split_number = gap in (",", ".", "·", "'") and folded[run.end - 1].isdigit()
            compound = not gap.strip() and bool(run.measures[-1]["unit"]) and not name
            starts_product = bool(_TIMES.match(folded, measure.end()))
            is_list = starts_product and run.multiplied and gap in (",", "", " ")
            if (compound or (split_number and not measure["dimension"])) and not is_list:
                run.garbled = following.garbled = True
            yield run
        run = following
    if run:
        yield run


def _runs(text: str, folded: str) -> list[_Run]:
    grammar = _grammar()
    runs: list[_Run] = []
    for run in _products(folded):
        if not run.is_size:
            continue
        previous = runs[-1] if runs else None
        start = max(previous.end if previous else 0, run.start - 2 * _LONGEST_PART)
        end = run.start
        if count := grammar.count_before.search(folded, start, end):
            run.count, end = read_integer(count[1]) or 1, count.start()
        run.garbled |= folded[start:end].rstrip()[-1:] in ("×", "*") or folded.startswith(
            ("×", "*", " ×", " *"), run.end
        )
        lead = _LEAD.search(folded, start, end)
        run.lead = _trim(text[lead.start() : end]) if lead else ""
        if previous and _continues(previous, run, folded[previous.end : run.start]):
            previous.measures += run.measures
            previous.names += run.names
            previous.garbled |= run.garbled
        else:
            runs.append(run)
    return runs


def _trim(words: str) -> str:
    folded, trimmings = fold(words), _grammar().trimmings
    end = next(index for index in range(len(folded) + 1) if trimmings.fullmatch(folded, index))
    bare = words[:end].lstrip(" \t.:：[")
    return bare if len(bare) <= _LONGEST_PART else ""


def _continues(previous: _Run, run: _Run, gap: str) -> bool:
    """Whether 寬20厘米 goes on with the sheet that 高30厘米 began."""
    if run.measures[0]["historic"] and previous.measures[-1]["historic"]:
        return True
    if run.multiplied or not run.names[0] or run.names[0] in previous.names:
        return False
    if not (all(previous.names) or (previous.multiplied and run.names[0] == "depth")):
        return False
    if previous.names == ["diameter"] and previous.lead != run.lead:  # in 口徑20，高10 the height is not the mouth's
        return False
    return run.lead in ("", previous.lead) and len(gap) <= len(run.lead) + 4 and not set(gap) & set("+(")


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


def _dimensions(run: _Run, factor: Decimal, lies_flat: bool) -> dict[str, Decimal] | None:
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
    factors = [_grammar().centimetres.get(measure["unit"]) for measure in run.measures]
    found: dict[str, Decimal] = {}
    for index, (name, measure) in enumerate(zip(names, run.measures, strict=True)):
        value = _centimetres(measure, next(filter(None, factors[index:] + factors[::-1]), factor))
        for dimension in ("height", "width") if name == "side" else (name,):
            if value is None or dimension in found:
                return None
            found[dimension] = value
    return found


def _take_count(run: _Run) -> None:
    """In 100×30cm×2 and 100×30×2張 the last number counts sheets."""
    if run.multiplied and len(run.measures) > 2 and not run.names[-1]:
        before, last = run.measures[-2:]
        if last["counter"] or (before["unit"] and not last["unit"]):
            count = read_integer(last["number"])
            run.count, run.garbled = count or 1, run.garbled or not count
            del run.measures[-1], run.names[-1]


def _common_factor(folded: str, runs: list[_Run]) -> Decimal:
    """The unit of a size that names none: the only one in the statement, or else cm, as the rules prescribe."""
    grammar = _grammar()
    units = [measure["unit"] for run in runs if folded[run.start - 1 : run.start] != "(" for measure in run.measures]
    factors = {grammar.centimetres[unit] for unit in units + grammar.stated_unit.findall(folded) if unit}
    return factors.pop() if len(factors) == 1 else Decimal(1)


def _count_start(folded: str, run: _Run) -> int:
    count = _grammar().count_before.search(folded, max(0, run.start - 2 * _LONGEST_PART), run.start)
    return count.start() if count else run.start


def parse_sizes(text: str) -> Parsed[Sheet]:
    """One Sheet for each measurement: 300×100cm（碑）+2（40×30cm）, or 冊高三十一點九厘米，寬十七厘米."""
    folded, grammar = fold(text), _grammar()
    runs = _runs(text, folded)
    factor = _common_factor(folded, runs)
    sheets: list[Sheet] = []
    findings: list[Finding] = []
    lies_flat = False  # the length of a handscroll, and of what is mounted on it, is its width
    read_to = 0
    for run in runs:
        end = run.end
        if run.names[0] == "other" or (sheets and run.count == 1 and folded[read_to : run.start].strip(" .") == "("):
            continue  # no measure of a sheet, or the last one again in other units
        _take_count(run)
        start = run.start - len(run.lead) if text.endswith(run.lead, 0, run.start) else run.start
        part = run.lead
        if run.count > 1 and folded[run.start - 1] == "(" and folded[end : end + 1] == ")":
            start, end = _count_start(folded, run), end + 1
        note = _NOTE.match(folded, end)
        if note and not grammar.stated_unit.match(note[1]):
            if count := grammar.count_alone.fullmatch(note[1]):
                run.count, end = read_integer(count[1]) or 1, note.end()
            elif not re.search(r"[0-9] ?(?:[×x*]|[cm]m|in|厘米)", note[1]):
                part, end = f"{part} {text[note.start(1) : note.end(1)]}".strip(), note.end()
        read_to = end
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
