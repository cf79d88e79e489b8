"""The JSON of each answer of the Reconciliation API."""

from collections.abc import Mapping
from importlib.metadata import version
from typing import Any

from tapian.authority import schema
from tapian.authority.entities import summary
from tapian.authority.matcher import Candidate, is_clear
from tapian.authority.published import Published, text_of, types_of, values_of
from tapian.authority.questions import Question, answer, starting_with
from tapian.chinese.folding import match_key
from tapian.model.namespaces import TP
from tapian.rdf.resource import Resource, Text, Value
from tapian.translation import Message, in_both
from tapian.web.context import RequestContext
from tapian.web.reconcile.requests import MOST_QUERIES, Extension, RequestedProperty, known_types

Json = dict[str, Any]

_SUGGESTIONS = 10
_PREVIEWED = ("dynasty", "lifeDates", "date", "agent", "place", "holder", "inscription", "ruler", "alias")
_VALUES_PREVIEWED = 4
_SETTINGS = [
    {
        "name": "limit",
        "label": in_both(Message("Limit")),
        "type": "number",
        "default": 0,
        "help_text": in_both(Message("0 for all")),
    },
    {
        "name": "content",
        "label": in_both(Message("Content")),
        "type": "select",
        "default": "id",
        "help_text": in_both(Message("Matched cells, or their names alone")),
        "choices": [
            {"value": "id", "name": in_both(Message("Entities"))},
            {"value": "literal", "name": in_both(Message("Text"))},
        ],
    },
]


def _type(type_id: str) -> Json:
    broader = {} if type_id in schema.classes() else {"broader": [_type(schema.CONCEPT)]}
    return {"id": type_id, "name": schema.types().get(type_id, type_id), **broader}


def manifest(context: RequestContext, address: str) -> Json:
    def service(path: str) -> Json:
        return {"service_url": address, "service_path": path}

    return {
        "versions": ["0.2"],
        "name": context.settings.title or "Tapian 拓片",
        "identifierSpace": context.release.base_uri,
        "schemaSpace": TP,
        "serviceVersion": version("tapian"),
        "batchSize": MOST_QUERIES,
        "defaultTypes": [_type(each) for each in (*schema.classes(), "era", "dynasty")],
        "view": {"url": address + "/view?id={{id}}"},
        "preview": {"url": address + "/preview?id={{id}}", "width": 420, "height": 220},
        "suggest": {kind: service(f"/suggest/{kind}") for kind in ("entity", "type", "property")},
        "extend": {"propose_properties": service("/properties"), "property_settings": _SETTINGS},
    }


def candidates(published: Published, batch: Mapping[str, tuple[Question, int]]) -> Json:
    results = {}
    for key, (question, limit) in batch.items():
        found = answer(published, question)
        shown = [_candidate(published, each, each is found[0] and is_clear(found)) for each in found[:limit]]
        results[key] = {"result": shown}
    return results


def _candidate(published: Published, candidate: Candidate, is_match: bool) -> Json:
    entity = candidate.entity
    points = dict.fromkeys(candidate.agreeing, True) | dict.fromkeys(candidate.against, False)
    return {
        "id": entity.uri,
        "name": entity.name,
        "description": summary(entity),
        "type": [_type(each) for each in types_of(published.resource(entity.uri))],
        "score": candidate.score,
        "match": is_match,
        "features": [{"id": point.replace(" ", "_"), "value": agrees} for point, agrees in points.items()],
    }


def suggested_entities(published: Published, prefix: str, type_id: str, cursor: int) -> Json:
    resources = starting_with(published, prefix, known_types([type_id] if type_id else []), cursor + _SUGGESTIONS)
    described = [(published.entity(resource), types_of(resource)) for resource in resources[cursor:]]
    return {
        "result": [
            {"id": entity.uri, "name": entity.name, "description": summary(entity), "notable": [*map(_type, types)]}
            for entity, types in described
        ]
    }


def _holding(text: str, listed: list[Json], cursor: int) -> Json:
    found = [each for each in listed if match_key(text) in match_key(each["id"] + each["name"])]
    return {"result": found[cursor:]}


def suggested_types(prefix: str, cursor: int) -> Json:
    return _holding(prefix, [*map(_type, schema.types())], cursor)


def suggested_properties(prefix: str, cursor: int) -> Json:
    return _holding(prefix, proposed_properties("", None)["properties"], cursor)


def proposed_properties(type_id: str, limit: int | None) -> Json:
    classes = {*map(schema.class_of, known_types([type_id] if type_id else []))}
    found = [{"id": each.id, "name": each.name} for each in schema.properties().values() if classes & each.paths.keys()]
    return {"type": type_id, "properties": found[:limit], **({} if limit is None else {"limit": limit})}


def extension(published: Published, asked: Extension) -> Json:
    """An id or a property that we do not know has no values."""
    known = {
        column: schema.properties().get(schema.find(column.pid, schema.properties()) or "") for column in asked.columns
    }
    meta = [
        {"id": column.pid, "name": found.name if found else column.pid}
        | ({"type": _type(found.type)} if found and found.type and not column.as_text else {})
        for column in asked.columns
        for found in [known[column]]
    ]
    rows: Json = {}
    for entity_id in asked.ids:
        resource, rows[entity_id] = published.find(entity_id), {}
        for column, found in known.items():
            values = values_of(resource, found) if resource and found else []
            rows[entity_id][column.pid] = [_cell(published, value, column) for value in values[: column.limit]]
    return {"meta": meta, "rows": rows}


def _cell(published: Published, value: Value, column: RequestedProperty) -> Json:
    if isinstance(value, Text):
        return {"int": int(value.value)} if value.datatype == "xsd:integer" else {"str": value.value}
    if column.as_text or not types_of(value):
        return {"str": text_of(value)}
    return {"id": value.uri, "name": text_of(value)}


def preview(published: Published, resource: Resource) -> Json:
    entity, types = published.entity(resource), types_of(resource)
    rows = []
    for wanted in filter(None, map(schema.properties().get, _PREVIEWED)):
        texts = dict.fromkeys(map(text_of, values_of(resource, wanted)))
        if shown := [text for text in texts if text != entity.name][:_VALUES_PREVIEWED]:
            rows.append((wanted.name, shown))
    return {"name": entity.name, "type_name": schema.types()[types[0]], "summary": summary(entity), "rows": rows}
