"""Prints pip constraints that hold each run-time dependency to the lowest version that pyproject.toml allows."""

import re
import tomllib
from pathlib import Path

_FLOOR = re.compile(r"([\w.-]+)(?:\[.*?\])?\s*[>=]=\s*([\w.]+)")


def constraint(requirement: str) -> str:
    floor = _FLOOR.match(requirement)
    if not floor:
        raise SystemExit(f"pyproject.toml: {requirement} must begin with its lowest version, as in name>=1.2")
    return f"{floor[1]}=={floor[2]}"


if __name__ == "__main__":
    project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    extras = project["optional-dependencies"]
    print(*map(constraint, project["dependencies"] + extras["dask"] + extras["images"]), sep="\n")
