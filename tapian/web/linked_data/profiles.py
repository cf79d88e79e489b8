"""A resource in another model, asked for by ``?profile=``, by Accept-Profile, or by the profile of a media type.

As with formats, the resource's URI answers 303, and each document has an address of its own.
"""

import re
from typing import Annotated

from fastapi import HTTPException, Query, Request, Response

from tapian.harvest.models import epidoc, linked_art
from tapian.harvest.models.visible import HarvestGraph
from tapian.harvest.profiles import PROFILES
from tapian.harvest.readiness import shortfall
from tapian.model.namespaces import TP
from tapian.rdf import serialize
from tapian.web.http.negotiation import best_media_type
from tapian.web.linked_data.representations import Address, accept_header

VARY = "Accept, Accept-Profile"

_OWN = "tapian"
_LONGEST_HEADER = 4096
_WISH = re.compile(r"\s*(?:<([^<>]*)>|([^\s;,]+))([^,]*)")
_WEIGHT = re.compile(r";\s*q\s*=\s*([01](?:\.[0-9]*)?)", re.IGNORECASE)
_OF_A_MEDIA_TYPE = re.compile(r';\s*profile\s*=\s*(?:"([^"]*)"|([^\s;,]+))', re.IGNORECASE)
_MEDIA_TYPES = serialize.MEDIA_TYPES | {"xml": epidoc.MEDIA_TYPE}
_GENERIC = {
    "jsonld": "application/json",
    "rdf": "application/xml",
    "xml": "application/xml",
    "nt": "text/plain",
    "ttl": "text/n3",
}

ProfileName = Annotated[
    str | None,
    Query(
        description=f"Another model: {', '.join(PROFILES)}, or its URI. Accept-Profile does the same.", examples=["dc"]
    ),
]


def _bare(uri: str) -> str:
    return re.sub("^https?://", "", uri).rstrip("/#")


_URIS = {_OWN: TP} | {name: profile.uri for name, profile in PROFILES.items()}
_NAMES = {spelling: name for name, uri in _URIS.items() for spelling in (name, _bare(uri))}


def _kind(address: Address) -> str:
    return address.path.split("/")[1]


def _lack(address: Address, name: str) -> str:
    """Why a resource is not to be had in a profile; empty if it is."""
    profile = PROFILES[name]
    if _kind(address) not in profile.kinds:
        return f"{profile.title} is offered for: {', '.join(profile.kinds)}."
    return shortfall(address.context.settings, profile.title)


def _href(address: Address, name: str, suffix: str = "") -> str:
    return f"{address.href(suffix or PROFILES[name].suffixes[0])}?profile={name}"


def alternatives(address: Address) -> list[tuple[str, str]]:
    """The title and the link of each other model that a resource is offered in."""
    return [(profile.title, _href(address, name)) for name, profile in PROFILES.items() if not _lack(address, name)]


def linked_art_record(address: Address) -> dict[str, str] | None:
    """The attributes of the one `describedby` link that Linked Art requires of a page, if the resource has a record."""
    return (
        None if _lack(address, "linked-art") else {"href": _href(address, "linked-art"), "type": linked_art.MEDIA_TYPE}
    )


def _wished(request: Request, address: Address) -> str:
    """The profile on offer that the headers like best; our own if they name none."""
    header = ",".join(request.headers.getlist("accept-profile"))[:_LONGEST_HEADER]
    weighted = [
        (float(weight[1]) if (weight := _WEIGHT.search(rest)) else 1.0, uri or token)
        for uri, token, rest in _WISH.findall(header)
    ]
    wishes = [wish for weight, wish in sorted(weighted, key=lambda pair: -pair[0]) if weight > 0]
    for quoted, plain in _OF_A_MEDIA_TYPE.findall(accept_header(request)[:_LONGEST_HEADER]):
        wishes += (quoted or plain).split()
    names = (_NAMES[_bare(wish)] for wish in wishes if _bare(wish) in _NAMES)
    return next((name for name in names if name == _OWN or not _lack(address, name)), _OWN)


def _see_other(request: Request, address: Address, name: str) -> Response:
    suffixes = PROFILES[name].suffixes
    offers = {types[suffix]: suffix for types in (_MEDIA_TYPES, _GENERIC) for suffix in suffixes}
    if not (media_type := best_media_type(accept_header(request), offers)):
        raise HTTPException(406, ", ".join(_MEDIA_TYPES[suffix] for suffix in suffixes), {"Vary": VARY})
    return Response(status_code=303, headers={"Location": _href(address, name, offers[media_type]), "Vary": VARY})


def _document(address: Address, name: str) -> Response:
    profile, release = PROFILES[name], address.context.release
    if address.suffix not in profile.suffixes:
        raise HTTPException(404, f"{profile.title} comes as .{', .'.join(profile.suffixes)}")
    thing = HarvestGraph(release.store, release.base_uri).resource(release.uri(address.path))
    parameter = f';profile="{profile.uri}"' if address.suffix == "jsonld" else ""
    links = f'<{profile.uri}>; rel="profile", <{thing.uri}>; rel="describes"'
    return Response(
        profile.write(thing, address.context.settings, address.suffix),
        media_type=_MEDIA_TYPES[address.suffix] + parameter,
        headers={"Content-Profile": f"<{profile.uri}>", "Link": links},
    )


def answer(request: Request, address: Address, asked: str | None) -> Response | None:
    """The answer about a live resource, unless it is wanted in our own model."""
    name = _NAMES.get(_bare(asked)) if asked else _OWN if address.suffix else _wished(request, address)
    if name is None:
        raise HTTPException(404, f"The profiles are {', '.join(_URIS)}.")
    if name == _OWN and address.suffix == "xml":
        raise HTTPException(404, "Only ?profile=epidoc comes as .xml; RDF/XML is .rdf.")
    if name == _OWN:
        return None
    if lack := _lack(address, name):
        raise HTTPException(404, lack)
    return _document(address, name) if address.suffix else _see_other(request, address, name)
