"""The one emitter: everything that a record says by itself, as statements.

A record's own resources have ``@`` for an id. The catalogue gives them their ids, and adds the links to other records.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from tapian.chinese.dates.filing import filing_date
from tapian.chinese.faces import is_main_text
from tapian.chinese.vocabulary import lineage
from tapian.model.description import Description, Kind, Privacy
from tapian.model.elements import About, Element, Relation, TitleKind, concept_elements, text_elements
from tapian.model.match_keys import PersonMention
from tapian.model.namespaces import expand
from tapian.model.values import BoundingBox, ConceptId, Evidence, HistoricalDate, Stay, Tie, province_of
from tapian.rdf import terms
from tapian.rdf.evidence import write_evidence
from tapian.rdf.nodes import NodeWriter, Pair, concepts, flag
from tapian.rdf.statements import Fragments, concept, decimal, integer, literal, web_address
from tapian.register.people import WorkPeriod

RECORD, INSCRIPTION, ARTIFACT = "/record/@", "/inscription/@", "/artifact/@"
_OF_MAIN_TEXT = {"tp:script": "tp:mainScript", "tp:calligrapher": "tp:mainCalligrapher"}


@dataclass(frozen=True, slots=True)
class Emission:
    fragments: Fragments
    mentions: frozenset[PersonMention]
    organizations: Mapping[str, str]  # the path of each, by the key of its name


def emit(description: Description, source: str = "default", publish: Collection[Privacy] = ()) -> Emission:
    """The statements of a description. Private values are left out, but for the kinds in `publish`."""
    emitter = _Emitter(description)
    emitter.write_record(source)
    emitter.write_texts(publish)
    emitter.write_copy()
    emitter.write_dates_and_people()
    emitter.write_writing()
    emitter.write_inscription()
    emitter.write_artifact()
    emitter.write_links()
    emitter.write_evidence()
    return Emission(emitter.fragments, frozenset(emitter.mentions), emitter.organizations)


def entry_node(link_number: int) -> str:
    """The node for a link to a part, until the catalogue names it after the part."""
    return f"#entry@{link_number}@"


def _period(date: HistoricalDate | None, dynasty: ConceptId | None = None) -> WorkPeriod:
    if date is None:
        return WorkPeriod()
    return WorkPeriod(date.dynasty or dynasty, date.start_year if date.start_year == date.end_year else None)


def _polygon(box: BoundingBox) -> str:
    corners = [(box.west, box.south), (box.east, box.south), (box.east, box.north), (box.west, box.north)]
    ring = ", ".join(f"{x.normalize():f} {y.normalize():f}" for x, y in [*corners, corners[0]])
    return f'"POLYGON(({ring}))"^^<{expand("geo:wktLiteral")}>'


class _Emitter(NodeWriter):
    def __init__(self, description: Description) -> None:
        super().__init__(description.han_language, description.reads_register, description.known_makers)
        self.described = description
        self._grounds: dict[tuple[str, str, str], Evidence | None] = {}  # by path, predicate and object
        self.copy = f"/{description.kind}/@"
        self.inscription, self.artifact = (INSCRIPTION, ARTIFACT) if description.has_stone else (self.copy, self.copy)
        self.paths = {About.COPY: self.copy, About.INSCRIPTION: self.inscription, About.ARTIFACT: self.artifact}

        label = ("rdfs:label", self.text(description.title))
        self.add(self.copy, ("rdf:type", terms.CLASSES[description.kind]), label, ("tp:record", RECORD))
        if description.has_stone:
            self.add(self.copy, ("tp:rubbingOf", INSCRIPTION))
            self.add(INSCRIPTION, ("rdf:type", "tp:Inscription"), label, ("tp:carvedOn", ARTIFACT))
            self.add(ARTIFACT, ("rdf:type", "tp:Artifact"), label)

    def state(self, path: str, value: object, *pairs: Pair) -> None:
        """Add what follows from one value of the description. What a field also states needs no evidence."""
        self.add(path, *pairs)
        if self.described.evidence:
            evidence = self.described.evidence.get(value)
            for key in [(path, predicate, term) for predicate, term in pairs if term]:
                self._grounds[key] = evidence and self._grounds.get(key, evidence)

    def write_evidence(self) -> None:
        predicates: dict[tuple[str, str, Evidence], list[str]] = {}
        for (path, predicate, term), evidence in self._grounds.items():
            if evidence:
                predicates.setdefault((path, term, evidence), []).append(predicate)
        for (path, term, evidence), names in predicates.items():
            write_evidence(self, path, names, term, evidence)

    def write_record(self, source: str) -> None:
        described = self.described
        key = described.identifier or next(iter(described.text(Element.SHELFMARK)), "")
        self.add(
            RECORD,
            ("rdf:type", "tp:Record"),
            ("rdfs:label", literal(key) if key else self.text(described.title)),
            ("dcterms:identifier", literal(key) if key else None),
            ("tp:source", literal(source)),
            ("tp:bibliographicLevel", literal(described.level) if described.level else None),
            ("tp:hierarchicalLevel", literal(described.hierarchy) if described.hierarchy else None),
            *[("tp:cataloguingAgency", self.agent(agency)) for agency in described.agencies],
        )

    def write_texts(self, publish: Collection[Privacy]) -> None:
        for title in self.described.titles:
            about, predicate = terms.TITLES[title.kind]
            chinese = not title.language or title.language.startswith("zh")
            self.add(
                self.paths[about],
                (predicate, literal(title.text, title.language.lower()) if title.language else self.text(title.text)),
                (
                    "tp:pinyin" if title.kind is TitleKind.TITLE else "tp:titlePinyin",
                    self.reading(title.text, title.pinyin) if chinese else None,
                ),
            )
        for name, texts in self.described.texts.items():
            element = text_elements()[name]
            write = literal if element.is_code else self.text
            self.add(self.paths[element.about], *[(element.term, write(text)) for text in texts])
        for concept_id in self.described.concepts:
            filed = concept_elements()[concept_id.partition("/")[0]]
            self.state(self.paths[filed.about], concept_id, (filed.term, concept(concept_id)))
        for privacy, field, text in self.described.private:
            if privacy in publish:
                shown = f"{field}: {text}" if privacy is Privacy.UNMAPPED else text
                self.add(self.copy, (terms.PRIVATE[privacy], self.text(shown)))

    def write_copy(self) -> None:
        described, path = self.described, self.copy
        rubbing = described.kind is Kind.RUBBING
        earliest = min(
            (date.start_year for date in described.impression_dates if date.start_year is not None), default=None
        )
        for date in described.impression_dates:
            # A facsimile's impression is that of the rubbing which it reproduces.
            year = earliest if date.start_year == earliest and not described.facsimile else None
            self.state(
                path, date, ("tp:impressionDate", self.date(path, date)), ("tp:earliestImpressionYear", integer(year))
            )
        for position, share in enumerate(described.copy_contributions, 1):
            self.state(path, share, *self.contribution(path, share, position))
        self.add(
            path,
            ("rdf:type", "tp:Facsimile" if rubbing and described.facsimile else None),
            ("rdf:type", "tp:Compilation" if rubbing and described.compilation else None),
            *self.dates(path, "tp:publicationDate", described.publication_dates),
            *[("tp:heldBy", self.agent(holder)) for holder in described.holders],
        )
        for quantity in described.quantities:
            label = f"{quantity.count.normalize():f} {quantity.unit.partition('/')[2]}"
            pairs = ("tp:count", decimal(quantity.count)), ("tp:unit", concept(quantity.unit))
            self.add(path, ("tp:quantity", self.node(path, "Quantity", label, *pairs)))
        for position, sheet in enumerate(described.sheets, 1):
            node = self.node(
                path,
                "Sheet",
                sheet.text,
                ("tp:position", integer(position)),
                ("tp:area", self.text(sheet.part)),
                ("tp:sheetCount", integer(sheet.count) if sheet.count != 1 else None),
                ("tp:heightCm", decimal(sheet.height)),
                ("tp:widthCm", decimal(sheet.width)),
                ("tp:depthCm", decimal(sheet.depth)),
                ("tp:diameterCm", decimal(sheet.diameter)),
            )
            self.add(path, ("tp:sheet", node))
        for seal in described.seals:
            owner = self.agent(seal.owner) if seal.owner else None
            self.add(path, ("tp:seal", self.node(path, "Seal", seal.legend, ("tp:agent", owner))))
        for resource in described.web_resources:
            address = web_address(resource.address)
            self.add(
                path,
                (terms.WEB_RESOURCES[resource.kind], address) if address else ("tp:address", literal(resource.address)),
                ("tp:addressNote", self.text(resource.note)),
            )

    def write_dates_and_people(self) -> None:
        described, path = self.described, self.inscription
        filed = filing_date(described.dates) or HistoricalDate("")
        written = _period(next((date for date in described.dates if date.dynasty), filed), described.dynasty)
        # A recut that is filed under its original's date was cut at a time unknown.
        recut = any("carving/recut" in lineage(carving) for carving in described.concepts_of("carving"))
        cut = WorkPeriod() if recut and _period(filed) == written else _period(filed, described.dynasty)
        for date in described.dates:
            self.state(path, date, ("tp:date", self.date(path, date)))
        years = {"tp:year": _period(filed).year, "tp:startYear": filed.start_year, "tp:endYear": filed.end_year}
        self.state(path, filed, *[(name, integer(year)) for name, year in years.items()])
        dynasty = filed.dynasty or described.dynasty
        # A dynasty that a field states stays stated, though the year comes from the title.
        for value, given in [(described.dynasty, described.dynasty), *[(one, one.dynasty) for one in described.dates]]:
            self.state(path, value, ("tp:dynasty", concept(dynasty) if given == dynasty else None))
        faces = described.concepts_of("face")
        for position, share in enumerate(described.contributions, 1):
            pairs = self.contribution(path, share, position, written, cut)
            pairs += concepts("tp:script", [share.script])
            if is_main_text(share.part, faces, share.roles) and self.inscription != self.copy:
                pairs += [(_OF_MAIN_TEXT[name], term) for name, term in pairs if name in _OF_MAIN_TEXT]
            self.state(path, share, *pairs)
        for person in described.commemorated:
            self.state(path, person, ("tp:commemorates", self.agent(person, written)))

    def write_writing(self) -> None:
        described, path = self.described, self.inscription
        faces = described.concepts_of("face")
        if len(faces) == 1:
            self.state(path, faces[0], ("tp:face", concept(faces[0])))
        # Of two codes for scripts, either may be that of the heading.
        if len(scripts := described.concepts_of("script")) == 1:
            self.state(path, scripts[0], ("tp:mainScript", concept(scripts[0])))
        for writing in described.writings:
            said = [
                *concepts("tp:script", writing.scripts),
                *concepts("tp:writingFeature", writing.features),
                *concepts("tp:language", writing.languages),
            ]
            node = self.node(
                path,
                "Writing",
                writing.text,
                *said,
                ("tp:area", self.text(writing.part)),
                ("tp:lines", integer(writing.lines)),
                ("tp:charactersPerLine", integer(writing.characters_per_line)),
                ("tp:characters", integer(writing.characters)),
                ("tp:ligatures", integer(writing.ligatures)),
                ("tp:repetitions", integer(writing.repetitions)),
                ("tp:approximate", flag(writing.approximate)),
            )
            main = writing.scripts if is_main_text(writing.part, faces) else ()
            self.state(path, writing, ("tp:writing", node), *said, *concepts("tp:mainScript", main))

    def write_inscription(self) -> None:
        described, path = self.described, self.inscription
        for found in described.recognitions:
            self.state(
                self.copy if found.tie is Tie.GATHERS else path, found, (terms.TIES[found.tie], concept(found.entry))
            )
        self.add(
            path,
            *[("tp:keyword", self.text(keyword.text)) for keyword in described.keywords],
            *[("tp:keywordPinyin", self.reading(keyword.text, keyword.pinyin)) for keyword in described.keywords],
            *[("dcterms:spatial", self.place(place)) for place in described.covered_places],
            *self.dates(path, "dcterms:temporal", described.covered_times),
            *[("tp:scale", integer(scale)) for scale in described.scales],
        )
        for citation in described.citations:
            node = self.node(
                path,
                "Citation",
                citation.text,
                ("tp:citedWork", self.text(citation.work)),
                ("tp:volume", self.text(citation.volume)),
                ("tp:pages", self.text(citation.pages)),
            )
            self.add(path, ("tp:citation", node))
            # Apart from the pairs that name the node, whose URI is published without it.
            self.add(path, ("tp:inWork", self.work(citation.work)), node=node)
        for box in described.bounding_boxes:
            label = f"{box.west:.4f}, {box.south:.4f} – {box.east:.4f}, {box.north:.4f}"
            pairs = ("rdf:type", "geo:Geometry"), ("geo:asWKT", _polygon(box))
            self.add(path, ("tp:mappedArea", self.node(path, "BoundingBox", label, *pairs)))

    def write_artifact(self) -> None:
        described, path = self.described, self.artifact
        for where in described.whereabouts:
            predicate = terms.STAYS[where.stay]
            origin = where.stay in (Stay.ERECTED, Stay.UNEARTHED, Stay.UNSPECIFIED)
            self.state(
                path,
                where,
                (predicate, self.place(where.place) if where.place else None),
                (predicate, self.agent(where.keeper) if where.keeper else None),
                ("tp:province", concept(province_of(where.place)) if origin else None),
            )
            if where.date:
                dated = "tp:excavationDate" if where.stay is Stay.UNEARTHED else "tp:movementDate"
                self.state(path, where, (dated, self.date(path, where.date)))
        for loss in described.losses:
            self.state(path, loss, ("tp:lost", flag(True)), *self.dates(path, "tp:lossDate", filter(None, [loss.date])))

    def write_links(self) -> None:
        """What links say without their targets: the entries of a list of parts, and a record that names itself."""
        described = self.described
        for number, link in enumerate(described.links):
            term = terms.RELATIONS[link.relation]
            if link.relation is Relation.HAS_PART:
                self.add(self.copy, ("tp:entry", entry_node(number)))
                self.add(
                    self.copy,
                    ("rdf:type", "tp:Entry"),
                    ("rdfs:label", self.text(link.text or link.title or link.identifier or link.uri)),
                    ("tp:volume", self.text(link.volume)),
                    ("tp:position", integer(link.position)),
                    *self.dates(self.copy, "tp:date", [link.date] if link.date else []),
                    *[
                        pair
                        for place, share in enumerate(link.contributions, 1)
                        for pair in self.contribution(self.copy, share, place, _period(link.date))
                    ],
                    *concepts("tp:script", link.scripts),
                    node=entry_node(number),
                )
            if link.identifier and link.identifier == described.identifier:
                self.add(self.paths[term.between], (term.predicate, self.paths[term.between]))
