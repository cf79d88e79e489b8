"""Writes service/queries/ and the answers into docs/cookbook.md: python -m scripts.derive_cookbook."""

import re
from collections.abc import Iterator
from pathlib import Path

import pyoxigraph as ox

from tapian import Site, definitions

ROOT = Path(__file__).resolve().parents[1]
COOKBOOK = ROOT / "docs/cookbook.md"
MARK = "<!-- From here on, the page is derived from service/queries/ by `python -m scripts.derive_cookbook`. -->\n"

_QUERY = re.compile(r"# en: (?P<en>.+)\n# zh: (?P<zh>.+)\n(?:PREFIX .+\n)*\n(?P<body>(?s:.+))")


def _answer(store: ox.Store, query: str) -> Iterator[str]:
    """The answer as a table, without its URIs."""
    solutions = store.query(query)
    assert isinstance(solutions, ox.QuerySolutions)
    variables, rows = solutions.variables, list(solutions)
    shown = [variable for variable in variables if any(isinstance(row[variable], ox.Literal) for row in rows)]
    yield "| " + " | ".join(variable.value for variable in shown) + " |"
    yield "|" + " --- |" * len(shown)
    for row in rows:
        yield "| " + " | ".join(row[variable].value if row[variable] else "" for variable in shown) + " |"


def derive(examples: Site) -> str:
    """The page: its opening as it stands, then a list of the questions, then each with its query and answer."""
    questions, recipes = [], []
    with examples.release() as release:
        for file in definitions.files("service/queries/*.rq"):
            query = file.read_text(encoding="utf-8")
            if not (parts := _QUERY.fullmatch(query)):
                raise SystemExit(f"{file}: must have the lines # en: and # zh:, its prefixes, a blank line, the query")
            questions.append(f"| [{file.stem}](#{file.stem}) | {parts['en']} | {parts['zh']} |")
            recipes += [f"### {file.stem}", "", f"{parts['en']} {parts['zh']} ([file](../service/queries/{file.name}))"]
            recipes += ["", f"```sparql\n{parts['body']}```", "", *_answer(release.store, query), ""]
    opening = COOKBOOK.read_text(encoding="utf-8").partition(MARK)[0]
    index = ["## The questions", "", "| Query | Question | 问题 |", "| --- | --- | --- |", *questions, ""]
    return "\n".join([opening + MARK, *index, *recipes])


if __name__ == "__main__":
    with Site.scratch() as site:
        site.import_files(ROOT / "examples/catalogue.csv")
        COOKBOOK.write_text(derive(site), encoding="utf-8", newline="\n")
