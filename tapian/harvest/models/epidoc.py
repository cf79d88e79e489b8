"""An inscription in EpiDoc: the stone is what is described, and its rubbings are surrogates of it.

An inscription's document has all its rubbings. That of a rubbing has this one alone, as its datestamp requires.
"""

from collections.abc import Iterator

from tapian.harvest.models.blocks import escape
from tapian.harvest.models.crosswalks import making, select, step_of, table, things
from tapian.harvest.models.tei_markup import block, edition, empty, inline, tei_year, worded
from tapian.model.namespaces import short_name
from tapian.rdf.resource import Resource, Text
from tapian.site.settings import Settings

NAMESPACE = "http://www.tei-c.org/ns/1.0"
SCHEMA = "https://epidoc.stoa.org/schema/9.8/tei-epidoc.rng"
MEDIA_TYPE = "application/tei+xml"
KINDS = ("inscription", "rubbing")

_STAYS = {
    "tp:unearthedAt": {"type": "found"},
    "tp:locatedAt": {"type": "observed", "subtype": "located"},
    "tp:formerlyKeptAt": {"type": "observed", "subtype": "formerly-kept"},
    "tp:keptAt": {"type": "observed", "subtype": "kept"},
}


def _texts(start: Resource, part: str, row: str) -> list[Text]:
    return [value for value in select(start, table("epidoc")[part].get(row, ())) if isinstance(value, Text)]


def _row(inscription: Resource, name: str) -> list[str]:
    return [worded(name, text) for text in _texts(inscription, "inscription", name)]


def _named(name: str, thing: Resource, /, **attributes: str) -> str:
    return "".join(worded(name, label, ref=thing.uri, **attributes) for label in thing.labels[:1])


def _name(thing: Resource, **attributes: str) -> str:
    """A place is given with those that it lies within."""
    if thing.kind != "place":
        return _named("persName" if thing.is_a("tp:Person") else "orgName", thing, **attributes)
    address = "".join(place.label for place in reversed(thing.resources("tp:within*")))
    return worded("placeName", thing.labels[0]._replace(value=address), ref=thing.uri)


def _terms(name: str, thing: Resource, concepts: str, statement: str) -> list[str]:
    """The concepts; or the record's words, where they gave none."""
    return [_named(name, one) for one in thing.resources(concepts)] or [
        worded(name, text) for text in thing.texts(statement)
    ]


def _makers(inscription: Resource) -> Iterator[str]:
    for share in making(inscription):
        roles = share.resources("tp:role")
        for agent in share.resources("tp:agent"):
            name = _name(agent, cert="low" if share["tp:attributed"] else "")
            if [role.concept_id for role in roles] == ["role/author"]:
                yield inline("author", name)
            else:
                words = share.text("tp:roleStatement") or "、".join(role.label for role in roles)
                duty = inline("resp", escape(words), ref=" ".join(role.uri for role in roles))
                yield inline("respStmt", duty or empty("resp"), name)


def _contents(inscription: Resource) -> str:
    languages = [
        inline("textLang", escape(one.label), mainLang=min(codes, key=len, default=""))
        for one in inscription.resources("tp:language")
        for codes in [[text.value for text in one.texts("skos:notation")]]
    ]
    return block(
        "msContents",
        inline("summary", *[worded("p", text) for text in _texts(inscription, "inscription", "summary")]),
        block("msItem", *_makers(inscription), *languages, *_row(inscription, "note")),
    )


def _physical(inscription: Resource) -> str:
    stone = inscription.artifact
    support = block(
        "support",
        *_terms("objectType", stone, "tp:artifactType", "tp:artifactTypeStatement"),
        *_terms("material", stone, "tp:material", "tp:materialStatement"),
    )
    condition = inline("condition", *[worded("p", text) for text in _texts(inscription, "inscription", "condition")])
    scripts = inscription.resources("tp:script")
    hands = _row(inscription, "handNote") or [inline("handNote", _named("term", one)) for one in scripts]
    counts = filter(None, (part.text("tp:lines") for part in inscription.resources("tp:writing")))
    lines = [empty("layout", writtenLines=count) for count in dict.fromkeys(counts)]
    layout = block("layoutDesc", *_row(inscription, "layout"), *lines)
    return block(
        "physDesc", block("objectDesc", block("supportDesc", support, condition), layout), block("handDesc", *hands)
    )


def _dates(inscription: Resource) -> list[str]:
    """The date that it is filed under comes first, since most programs read only one."""

    def years(dated: Resource) -> tuple[int | None, int | None]:
        return dated.number("tp:startYear"), dated.number("tp:endYear")

    dates = sorted(inscription.resources("tp:date"), key=lambda date: years(date) != years(inscription))
    return [
        worded(
            "origDate",
            label,
            notBefore=tei_year(years(date)[0]),
            notAfter=tei_year(years(date)[1]),
            period=" ".join(dynasty.uri for dynasty in date.resources("tp:dynasty")),
            cert="low" if date["tp:doubtful"] else "",
        )
        for date in dates
        for label in date.labels
    ] or [
        worded("origDate", text)
        for text in inscription.texts("tp:dateStatement")
        or [dynasty.labels[0] for dynasty in inscription.resources("tp:dynasty") if dynasty.labels]
    ]


