"""The quality report as JSON, for programs: whole, with every text exactly as it was read."""

import json
from pathlib import Path
from typing import Any

from tapian.model.findings import Problem
from tapian.reporting.overview import Overview


def _kind(problem: Problem) -> dict[str, Any]:
    return {
        "code": problem.code,
        "severity": problem.severity.name.lower(),
        "cause": problem.cause._asdict(),
        "remedy": problem.remedy._asdict(),
    }


def _summaries(overview: Overview) -> dict[str, Any]:
    return {
        "records": overview.totals,
        "kinds": [{**_kind(problem), "count": count} for problem, count in overview.kinds.items()],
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
        for problem in overview.kinds:
            kind = encode(_kind(problem)).removeprefix("{")
            for location, key, title, found in overview.report.remarks(problem):
                place = {**location._asdict(), "identifier": key, "title": title}
                said = encode({**place, "field": found.field, "value": found.value, "detail": found.detail})
                output.write(f"{separator}{said.removesuffix('}')}, {kind}")
                separator = ",\n    "
        output.write("\n  ]\n}\n")
