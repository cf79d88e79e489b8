import asyncio
import re
import socket
import ssl
import subprocess
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import httpx
import pytest
from starlette.applications import Starlette
from starlette.responses import Response, StreamingResponse
from starlette.routing import Route

from tapian import Site
from tapian.web import create_app
from tests.building import row, sheet, uri_of
from tests.deploy.rig import DEPLOY, TITLES, needs, titles
from tests.processes import free_ports, running
from tests.serving import serve, wait_until

pytestmark = [pytest.mark.slow, needs("nginx"), needs("openssl")]

AROUND = """
daemon off;
master_process off;
pid nginx.pid;
events {}
http {
    access_log off;
    client_body_temp_path body; proxy_temp_path proxy;
    fastcgi_temp_path unused; uwsgi_temp_path unused; scgi_temp_path unused;
    include tapian.conf;
}
"""


@contextmanager
def behind_nginx(app, folder, port, path="/"):
    """A client of the app through the example, with only its addresses, its key and its sub-path filled in."""
    key, certificate = folder / "tapian.key", folder / "tapian.pem"
    request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test -addext".split()  # noqa: SIM905
    files = ["-keyout", key, "-out", certificate]
    subprocess.run(["openssl", *request, "subjectAltName=IP:127.0.0.1", *files], check=True, capture_output=True)
    with serve(app) as upstream:
        text = (DEPLOY / "nginx.conf").read_text()
        for old, new in {
            "listen 443": f"listen 127.0.0.1:{port}",
            "127.0.0.1:8000": upstream.removeprefix("http://"),
            "/etc/ssl/certs": str(folder),
            "/etc/ssl/private": str(folder),
            "location / {": f"location {path} {{",
        }.items():
            assert text.count(old) == 1
            text = text.replace(old, new)
        (folder / "tapian.conf").write_text(text)
        (folder / "nginx.conf").write_text(AROUND)
        trust = ssl.create_default_context(cafile=certificate)
        with (
            running(["nginx", "-p", folder, "-c", "nginx.conf", "-e", "stderr"], folder / "nginx.log", port),
            httpx.Client(
                base_url=f"https://127.0.0.1:{port}{path}", verify=trust, trust_env=False, timeout=60
            ) as client,
        ):
            client.trust = trust
            yield client


@pytest.mark.parametrize("path", ["/", "/rubbings/"])
def test_a_site_works_behind_nginx(tmp_path, path):
    (port,) = free_ports(1)
    site = Site.create(tmp_path / "site", base_uri=f"https://127.0.0.1:{port}{path}")
    site.import_files(sheet(tmp_path, row("A", "曹全碑")))
    uri = uri_of(site, "A")
    with behind_nginx(create_app(site), tmp_path, port, path) as client:
        turtle = client.get(uri, headers={"Accept": "text/turtle"}, follow_redirects=True)
        assert (turtle.history[0].status_code, turtle.url) == (303, f"{uri}.ttl")
        assert "曹全碑" in turtle.text
        assert client.get(turtle.url, headers={"If-None-Match": turtle.headers["etag"]}).status_code == 304

        links = set(re.findall(r'(?:href|src|action)="(/[^"#]*)', client.get(f"{uri}.html").text))
        assert len(links) > 5
        for link in links:
            assert link.startswith(path)
            assert client.get(client.base_url.join(link.replace("&amp;", "&")), follow_redirects=True).is_success, link

        assert titles(client) == ["曹全碑"]
        longest = TITLES["query"] + " #".ljust(site.settings.query.query_length_chars - len(TITLES["query"]), "𠮷")
        assert "曹全碑" in client.post("sparql", data={"query": longest}).text


@pytest.mark.parametrize("path", ["/", "/rubbings/"])
def test_a_flood_of_queries_is_refused_politely_while_pages_are_served(tmp_path, path):
    go_on = threading.Event()

    async def slow_at_queries(scope, receive, send):
        if scope["type"] == "http":
            while scope["path"].endswith("sparql") and not go_on.is_set():
                await asyncio.sleep(0.01)
            await Response(b"ok")(scope, receive, send)

    with behind_nginx(slow_at_queries, tmp_path, *free_ports(1), path) as client, ThreadPoolExecutor(12) as crowd:
        asked = [crowd.submit(client.get, "sparql") for _ in range(12)]
        try:
            wait_until(lambda: sum(one.done() for one in asked) == 4)
            assert client.get("healthz").status_code == 200
        finally:
            go_on.set()
        refused = [one.result() for one in asked if one.result().status_code != 200]
    assert [answer.status_code for answer in refused] == [429] * 4
    assert (refused[0].headers["retry-after"], refused[0].headers["access-control-allow-origin"]) == ("2", "*")


def test_queries_are_held_to_ten_a_second_after_a_burst(tmp_path):
    with behind_nginx(Starlette(routes=[Route("/sparql", lambda _: Response())]), tmp_path, *free_ports(1)) as client:
        began = time.monotonic()
        assert {client.get("sparql").status_code for _ in range(36)} == {200}
        # A floor that nginx sets, which no slow machine can miss.
        assert time.monotonic() - began > (36 - 21) / 10 - 0.1


def test_a_client_that_does_not_read_holds_up_nginx_and_not_the_service(tmp_path):
    sent = threading.Event()

    async def large(scope, receive, send):
        if scope["type"] == "http":
            await StreamingResponse(iter([bytes(2**20)] * 40))(scope, receive, send)
            sent.set()

    (port,) = free_ports(1)
    with (
        behind_nginx(large, tmp_path, port) as client,
        client.trust.wrap_socket(socket.create_connection(("127.0.0.1", port)), server_hostname="127.0.0.1") as idle,
    ):
        idle.sendall(b"GET /dumps/all HTTP/1.1\r\nHost: test\r\n\r\n")
        assert sent.wait(30)
