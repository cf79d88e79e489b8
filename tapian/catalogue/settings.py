"""A site's settings, which live in its tapian.toml."""

import difflib
import json
import re
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any, Literal, Self
from urllib.parse import urlsplit

from tapian import definitions
from tapian.errors import TapianError
from tapian.model.description import Privacy
from tapian.query.limits import QueryLimits
from tapian.rdf.statements import web_address

DEFAULT_BASE_URI = "http://localhost:8000/"

_NOT_TEXT = re.compile("[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


def _setting(default: Any, explanation: str) -> Any:
    return field(default=default, metadata={"explanation": explanation})


@dataclass(frozen=True, slots=True)
class Settings:
    base_uri: str = _setting(DEFAULT_BASE_URI, "The public address of the site, with which every minted URI begins.")
    title: str = _setting("", "The name of the catalogue.")
    description: str = _setting("", "A sentence or two about the catalogue, for the home page and for aggregators.")
    institution: str = _setting("", "Who publishes the catalogue.")
    institution_uri: str = _setting("", "The institution's web address.")
    contact_email: str = _setting("", "Where harvesters may write. OAI-PMH requires one.")
    licence: str = _setting("", "The address of the licence for the data.")
    image_rights: str = _setting("", "The address of the rights statement for the images.")
    aggregator: str = _setting("", "Who passes the data on to Europeana, if not the institution itself.")
    publish: tuple[str, ...] = _setting((), f"Private values to publish after all: any of {', '.join(Privacy)}.")
    shacl_engine: Literal["auto", "pyshacl", "shacl"] = _setting(
        "auto", "What runs the shapes: pyshacl, shacl, or auto for shacl where it is installed."
    )
    releases_kept: int = _setting(3, "How many releases stay on disk. One that is being read is never removed.")
    query_endpoint: str = _setting("", "A SPARQL endpoint that answers /sparql instead; `tapian push` fills its store.")
    query_graph: str = _setting("", "The named graph there that holds this site, if not the default one.")
    query: QueryLimits = field(default_factory=QueryLimits)

    def __post_init__(self) -> None:
        for setting in fields(self):
            value = getattr(self, setting.name)
            if setting.metadata and type(value) is not type(setting.default):
                kind = {str: "a text in quotes", int: "a whole number", tuple: "a list"}[type(setting.default)]
                raise TapianError(f"{setting.name} must be {kind}, not {value!r}")
            if isinstance(value, str) and _NOT_TEXT.search(value):
                raise TapianError(f"{setting.name} holds a control character, or bytes that are not UTF-8")
        for name in ("base_uri", "institution_uri", "licence", "image_rights", "query_endpoint"):
            address = getattr(self, name)
            if "@" in address.partition("//")[2].partition("/")[0]:
                raise TapianError(f"{name} must not hold a user name or a password")
            if (address or name == "base_uri") and web_address(address) != f"<{address}>":
                raise TapianError(f"{name} must be an http or https address without spaces, not {address!r}")
        if "?" in self.base_uri or "#" in self.base_uri or not self.base_uri.isascii():
            raise TapianError(f"base_uri must be in ASCII, without ? or #, not {self.base_uri!r}")
        object.__setattr__(self, "base_uri", self.base_uri.rstrip("/") + "/")
        if self.contact_email and not re.fullmatch(r"[^\s@]+@[^\s@.]+(\.[^\s@.]+)+", self.contact_email):
            raise TapianError(f"contact_email must be an address such as name@example.org, not {self.contact_email!r}")
        if unknown := [kind for kind in self.publish if kind not in list(Privacy)]:
            raise TapianError(f"publish may name {', '.join(Privacy)}, not {unknown[0]!r}")
        if self.shacl_engine not in ("auto", "pyshacl", "shacl"):
            raise TapianError(f"shacl_engine must be auto, pyshacl or shacl, not {self.shacl_engine!r}")
        if self.releases_kept < 1:
            raise TapianError(f"releases_kept must be at least 1, not {self.releases_kept}")

    @property
    def base_path(self) -> str:
        """The path of the base URI without its last slash: empty unless the site lives under a sub-path."""
        return urlsplit(self.base_uri).path.removesuffix("/")

    @classmethod
    def read(cls, file: Path) -> Self:
        values = definitions.read_toml(file)
        limits = {limit.name: values.pop(limit.name) for limit in fields(QueryLimits) if limit.name in values}
        known = [setting.name for setting in fields(cls) if setting.metadata]
        try:
            for name in values.keys() - known:
                nearest = difflib.get_close_matches(name, known + [limit.name for limit in fields(QueryLimits)], n=1)
                raise TapianError(f"unknown setting {name!r}" + "".join(f"; did you mean {one}?" for one in nearest))
            plain: dict[str, Any] = {name: tuple(one) if isinstance(one, list) else one for name, one in values.items()}
            return cls(**plain, query=QueryLimits(**limits))
        except TapianError as error:
            raise TapianError(f"{file}: {error}") from None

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
