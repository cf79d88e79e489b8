"""Reads an authority file of any known layout as entities. The layout is told from the content."""

import zipfile
from pathlib import Path

from tapian.authority.entities import EntityKind
from tapian.authority.sources import cbdb, geonames, rdf, table, tei, viaf
from tapian.authority.sources.source import Source
from tapian.errors import TapianError, system_cause
from tapian.rdf.files import RDF_FORMATS


def read_source(file: Path, kind: EntityKind | None, uri_template: str) -> Source:
    try:
        with file.open("rb") as content:
            head = content.read(65536)
    except OSError as error:
        raise TapianError("{file}: {cause}", file=file, cause=system_cause(error)) from None
    if head.startswith(b"SQLite format 3\0"):
        source = cbdb.read(file, uri_template)
    elif tei.recognizes(head):
        source = tei.read(file, head, kind, uri_template)
    elif viaf.recognizes(head):
        source = viaf.read(file, kind or EntityKind.PERSON, uri_template)
    elif (is_xml := b"<rdf:RDF" in head) or file.suffix.lower() in RDF_FORMATS:
        source = rdf.read(file, kind or EntityKind.PERSON, RDF_FORMATS[".rdf"] if is_xml else None)
    elif geonames.recognizes(head) or (zipfile.is_zipfile(file) and geonames.member(file)):
        source = geonames.read(file, uri_template)
    else:
        source = table.read(file, kind, uri_template)
    if kind not in (None, source.kind):
        raise TapianError(
            "{file}: a {layout} file holds {kind}s; leave out --kind", file=file, layout=source.layout, kind=source.kind
        )
    return source
