"""The catalogue's own agents and places, with all that its records say to tell them from namesakes."""

from functools import partial

from tapian.authority.entities import Entity, EntityKind, read_life
from tapian.chinese.vocabulary import lineage
from tapian.model.match_keys import AGENT, PLACE
from tapian.pipeline.composing import compose
from tapian.rdf.packed import PackedGraph
from tapian.rdf.resource import Resource
from tapian.storage.transaction import Transaction


def subjects(transaction: Transaction) -> list[Entity]:
    """Each has its path where an authority's entity has its URI."""
    graph = PackedGraph(partial(compose, transaction))
    agents, places = (map(graph.resource, transaction.fragments.paths(kind)) for kind in (AGENT, PLACE))
    return [*(_agent(transaction, agent) for agent in agents), *map(_place, places)]


def _words(resource: Resource, name: str) -> tuple[str, ...]:
    return tuple(text.value for text in resource.texts(name))


def _agent(transaction: Transaction, agent: Resource) -> Entity:
    own = tuple(dynasty.concept_id for dynasty in agent.resources("tp:dynasty"))
    years, of_works = set(), set()  # ten copies of one stone are one piece of evidence
    for minted in transaction.identities.merged_with(agent.uri):
        for mention, record in transaction.mentions.of(minted):
            years |= set() if mention.year is None else {mention.year}
            if mention.dynasty and not own:
                exact = transaction.keys(record).stone.dynasty
                of_works.add(exact if exact and mention.dynasty in lineage(exact) else mention.dynasty)
    return Entity(
        EntityKind.PERSON if agent.is_a("tp:Person") else EntityKind.OTHER,
        agent.uri,
        agent.label,
        _words(agent, "skos:altLabel"),
        own or tuple(sorted(of_works)),
        *read_life(agent.text("tp:lifeDates")),
        years=tuple(sorted(years)),
        dynasty_is_own=bool(own),
        numbers=_words(agent, "tp:authorityNumber"),
        readings=_words(agent, "tp:pinyin"),
    )


def _place(place: Resource) -> Entity:
    outer = tuple(one.label for one in place.resources("tp:within/tp:within*"))
    return Entity(EntityKind.PLACE, place.uri, place.label, _words(place, "skos:altLabel"), places=outer)
