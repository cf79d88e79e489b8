"""The catalogue's own agents and places, with all that its records say to tell them from namesakes."""

from collections import defaultdict
from collections.abc import Iterator

import pyoxigraph as ox

from tapian.authority.entities import Entity, Kind, read_life
from tapian.catalogue.database import column
from tapian.catalogue.documents import compose
from tapian.catalogue.identities import merged_with
from tapian.catalogue.ledger import Ledger
from tapian.chinese.vocabulary import lineage
from tapian.model.namespaces import VOCAB
from tapian.rdf.statements import unpack


def subjects(ledger: Ledger) -> list[Entity]:
    """Each has its path where an authority's entity has its URI."""
    query = "SELECT DISTINCT path FROM fragment WHERE path GLOB ? ORDER BY path"
    agents = [_agent(ledger, path) for path in column(ledger.db, query, "/agent/*")]
    places = {path: _said(ledger, path) for path in column(ledger.db, query, "/place/*")}
    return [*agents, *(_place(path, places) for path in places)]


def _said(ledger: Ledger, path: str) -> dict[str, list[str]]:
    found = defaultdict(list)
    for node, predicate, value in sorted(unpack(compose(ledger.db, path) or "")):
        if not node:
            found[predicate].append(_text(value) if value.startswith('"') else value.strip("<>").removeprefix(VOCAB))
    return found


def _text(literal: str) -> str:
    (quad,) = ox.parse(f"<urn:s> <urn:p> {literal} .", ox.RdfFormat.N_TRIPLES)
    return str(quad.object.value)


def _agent(ledger: Ledger, path: str) -> Entity:
    said = _said(ledger, path)
    years, of_works = [], set()
    for minted in merged_with(ledger.db, path):
        query = "SELECT DISTINCT dynasty, year, record FROM mention WHERE path = ?"
        for outermost, year, record in ledger.db.execute(query, (minted,)).fetchall():
            years += [] if year is None else [year]
            if outermost and not said["tp:dynasty"]:
                own = ledger.facts(record).stone.dynasty
                of_works.add(own if own and outermost in lineage(own) else outermost)
    return Entity(
        Kind.PERSON if "tp:Person" in said["rdf:type"] else Kind.OTHER,
        path,
        next(iter(said["rdfs:label"]), ""),
        tuple(said["skos:altLabel"]),
        tuple(said["tp:dynasty"] or sorted(of_works)),
        *read_life(next(iter(said["tp:lifeDates"]), "")),
        # Ten copies of one stone are one piece of evidence.
        years=tuple(sorted(set(years))),
        dynasty_is_own=bool(said["tp:dynasty"]),
        numbers=tuple(said["tp:authorityNumber"]),
        readings=tuple(said["tp:pinyin"]),
    )


def _place(path: str, places: dict[str, dict[str, list[str]]]) -> Entity:
    def outwards(inner: str) -> Iterator[str]:
        for outer in places[inner]["tp:within"][:1]:
            yield from places[outer]["rdfs:label"]
            yield from outwards(outer)

    said = places[path]
    return Entity(Kind.PLACE, path, said["rdfs:label"][0], tuple(said["skos:altLabel"]), places=tuple(outwards(path)))
