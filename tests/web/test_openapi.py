"""Schemathesis sends every operation in /openapi.json good and bad requests."""

import re
import subprocess
import sys

import pytest

from tapian.web import create_app
from tests.building import uri_of
from tests.serving import serve
from tests.sizes import size

SCHEMATHESIS = """
import schemathesis.cli
schemathesis.serializer.alias("application/sparql-query", "text/plain")
schemathesis.cli.schemathesis()
"""
PHASES = size("examples,coverage", "examples,coverage,fuzzing")
# Its health checks go by the clock.
OPTIONS = f"--checks not_a_server_error --phases {PHASES} --max-examples 8 --seed 1 --suppress-health-check too_slow"


@pytest.mark.slow
def test_no_generated_request_causes_a_server_error(examples, tmp_path):
    # All kinds of resource share one route: three get ids that exist, and the rest generated ones.
    real = {"rubbing": ("tp:record/^tp:record", ""), "agent": ("tp:heldBy", ".html"), "record": ("tp:record", ".ttl")}
    names = {kind: uri_of(examples, "EX017", step).split("/")[-1] + suffix for kind, (step, suffix) in real.items()}
    (tmp_path / "schemathesis.toml").write_text(
        "".join(
            f'[[operations]]\ninclude-path = "/{kind}/{{name}}"\nparameters = {{ name = "{name}" }}\n'
            for kind, name in names.items()
        )
    )
    with serve(create_app(examples)) as address:
        command = [sys.executable, "-c", SCHEMATHESIS, "run", f"{address}/openapi.json", "--no-color", *OPTIONS.split()]
        run = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8", timeout=600)
    print(run.stdout)
    assert run.returncode == 0, run.stderr
    assert int(re.search(r"(\d+) generated", run.stdout)[1]) > size(250, 500)
