"""Runs `tapian serve` as an operator would, and finds the deployment files."""

import os
import shutil
import sys
from contextlib import contextmanager

import httpx
import pytest

from tapian import definitions
from tests.processes import free_ports, running

DEPLOY = definitions.BUILT_IN / "service/deploy"
TAPIAN = [sys.executable, "-c", "import sys, tapian.cli; sys.exit(tapian.cli.main())"]
TITLES = {"query": "SELECT ?title { [] a tp:Rubbing ; dcterms:title ?title } ORDER BY ?title", "format": "csv"}


def needs(program):
    return pytest.mark.skipif(not shutil.which(program), reason=f"needs {program}")


def bound_by_permissions(command):
    """Root writes anywhere, unless it gives up the right to."""
    if os.geteuid():
        return command
    if not shutil.which("setpriv"):
        pytest.skip("needs setpriv, to make file permissions hold for root")
    return ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override", *command]


@contextmanager
def served(folder, log, *flags, wrap=list):
    """Yields a client of the service; `client.process` is the server."""
    (port,) = free_ports(1)
    command = wrap([*TAPIAN, "serve", "--site", folder, "--host", "127.0.0.1", "--port", port, *flags])
    with (
        running(command, log, port) as process,
        httpx.Client(base_url=f"http://127.0.0.1:{port}", trust_env=False, timeout=60) as client,
    ):
        client.process = process
        yield client


def titles(client):
    return client.get("sparql", params=TITLES).raise_for_status().text.split()[1:]
