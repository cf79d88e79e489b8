"""A resource in Linked Art 1.0, the JSON-LD profile of CIDOC-CRM.

A rubbing and its stone are two objects that carry one text, and the rubbing's production used the stone.
"""

import pyoxigraph as ox

from tapian.catalogue.settings import Settings
from tapian.harvest.models.crosswalks import kind_uris, kinds, making, select, table, things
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
from tapian.harvest.models.things import Text, Thing
from tapian.model.namespaces import TP

CONTEXT = "https://linked.art/ns/v1/linked-art.json"

_IIIF = "http://iiif.io/api/presentation"


def _texts(thing: Thing, paths: list[str]) -> list[Text]:
    return [value for value in select(thing, paths) if isinstance(value, Text)]


def _names(thing: Thing) -> list[Json]:
    rules = table("linked-art")
    names = [worded("Name", text, term("primary name")) for text in thing.labels]
    names += [worded("Name", text) for text in _texts(thing, rules["any"]["names"])]
    for name, paths in rules["identifiers"].items():
        names += [worded("Identifier", text, term(name)) for text in _texts(thing, paths)]
    return names


def _classes(thing: Thing) -> list[Json]:
    uris = kind_uris(thing)
    own = [entity("Type", id=uris.get(name, TP + name), _label=words["en"]) for name, words in kinds(thing).items()]
    own += [term("inscription")] if thing.kind == "inscription" else []
    return own + concepts(things(thing, *table("linked-art")["any"]["classified_as"]))


def _relations(thing: Thing) -> list[Json]:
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


def _digital(address: Thing, **properties: object) -> list[Json]:
    return [entity("DigitalObject", access_point=[entity("DigitalObject", id=address.uri)], **properties)]


def _on_the_web(thing: Thing, settings: Settings) -> Json:
    rights = [statement(Text(settings.image_rights), "rights statement")] if settings.image_rights else []
    images = [
        _digital(one, classified_as=[term("digital image")], referred_to_by=rights) for one in thing.things("image")
    ]
    pages = [_digital(one, classified_as=[term("web page")]) for one in thing.things("webPage")]
    pages += [
        _digital(one, conforms_to=[entity("InformationObject", id=_IIIF)], format="application/ld+json")
        for one in thing.things("iiifManifest")
    ]
    return {
        "representation": [entity("VisualItem", digitally_shown_by=image) for image in images],
        "subject_of": [entity("LinguisticObject", digitally_carried_by=page) for page in pages],
    }


def _activity(kind: str, thing: Thing, dates: list[Thing], **properties: object) -> Json | None:
    parts = [
        entity(
            kind,
            _label=share.label,
            classified_as=concepts(share.things("role")),
            carried_out_by=references(share.things("agent"), "agent"),
        )
        for share in making(thing)
    ]
    activity = entity(kind, timespan=timespan(dates), part=parts, **properties)
    return activity if len(activity) > 1 else None


def _dimensions(thing: Thing) -> list[Json]:
    return [
        entity(
            "Dimension",
            classified_as=[term(name)],
            value=float(number.value),
            unit=term("centimeters", "MeasurementUnit"),
            identified_by=[worded("Name", text) for text in sheet.labels],  # tells one sheet from another
        )
        for sheet in thing.things("sheet")
        for step, name in table("linked-art")["dimensions"].items()
        for number in sheet.texts(step)
    ]


def _copy(item: Thing) -> Json:
    # A facsimile was made from a rubbing, and never touched the stone.
    used = item.things("facsimileOf") if "Facsimile" in item.classes else things(item, "rubbingOf/carvedOn")
    wholes = references(item.things("partOf"), "rubbing")
    return {
        "dimension": _dimensions(item),
        "carries": references(item.things("rubbingOf"), "inscription"),
        "current_custodian": references(item.things("heldBy"), "agent"),
        "part_of": wholes[0] if len(wholes) == 1 else None,
        "produced_by": _activity(
            "Production",
            item,
            things(item, "$made"),
            technique=concepts(things(item, "technique", "ink")),
            used_specific_object=references(used, "artifact", "rubbing"),
        ),
    }


def _artifact(stone: Thing) -> Json:
    borne = stone.reader.store.quads_for_pattern(None, ox.NamedNode(f"{TP}carvedOn"), ox.NamedNode(stone.uri))
    uris = sorted(quad.subject.value for quad in borne if isinstance(quad.subject, ox.NamedNode))
    erected, places = references(stone.things("erectedAt"), "place"), references(stone.things("keptAt"), "place")
    found = entity(
        "Encounter",
        took_place_at=references(stone.things("unearthedAt"), "place"),
        timespan=timespan(stone.things("excavationDate")),
    )
    return {
        "made_of": concepts(stone.things("material"), "Material"),
        "carries": [reference(stone.reader.thing(uri, related=True)) for uri in uris],
        "used_for": [entity("Activity", _label="刻立 erection", took_place_at=erected)] if erected else [],
        "encountered_by": [found] if len(found) > 1 else [],
        "current_custodian": references(stone.things("keptAt"), "agent"),
        "current_location": places[0] if len(places) == 1 else None,
    }


def _text(text: Thing) -> Json:
    def years(thing: Thing) -> tuple[int | None, int | None]:
        return thing.number("startYear"), thing.number("endYear")

    filed = [date for date in text.things("date") if years(date) == years(text)]
    published = timespan(text.things("publicationDate"))
    models = references(text.things("recutFrom"), *TYPES)
    return {
        "language": concepts(text.things("language"), "Language"),
        "content": "\n\n".join(one.value for one in text.texts("transcription")),
        "about": references(text.things("spatial"), "place"),
        "created_by": _activity("Creation", text, filed, influenced_by=models),
        "used_for": [entity("Activity", _label="出版 publication", timespan=published)] if published else [],
    }


def _place(place: Thing) -> Json:
    return {"part_of": references(place.things("within"), "place")}


_PARTICULARS = {
    "rubbing": _copy,
    "colophon": _copy,
    "artifact": _artifact,
    "inscription": _text,
    "publication": _text,
    "place": _place,
}


def document(thing: Thing, settings: Settings) -> Json:
    kind, statements = type_of(thing), table("linked-art")["statements"]
    notes = [statement(text, name) for name, paths in statements.items() for text in _texts(thing, paths)]
    if thing.kind == "colophon":  # its text is no resource of its own
        notes += [statement(text, "inscription") for text in thing.texts("transcription")]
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
    return {"@context": CONTEXT, "id": thing.uri, **described}
