"""What readers, harvesters and cataloguers ask of a site of generated records: endless, seeded streams of requests."""

import json
import random
from collections.abc import Iterator
from itertools import cycle

from benchmarks.load import Request, get, rows
from benchmarks.records import DYNASTIES, PROVINCES
from tapian.release.reading import Release

HTML = "text/html"
SCRIPTS = ("regular", "running", "clerical", "seal", "cursive")
COMMON_WORDS = ("墓誌", "造像", "碑", "重修", "題名", "mu zhi")


class Asker:
    def __init__(self, release: Release) -> None:
        self.random, self.base_uri = random.Random(1), release.base_uri
        self.rubbings = [release.path(node.value) for (node,) in rows(release, "SELECT ?r { ?r a tp:Rubbing }")]
        self.names = [name.value for (name,) in rows(release, "SELECT DISTINCT ?n { [] a tp:Person ; rdfs:label ?n }")]
        self.random.shuffle(self.rubbings)
        self.random.shuffle(self.names)
        busiest = "SELECT ?p { ?i tp:calligrapher ?p } GROUP BY ?p ORDER BY DESC(COUNT(?i)) ?p LIMIT 1"
        self.prolific_person = release.path(rows(release, busiest)[0][0].value)

    def rubbing_pages(self) -> Iterator[Request]:
        return (get("page", f"{path}.html") for path in cycle(self.rubbings))

    def linked_pages(self) -> dict[str, Request]:
        """The pages to which most resources link."""
        paths = {
            "The most prolific calligrapher": self.prolific_person,
            "A province": "/vocab/province/henan",
            "A concept": "/vocab/script/regular",
        }
        return {name: get("page", f"{path}.html") for name, path in paths.items()}

    def narrow_searches(self) -> Iterator[Request]:
        return (get("search", "/search", {"q": name}, HTML) for name in cycle(self.names))

    def broad_searches(self) -> Iterator[Request]:
        return (get("search", "/search", parameters, HTML) for parameters in self.broad_filters())

    def broad_filters(self) -> Iterator[dict]:
        """A common word or none, some facets, and a span of some centuries."""
        while True:
            start = self.random.randint(1, 700)
            parameters = {"from": start, "to": start + self.random.randint(700, 1300)}
            for name, values in (
                ("q", COMMON_WORDS),
                ("dynasty", DYNASTIES),
                ("place", PROVINCES),
                ("script", SCRIPTS),
            ):
                if self.random.random() < 0.4:
                    parameters[name] = self.random.choice(list(values))
            yield parameters

    def documents(self) -> Iterator[Request]:
        for path in cycle(self.rubbings):
            yield get("RDF", f"{path}.{self.random.choice(['ttl', 'jsonld', 'nt', 'rdf'])}")

    def reconciliations(self) -> Iterator[Request]:
        while True:
            batch = {f"q{n}": {"query": self.random.choice(self.names), "type": "Person"} for n in range(5)}
            yield get("reconcile", "/reconcile", {"queries": json.dumps(batch)})

    def harvests(self) -> Iterator[Request]:
        for path in cycle(self.rubbings):
            verb = self.random.choices(["GetRecord", "ListIdentifiers", "ListRecords"], [16, 3, 1])[0]
            item = {"identifier": self.base_uri + path[1:]} if verb == "GetRecord" else {}
            yield get("OAI-PMH", "/oai", {"verb": verb, "metadataPrefix": "oai_dc", **item})
