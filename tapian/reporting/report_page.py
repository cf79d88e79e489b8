"""The quality report as one page of HTML that needs no other file, no script and no network."""

from itertools import islice
from pathlib import Path

import jinja2

from tapian import definitions
from tapian.model.findings import Problem
from tapian.reporting.overview import Overview
from tapian.reporting.words import field_name, visible, word

FINDINGS_ON_A_PAGE = 10_000
_STRAYS_ON_A_PAGE = 1_000
_LONGEST_TEXT = 500


def environment() -> jinja2.Environment:
    made = jinja2.Environment(
        loader=jinja2.FileSystemLoader([root / "service/report" for root in definitions.roots()]),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    made.filters |= {
        "shown": lambda text: visible(text, _LONGEST_TEXT),
        "number": "{:,}".format,
        "field_name": field_name,
    }
    made.globals["word"] = word
    return made


def write_page(overview: Overview, file: Path) -> None:
    shares = overview.shares(FINDINGS_ON_A_PAGE)

    def remarks(problem: Problem) -> list[object]:
        return list(islice(overview.remarks(problem), shares[problem]))

    page = environment().get_template("report.html")
    with file.open("w", encoding="utf-8") as output:
        output.writelines(page.generate(overview=overview, shares=shares, remarks=remarks, most=_STRAYS_ON_A_PAGE))
