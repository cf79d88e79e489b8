"""Calls to a remote service: bounded in time and size, and patient with a service that is busy."""

import json
import time
from collections.abc import Mapping
from importlib.metadata import version
from typing import Any

from tapian.errors import TapianError

TIMEOUT_S = 60.0
FIRST_WAIT_S = 1.0
LONGEST_WAIT_S = 120.0
ATTEMPTS = 6
LARGEST_ANSWER = 20_000_000


class TooLargeError(TapianError):
    """The service wants a smaller batch."""


def call(address: str, form: Mapping[str, str] | None = None) -> tuple[dict[str, Any], str]:
    """The JSON object that a GET, or the POST of a form, is answered with; and the address that answered."""
    import httpx  # only here, so that nothing else can reach the network or pays for the import

    method, headers = "POST" if form else "GET", {"User-Agent": f"Tapian/{version('tapian')}"}
    for attempt in range(1, ATTEMPTS + 1):
        wait = FIRST_WAIT_S * 2 ** (attempt - 1)
        deadline = time.monotonic() + TIMEOUT_S
        try:
            # A redirect would turn a POST into a GET, so only the manifest's is followed.
            with httpx.stream(
                method, address, data=form, headers=headers, timeout=TIMEOUT_S, follow_redirects=not form
            ) as response:
                status = response.status_code
                if status == httpx.codes.OK:
                    body = bytearray()
                    for chunk in response.iter_bytes():
                        body += chunk
                        if len(body) > LARGEST_ANSWER:
                            raise TapianError(f"{address}: the answer is too large for a reconciliation service")
                        if time.monotonic() > deadline:
                            raise httpx.ReadTimeout("timed out")
                    return _object(address, body), str(response.url)
            cause = f"answered {status} {response.reason_phrase}".strip()
            if status != httpx.codes.TOO_MANY_REQUESTS and not response.is_server_error:
                raise (TooLargeError if status == 413 else TapianError)(f"{address}: {cause}")
            if (asked := response.headers.get("retry-after", "")).isdecimal():
                wait = max(wait, int(asked))
        except (httpx.HTTPError, httpx.InvalidURL) as error:
            cause = f"no answer ({error or type(error).__name__})"
            # An address that is being tried for the first time is likelier to be mistyped than busy.
            if not isinstance(error, httpx.TransportError) or (not form and isinstance(error, httpx.ConnectError)):
                raise TapianError(f"{address}: {cause}") from None
        if attempt == ATTEMPTS or wait > LONGEST_WAIT_S:
            break
        time.sleep(wait)
    raise TapianError(f"{address}: {cause}; run the command again later, and it goes on where it stopped")


def _object(address: str, body: bytearray) -> dict[str, Any]:
    try:
        # Half a surrogate pair is legal in JSON, but can be neither stored nor shown.
        found = json.loads(json.dumps(json.loads(body), ensure_ascii=False).encode(errors="replace"))
    except (ValueError, RecursionError):
        found = None
    if not isinstance(found, dict):
        raise TapianError(f"{address}: the answer is no JSON object; a file must be downloaded, and then added")
    return found
