"""The prefixes that Tapian writes, and predeclares for queries."""

import re

from tapian import definitions
from tapian.errors import TapianError

_PREFIX = re.compile(r"^@?prefix\s+(\w+):\s*<([^>]+)>", re.IGNORECASE | re.MULTILINE)

TP = "https://w3id.org/tapian/ontology#"
VOCAB = "https://w3id.org/tapian/vocab/"
SKOS = "http://www.w3.org/2004/02/skos/core#"

PREFIXES = {
    "tp": TP,
    "skos": SKOS,
    "dcterms": "http://purl.org/dc/terms/",
    "foaf": "http://xmlns.com/foaf/0.1/",
    "geo": "http://www.opengis.net/ont/geosparql#",
    "owl": "http://www.w3.org/2002/07/owl#",
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
    "sh": "http://www.w3.org/ns/shacl#",
    "xsd": "http://www.w3.org/2001/XMLSchema#",
    "artifactType": f"{VOCAB}artifact-type/",
    "basis": f"{VOCAB}date-basis/",
    "carving": f"{VOCAB}carving/",
    "dynasty": f"{VOCAB}dynasty/",
    "era": f"{VOCAB}era/",
    "face": f"{VOCAB}face/",
    "feature": f"{VOCAB}writing-feature/",
    "form": f"{VOCAB}form/",
    "ink": f"{VOCAB}ink/",
    "language": f"{VOCAB}language/",
    "material": f"{VOCAB}material/",
    "mounting": f"{VOCAB}mounting/",
    "origin": f"{VOCAB}origin/",
    "province": f"{VOCAB}province/",
    "role": f"{VOCAB}role/",
    "script": f"{VOCAB}script/",
    "technique": f"{VOCAB}technique/",
    "unit": f"{VOCAB}unit/",
}


@definitions.cached
def _declared() -> dict[str, str]:
    """Our prefixes, and those that the ontology's files declare, a site's own among them."""
    texts = (file.read_text(encoding="utf-8-sig") for file in definitions.files("ontology/*.ttl"))
    return {prefix: space for text in texts for prefix, space in _PREFIX.findall(text)} | PREFIXES


def expand(name: str) -> str:
    """The IRI of a prefixed name such as ``tp:Rubbing``."""
    prefix, _, local = name.partition(":")
    if not (space := PREFIXES.get(prefix) or _declared().get(prefix)):
        raise TapianError("{name}: no file in ontology/ declares the prefix {prefix!r}", name=name, prefix=prefix)
    return space + local


@definitions.cached
def short_name(uri: str) -> str:
    """A URI with a prefix, if one fits."""
    fitting = [(len(space), prefix) for prefix, space in _declared().items() if uri.startswith(space)]
    return f"{max(fitting)[1]}:{uri[max(fitting)[0] :]}" if fitting else uri
