"""Stores to push to: a real `oxigraph serve`, and a gate before any store that can ask for secrets or fail on cue."""

import csv
import io
import shutil
import sysconfig
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import NamedTuple
from urllib.parse import parse_qs

import httpx
import pyoxigraph as ox

from tapian.remote.graph import Target
from tapian.remote.push import push
from tests.processes import free_ports, running

OXIGRAPH = shutil.which("oxigraph", path=sysconfig.get_path("scripts")) or shutil.which("oxigraph")
GRAPH = "http://example.org/graphs/拓片?a=1&b=2"
HANG_UP = "hang up"

http = httpx.Client(trust_env=False, timeout=60)


@contextmanager
def oxigraph(folder):
    (port,) = free_ports(1)
    with running([OXIGRAPH, "serve", "--bind", f"127.0.0.1:{port}"], folder / "oxigraph.log", port):
        yield f"http://127.0.0.1:{port}"


class Seen(NamedTuple):
    path: str
    headers: dict
    body: bytes

    @property
    def form(self):
        is_form = "urlencoded" in self.headers.get("content-type", "")
        return {name: value for name, (value,) in parse_qs(self.body.decode()).items()} if is_form else {}

    @property
    def is_marker(self):
        return b"urn%3Atapian%3Apush" in self.body

    @property
    def is_data(self):
        return not self.is_marker and "query" not in self.form


class Gate(BaseHTTPRequestHandler):
    """Passes a request on, unless `server.before` answers it. `server.after` may then lose or replace the answer."""

    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def do_POST(self):
        headers = {name.lower(): value for name, value in self.headers.items()}
        seen = Seen(self.path, headers, self.rfile.read(int(headers["content-length"])))
        self.server.seen.append(seen)
        answer = self.server.before(seen)
        if not answer:
            real = http.post(self.server.store + self.path, content=seen.body, headers=headers)
            self.server.statuses.append(real.status_code)
            kept = {name: value for name, value in real.headers.items() if name.startswith(("content-t", "www-", "x-"))}
            answer = self.server.after(seen) or (real.status_code, kept, real.content)
        if answer == HANG_UP:
            self.close_connection = True
            return
        status, headers, body = answer
        self.send_response(status)
        for name, value in {"Content-Length": len(body), **headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@contextmanager
def gate_before(store):
    with ThreadingHTTPServer(("127.0.0.1", 0), Gate) as server:
        server.store, server.address = store, f"http://127.0.0.1:{server.server_port}"
        server.seen, server.statuses = [], []
        server.before = server.after = server.handle_error = lambda *_: None
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


def from_the(number, answer, counts=lambda seen: True):
    """For a gate: gives this answer to the nth request that counts, and to each one after it."""
    counted = []

    def decide(seen):
        if counts(seen):
            counted.append(seen)
        return answer if len(counted) >= number else None

    return decide


def target_at(address, **changes):
    places = {"endpoint": f"{address}/query", "update": f"{address}/update", "graph_store": f"{address}/store"}
    return Target(**{**places, "graph": GRAPH, "retries": 0, **changes})


def push_site(site, target, **options):
    with site.release() as release:
        return push(release, target, **options)


def held_by(address, graph=GRAPH):
    answer = http.get(f"{address}/store", params={"graph": graph} if graph else "default")
    return set(ox.parse(answer.raise_for_status().content, ox.RdfFormat.TURTLE))


def released(site):
    with site.release() as release:
        return set(release.store)


def rows(answer):
    assert answer.status_code == 200, answer.text
    return list(csv.reader(io.StringIO(answer.text, newline="")))


@contextmanager
def silenced(gate):
    """Within the block, the gate answers nothing."""
    over = threading.Event()

    def wait(_):
        over.wait(90)
        return HANG_UP

    gate.before = wait
    try:
        yield
    finally:
        over.set()
