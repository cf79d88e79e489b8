"""The quality report as JSON, for programs: whole, with every text exactly as it was read."""

import json
from pathlib import Path
from typing import Any

from tapian.model.findings import Problem
from tapian.model.summary import Lack
from tapian.reporting.overview import Overview


def _kind(problem: Problem) -> dict[str, Any]:
    return {
        "code": problem.code,
        "severity": problem.severity.name.lower(),
        "dangerous": problem.dangerous,
        "cause": problem.cause._asdict(),
        "remedy": problem.remedy._asdict(),
    }


def _lack(lack: Lack) -> dict[str, Any]:
    place = {"file": lack.file.file, "sheet": lack.file.sheet, "element": lack.element._asdict()}
    return {**place, **_kind(lack.problem), "remedy": lack.remedy._asdict(), "count": lack.findings}


def _problems(overview: Overview) -> list[Problem]:
    """Programs get every finding, also those for which a line of `lacking` stands."""
    return sorted(overview.report.problems(), key=lambda problem: not problem.dangerous)


def _summaries(overview: Overview) -> dict[str, Any]:
    kinds = [{**_kind(problem), "count": overview.report.counts[problem]} for problem in _problems(overview)]
    return {
        "records": overview.totals,
        "dangerous": [kind for kind in kinds if kind["dangerous"]],
        "lacking": list(map(_lack, overview.lacking)),
        "kinds": kinds,
        "completeness": [{**row._asdict(), "name": row.name._asdict()} for row in overview.completeness],
        "read_values": {row.kind: row.records for row in overview.read_values},
        "unmapped_fields": [
            {"field": one.field, "count": one.count, "values": one.samples, "nearest_header": one.nearest_header}
            for one in overview.unmapped
        ],
        "unknown_codes": [
            {"field": one.field, "code": one.code, "count": one.count, "titles": one.samples, "words": one.words}
            for one in overview.unknown_codes
        ],
        "code_table": overview.code_table or None,
    }


def write_json(overview: Overview, file: Path) -> None:
    """One object, whose last member has a finding on each line."""
    encode = json.JSONEncoder(ensure_ascii=False).encode
    # Only a file's name can hold a lone surrogate, and its escape is also JSON's.
    with file.open("w", encoding="utf-8", errors="backslashreplace") as output:
        output.write(json.dumps(_summaries(overview), ensure_ascii=False, indent=2).removesuffix("\n}"))
        output.write(',\n  "findings": [')
        separator = "\n    "
        for problem in _problems(overview):
            kind = encode(_kind(problem)).removeprefix("{")
            for location, key, title, found in overview.report.remarks(problem):
                place = {**location._asdict(), "identifier": key, "title": title}
                said = encode({**place, "field": found.field, "value": found.value, "detail": found.detail})
                output.write(f"{separator}{said.removesuffix('}')}, {kind}")
                separator = ",\n    "
        output.write("\n  ]\n}\n")
