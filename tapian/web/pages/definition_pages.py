"""The pages of the ontology, the vocabularies and the shapes."""

import math
from collections import defaultdict
from operator import itemgetter
from typing import NamedTuple

from fastapi import Request, Response

from tapian.chinese import vocabulary
from tapian.chinese.dynasties import periods
from tapian.model.namespaces import TP, VOCAB, expand, short_name
from tapian.rdf.ontology import terms
from tapian.rdf.resource import Resource
from tapian.rdf.shapes import shapes
from tapian.register import SCHEMES, STONES
from tapian.register.people import known_people
from tapian.register.stones import KnownStone, known_stones
from tapian.web.linked_data.representations import Address
from tapian.web.pages.presenter import Presenter, ShownText
from tapian.web.pages.rendering import page
from tapian.web.pages.wording import wording_for

_FACTS = {
    "domain": ("rdfs:domain", "schema:domainIncludes"),
    "range": ("rdfs:range", "schema:rangeIncludes"),
    "broader": ("rdfs:subClassOf", "rdfs:subPropertyOf"),
    "inverse": ("owl:inverseOf",),
}


class _TermSection(NamedTuple):
    anchor: str
    name: str
    label: str
    definition: str
    element: str
    facts: dict[str, list[ShownText]]


class _Branch(NamedTuple):
    link: ShownText
    years: str
    others: list[str]
    children: list["_Branch"]


def ontology(request: Request, address: Address) -> Response:
    words, context = wording_for(request), address.context

    def values(found: Resource, names: tuple[str, ...]) -> list[ShownText]:
        uris = [
            one.uri for name in names for one in found.resources(name) if one.uri.startswith(("http://", "https://"))
        ]
        return [ShownText(short_name(uri), href=context.page_of(uri) or uri) for uri in uris]

    def entry(found: Resource) -> _TermSection:
        uri = found.uri
        return _TermSection(
            uri.removeprefix(TP) if uri.startswith(TP) else short_name(uri),
            short_name(uri),
            words.pick(found.by_language("rdfs:label")),
            words.pick(found.by_language("skos:definition", "skos:scopeNote")),
            " › ".join(text.value for name in ("tp:element", "tp:qualifier") for text in found.texts(name)),
            {key: texts for key, names in _FACTS.items() if (texts := values(found, names))},
        )

    header = terms()[TP.removesuffix("#")]
    groups: dict[str, list[_TermSection]] = {"classes": [], "properties": [], "borrowed": []}
    for found in terms().values():
        if found is not header:
            ours = "classes" if found.is_a("owl:Class") else "properties"
            groups[ours if found.classes else "borrowed"].append(entry(found))
    version = header.text("owl:versionInfo")
    return page(request, "ontology.html", address=address, header=entry(header), version=version, groups=groups, tp=TP)


def schemes(request: Request, address: Address) -> Response:
    presenter = Presenter(address.context, wording_for(request))
    found = [
        (
            presenter.show(node),
            presenter.translated(node, "skos:definition"),
            len(node.resources("^skos:inScheme")),
        )
        for node in sorted(presenter.graph.pointing("rdf:type", expand("skos:ConceptScheme")), key=lambda one: one.uri)
    ]
    return page(request, "schemes.html", address=address, schemes=found)


def scheme(request: Request, address: Address, name: str) -> Response:
    presenter = Presenter(address.context, wording_for(request))
    subject = presenter.graph.resource(VOCAB + name)
    return page(
        request,
        "scheme.html",
        address=address,
        uri=subject.uri,
        title=presenter.label(subject) or ShownText(name),
        definition=presenter.translated(subject, "skos:definition"),
        tree=_register_tree(presenter, name) if name in SCHEMES else _concept_tree(presenter, name),
    )


def _register_tree(presenter: Presenter, name: str) -> list[_Branch]:
    """The entries under their dynasties, in order of time. Those without one come last."""
    below: defaultdict[str, list[tuple[float, _Branch]]] = defaultdict(list)
    for entry in (known_stones() if name == STONES else known_people()).values():
        if isinstance(entry, KnownStone):
            label, dynasty, years = entry.title, entry.date and entry.date.dynasty, (entry.year, entry.year)
        else:
            label, dynasty, years = entry.name, entry.dynasties[-1], (entry.born, entry.died)
        link = ShownText(label, "zh-hant", presenter.context.page_of(VOCAB + entry.id))
        first = next((year for year in years if year is not None), math.inf)
        below[str(dynasty or "")].append((first, _Branch(link, presenter.words.years(*years), [], [])))
    ordered = {key: [one for _, one in sorted(pairs, key=itemgetter(0))] for key, pairs in below.items()}
    undated = ordered.pop("", [])
    return [
        _Branch(presenter.show(presenter.graph.resource(VOCAB + dynasty)), "", [], ordered[dynasty])
        for dynasty in sorted(ordered, key=lambda one: (periods()[one].start or 0, -(periods()[one].end or 0)))
    ] + undated


def _concept_tree(presenter: Presenter, name: str) -> list[_Branch]:
    """The concepts as a tree, dated ones in order of time. Eras stand under their dynasties."""
    words = presenter.words
    concepts = {one.id: one for one in vocabulary.scheme(name)}
    below: defaultdict[str, list[vocabulary.Concept]] = defaultdict(list)
    for one in concepts.values():
        below[next(iter(one.broader or one.values("tp:dynasty")), "")].append(one)
    outside = [vocabulary.concept(parent) for parent in below if parent and parent not in concepts]

    def year(one: vocabulary.Concept, name: str) -> int | None:
        return next(map(int, one.values(name)), None)

    def branches(members: list[vocabulary.Concept]) -> list[_Branch]:
        dated = {one.id: start for one in members if (start := year(one, "tp:startYear")) is not None}
        return [branch(one) for one in sorted(members, key=lambda one: dated.get(one.id, math.inf))]

    def branch(one: vocabulary.Concept) -> _Branch:
        language = words.best(one.preferred)
        other = one.preferred.get("en" if words.is_chinese else "zh-hant")
        return _Branch(
            ShownText(one.preferred[language], language, presenter.context.page_of(VOCAB + one.id)),
            words.years(year(one, "tp:startYear"), year(one, "tp:endYear")),
            [other] if other and not (words.is_chinese and one.id.startswith("era/")) else [],
            branches(below.get(one.id, [])),
        )

    return branches(below[""] + outside)


def rules(request: Request, address: Address) -> Response:
    """Each shape that has a message for the cataloguer."""
    found, message = shapes(), expand("sh:message")
    named = [key for key, said in list(found.described.items()) if said.get(message) and not key.startswith("_:")]
    return page(request, "shapes.html", address=address, rules=[found.rule(key) for key in named])
