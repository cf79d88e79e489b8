"""Checks the arguments of an OAI-PMH request (sections 3.3, 3.6 and 4 of the protocol)."""

import re
from collections.abc import Callable, Sequence
from datetime import datetime
from typing import NamedTuple

import pyoxigraph as ox

_WORD = r"[A-Za-z0-9\-_.!~*'()]+"
_DATESTAMP = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}(T([01][0-9]|2[0-3]):[0-9]{2}:[0-9]{2}Z)?")
_DAY_LENGTH = len("2026-01-31")


class ProtocolError(Exception):
    """One of the protocol's errors, such as badArgument."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code


class _Verb(NamedTuple):
    required: tuple[str, ...] = ()
    optional: tuple[str, ...] = ()


_LIST = _Verb(("metadataPrefix",), ("from", "until", "set", "resumptionToken"))
VERBS = {
    "Identify": _Verb(),
    "ListMetadataFormats": _Verb((), ("identifier",)),
    "ListSets": _Verb((), ("resumptionToken",)),
    "GetRecord": _Verb(("identifier", "metadataPrefix")),
    "ListIdentifiers": _LIST,
    "ListRecords": _LIST,
}


def _is_datestamp(text: str) -> bool:
    try:
        return bool(_DATESTAMP.fullmatch(text) and datetime.fromisoformat(text))
    except ValueError:
        return False


def _is_uri(text: str) -> bool:
    try:
        ox.NamedNode(text if ":" in text else f"relative:{text}")
    except ValueError:
        return False
    return bool(text)


_FORMS: dict[str, tuple[Callable[[str], object], str]] = {
    "identifier": (_is_uri, "a URI"),
    "metadataPrefix": (re.compile(_WORD).fullmatch, "a prefix such as oai_dc"),
    "set": (re.compile(f"{_WORD}(:{_WORD})*").fullmatch, "a setSpec from ListSets"),
    "from": (_is_datestamp, "YYYY-MM-DD or YYYY-MM-DDThh:mm:ssZ"),
    "until": (_is_datestamp, "YYYY-MM-DD or YYYY-MM-DDThh:mm:ssZ"),
}


def checked(pairs: Sequence[tuple[str, str]]) -> dict[str, str]:
    """The arguments of a well-formed request, the verb among them."""
    verbs = [value for name, value in pairs if name == "verb"]
    if len(verbs) != 1 or verbs[0] not in VERBS:
        raise ProtocolError("badVerb", f"Give one verb, out of {', '.join(VERBS)}.")
    arguments, (required, optional) = dict(pairs), VERBS[verbs[0]]
    if len(arguments) < len(pairs):
        raise ProtocolError("badArgument", "An argument is repeated.")
    if arguments.keys() - {"verb", *required, *optional}:
        raise ProtocolError("badArgument", f"{verbs[0]} takes {', '.join(required + optional) or 'no arguments'}.")
    if "resumptionToken" in arguments:
        if len(arguments) > 2:
            raise ProtocolError("badArgument", "A resumptionToken goes with the verb alone.")
    elif lacking := [name for name in required if name not in arguments]:
        raise ProtocolError("badArgument", f"{verbs[0]} needs {' and '.join(lacking)}.")
    for name, (is_right, form) in _FORMS.items():
        if name in arguments and not is_right(arguments[name]):
            raise ProtocolError("badArgument", f"{name} must be {form}.")
    start, end = arguments.get("from"), arguments.get("until")
    if start and end and (len(start) != len(end) or start > end):
        raise ProtocolError("badArgument", "from and until must have the same granularity, and be in that order.")
    return arguments


def period(arguments: dict[str, str]) -> tuple[str, str]:
    """The first and the last second that a request asks for."""
    start, end = arguments.get("from", "0001-01-01"), arguments.get("until", "9999-12-31")
    return start + "T00:00:00Z" * (len(start) == _DAY_LENGTH), end + "T23:59:59Z" * (len(end) == _DAY_LENGTH)
