"""The pages of the ontology, the vocabularies and the shapes."""

import math
from collections import defaultdict
from typing import NamedTuple

import pyoxigraph as ox
from fastapi import Request, Response

from tapian.chinese import vocabulary
from tapian.model.namespaces import TP, VOCAB
from tapian.rdf.shapes import shapes
from tapian.web.pages.ontology import Term, short_name, terms
from tapian.web.pages.reader import Reader, Text
from tapian.web.pages.rendering import page
from tapian.web.pages.wording import wording_for
from tapian.web.paging import term
from tapian.web.representations import Address

_MOST = 100_000
_FACTS = {
    "domain": ("rdfs:domain", "schema:domainIncludes"),
    "range": ("rdfs:range", "schema:rangeIncludes"),
    "broader": ("rdfs:subClassOf", "rdfs:subPropertyOf"),
    "inverse": ("owl:inverseOf",),
}


class _Entry(NamedTuple):
    anchor: str
    name: str
    label: str
    definition: str
    element: str
    facts: dict[str, list[Text]]


class _Branch(NamedTuple):
    link: Text
    years: str
    others: list[str]
    children: list["_Branch"]


def ontology(request: Request, address: Address) -> Response:
    words, visit = wording_for(request), address.visit

    def values(found: Term, names: tuple[str, ...]) -> list[Text]:
        uris = [value.value for value in found.values(*names) if value.value.startswith(("http://", "https://"))]
        return [Text(short_name(uri), href=visit.page_of(uri) or uri) for uri in uris]

    def entry(found: Term) -> _Entry:
        uri = found.node.value
        return _Entry(
            uri.removeprefix(TP) if uri.startswith(TP) else short_name(uri),
            short_name(uri),
            words.pick(found.texts("rdfs:label")),
            words.pick(found.texts("skos:definition", "skos:scopeNote")),
            " › ".join(value.value for value in found.values("tp:element", "tp:qualifier")),
            {key: texts for key, names in _FACTS.items() if (texts := values(found, names))},
        )

    header = terms()[ox.NamedNode(TP.removesuffix("#"))]
    groups: dict[str, list[_Entry]] = {"classes": [], "properties": [], "borrowed": []}
    for found in terms().values():
        if found is not header:
            ours = "classes" if found.is_a("owl:Class") else "properties"
            groups[ours if found.values("rdf:type") else "borrowed"].append(entry(found))
    version = next((value.value for value in header.values("owl:versionInfo")), "")
    return page(request, "ontology.html", address=address, header=entry(header), version=version, groups=groups, tp=TP)


def schemes(request: Request, address: Address) -> Response:
    reader = Reader(address.visit, wording_for(request))
    found = [
        (
            reader.show(node),
            reader.translated(node, "skos:definition"),
            len(reader.pointing("skos:inScheme", node, _MOST)),
        )
        for node in sorted(reader.pointing("rdf:type", term("skos:ConceptScheme"), _MOST), key=str)
    ]
    return page(request, "schemes.html", address=address, schemes=found)


def scheme(request: Request, address: Address, name: str) -> Response:
    """The concepts as a tree, dated ones in order of time. Eras stand under their dynasties."""
    reader = Reader(address.visit, wording_for(request))
    words, subject = reader.words, ox.NamedNode(VOCAB + name)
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
            Text(one.preferred[language], language, address.visit.page_of(VOCAB + one.id)),
            words.years(year(one, "tp:startYear"), year(one, "tp:endYear")),
            [other] if other and not (words.is_chinese and one.id.startswith("era/")) else [],
            branches(below.get(one.id, [])),
        )

    return page(
        request,
        "scheme.html",
        address=address,
        uri=subject.value,
        title=reader.label(subject) or Text(name),
        definition=reader.translated(subject, "skos:definition"),
        tree=branches(below[""] + outside),
    )


def rules(request: Request, address: Address) -> Response:
    """Each shape that has a message for the cataloguer."""
    found, message = shapes(), term("sh:message").value
    named = [key for key, said in list(found.described.items()) if said.get(message) and not key.startswith("_:")]
    return page(request, "shapes.html", address=address, rules=[found.rule(key) for key in named])
