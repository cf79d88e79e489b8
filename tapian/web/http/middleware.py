"""What holds for every answer, whichever route gives it: CORS, a content policy, compression, HEAD, ETag and 304."""

import hashlib
from collections.abc import Iterable

from starlette.datastructures import Headers, MutableHeaders
from starlette.middleware.gzip import GZipMiddleware
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from tapian.web.http.negotiation import accepts_gzip

# Images are the only thing that a page may load from another host. There is no inline script or style.
CONTENT_POLICY = (
    "default-src 'none'; img-src 'self' https: http:; style-src 'self'; script-src 'self'; connect-src 'self'; "
    "form-action 'self'; base-uri 'none'"
)
_STANDING = [
    (b"access-control-allow-origin", b"*"),
    (b"access-control-expose-headers", b"*"),
    (b"content-security-policy", CONTENT_POLICY.encode()),
    (b"x-content-type-options", b"nosniff"),
    (b"referrer-policy", b"strict-origin-when-cross-origin"),
    # A release may be replaced at any moment, so a cache asks again, and mostly hears 304.
    (b"cache-control", b"no-cache"),
]
_OF_THE_BODY = (b"content-length", b"content-type", b"content-encoding", b"content-disposition")


class StandingHeaders:
    """Adds the headers that a route has not set itself, and answers CORS preflights: all that we serve is public."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                given = dict(message["headers"])
                message["headers"] = [*message["headers"], *(pair for pair in _STANDING if pair[0] not in given)]
            await send(message)

        preflight = scope.get("method") == "OPTIONS" and "access-control-request-method" in Headers(scope=scope)
        await (_preflight() if preflight else self.app)(scope, receive, send_with_headers)


def _preflight() -> Response:
    headers = {"Methods": "GET, HEAD, POST", "Headers": "*, Authorization"}
    allowed = {f"Access-Control-Allow-{name}": value for name, value in headers.items()}
    return Response(status_code=204, headers={**allowed, "Access-Control-Max-Age": "86400"})


class Compression(GZipMiddleware):
    """Starlette's, which by itself takes ``gzip;q=0`` for a yes."""

    def __init__(self, app: ASGIApp) -> None:
        super().__init__(app, minimum_size=1024, compresslevel=4)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http" or accepts_gzip(_header(scope["headers"], b"accept-encoding")):
            return await super().__call__(scope, receive, send)

        async def send_as_it_is(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).add_vary_header("Accept-Encoding")
            await send(message)

        return await self.app(scope, receive, send_as_it_is)


class _AnsweredError(OSError):
    """Stops a stream of which nothing more is wanted, in the way that a server reports a closed connection."""


class Conditional:
    """Serves HEAD from any GET route, tags each whole answer by its content, and answers 304 to a tag that matches.

    It wraps the compression, so a compressed answer has a tag of its own. A streamed answer keeps any tag that it has.
    """

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope.get("method") not in ("GET", "HEAD"):
            return await self.app(scope, receive, send)
        start: Message | None = None
        answered = False

        async def send_if_wanted(message: Message) -> None:
            nonlocal start, answered
            if answered:
                raise _AnsweredError
            if message["type"] == "http.response.start":
                start = message
                return
            if start:
                head, start = start, None
                unchanged = head["status"] == 200 and _is_known(_tag(head, message), scope)
                if unchanged:
                    kept = [pair for pair in head["headers"] if pair[0] not in _OF_THE_BODY]
                    head = {**head, "status": 304, "headers": kept}
                await send(head)
                if unchanged or scope["method"] == "HEAD":
                    answered, message = True, {"type": "http.response.body"}
            await send(message)

        try:
            return await self.app({**scope, "method": "GET"}, receive, send_if_wanted)
        except Exception:
            if not answered:
                raise
        return None


def _tag(start: Message, first: Message) -> str:
    tag = _header(start["headers"], b"etag")
    if not tag and "body" in first and not first.get("more_body"):
        tag = f'"{hashlib.sha256(first["body"]).hexdigest()[:24]}"'
        start["headers"] = [*start["headers"], (b"etag", tag.encode())]
    return tag


def _is_known(tag: str, scope: Scope) -> bool:
    if not tag or not (listed := _header(scope["headers"], b"if-none-match")):
        return False
    known = {each.strip().removeprefix("W/") for each in listed.split(",")}
    return not known.isdisjoint(("*", tag.removeprefix("W/")))


def _header(headers: Iterable[tuple[bytes, bytes]], name: bytes) -> str:
    """All the lines of a header as one, or "". Every request comes here, and Starlette's `Headers` costs more."""
    return b",".join([value for key, value in headers if key == name]).decode("latin-1")
