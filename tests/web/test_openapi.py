"""Schemathesis sends every operation in /openapi.json good and bad requests."""

import subprocess
import sys

from tapian.web import create_app
from tests.serving import serve


def test_no_generated_request_causes_a_server_error(examples, tmp_path):
    options = "--checks not_a_server_error --phases examples,coverage,fuzzing --max-examples 10 --seed 1 --no-color"
    with serve(create_app(examples)) as address:
        command = [sys.executable, "-c", "from schemathesis.cli import schemathesis; schemathesis()", "run"]
        run = subprocess.run(
            [*command, f"{address}/openapi.json", *options.split()],
            cwd=tmp_path,
            capture_output=True,
            text=True,
            timeout=600,
        )
    print(run.stdout[-1500:])
    assert run.returncode == 0, run.stdout + run.stderr
