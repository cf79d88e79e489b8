"""A resource in Linked Art 1.0, the JSON-LD profile of CIDOC-CRM.

A rubbing and its stone are two objects that carry one text, and the rubbing's production used the stone.
"""

from tapian.harvest.models.crosswalks import kind_uris, kinds, making, select, table, term_of, things
from tapian.harvest.models.linked_art_parts import (
    TYPES,
    Json,
    concepts,
    entity,
    reference,
    references,
    statement,
    term,
    timespan,
    type_of,
    worded,
)
from tapian.model.namespaces import TP
from tapian.rdf.resource import Resource, Text
from tapian.site.settings import Settings

CONTEXT = "https://linked.art/ns/v1/linked-art.json"
MEDIA_TYPE = f"application/ld+json;profile='{CONTEXT}'"  # quoted as the API's page on discovery has it

_IIIF = "http://iiif.io/api/presentation"


def _texts(thing: Resource, paths: list[str]) -> list[Text]:
    return [value for value in select(thing, paths) if isinstance(value, Text)]


def _names(thing: Resource) -> list[Json]:
    rules = table("linked-art")
    names = [worded("Name", text, term("primary name")) for text in thing.labels]
    names += [worded("Name", text) for text in _texts(thing, rules["any"]["names"])]
    for name, paths in rules["identifiers"].items():
        names += [worded("Identifier", text, term(name)) for text in _texts(thing, paths)]
    return names


def _classes(thing: Resource) -> list[Json]:
    uris = kind_uris(thing)
    own = [entity("Type", id=uris.get(name, TP + name), _label=words["en"]) for name, words in kinds(thing).items()]
    own += [term("inscription")] if thing.kind == "inscription" else []
    return own + concepts(things(thing, *table("linked-art")["any"]["classified_as"]))


def _relations(thing: Resource) -> list[Json]:
    """Links for which Linked Art has no property of its own. A target without a record is given by its name."""
    found = []
    for step in table("linked-art")["any"]["related"]:
        targets = things(thing, step)
        assigned = references(targets, *TYPES)
        named = [statement(text) for target in targets if target.kind == "reference" for text in target.labels]
        if targets:
            found.append(
                entity("AttributeAssignment", assigned_property=TP + step, assigned=assigned, referred_to_by=named)
            )
    return found


def _digital(address: Resource, **properties: object) -> list[Json]:
    return [entity("DigitalObject", access_point=[entity("DigitalObject", id=address.uri)], **properties)]


def _on_the_web(thing: Resource, settings: Settings) -> Json:
    rights = [statement(Text(settings.image_rights), "rights statement")] if settings.image_rights else []
    images = [
        _digital(one, classified_as=[term("digital image")], referred_to_by=rights)
        for one in thing.resources("tp:image")
    ]
    pages = [_digital(one, classified_as=[term("web page")]) for one in thing.resources("tp:webPage")]
    pages += [
        _digital(one, conforms_to=[entity("InformationObject", id=_IIIF)], format="application/ld+json")
        for one in thing.resources("tp:iiifManifest")
    ]
    return {
        "representation": [entity("VisualItem", digitally_shown_by=image) for image in images],
        "subject_of": [entity("LinguisticObject", digitally_carried_by=page) for page in pages],
    }


def _activity(kind: str, thing: Resource, dates: list[Resource], **properties: object) -> Json | None:
    parts = [
        entity(
            kind,
            _label=share.label,
            classified_as=concepts(share.resources("tp:role")),
            carried_out_by=references(share.resources("tp:agent"), "agent"),
        )
        for share in making(thing)
    ]
    activity = entity(kind, timespan=timespan(dates), part=parts, **properties)
    return activity if len(activity) > 1 else None


def _dimensions(thing: Resource) -> list[Json]:
    return [
        entity(
            "Dimension",
            classified_as=[term(name)],
            value=float(number.value),
            unit=term("centimeters", "MeasurementUnit"),
            identified_by=[worded("Name", text) for text in sheet.labels],  # tells one sheet from another
        )
        for sheet in thing.resources("tp:sheet")
        for step, name in table("linked-art")["dimensions"].items()
        for number in sheet.texts(term_of(step))
    ]


