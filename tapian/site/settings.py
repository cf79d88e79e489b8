"""A site's settings, which live in its tapian.toml."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Annotated, Any, Literal, Self
from urllib.parse import urlsplit

from annotated_types import Ge
from pydantic import AfterValidator

from tapian import definitions
from tapian.checking import checked
from tapian.model.description import Privacy
from tapian.model.values import Origin
from tapian.query.limits import QueryLimits
from tapian.rdf.statements import web_address
from tapian.translation import Message

DEFAULT_BASE_URI = "http://localhost:8000/"

_NOT_TEXT = re.compile("[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


def _text(value: str) -> str:
    if _NOT_TEXT.search(value):
        raise ValueError(Message("holds a control character, or bytes that are not UTF-8"))
    return value


def _address(value: str) -> str:
    if "@" in _text(value).partition("//")[2].partition("/")[0]:
        raise ValueError(Message("must not hold a user name or a password"))
    if value and web_address(value) != f"<{value}>":
        raise ValueError(Message("must be an http or https address without spaces, not {value!r}", value=value))
    return value


def _base_uri(value: str) -> str:
    if not _address(value) or "?" in value or "#" in value or not value.isascii():
        raise ValueError(
            Message("must be an http or https address in ASCII, without ? or #, not {value!r}", value=value)
        )
    return value.rstrip("/") + "/"


def _tile_address(value: str) -> str:
    places = re.findall(r"\{[^{}]*\}", value)
    if value and sorted(places) not in (["{x}", "{y}", "{z}"], ["{-y}", "{x}", "{z}"]):
        raise ValueError(
            Message("must hold {{z}}, {{x}} and {{y}} or {{-y}}, and no other braces, not {value!r}", value=value)
        )
    _address(re.sub(r"\{-?[xyz]\}", "0", value))
    return value


def _email(value: str) -> str:
    if _text(value) and not re.fullmatch(r"[^\s@]+@[^\s@.]+(\.[^\s@.]+)+", value):
        raise ValueError(Message("must be an address such as name@example.org, not {value!r}", value=value))
    return value


_Text = Annotated[str, AfterValidator(_text)]
_Address = Annotated[str, AfterValidator(_address)]


def _setting(default: Any, explanation: str) -> Any:
    return field(default=default, metadata={"explanation": explanation})


@dataclass(frozen=True, slots=True)
class Settings:
    base_uri: Annotated[str, AfterValidator(_base_uri)] = _setting(
        DEFAULT_BASE_URI, Message("The public address of the site, with which every minted URI begins.")
    )
    title: _Text = _setting("", Message("The name of the catalogue."))
    description: _Text = _setting(
        "", Message("A sentence or two about the catalogue, for the home page and for aggregators.")
    )
    institution: _Text = _setting("", Message("Who publishes the catalogue."))
    institution_uri: _Address = _setting("", Message("The institution's web address."))
    contact_email: Annotated[str, AfterValidator(_email)] = _setting(
        "", Message("Where harvesters may write. OAI-PMH requires one.")
    )
    licence: _Address = _setting("", Message("The address of the licence for the data."))
    image_rights: _Address = _setting("", Message("The address of the rights statement for the images."))
    aggregator: _Text = _setting("", Message("Who passes the data on to Europeana, if not the institution itself."))
    publish: tuple[Privacy, ...] = _setting(
        (), Message("Private values to publish after all: any of {names}.", names=", ".join(Privacy))
    )
    read_from: tuple[Origin, ...] = _setting(
        tuple(origin.value for origin in Origin),
        Message("Where to read the values that no field states: any of title, note and register."),
    )
    shacl_engine: Literal["auto", "pyshacl", "shacl"] = _setting(
        "auto", Message("What runs the shapes: pyshacl, shacl, or auto for shacl where it is installed.")
    )
    releases_kept: Annotated[int, Ge(1)] = _setting(
        3, Message("How many releases stay on disk. One that is being read is never removed.")
    )
    query_endpoint: _Address = _setting(
        "", Message("A SPARQL endpoint that answers /sparql instead; `tapian push` fills its store.")
    )
    query_graph: _Text = _setting("", Message("The named graph there that holds this site, if not the default one."))
    query: QueryLimits = field(default_factory=QueryLimits)
    maps: bool = _setting(True, Message("Whether pages show maps. Some countries require approval of a published map."))
    map_tiles: Annotated[str, AfterValidator(_tile_address)] = _setting(
        "",
        Message("A tile service in place of the built-in base map, such as https://tiles.example.org/{z}/{x}/{y}.png."),
    )
    map_credit: _Text = _setting("", Message("The credit or approval number of that service, shown under each map."))

    @property
    def base_path(self) -> str:
        """The path of the base URI without its last slash: empty unless the site lives under a sub-path."""
        return urlsplit(self.base_uri).path.removesuffix("/")

    @classmethod
    def of(cls, values: Mapping[str, Any], place: str = "") -> Self:
        """Checks the values of tapian.toml, where the limits on queries stand beside the rest."""
        limits = {
            name: value for name, value in values.items() if name.startswith("query_") and name not in cls.__slots__
        }
        general = {name: value for name, value in values.items() if name not in limits}
        return checked(
            cls,
            {"query": checked(QueryLimits, limits, place, Message("setting")), **general},
            place,
            Message("setting"),
        )

    @classmethod
    def read(cls, file: Path) -> Self:
        return cls.of(definitions.read_toml(file), f"{file}: ")

    def to_toml(self) -> str:
        """Every setting with its explanation; those at their default are commented out."""

        def line(name: str, value: object, default: object) -> str:
            # JSON's strings, numbers and lists are TOML too.
            text = f"{name} = {json.dumps(value, ensure_ascii=False)}\n"
            return f"# {text}" if value == default and name != "base_uri" else text

        general = [
            f"# {setting.metadata['explanation']}\n" + line(setting.name, getattr(self, setting.name), setting.default)
            for setting in fields(self)
            if setting.metadata
        ]
        limits = [line(limit.name, getattr(self.query, limit.name), limit.default) for limit in fields(QueryLimits)]
        return "\n".join(
            [*general, "# What one SPARQL query may cost, and how many may run or wait.\n" + "".join(limits)]
        )
