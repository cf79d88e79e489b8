"""Reaching another store: at exactly the address given, with secrets that come from the environment."""

import base64
import os
import re
import ssl
from collections.abc import Generator
from importlib.metadata import version
from typing import Any

import httpx

from tapian.errors import TapianError
from tapian.translation import Message

_EXCERPT_CHARS = 300


class Credentials(httpx.Auth):
    """`PREFIX_TOKEN` as a bearer token, or `PREFIX_USER` and `PREFIX_PASSWORD` in the scheme that is asked for."""

    def __init__(self, prefix: str) -> None:
        self.variables = Message("{prefix}_USER and {prefix}_PASSWORD, or {prefix}_TOKEN", prefix=prefix)
        user, password = (os.environ.get(f"{prefix}_{name}", "") for name in ("USER", "PASSWORD"))
        token = os.environ.get(f"{prefix}_TOKEN", "").strip()
        if (token and user) or (password and not user):
            raise TapianError("set either {variables}", variables=self.variables)
        if not re.fullmatch("[!-~]*", token):
            raise TapianError("{prefix}_TOKEN must be ASCII without spaces", prefix=prefix)
        basic = base64.b64encode(f"{user}:{password}".encode()).decode() if user else ""
        self._secrets = [secret for secret in (basic, password, token) if secret]
        self._basic = f"Basic {basic}" if user else None
        self._digest = httpx.DigestAuth(user, password) if user else None
        self._header = f"Bearer {token}" if token else None

    def auth_flow(self, request: httpx.Request) -> Generator[httpx.Request, httpx.Response, None]:
        if self._digest and not self._header:
            response = yield from _answered(self._digest.auth_flow(request))
            # A store that speaks Digest never sees the password, even after it has refused it.
            if response.status_code not in (401, 403) or "authorization" in request.headers:
                return
            self._header = self._basic
        if self._header:
            request.headers["Authorization"] = self._header
        yield request

    def excerpt(self, text: str) -> str:
        """The beginning of what a store said, on one printable line, without any secret that it echoed."""
        for secret in self._secrets:
            text = text.replace(secret, "***")
        printable = "".join(one if one.isprintable() else " " for one in text[: 4 * _EXCERPT_CHARS])
        return " ".join(printable.split())[:_EXCERPT_CHARS]


def _answered(
    flow: Generator[httpx.Request, httpx.Response, None],
) -> Generator[httpx.Request, httpx.Response, httpx.Response]:
    """The same exchange, which also returns its last response."""
    request = next(flow)
    while True:
        response = yield request
        try:
            request = flow.send(response)
        except StopIteration:
            return response
        except NotImplementedError as error:
            raise httpx.ProtocolError(str(error)) from None


def client_options(credentials: Credentials, timeout_s: float | None) -> dict[str, Any]:
    """For an httpx client that follows no redirect and uses no proxy. It trusts the system's certificates."""
    return {
        "auth": credentials,
        "timeout": timeout_s,
        "trust_env": False,
        "verify": ssl.create_default_context(),
        "headers": {"User-Agent": f"tapian/{version('tapian')}", "Accept-Encoding": "identity"},
    }


def store_address(address: str, name: str) -> httpx.URL:
    """The address, if it is fit to use and to show. The error does not repeat it, for it may hold a password."""
    try:
        url = httpx.URL(address)
    except httpx.InvalidURL:
        url = httpx.URL()
    if url.scheme not in ("http", "https") or not url.host:
        raise TapianError("{name} must be an http or https address", name=name)
    if url.userinfo:
        raise TapianError("{name} must not hold a user name or a password; they belong in the environment", name=name)
    return url


def shown(url: httpx.URL) -> str:
    """An address for messages: without its parameters, where some stores take a key."""
    return str(url.copy_with(query=None, fragment=None))