def _copy(item: Resource) -> Json:
    # A facsimile was made from a rubbing, and never touched the stone.
    used = item.resources("tp:facsimileOf") if item.is_a("tp:Facsimile") else things(item, "rubbingOf/carvedOn")
    wholes = references(item.resources("tp:partOf"), "rubbing")
    return {
        "dimension": _dimensions(item),
        "carries": references(item.resources("tp:rubbingOf"), "inscription"),
        "current_custodian": references(item.resources("tp:heldBy"), "agent"),
        "part_of": wholes[0] if len(wholes) == 1 else None,
        "produced_by": _activity(
            "Production",
            item,
            things(item, "$made"),
            technique=concepts(things(item, "technique", "ink")),
            used_specific_object=references(used, "artifact", "rubbing"),
        ),
    }


def _artifact(stone: Resource) -> Json:
    erected, places = (
        references(stone.resources("tp:erectedAt"), "place"),
        references(stone.resources("tp:keptAt"), "place"),
    )
    found = entity(
        "Encounter",
        took_place_at=references(stone.resources("tp:unearthedAt"), "place"),
        timespan=timespan(stone.resources("tp:excavationDate")),
    )
    return {
        "made_of": concepts(stone.resources("tp:material"), "Material"),
        "carries": [reference(inscription) for inscription in stone.resources("^tp:carvedOn")],
        "used_for": [entity("Activity", _label="刻立 erection", took_place_at=erected)] if erected else [],
        "encountered_by": [found] if len(found) > 1 else [],
        "current_custodian": references(stone.resources("tp:keptAt"), "agent"),
        "current_location": places[0] if len(places) == 1 else None,
    }


def _text(text: Resource) -> Json:
    def years(thing: Resource) -> tuple[int | None, int | None]:
        return thing.number("tp:startYear"), thing.number("tp:endYear")

    filed = [date for date in text.resources("tp:date") if years(date) == years(text)]
    published = timespan(text.resources("tp:publicationDate"))
    models = references(text.resources("tp:recutFrom"), *TYPES)
    return {
        "language": concepts(text.resources("tp:language"), "Language"),
        "content": "\n\n".join(one.value for one in text.texts("tp:transcription")),
        "about": references(text.resources("dcterms:spatial"), "place"),
        "created_by": _activity("Creation", text, filed, influenced_by=models),
        "used_for": [entity("Activity", _label="出版 publication", timespan=published)] if published else [],
    }


def _place(place: Resource) -> Json:
    return {"part_of": references(place.resources("tp:within"), "place")}


_PARTICULARS = {
    "rubbing": _copy,
    "colophon": _copy,
    "artifact": _artifact,
    "inscription": _text,
    "publication": _text,
    "place": _place,
}


def _links(thing: Resource, settings: Settings) -> Json:
    """The API's HAL block, which is no part of the graph."""
    return {
        "self": {"href": thing.uri},
        "curies": [{"name": "la", "href": "https://linked.art/api/rels/1/{rel}", "templated": True}],
        "la:modelVersion": {"href": "https://linked.art/model/1.0/", "name": "v1.0.0"},
        "la:apiVersion": {"href": "https://linked.art/api/1.0/", "name": "v1.0.0"},
        "alternate": {"href": f"{thing.uri}.html", "type": "text/html"},
        "collection": {"href": f"{settings.base_uri}activity"},
    }


def document(thing: Resource, settings: Settings) -> Json:
    kind, statements = type_of(thing), table("linked-art")["statements"]
    notes = [statement(text, name) for name, paths in statements.items() for text in _texts(thing, paths)]
    if thing.kind == "colophon":  # its text is no resource of its own
        notes += [statement(text, "inscription") for text in thing.texts("tp:transcription")]
    described = entity(
        kind,
        _label=thing.label,
        classified_as=_classes(thing),
        identified_by=_names(thing),
        referred_to_by=notes,
        equivalent=[entity(kind, id=uri) for uri in thing.matches],
        **(_PARTICULARS[thing.kind](thing) if thing.kind in _PARTICULARS else {}),
        **_on_the_web(thing, settings),
        attributed_by=_relations(thing),
    )
    return {"@context": CONTEXT, "id": thing.uri, **described, "_links": _links(thing, settings)}
