"""The example queries on another store: a Virtuoso of the test's own, on loopback."""

import shutil
import socket
import subprocess
import time

import httpx
import pyoxigraph as ox
import pytest

from tests.examples.answers import QUERIES, check_answer

GRAPH = "urn:example:catalogue"
SETTINGS = """\
[Parameters]
ServerPort = 127.0.0.1:{sql}
DisableUnixSocket = 1
DirsAllowed = .
[HTTPServer]
ServerPort = 127.0.0.1:{http}
"""


def free_ports():
    with socket.create_server(("127.0.0.1", 0)) as one, socket.create_server(("127.0.0.1", 0)) as other:
        return one.getsockname()[1], other.getsockname()[1]


@pytest.fixture(scope="module")
def virtuoso(example_site, tmp_path_factory):
    if not (shutil.which("virtuoso-t") and shutil.which("isql-vt")):
        pytest.skip("needs Virtuoso (virtuoso-t and isql-vt)")
    folder, (sql, http) = tmp_path_factory.mktemp("virtuoso"), free_ports()
    (folder / "virtuoso.ini").write_text(SETTINGS.format(sql=sql, http=http))
    with example_site.release() as release:
        release.store.dump(folder / "data.nt", ox.RdfFormat.N_TRIPLES, from_graph=ox.DefaultGraph())
    with (folder / "output").open("w") as output:
        server = subprocess.Popen(["virtuoso-t", "+foreground"], cwd=folder, stdout=output, stderr=output)
    try:
        deadline = time.monotonic() + 120
        while "Server online at 127.0.0.1" not in (said := (folder / "output").read_text()):
            assert server.poll() is None, said
            assert time.monotonic() < deadline, said
            time.sleep(0.2)
        load = f"EXEC=DB.DBA.TTLP(file_to_string_output('./data.nt'), '', '{GRAPH}');"
        # A new database's account is dba, with the same password.
        subprocess.run(["isql-vt", f"127.0.0.1:{sql}", "dba", "dba", load], check=True, timeout=60)
        with httpx.Client(base_url=f"http://127.0.0.1:{http}", trust_env=False, timeout=60) as client:
            yield client
    finally:
        server.kill()
        server.wait()


def test_virtuoso_gives_the_same_answers(virtuoso):
    faults = []
    for name, file in QUERIES.items():
        form = {"query": file.read_text(encoding="utf-8"), "default-graph-uri": GRAPH}
        response = virtuoso.post("/sparql", data=form, headers={"Accept": "application/sparql-results+json"})
        try:
            assert response.is_success, f"{name}: {response.text[:300]}"
            check_answer(name, response.json())
        except AssertionError as fault:
            faults.append(str(fault))
    assert not faults, "\n".join(faults)
