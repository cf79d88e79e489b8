"""How the SPARQL endpoint describes itself: in RDF for clients, and in OpenAPI for operators."""

from typing import Any

from pyoxigraph import NamedNode, RdfFormat, Triple, parse, serialize

from tapian.query.formats import GRAPH_FORMATS, TABLE_FORMATS, not_acceptable
from tapian.query.messages import Answer
from tapian.web.sparql.request import DIRECT, FORM, FORMAT_NAMES

_SD = "http://www.w3.org/ns/sparql-service-description#"
_SERVICE = f"""
    PREFIX sd: <{_SD}>
    <> a sd:Service ; sd:endpoint <> ; sd:supportedLanguage sd:SPARQL11Query ; sd:defaultDataset <#dataset> ;
        sd:defaultEntailmentRegime <http://www.w3.org/ns/entailment/Simple> .
    <#dataset> a sd:Dataset ; sd:defaultGraph <#graph> .
    <#graph> a sd:Graph .
"""


def service_description(endpoint_uri: str, media_type: str | None) -> Answer:
    """The SPARQL 1.1 Service Description."""
    if media_type is None:
        raise not_acceptable(GRAPH_FORMATS)
    syntaxes = dict.fromkeys(each.syntax.iri for each in (*TABLE_FORMATS.values(), *GRAPH_FORMATS.values()))
    triples = [Triple(NamedNode(endpoint_uri), NamedNode(f"{_SD}resultFormat"), NamedNode(iri)) for iri in syntaxes]
    triples += (quad.triple for quad in parse(_SERVICE, RdfFormat.TURTLE, base_iri=endpoint_uri))
    syntax = GRAPH_FORMATS[media_type].syntax
    assert isinstance(syntax, RdfFormat)
    return Answer(media_type, serialize(triples, format=syntax, prefixes={"sd": _SD}) or b"")


_QUERY = {
    "type": "string",
    "description": "A SPARQL 1.1 query. The site's prefixes are predeclared.",
    "examples": ["SELECT ?rubbing ?title { ?rubbing a tp:Rubbing ; dcterms:title ?title } LIMIT 10"],
}
_GRAPHS = {"type": "array", "items": {"type": "string", "format": "iri"}}
_OPTIONS = {
    "default-graph-uri": _GRAPHS | {"description": "Graphs of the store to query as the default graph."},
    "named-graph-uri": _GRAPHS | {"description": "Graphs of the store to query as named graphs."},
    "format": {"type": "string", "enum": FORMAT_NAMES, "description": "Overrides Accept, and names a file to save."},
}
_ERRORS = {
    400: "The request or the query is malformed. A syntax error gives its line and column.",
    403: "Updates and SERVICE are refused.",
    406: "The answer cannot be sent in an acceptable format.",
    413: "The query is too long.",
    415: "The body is not a query or a form in UTF-8.",
    422: "The query needs too much memory, has too large a result, or crashes the engine.",
    503: "Too many queries are waiting. Retry-After says when to try again.",
    504: "The query ran out of time.",
}
_RESPONSES = {
    "200": {
        "description": "The whole result. Without a query, the service description; for a browser, the query page.",
        "content": {media_type: {} for media_type in (*TABLE_FORMATS, *GRAPH_FORMATS, "text/html")},
    },
    **{
        str(status): {"description": text, "content": {"text/plain": {"schema": {"type": "string"}}}}
        for status, text in _ERRORS.items()
    },
}


def _in_address(schemas: dict[str, Any]) -> list[dict[str, Any]]:
    return [{"name": name, "in": "query", "schema": schema} for name, schema in schemas.items()]


OPENAPI_OPERATIONS: dict[str, dict[str, Any]] = {
    "GET": {
        "summary": "Run a SPARQL query, or describe the endpoint",
        "parameters": _in_address({"query": _QUERY, **_OPTIONS}),
        "responses": _RESPONSES,
    },
    "POST": {
        "summary": "Run a SPARQL query",
        "parameters": _in_address(_OPTIONS),
        "requestBody": {
            "required": True,
            "content": {
                FORM: {
                    "schema": {"type": "object", "required": ["query"], "properties": {"query": _QUERY, **_OPTIONS}}
                },
                DIRECT: {"schema": _QUERY},
            },
        },
        "responses": _RESPONSES,
    },
}
