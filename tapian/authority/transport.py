"""Calls to a remote service: bounded in time and size, and patient with a service that is busy."""

import json
import time
from collections.abc import Mapping
from importlib.metadata import version
from typing import Any
from urllib.parse import quote

from tapian.errors import TapianError
from tapian.retrying import PassingError, with_retries
from tapian.site.settings import Settings
from tapian.translation import Message

TIMEOUT_S = 60.0
ATTEMPTS = 6
LARGEST_ANSWER = 20_000_000

_LONGEST_DETAILS = 200


class TooLargeError(TapianError):
    """The service wants a smaller batch."""


def contact_of(settings: Settings) -> str:
    """How the keepers of a service can reach the site's. Wikimedia may refuse a caller who does not say."""
    ways = filter(None, (settings.institution_uri, settings.contact_email))
    return "; ".join(quote(way, safe="%/:@?&=+#") for way in ways)


def call(address: str, contact: str, form: Mapping[str, str] | None = None) -> tuple[dict[str, Any], str]:
    """The JSON object that a GET, or the POST of a form, is answered with; and the address that answered."""
    try:
        return with_retries(lambda: _call_once(address, contact, form), ATTEMPTS - 1)
    except PassingError as error:
        raise TapianError(
            "{error}; run the command again later, and it goes on where it stopped", error=error
        ) from None


def _call_once(address: str, contact: str, form: Mapping[str, str] | None) -> tuple[dict[str, Any], str]:
    import httpx  # only here, so that nothing else can reach the network or pays for the import

    method = "POST" if form else "GET"
    headers = {"User-Agent": f"Tapian/{version('tapian')}" + (f" ({contact})" if contact else "")}
    deadline = time.monotonic() + TIMEOUT_S
    try:
        # A redirect would turn a POST into a GET, so only the manifest's is followed.
        with httpx.stream(
            method, address, data=form, headers=headers, timeout=TIMEOUT_S, follow_redirects=not form
        ) as response:
            status = response.status_code
            cause = Message(
                "{address}: answered {status}", address=address, status=f"{status} {response.reason_phrase}".strip()
            )
            if status not in (httpx.codes.OK, httpx.codes.FORBIDDEN):
                if status == httpx.codes.TOO_MANY_REQUESTS or response.is_server_error:
                    raise PassingError(cause, response.headers.get("retry-after", ""))
                raise (TooLargeError if status == 413 else TapianError)(cause)
            body = bytearray()
            for chunk in response.iter_bytes():
                body += chunk
                if len(body) > LARGEST_ANSWER:
                    raise TapianError(
                        "{address}: the answer is too large for a reconciliation service", address=address
                    )
                if time.monotonic() > deadline:
                    raise httpx.ReadTimeout(Message("timed out"))
            answer = _object(body)
            if answer and answer.get("status") == "error" and "details" in answer:
                # Wikidata's service reports every failure so, such as a search that timed out, and mostly as a 403.
                raise PassingError(
                    Message(
                        "{cause} ({details})",
                        cause=cause,
                        details=json.dumps(answer["details"], ensure_ascii=False)[:_LONGEST_DETAILS],
                    )
                )
            if status == httpx.codes.FORBIDDEN:
                raise TapianError(
                    cause
                    if contact
                    else Message("{cause}; it may want to know who asks, so set contact_email", cause=cause)
                )
            if answer is None:
                raise TapianError(
                    "{address}: the answer is no JSON object; a file must be downloaded, and then added",
                    address=address,
                )
            return answer, str(response.url)
    except (httpx.HTTPError, httpx.InvalidURL) as error:
        # An address that is being tried for the first time is likelier to be mistyped than busy.
        is_final = not isinstance(error, httpx.TransportError) or (not form and isinstance(error, httpx.ConnectError))
        raise (TapianError if is_final else PassingError)(
            Message("{address}: no answer ({error})", address=address, error=error or type(error).__name__)
        ) from None


def _object(body: bytearray) -> dict[str, Any] | None:
    try:
        # Half a surrogate pair is legal in JSON, but can be neither stored nor shown.
        found = json.loads(json.dumps(json.loads(body), ensure_ascii=False).encode(errors="replace"))
    except (ValueError, RecursionError):
        return None
    return found if isinstance(found, dict) else None
