"""Reading a SPARQL 1.1 Protocol request: the query, its dataset and the formats that the client takes."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from urllib.parse import unquote_to_bytes

from fastapi import Request

from tapian.query import failures
from tapian.query.failures import Failure, QueryError
from tapian.query.formats import GRAPH_FORMATS, TABLE_FORMATS, ResultFormat
from tapian.translation import Message
from tapian.web.http.negotiation import best_media_type

FORM = "application/x-www-form-urlencoded"
DIRECT = "application/sparql-query"
FORMAT_NAMES = tuple(
    dict.fromkeys(name for each in (*TABLE_FORMATS.values(), *GRAPH_FORMATS.values()) for name in each.names)
)

NOT_ONE_QUERY = Failure(400, Message("Send exactly one query, in the parameter 'query'."))
TOO_MANY_PARAMETERS = Failure(400, Message("Send at most {limit} parameters."))
UNKNOWN_FORMAT = Failure(400, Message("The format is unknown. Ask for one of: {names}."))
WRONG_MEDIA_TYPE = Failure(415, Message("POST a query in UTF-8, as {direct} or {form}.", direct=DIRECT, form=FORM))

_MOST_PARAMETERS = 1000
# A character is at most four bytes, and a form writes each byte as %XX.
_MOST_BYTES_A_CHARACTER = 12
_ROOM_FOR_OTHER_PARAMETERS = 16_384


@dataclass(frozen=True, slots=True)
class Wishes:
    """The best media type for a table and for a graph, if any will do, and whether a page would be better still."""

    table_type: str | None
    graph_type: str | None
    prefers_page: bool = False


@dataclass(frozen=True, slots=True)
class ProtocolRequest:
    text: str | None
    default_graphs: tuple[str, ...]
    named_graphs: tuple[str, ...]
    wishes: Wishes
    is_download: bool


async def read_request(request: Request, length_limit_chars: int) -> ProtocolRequest:
    """Raises a `QueryError` for what the protocol forbids, and for updates. Only a GET may come without a query."""
    parameters = _parse_form(request.scope["query_string"])
    if request.method == "POST":
        for name, values in (await _read_body(request, length_limit_chars)).items():
            parameters.setdefault(name, []).extend(values)
    if "update" in parameters:
        raise QueryError(failures.UPDATE)
    texts = parameters.get("query", [])
    if len(texts) > 1 or (not texts and request.method == "POST"):
        raise QueryError(NOT_ONE_QUERY)

    def given(name: str) -> tuple[str, ...]:
        """Forms send their empty boxes too."""
        return tuple(filter(None, parameters.get(name, ())))

    formats = given("format")
    return ProtocolRequest(
        text=texts[0] if texts else None,
        default_graphs=given("default-graph-uri"),
        named_graphs=given("named-graph-uri"),
        wishes=_named(formats[0]) if formats else _negotiated(",".join(request.headers.getlist("accept"))),
        is_download=bool(formats),
    )


async def _read_body(request: Request, length_limit_chars: int) -> dict[str, list[str]]:
    media_type, *options = request.headers.get("content-type", "").lower().replace(" ", "").split(";")
    if media_type == "application/sparql-update":
        raise QueryError(failures.UPDATE)
    charsets = {option.removeprefix("charset=").strip('"') for option in options if option.startswith("charset=")}
    # Java's clients label a form ISO-8859-1, which is true of its percent-encoded bytes.
    allowed = {"utf-8", "utf8", "us-ascii", "iso-8859-1"} if media_type == FORM else {"utf-8", "utf8", "us-ascii"}
    if media_type not in (FORM, DIRECT) or not charsets <= allowed:
        raise QueryError(WRONG_MEDIA_TYPE)
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > length_limit_chars * _MOST_BYTES_A_CHARACTER + _ROOM_FOR_OTHER_PARAMETERS:
            raise QueryError(failures.TOO_LONG, limit=length_limit_chars)
    return _parse_form(body) if media_type == FORM else {"query": [_decode(body)]}


def _parse_form(data: bytes | bytearray) -> dict[str, list[str]]:
    # Starlette's own parser would turn bad bytes into U+FFFD, and the query would then find nothing in silence.
    if data.count(b"&") >= _MOST_PARAMETERS:
        raise QueryError(TOO_MANY_PARAMETERS, limit=_MOST_PARAMETERS)
    parameters: dict[str, list[str]] = {}
    for field in filter(None, bytes(data).replace(b"+", b" ").split(b"&")):
        name, _, value = field.partition(b"=")
        parameters.setdefault(_decode(_unquote(name)), []).append(_decode(_unquote(value)))
    return parameters


def _unquote(data: bytes) -> bytes:
    """A query has hundreds of escapes, and urllib takes a step of Python for each. A codec reads them all at once."""
    try:
        return data.replace(b"\\", b"%5C").replace(b"%", b"\\x").decode("unicode_escape").encode("latin-1")
    except UnicodeDecodeError:  # a % that begins no escape stands for itself
        return unquote_to_bytes(data)


def _decode(data: bytes | bytearray) -> str:
    try:
        return data.decode()
    except UnicodeDecodeError:
        raise QueryError(failures.NOT_UTF8) from None


@lru_cache(maxsize=64)
def _negotiated(accept: str) -> Wishes:
    return Wishes(
        best_media_type(accept, TABLE_FORMATS),
        best_media_type(accept, GRAPH_FORMATS),
        prefers_page=best_media_type(accept, [*TABLE_FORMATS, *GRAPH_FORMATS, "text/html"]) == "text/html",
    )


def _named(name: str) -> Wishes:
    # A plus sign that was not escaped in the address arrives as a space.
    name = name.lower().replace(" ", "+")

    def find(formats: Mapping[str, ResultFormat]) -> str | None:
        return next((each.media_types[0] for each in formats.values() if name in each.names + each.media_types), None)

    wishes = Wishes(find(TABLE_FORMATS), find(GRAPH_FORMATS))
    if not (wishes.table_type or wishes.graph_type):
        raise QueryError(UNKNOWN_FORMAT, names=", ".join(FORMAT_NAMES))
    return wishes
