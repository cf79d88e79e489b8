"""Finds the numbers in a statement of 尺寸, and gathers those that measure one sheet."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from tapian import definitions
from tapian.chinese.folding import fold
from tapian.chinese.numerals import NUMBER, read_integer
from tapian.chinese.term_lists import any_term, labels, term_lists

LONGEST_PART = 24
TIMES = re.compile(r"\s*[×x*✕╳乘]\s*|\s+by\s+")
_OPENS_SIZE = re.compile(r" ?[×x*]? ?\( ?[0-9]")
_CODE = re.compile(r"(?<![a-z])[a-z][0-9][0-9.]*$|号$")  # R368.6 H872.5 and 館藏號：H3268 are no sizes
_LEAD = re.compile(r"[^,;。、+()\n]*$")


class SizeGrammar(NamedTuple):
    measure: re.Pattern[str]
    count_before: re.Pattern[str]
    count_alone: re.Pattern[str]
    stated_unit: re.Pattern[str]
    trimmings: re.Pattern[str]
    qualifier: re.Pattern[str]
    dimensions: Mapping[str, str]
    centimetres: Mapping[str, Decimal]


@definitions.cached
def size_grammar() -> SizeGrammar:
    words = term_lists("measures")["size"]
    before, after = (
        {word: name for name, found in words[table].items() for word in found}
        for table in ("dimensions", "dimensions_after")
    )
    centimetres = {word: Decimal(factor) for factor, found in words["centimetres"].items() for word in found}
    counter, filler, alike = any_term(labels("unit")), any_term(words["fillers"]), any_term(words["alike"])
    # A unit may run straight into the sign: 30cmx20cm.
    unit = rf"(?:{any_term(centimetres)}|[cm]m(?=x))"
    return SizeGrammar(
        re.compile(
            rf"(?:(?P<dimension>{any_term(before)})(?:[ :]|{filler}){{0,4}})?(?P<number>{NUMBER})"
            rf"(?: (?P<over>[0-9]{{1,2}})/(?P<under>[1-9][0-9]?)| ?[-~—–至] ?(?P<upper>{NUMBER}))?余?"
            rf"(?: {{0,3}}(?!in (?:diam|height|width|length))(?:(?P<open>\()?(?P<unit>{unit})(?(open)\))"
            rf"|(?P<historic>{any_term(words['historic_units'])})|(?P<counter>{counter}|[行字年号])"
            rf"|(?P<strange>(?!x|by\b|{any_term([*before, *after])})[a-z]+\b|[%/½¼¾])))?"
            rf"(?:\.? ?(?P<after>{any_term(after)})| ?\((?P<noted>{any_term(before)})\))?"
        ),
        re.compile(rf"({NUMBER}) ?{counter}?(?: ?[×x*]? ?\( ?|(?<![0-9])[, ]{{0,2}}{alike} ?)$"),
        re.compile(rf"({NUMBER}) ?{counter}"),
        re.compile(rf"单位:? ?({unit})"),
        re.compile(rf"(?:[\s:.\[\]]|{filler}|{alike}|尺寸)*"),
        re.compile(rf"{any_term(term_lists('measures')['size_parts']['qualifiers'])}$"),
        before | after,
        centimetres,
    )


@dataclass(slots=True)
class Run:
    """The measures of one sheet: 300×100cm, or 高30厘米，寬20厘米."""

    measures: list[re.Match[str]]
    lead: str = ""  # the words before it
    count: int = 1
    multiplied: bool = False
    garbled: bool = False
    tapers: bool = False  # it has one dimension twice, at its two ends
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


def _products(folded: str) -> Iterator[Run]:
    """Every number, with those that × joins to it."""
    grammar = size_grammar()
    run = None
    for measure in grammar.measure.finditer(folded):
        name = grammar.dimensions.get(measure["dimension"] or measure["after"] or measure["noted"], "")
        gap = folded[run.end : measure.start()] if run else ""
        if run and TIMES.fullmatch(gap):
            run.measures.append(measure)
            run.names.append(name)
            run.multiplied = True
            continue
        following = Run([measure], names=[name])
        if run:
            # 26,5 and 1米20 and 30.5.2 are each one number, which must not be read as two.
            split_number = gap in (",", ".", "·", "'") and folded[run.end - 1].isdigit()
            compound = not gap.strip() and bool(run.measures[-1]["unit"]) and not name
            starts_product = bool(TIMES.match(folded, measure.end()))
            is_list = starts_product and run.multiplied and gap in (",", "", " ")
            joined = compound or (split_number and not measure["dimension"])
            if (joined and not is_list) or (gap.strip() == "+" and _is_sum(run, measure, folded)):
                run.garbled = following.garbled = True
            yield run
        run = following
    if run:
        yield run


def _is_sum(run: Run, measure: re.Match[str], folded: str) -> bool:
    """In 178+40×89cm and 178×89+25cm the + adds a head or a side to one dimension, and parts no sheets."""
    last = run.measures[-1]
    if last["unit"] or last["counter"] or measure["dimension"] or _OPENS_SIZE.match(folded, measure.end()):
        return False
    return run.multiplied != bool(TIMES.match(folded, measure.end()))


def _sizes(folded: str) -> Iterator[Run]:
    """The products that are sizes, with the two ends of 上寬40、下寬46 as one."""
    ends = tuple(term_lists("measures")["size_parts"]["ends"])
    held: Run | None = None
    for run in _products(folded):
        if not run.is_size:
            continue
        is_pair = held and held.names == run.names and run.names[0] in ("height", "width") and run.start - held.end < 4
        if held and is_pair and all(folded.endswith(ends, 0, one.start) for one in (held, run)):
            held.measures, held.names, held.tapers = held.measures + run.measures, held.names + run.names, True
            continue
        if held:
            yield held
        held = run
    if held:
        yield held


def find_runs(text: str, folded: str) -> list[Run]:
    grammar = size_grammar()
    runs: list[Run] = []
    for run in _sizes(folded):
        previous = runs[-1] if runs else None
        start = max(previous.end if previous else 0, run.start - 2 * LONGEST_PART)
        end = run.start
        if count := grammar.count_before.search(folded, start, end):
            run.count, end = read_integer(count[1]) or 1, count.start()
        run.garbled |= folded[start:end].rstrip()[-1:] in ("×", "*") or folded.startswith(
            ("×", "*", " ×", " *"), run.end
        )
        lead = _LEAD.search(folded, start, end)
        run.lead = _trim(text[lead.start() : end]) if lead and lead[0] else ""
        run.lead = run.lead[:-1] if run.tapers else run.lead
        run.garbled |= not run.multiplied and not run.measures[0]["unit"] and bool(_CODE.search(fold(run.lead)))
        if previous and _continues(previous, run, folded[previous.end : run.start]):
            previous.measures += run.measures
            previous.names += run.names
            previous.garbled |= run.garbled
            previous.tapers |= run.tapers
        else:
            runs.append(run)
    return runs


def _trim(words: str) -> str:
    folded, trimmings = fold(words), size_grammar().trimmings
    end = next(index for index in range(len(folded) + 1) if trimmings.fullmatch(folded, index))
    bare = words[:end].lstrip(" \t.:：[")
    is_count = size_grammar().count_alone.fullmatch(fold(bare))
    return bare if len(bare) <= LONGEST_PART and not is_count else ""


def _is_same_part(previous: Run, run: Run) -> bool:
    before, part = (size_grammar().qualifier.sub("", fold(one.lead)) for one in (previous, run))
    # A stele's overall height goes with the width of its body: 通高210厘米，身寬80厘米.
    is_overall = previous.measures[-1]["dimension"] == "通高" and run.names[0] == "width"
    return part in ("", before) or (is_overall and part.endswith("身"))


def _continues(previous: Run, run: Run, gap: str) -> bool:
    """Whether 寬20厘米 goes on with the sheet that 高30厘米 began."""
    if run.measures[0]["historic"] and previous.measures[-1]["historic"]:
        return True
    if run.multiplied or not run.names[0] or run.names[0] in previous.names:
        return False
    if not (all(previous.names) or (previous.multiplied and run.names[0] == "depth")):
        return False
    of_an_end = previous.names == ["diameter"] or (previous.names == ["width"] and previous.lead in ("上", "下"))
    if of_an_end and previous.lead != run.lead:  # in 口徑20，高10 the height is not the mouth's
        return False
    return _is_same_part(previous, run) and len(gap) <= len(run.lead) + 4 and not set(gap) & set("+(")
