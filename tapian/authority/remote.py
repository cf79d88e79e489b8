"""An authority that is a Reconciliation API service. It offers candidates; our own matcher judges them."""

import json
import sqlite3
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

from tapian.authority import transport
from tapian.authority.entities import Entity, EntityKind, read_dynasties, read_life, read_year
from tapian.authority.matcher import MOST_CANDIDATES, RIVAL, UNSIGNED, Candidate, rank
from tapian.authority.sources.source import fill, known
from tapian.authority.unsigned_years import possible_lives
from tapian.errors import TapianError
from tapian.rdf.statements import web_address

_BATCH = 10
_BATCH_OF_IDS = 50


class Service(NamedTuple):
    address: str
    type: str
    uri_template: str
    properties: dict[str, str]  # the service's id for each fact that it can give about a candidate
    batch: int = _BATCH  # of names
    crowded: int = MOST_CANDIDATES  # with so many candidates, it may have left some out


def discover(address: str, kind: EntityKind, service_type: str, uri_template: str, contact: str) -> Service:
    """Read a service's manifest."""
    manifest, address = transport.call(address, contact)
    space = manifest.get("identifierSpace")
    if not isinstance(space, str) or "name" not in manifest:
        raise TapianError("{address}: not the manifest of a Reconciliation API service", address=address)
    if not uri_template and not (space.endswith(("/", "#", "=")) and web_address(space)):
        raise TapianError(
            "{address}: its ids do not lead to URIs; give --uri-template 'https://…/{{id}}'", address=address
        )
    facts = known("services").get(str(manifest.get("schemaSpace")), {})
    listed = manifest.get("defaultTypes")
    types = [each for each in listed if isinstance(each, dict)] if isinstance(listed, list) else []
    named = next((str(each.get("id", "")) for each in types if str(each.get("name")).lower() == kind), "")
    most = manifest.get("batchSize")
    return Service(
        address,
        service_type or facts.get("types", {}).get(kind, named),
        uri_template or f"{space}{{id}}",
        facts.get(kind, {}) if "extend" in manifest else {},
        most if isinstance(most, int) and 0 < most < _BATCH else _BATCH,
        facts.get("crowded", MOST_CANDIDATES),
    )


def consult(
    service: Service, cache: sqlite3.Connection, sought: Sequence[Entity], contact: str, progress: Callable[[int], None]
) -> list[list[Candidate]]:
    """Only names are sent, and no hints: a service that filtered by them would hide the namesakes from us."""
    found: list[list[Candidate]] = []
    for start in range(0, len(sought), service.batch):
        batch = sought[start : start + service.batch]
        offers = _cached_call(cache, "name", [entity.name for entity in batch], partial(_offers, service, contact))
        ids = [offer["id"] for listed in offers.values() for offer in listed] if service.properties else []
        facts = _cached_call(cache, "id", ids, partial(_facts, service, contact))
        found += [_candidates(service, entity, offers[entity.name], facts) for entity in batch]
        progress(len(found))
    return found


def _candidates(service: Service, sought: Entity, offers: list[Any], facts: dict[str, Any]) -> list[Candidate]:
    entities = [_entity(service, sought.kind, offer, facts.get(offer["id"], {})) for offer in offers]
    caveats: dict[str, tuple[str, ...]] = {
        one.uri: (RIVAL,) if len(offers) >= service.crowded else () for one in entities
    }
    if {*service.properties.values()} & {*known("unsigned_years")["properties"]}:
        for position, entity in enumerate(entities):
            lives = possible_lives(entity)
            entities[position] = lives[0] if len(lives) == 1 else entity._replace(start=None, end=None)
            caveats[entity.uri] += (UNSIGNED,) if len(lives) > 1 else ()
    # The service may know an alias that we do not, so what it likes best stays in the running.
    best = max((offer["score"] for offer in offers), default=0)
    vouched = [one.uri for one, offer in zip(entities, offers, strict=True) if offer["score"] == best]
    return [each._replace(caveats=caveats[each.entity.uri]) for each in rank(sought, entities, vouched=vouched)]


def _cached_call(
    cache: sqlite3.Connection, topic: str, keys: list[str], fetch: Callable[[list[str]], list[Any]]
) -> dict[str, Any]:
    """The answer for each key. One that has to be fetched is stored at once, so that a broken run loses nothing."""
    query = "SELECT answer FROM answer WHERE question = ?"
    found = {key: json.loads(row[0]) for key in keys for row in cache.execute(query, (f"{topic} {key}",))}
    size = _BATCH_OF_IDS
    while missing := [key for key in dict.fromkeys(keys) if key not in found][:size]:
        try:
            fetched = dict(zip(missing, fetch(missing), strict=True))
        except transport.TooLargeError:
            if not (size := len(missing) // 2):
                raise
            continue
        with cache:
            rows = [(f"{topic} {key}", json.dumps(answer)) for key, answer in fetched.items()]
            cache.executemany("REPLACE INTO answer VALUES (?, ?)", rows)
        found |= fetched
    return found


def _offers(service: Service, contact: str, names: list[str]) -> list[Any]:
    typed = {"type": service.type} if service.type else {}
    queries = {f"q{number}": {"query": name, "limit": MOST_CANDIDATES, **typed} for number, name in enumerate(names)}
    answer, _ = transport.call(service.address, contact, {"queries": json.dumps(queries)})
    try:
        return [list({str(each["id"]): _offer(each) for each in answer[key]["result"]}.values()) for key in queries]
    except (KeyError, TypeError, ValueError):
        raise TapianError(
            "{address}: the answer to a batch is not as the Reconciliation API has it", address=service.address
        ) from None


def _offer(result: dict[str, Any]) -> dict[str, Any]:
    texts = {"id": result["id"], "name": result["name"], "note": result.get("description") or ""}
    return {key: str(text) for key, text in texts.items()} | {"score": float(result.get("score") or 0)}


def _facts(service: Service, contact: str, ids: list[str]) -> list[Any]:
    asked = {"ids": ids, "properties": [{"id": each} for each in service.properties.values()]}
    answer, _ = transport.call(service.address, contact, {"extend": json.dumps(asked)})
    try:
        rows = [answer["rows"].get(each, {}) for each in ids]
        return [
            {fact: [_text(value) for value in row.get(pid, ()) if value] for fact, pid in service.properties.items()}
            for row in rows
        ]
    except (KeyError, TypeError, AttributeError):
        raise TapianError(
            "{address}: its data extension is not as the Reconciliation API has it", address=service.address
        ) from None


def _text(value: dict[str, Any]) -> str:
    return str(next((value[key] for key in ("name", "str", "int", "float", "date") if key in value), ""))


def _entity(service: Service, kind: EntityKind, offer: dict[str, Any], facts: dict[str, list[str]]) -> Entity:
    def years(fact: str) -> list[int]:
        return [year for text in facts.get(fact, ()) if (year := read_year(text)) is not None]

    number = offer["id"]
    address = web_address(number) or web_address(fill(service.uri_template, number)) or ""
    born, died = read_life(next(iter(facts.get("life", ())), ""))
    return Entity(
        kind,
        address[1:-1],
        offer["name"],
        tuple(facts.get("aliases", ())),
        read_dynasties("|".join(facts.get("dynasties", ()))),
        min(years("born"), default=born),
        max(years("died"), default=died),
        tuple(years("years")),
        dynasty_is_own=not years("years"),
        places=tuple(facts.get("places", ())),
        numbers=(number,),
        note="" if any(facts.get(fact) for fact in ("dynasties", "places")) else offer["note"],
    )
