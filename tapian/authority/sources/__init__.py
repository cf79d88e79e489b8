"""Reads an authority file of any known layout as entities. The layout is told from the content."""

import re
import zipfile
from pathlib import Path

from tapian.authority.entities import EntityKind
from tapian.authority.sources import cbdb, geonames, rdf, table, tei
from tapian.authority.sources.source import Source
from tapian.errors import TapianError
from tapian.rdf.files import RDF_FORMATS

_TEI = re.compile(rb"<(?:\w+:)?(?:TEI|listPerson)[\s>]")


def read_source(file: Path, kind: EntityKind | None, uri_template: str) -> Source:
    try:
        with file.open("rb") as content:
            head = content.read(65536)
    except OSError as error:
        raise TapianError(f"{file}: {error.strerror}") from None
    if head.startswith(b"SQLite format 3\0"):
        source = cbdb.read(file, uri_template)
    elif _TEI.search(head):
        source = tei.read(file, uri_template)
    elif file.suffix.lower() in RDF_FORMATS or b"<rdf:RDF" in head:
        source = rdf.read(file, kind or EntityKind.PERSON)
    elif geonames.recognizes(head) or (zipfile.is_zipfile(file) and geonames.member(file)):
        source = geonames.read(file, uri_template)
    else:
        source = table.read(file, kind, uri_template)
    if kind not in (None, source.kind):
        raise TapianError(f"{file}: a {source.layout} file holds {source.kind}s; leave out --kind")
    return source
