"""Derives docs/reference/terms.md from ontology/, and docs/reference/shapes.md from shapes/.

Run as ``python -m scripts.derive_reference``.
"""

from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

from rdflib import OWL, RDF, RDFS, SDO, SH, SKOS, Graph, Literal, URIRef

from scripts.definition_graphs import OURS, load, read, short, terms
from tapian import definitions
from tapian.rdf.shapes import shapes

FOLDER = definitions.BUILT_IN / "docs" / "reference"

TERM_FILES = {
    "tapian": "Classes and their links",
    "titles": "Titles",
    "agents": "Agents",
    "dates": "Dates",
    "artifact": "The artifact",
    "places": "Codes and points of places",
    "edition": "Carving and impression",
    "writing": "Language and calligraphy",
    "copy": "The copy",
    "notes": "Notes, keywords and coverage",
    "relations": "Relations",
    "records": "Records and addresses",
    "monument": "Faces, the person commemorated and survival",
    "evidence": "Evidence",
    "matches": "Authority matches",
    "register": "The register",
    "reused": "Terms of other vocabularies",
}
SHAPE_FILES = ("structure", "obligations", "repeatability", "vocabularies", "sense", "monument")

TERMS_HEAD = """\
# Terms

Every class and property that Tapian writes; [the model](../model.md) says how they fit together. This page is derived
from `ontology/` by `python -m scripts.derive_reference`.

*Rules* is the element and qualifier of the rubbing metadata rules that the term stands for, or a dash where they have
none. *Use* is what a property is said of, and its values; a colophon or a publication takes the properties of an
inscription and an artifact itself. *Broader* is every direct superclass or superproperty.
"""
SHAPES_HEAD = """\
# Shapes

Every check that Tapian makes of a record's RDF. A finding's code is the name of its shape in
`https://w3id.org/tapian/shapes#`. [The model](../model.md#validation) explains the severities, and how a site changes
them. This page is derived from `shapes/` by `python -m scripts.derive_reference`.
"""


def table(header: list[str], rows: Iterable[list[str]]) -> str:
    return "".join(f"| {' | '.join(row)} |\n" for row in [header, ["---"] * len(header), *rows])


def section(title: str, file: Path, body: str) -> str:
    """A section that opens with the comment at the head of its file."""
    comment = file.read_text(encoding="utf-8").partition("\n\n")[0]
    return f"\n## {title}\n\n`{file.parent.name}/{file.name}`: {comment.replace('# ', '')}\n\n{body}"


def texts(graph: Graph, term: URIRef, *predicates: URIRef, language: str = "zh-hans") -> list[str]:
    values = (value for predicate in predicates for value in graph.objects(term, predicate))
    return sorted(str(value) for value in values if isinstance(value, Literal) and value.language == language)


def names(graph: Graph, term: URIRef, *predicates: URIRef) -> str:
    return ", ".join(sorted(f"`{short(value)}`" for name in predicates for value in graph.objects(term, name)))


def term_row(graph: Graph, term: URIRef) -> list[str]:
    def both(*predicates: URIRef) -> str:
        return "<br>".join(texts(graph, term, *predicates, language=tag)[0] for tag in ("zh-hans", "en"))

    rules = " › ".join(filter(None, ("、".join(texts(graph, term, name)) for name in (OURS.element, OURS.qualifier))))
    coded = (term, RDFS.range, SKOS.Concept) in graph
    schemes = [f"`{short(one)}`" for one in graph.objects(term, RDFS.seeAlso) if short(one).startswith("vocab:")]
    values = schemes[0] if coded else names(graph, term, RDFS.range, SDO.rangeIncludes)
    use = " → ".join(filter(None, [names(graph, term, SDO.domainIncludes), values]))
    if inverse := names(graph, term, OWL.inverseOf):
        use += f"; inverse of {inverse}"
    if (term, RDF.type, OWL.SymmetricProperty) in graph:
        use += "; symmetric"
    broader = names(graph, term, RDFS.subClassOf, RDFS.subPropertyOf)
    return [f"`{short(term)}`", both(RDFS.label), both(SKOS.definition, SKOS.scopeNote), rules or "–", use, broader]


def terms_page() -> str:
    graph = load("ontology/*.ttl")
    page = TERMS_HEAD
    for name, title in TERM_FILES.items():
        file = definitions.path(f"ontology/{name}.ttl")
        rows = (term_row(graph, term) for term in terms(read(file)))
        page += section(title, file, table(["Term", "Label", "Definition", "Rules", "Use", "Broader"], rows))
    return page


def shapes_page() -> str:
    rows = defaultdict(list)
    files = {name: definitions.path(f"shapes/{name}.ttl") for name in SHAPE_FILES}
    home = {str(shape): name for name, file in files.items() for shape in read(file).subjects(SH.severity)}
    for shape in shapes().targeted():
        problem, field, _ = shapes().rule(shape)
        message = f"{problem.cause.zh}{problem.remedy.zh}<br>{problem.cause.en} {problem.remedy.en}"
        rows[home[shape]].append([f"`{problem.code}`", problem.severity.name.lower(), field, message])
    header = ["Code", "Severity", "Element", "Message"]
    return SHAPES_HEAD + "".join(section(name.title(), file, table(header, rows[name])) for name, file in files.items())


PAGES = {FOLDER / "terms.md": terms_page, FOLDER / "shapes.md": shapes_page}

if __name__ == "__main__":
    for path, write in PAGES.items():
        path.write_text(write(), encoding="utf-8")
