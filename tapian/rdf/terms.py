"""Which term of the ontology stands for each element, and what the element is said of."""

from typing import NamedTuple

from tapian.model.description import Kind, Privacy
from tapian.model.elements import About, Relation, TitleKind
from tapian.model.values import Stay, Tie, WebResourceKind

COPY, INSCRIPTION, ARTIFACT = About.COPY, About.INSCRIPTION, About.ARTIFACT

CLASSES = {Kind.RUBBING: "tp:Rubbing", Kind.COLOPHON: "tp:Colophon", Kind.PUBLICATION: "tp:Publication"}

TITLES = {
    TitleKind.TITLE: (COPY, "dcterms:title"),
    TitleKind.SUBTITLE: (COPY, "tp:subtitle"),
    TitleKind.PARALLEL_TITLE: (COPY, "tp:parallelTitle"),
    TitleKind.COVER_TITLE: (COPY, "tp:coverTitle"),
    TitleKind.JOINT_TITLE: (COPY, "tp:jointTitle"),
    TitleKind.OPENING_TITLE: (INSCRIPTION, "tp:openingTitle"),
    TitleKind.HEAD_TITLE: (INSCRIPTION, "tp:headTitle"),
    TitleKind.REVERSE_OPENING_TITLE: (INSCRIPTION, "tp:reverseOpeningTitle"),
    TitleKind.REVERSE_HEAD_TITLE: (INSCRIPTION, "tp:reverseHeadTitle"),
    TitleKind.LID_TITLE: (INSCRIPTION, "tp:lidTitle"),
    TitleKind.MIDDLE_TITLE: (INSCRIPTION, "tp:middleTitle"),
    TitleKind.CLOSING_TITLE: (INSCRIPTION, "tp:closingTitle"),
    TitleKind.ALTERNATIVE_TITLE: (INSCRIPTION, "tp:alternativeTitle"),
    TitleKind.OTHER_TITLE: (INSCRIPTION, "tp:otherTitle"),
    TitleKind.UNIFORM_TITLE: (INSCRIPTION, "tp:uniformTitle"),
}

PRIVATE = {Privacy.PRICE: "tp:price", Privacy.NON_PUBLIC_NOTE: "tp:internalNote", Privacy.UNMAPPED: "tp:localField"}

STAYS = {
    Stay.ERECTED: "tp:erectedAt",
    Stay.UNEARTHED: "tp:unearthedAt",
    Stay.FORMERLY_KEPT: "tp:formerlyKeptAt",
    Stay.KEPT: "tp:keptAt",
    Stay.UNSPECIFIED: "tp:locatedAt",
}

WEB_RESOURCES = {
    WebResourceKind.IMAGE: "tp:image",
    WebResourceKind.IIIF_MANIFEST: "tp:iiifManifest",
    WebResourceKind.PAGE: "tp:webPage",
}

TIES = {
    Tie.SAME: "skos:exactMatch",
    Tie.FACE: "tp:faceOf",
    Tie.PART: "skos:broadMatch",
    Tie.COPY: "tp:modelledOn",
    Tie.GATHERS: "tp:includesRubbingOf",
}

# The families of roles that get a shortcut from the work to the agent.
SHORTCUTS = {"role/author": "tp:author", "role/calligrapher": "tp:calligrapher", "role/engraver": "tp:engraver"}


class RelationTerm(NamedTuple):
    predicate: str
    inverse: Relation | None
    between: About


RELATIONS = {
    Relation.CARVED_WITH: RelationTerm("tp:carvedWith", Relation.CARVED_WITH, INSCRIPTION),
    Relation.APPENDED_TO: RelationTerm("tp:appendedTo", Relation.HAS_APPENDIX, INSCRIPTION),
    Relation.HAS_APPENDIX: RelationTerm("tp:hasAppendix", Relation.APPENDED_TO, INSCRIPTION),
    Relation.RUBBED_WITH: RelationTerm("tp:rubbedWith", Relation.RUBBED_WITH, COPY),
    Relation.MOUNTED_WITH: RelationTerm("tp:mountedWith", Relation.MOUNTED_WITH, COPY),
    Relation.BOUND_WITH: RelationTerm("tp:boundWith", Relation.BOUND_WITH, COPY),
    Relation.PART_OF: RelationTerm("tp:partOf", Relation.HAS_PART, COPY),
    Relation.HAS_PART: RelationTerm("tp:hasPart", Relation.PART_OF, COPY),
    Relation.RECUT_FROM: RelationTerm("tp:recutFrom", Relation.RECUT_AS, INSCRIPTION),
    Relation.RECUT_AS: RelationTerm("tp:recutAs", Relation.RECUT_FROM, INSCRIPTION),
    Relation.FACSIMILE_OF: RelationTerm("tp:facsimileOf", Relation.HAS_FACSIMILE, COPY),
    Relation.HAS_FACSIMILE: RelationTerm("tp:hasFacsimile", Relation.FACSIMILE_OF, COPY),
    Relation.RELATED_RUBBING: RelationTerm("tp:relatedRubbing", Relation.RELATED_RUBBING, COPY),
    Relation.RELATED_DOCUMENT: RelationTerm("tp:relatedDocument", None, COPY),
}

# What the other models show of a concept. A change to anything else about it moves no datestamp.
HARVESTED_OF_A_CONCEPT = (
    "skos:prefLabel",
    "skos:notation",
    "skos:exactMatch",
    "skos:closeMatch",
    "skos:broader",
    "tp:startYear",
    "tp:endYear",
)