def _history(inscription: Resource) -> str:
    stone = inscription.artifact
    origins = [inline("origPlace", _name(place)) for place in stone.resources("tp:erectedAt")]
    stays = [inline("provenance", _name(one), **kind) for name, kind in _STAYS.items() for one in stone.resources(name)]
    return block("history", block("origin", *origins, *_dates(inscription)), *stays, *_row(inscription, "provenance"))


def _surrogate(rubbing: Resource) -> str:
    return block(
        "bibl",
        *[worded("title", label) for label in rubbing.labels],
        *[_name(holder) for holder in rubbing.resources("tp:heldBy")],
        *[worded("idno", mark, type="shelfmark") for mark in rubbing.texts("tp:shelfmark")],
        *[
            worded("note", text, type=row)
            for row in table("epidoc")["rubbing"]
            for text in _texts(rubbing, "rubbing", row)
        ],
        *[empty("ptr", type="iiif", target=manifest.uri) for manifest in rubbing.resources("tp:iiifManifest")],
        type="rubbing",
        corresp=rubbing.uri,
    )


def _description(inscription: Resource, rubbings: list[Resource]) -> str:
    keepers = [one for one in inscription.artifact.resources("tp:keptAt") if one.kind == "agent"]
    # The schema allows one repository. Several keepers are all in the history.
    repository = _named("repository", keepers[0]) if len(keepers) == 1 else ""
    return block(
        "msDesc",
        block("msIdentifier", repository, inline("msName", escape(inscription.label))) or empty("msIdentifier"),
        _contents(inscription),
        _physical(inscription),
        _history(inscription),
        block("additional", block("surrogates", block("listBibl", *map(_surrogate, rubbings)))),
        type="artifact" if inscription.kind == "inscription" else "rubbing",  # a compilation is of no one stone
        corresp=inscription.artifact.uri,
    )


def _evidence(inscription: Resource) -> Iterator[str]:
    """What no field of a record states, with where it was read."""
    for node in things(inscription, "evidence", "artifact/evidence"):
        names = ", ".join(short_name(name.uri) for name in node.resources("tp:property"))
        for origin in node.resources("tp:origin"):
            said = escape(f"{names}: {node.label}")
            yield inline("note", said, type="evidence", subtype=origin.uri.rpartition("/")[2])


def _publication(settings: Settings, *identifiers: str) -> str:
    licence = empty("licence", target=settings.licence) if settings.licence else ""
    authority = inline("authority", escape(settings.institution or settings.title)) or empty("authority")
    return block("publicationStmt", authority, *identifiers, inline("availability", licence))


def _bibliography(inscription: Resource) -> str:
    citations = [
        worded("bibl", label, corresp=" ".join(work.uri for work in citation.resources("tp:inWork")))
        for citation in inscription.resources("tp:citation")
        for label in citation.labels
    ]
    as_written = [worded("bibl", text) for text in inscription.texts("tp:citationStatement")]
    return block("div", block("listBibl", *(citations or as_written)), type="bibliography")


def _rubbings(thing: Resource) -> list[Resource]:
    if thing.kind != "inscription":
        return [thing]
    return [thing.graph.resource(one.uri) for one in thing.resources("^tp:rubbingOf")]


def xml(thing: Resource, settings: Settings) -> str:
    inscription, rubbings = thing.inscription, _rubbings(thing)
    titles = [worded("title", label) for label in inscription.labels] + [
        worded("title", text, type="alt", subtype=step_of(text)) for text in _texts(inscription, "inscription", "title")
    ]
    identifiers = (
        inline("idno", f"{thing.kind}-{thing.uri.rpartition('/')[2]}", type="filename"),
        inline("idno", escape(inscription.uri), type="URI"),
    )
    about = block(
        "fileDesc",
        block("titleStmt", *titles),
        _publication(settings, *identifiers),
        block("notesStmt", *_evidence(inscription)),
        block("sourceDesc", _description(inscription, rubbings)),
    )
    keywords = block("profileDesc", block("textClass", block("keywords", *_row(inscription, "term"))))
    images = [
        empty("graphic", url=image.uri, corresp=one.uri) for one in rubbings for image in one.resources("tp:image")
    ]
    # EpiDoc wants an edition even where there is no text.
    editions = [*map(edition, inscription.texts("tp:transcription"))] or [inline("div", empty("ab"), type="edition")]
    text = block("text", block("body", *editions, _bibliography(inscription)))
    return block("TEI", block("teiHeader", about, keywords), block("facsimile", *images), text, xmlns=NAMESPACE) + "\n"


def corpus_header(settings: Settings) -> str:
    about = block(
        "fileDesc",
        inline("titleStmt", inline("title", escape(settings.title or settings.base_uri))),
        _publication(settings, inline("idno", escape(settings.base_uri), type="URI")),
        inline("sourceDesc", inline("p", empty("ptr", target=f"{settings.base_uri}dataset"))),
    )
    return block("teiHeader", about) + "\n"
