"""Load for the benchmarks of the service: clients on kept-alive loopback connections, which cost little themselves."""

import re
import selectors
import socket
import tempfile
import time
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote, urlencode

import httptools
import psutil

from tapian.model.namespaces import PREFIXES
from tapian.release.reading import Release
from tests.commands import TAPIAN
from tests.processes import free_ports, running

HOST = "127.0.0.1"
PATIENCE_S = 60


class Server(NamedTuple):
    port: int
    pid: int

    def processes(self) -> list[psutil.Process]:
        first = psutil.Process(self.pid)
        return [first, *first.children(recursive=True)]

    def cpu_seconds(self) -> float:
        total = 0.0
        for process in self.processes():
            with suppress(psutil.NoSuchProcess):
                total += sum(process.cpu_times()[:4])  # its own, and those of its children that have ended
        return total


class Request(NamedTuple):
    kind: str
    message: bytes


class Reply(NamedTuple):
    request: Request
    status: int  # 0 if the connection broke before the answer was whole
    body: bytes
    seconds: float

    def __str__(self) -> str:
        line = self.request.message.partition(b"\r\n")[0].decode()
        return f"{line}: status {self.status}: {self.body[:300].decode(errors='replace')}"


def get(kind: str, path: str, parameters: dict | None = None, accept: str = "*/*") -> Request:
    target = f"{path}?{urlencode(parameters, quote_via=quote)}" if parameters else path
    return Request(kind, f"GET {target} HTTP/1.1\r\nHost: {HOST}\r\nAccept: {accept}\r\n\r\n".encode())


class _Client:
    """One connection, with one request under way. The `on_` methods are called by the parser."""

    def __init__(self, port: int) -> None:
        self.socket = socket.create_connection((HOST, port), PATIENCE_S)
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._parser = httptools.HttpResponseParser(self)

    def send(self, request: Request) -> None:
        self._request, self._parts, self._status, self.stays_open = request, [], 0, False
        self._started = time.perf_counter()
        with suppress(ConnectionError):  # `read` then finds it broken
            self.socket.sendall(request.message)

    def read(self) -> Reply | None:
        """The reply, once it is whole or the connection has broken."""
        with suppress(ConnectionError):
            if data := self.socket.recv(1 << 16):
                self._parser.feed_data(data)
                if not self._status:
                    return None
        return Reply(self._request, self._status, b"".join(self._parts), time.perf_counter() - self._started)

    def on_body(self, part: bytes) -> None:
        self._parts.append(part)

    def on_message_complete(self) -> None:
        self._status, self.stays_open = self._parser.get_status_code(), self._parser.should_keep_alive()


def replies(server: Server, requests: Iterable[Request], *, clients: int, seconds: float) -> Iterator[Reply]:
    """Each client sends a request as soon as its last is answered, until the requests or the seconds run out."""
    waiting, deadline = iter(requests), time.monotonic() + seconds
    with selectors.DefaultSelector() as selector:

        def hang_up(client: _Client) -> None:
            selector.unregister(client.socket)
            client.socket.close()

        def go_on(client: _Client | None) -> None:
            request = next(waiting, None) if time.monotonic() < deadline else None
            if client and not (request and client.stays_open):
                hang_up(client)
                client = None
            if request:
                if not client:
                    client = _Client(server.port)
                    selector.register(client.socket, selectors.EVENT_READ, client)
                client.send(request)

        try:
            for _ in range(clients):
                go_on(None)
            while selector.get_map():
                if not (ready := selector.select(PATIENCE_S)):
                    raise SystemExit(f"port {server.port}: no answer in {PATIENCE_S} s")
                for key, _ in ready:
                    if reply := key.data.read():
                        go_on(key.data)
                        yield reply
        finally:
            for key in list(selector.get_map().values()):
                hang_up(key.data)


def successes(server: Server, requests: Iterable[Request], *, clients: int, seconds: float) -> Iterator[Reply]:
    """The same, but any status other than 200 ends the benchmark."""
    for reply in replies(server, requests, clients=clients, seconds=seconds):
        if reply.status != 200:
            raise SystemExit(str(reply))
        yield reply


@contextmanager
def unanswered(server: Server, requests: Iterable[Request]) -> Iterator[None]:
    """Keeps slow requests under way for the length of the block. An answer to one of them ends the benchmark."""
    with ExitStack() as stack, selectors.DefaultSelector() as selector:
        for request in requests:
            client = _Client(server.port)
            selector.register(stack.enter_context(client.socket), selectors.EVENT_READ)
            client.send(request)
        yield
        if selector.select(0):
            raise SystemExit(f"port {server.port}: a request ended that was meant to be still under way")


@contextmanager
def tapian_serving(site: Path) -> Iterator[Server]:
    """`tapian serve` as it comes. What it logs once it serves is shown afterwards."""
    [port] = free_ports(1)
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder, "serve.log")
        with running([*TAPIAN, "serve", "--site", site, "--host", HOST, "--port", port], log, port) as process:
            try:
                yield Server(port, process.pid)
            finally:
                print(re.sub(r"(?s)\A.*?Serving at [^\n]*\n", "", log.read_text(errors="replace"))[-4000:], end="")


def rows(release: Release, query: str) -> list[tuple]:
    """Values to put into requests, in an order that is the same at every run."""
    return sorted(map(tuple, release.store.query(query, prefixes=PREFIXES)), key=str)
