"""Asks an app for its pages in process, and reads them."""

import asyncio
import shutil
from contextlib import contextmanager
from urllib.parse import urlencode, urlsplit

import httpx
import lxml.html

from tapian import Site
from tapian.web import create_app


class Visitor:
    """An HTTP client with the app on its own event loop. It follows no redirect unless it is told to."""

    def __init__(self, runner, app, address):
        self.app, self._run = app, runner.run
        transport = httpx.ASGITransport(app, raise_app_exceptions=False)
        self.client = httpx.AsyncClient(transport=transport, base_url=address)

    def request(self, method, path, follow=False, **headers):
        named = {name.replace("_", "-"): value for name, value in headers.items()}
        return self._run(self.client.request(method, path, headers=named, follow_redirects=follow))

    def get(self, path, follow=False, **headers):
        return self.request("GET", path, follow, **headers)

    def get_all(self, paths, accept):
        """The status, Location and body for each path: straight over ASGI, for where there are thousands."""

        async def get(path):
            sent = []

            async def send(message):
                sent.append(message)

            scope = {"type": "http", "method": "GET", "path": path, "query_string": b""}
            await self.app({**scope, "headers": [(b"accept", accept.encode())]}, asyncio.Event().wait, send)
            return sent[0]["status"], dict(sent[0]["headers"]).get(b"location", b"").decode(), sent[1]["body"].decode()

        async def in_batches():
            batches = (paths[start : start + 50] for start in range(0, len(paths), 50))
            return [answer for batch in batches for answer in await asyncio.gather(*map(get, batch))]

        return self._run(in_batches())

    def page(self, path, language="zh-CN"):
        response = self.get(path, follow=True, accept="text/html", accept_language=language)
        assert response.status_code == 200, path
        return lxml.html.fromstring(response.text)


@contextmanager
def visiting(site, address="http://127.0.0.1:9"):
    """The address is not the site's base URI, and nothing connects to it."""
    app = create_app(site)
    with asyncio.Runner() as runner:
        lifespan = app.router.lifespan_context(app)
        runner.run(lifespan.__aenter__())
        try:
            yield Visitor(runner, app, address)
        finally:
            runner.run(lifespan.__aexit__(None, None, None))


def path_of(uri):
    return urlsplit(uri).path


def asking(query):
    return "/sparql?" + urlencode({"query": query})


def with_settings(site, folder, settings):
    shutil.copytree(site.folder, folder)
    (folder / "tapian.toml").write_text(f"{settings}\n{(folder / 'tapian.toml').read_text('utf-8')}", "utf-8")
    return Site(folder)


def texts(page, xpath):
    return [" ".join(found.text_content().split()) for found in page.xpath(xpath)]


def description(page):
    """The rows of a description: each label with its lines."""
    rows = page.xpath("//dl[@class='description']/div")
    return {texts(row, "dt")[0]: texts(row, "dd/span[@class='line']") for row in rows}


def listed(page):
    return texts(page, "//ol[@class='cards']/li/span[@class='name']/*[1]")
