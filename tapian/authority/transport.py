"""Calls to a remote service: bounded in time and size, and patient with a service that is busy."""

import json
import time
from collections.abc import Mapping
from importlib.metadata import version
from typing import Any

from tapian.errors import TapianError
from tapian.retrying import PassingError, with_retries

TIMEOUT_S = 60.0
ATTEMPTS = 6
LARGEST_ANSWER = 20_000_000


class TooLargeError(TapianError):
    """The service wants a smaller batch."""


def call(address: str, form: Mapping[str, str] | None = None) -> tuple[dict[str, Any], str]:
    """The JSON object that a GET, or the POST of a form, is answered with; and the address that answered."""
    try:
        return with_retries(lambda: _call_once(address, form), ATTEMPTS - 1)
    except PassingError as error:
        raise TapianError(f"{error}; run the command again later, and it goes on where it stopped") from None


def _call_once(address: str, form: Mapping[str, str] | None) -> tuple[dict[str, Any], str]:
    import httpx  # only here, so that nothing else can reach the network or pays for the import

    method, headers = "POST" if form else "GET", {"User-Agent": f"Tapian/{version('tapian')}"}
    deadline = time.monotonic() + TIMEOUT_S
    try:
        # A redirect would turn a POST into a GET, so only the manifest's is followed.
        with httpx.stream(
            method, address, data=form, headers=headers, timeout=TIMEOUT_S, follow_redirects=not form
        ) as response:
            if (status := response.status_code) != httpx.codes.OK:
                cause = f"{address}: answered {status} {response.reason_phrase}".strip()
                if status == httpx.codes.TOO_MANY_REQUESTS or response.is_server_error:
                    raise PassingError(cause, response.headers.get("retry-after", ""))
                raise (TooLargeError if status == 413 else TapianError)(cause)
            body = bytearray()
            for chunk in response.iter_bytes():
                body += chunk
                if len(body) > LARGEST_ANSWER:
                    raise TapianError(f"{address}: the answer is too large for a reconciliation service")
                if time.monotonic() > deadline:
                    raise httpx.ReadTimeout("timed out")
            return _object(address, body), str(response.url)
    except (httpx.HTTPError, httpx.InvalidURL) as error:
        # An address that is being tried for the first time is likelier to be mistyped than busy.
        is_final = not isinstance(error, httpx.TransportError) or (not form and isinstance(error, httpx.ConnectError))
        raise (TapianError if is_final else PassingError)(
            f"{address}: no answer ({error or type(error).__name__})"
        ) from None


def _object(address: str, body: bytearray) -> dict[str, Any]:
    try:
        # Half a surrogate pair is legal in JSON, but can be neither stored nor shown.
        found = json.loads(json.dumps(json.loads(body), ensure_ascii=False).encode(errors="replace"))
    except (ValueError, RecursionError):
        found = None
    if not isinstance(found, dict):
        raise TapianError(f"{address}: the answer is no JSON object; a file must be downloaded, and then added")
    return found
