"""Which term of the ontology stands for each element, and what the element is said of."""

from enum import Enum, auto
from typing import NamedTuple

from tapian.model.description import Kind, Privacy
from tapian.model.elements import Element, Relation, TitleKind
from tapian.model.values import Stay, WebResourceKind


class About(Enum):
    """A colophon or a publication is all three at once."""

    COPY = auto()
    INSCRIPTION = auto()
    ARTIFACT = auto()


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

TEXTS = {
    Element.RESPONSIBILITY: (INSCRIPTION, "tp:responsibilityStatement"),
    Element.DATE: (INSCRIPTION, "tp:dateStatement"),
    Element.LOCATION: (ARTIFACT, "tp:locationStatement"),
    Element.ERECTED_AT: (ARTIFACT, "tp:erectionStatement"),
    Element.UNEARTHED_AT: (ARTIFACT, "tp:excavationStatement"),
    Element.KEPT_AT: (ARTIFACT, "tp:custodyStatement"),
    Element.RESOURCE_TYPE: (COPY, "tp:resourceType"),
    Element.EDITION: (COPY, "tp:editionStatement"),
    Element.CARVING: (INSCRIPTION, "tp:carvingStatement"),
    Element.CARVING_NOTE: (INSCRIPTION, "tp:carvingNote"),
    Element.IMPRESSION: (COPY, "tp:impression"),
    Element.IMPRESSION_NOTE: (COPY, "tp:impressionNote"),
    Element.FACSIMILE_EDITION: (COPY, "tp:facsimileEdition"),
    Element.FACSIMILE_NOTE: (COPY, "tp:facsimileNote"),
    Element.MATERIAL: (ARTIFACT, "tp:materialStatement"),
    Element.ARTIFACT_TYPE: (ARTIFACT, "tp:artifactTypeStatement"),
    Element.LANGUAGE: (INSCRIPTION, "tp:languageStatement"),
    Element.CALLIGRAPHY: (INSCRIPTION, "tp:calligraphyStatement"),
    Element.SCRIPT: (INSCRIPTION, "tp:scriptStatement"),
    Element.WRITING_FEATURE: (INSCRIPTION, "tp:writingFeatureStatement"),
    Element.LAYOUT: (INSCRIPTION, "tp:layout"),
    Element.CHARACTER_COUNT: (INSCRIPTION, "tp:characterCountStatement"),
    Element.PHYSICAL_DESCRIPTION: (COPY, "tp:physicalDescription"),
    Element.FORM: (COPY, "tp:formStatement"),
    Element.MOUNTING: (COPY, "tp:mountingStatement"),
    Element.EXTENT: (COPY, "tp:extent"),
    Element.SIZE: (COPY, "tp:size"),
    Element.ACCOMPANYING_MATERIAL: (COPY, "tp:accompanyingMaterial"),
    Element.PROVENANCE: (COPY, "tp:provenance"),
    Element.ACQUISITION: (COPY, "tp:acquisition"),
    Element.COLLECTORS: (COPY, "tp:collectorsStatement"),
    Element.NOTE: (COPY, "tp:note"),
    Element.ARTIFACT_NOTE: (INSCRIPTION, "tp:artifactNote"),
    Element.RUBBING_NOTE: (COPY, "tp:rubbingNote"),
    Element.SERIES: (COPY, "tp:seriesStatement"),
    Element.CONTENTS: (COPY, "dcterms:tableOfContents"),
    Element.SUMMARY: (INSCRIPTION, "dcterms:abstract"),
    Element.TRANSCRIPTION: (INSCRIPTION, "tp:transcription"),
    Element.CITATIONS: (INSCRIPTION, "tp:citationStatement"),
    Element.KEYWORDS: (INSCRIPTION, "tp:keywordStatement"),
    Element.COVERAGE: (INSCRIPTION, "tp:coverageStatement"),
    Element.COVERED_PLACE: (INSCRIPTION, "tp:coveredPlaceStatement"),
    Element.COVERED_TIME: (INSCRIPTION, "tp:coveredTimeStatement"),
    Element.RELATED_RESOURCE: (COPY, "tp:relationStatement"),
    Element.RIGHTS: (COPY, "tp:rights"),
    Element.HOLDER: (COPY, "tp:holdingStatement"),
    Element.SHELFMARK: (COPY, "tp:shelfmark"),
    Element.ACCESSION_NUMBER: (COPY, "tp:accessionNumber"),
    Element.OTHER_IDENTIFIER: (COPY, "tp:otherIdentifier"),
    Element.ISBN: (COPY, "tp:isbn"),
    Element.IMPRINT: (COPY, "tp:imprint"),
    Element.CONSERVATION_NOTE: (COPY, "tp:conservationNote"),
    Element.UNENCODED_CHARACTERS: (COPY, "tp:unencodedCharacterNote"),
    Element.CARTOGRAPHIC_DATA: (INSCRIPTION, "tp:cartographicStatement"),
    Element.CREDIT: (COPY, "tp:creditLine"),
}

# These are in no language, whatever characters they hold.
CODES = frozenset({Element.SHELFMARK, Element.ACCESSION_NUMBER, Element.OTHER_IDENTIFIER, Element.ISBN})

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
