"""The published items, as scans are matched to them."""

from typing import NamedTuple

from tapian.errors import TapianError
from tapian.pictures.naming import CodeIndex
from tapian.rdf.resource import StoreGraph
from tapian.release.pictures import record_of
from tapian.release.reading import Release
from tapian.storage.decisions import RECORD


class ScannableItem(NamedTuple):
    key: str
    title: str


class PublishedItems:
    def __init__(self, release: Release, source: str | None) -> None:
        self._release = release
        self.by_record: dict[str, ScannableItem] = {}
        graph, codes = StoreGraph(release.store, release.base_uri), []
        query = "SELECT path FROM item WHERE NOT deleted AND source = coalesce(?, source) ORDER BY path"
        for (path,) in release.index.execute(query, (source,)):
            item, record = graph.resource(release.uri(path)), record_of(path)
            key = graph.resource(release.uri(RECORD + record)).text("dcterms:identifier")
            numbers = ("tp:shelfmark", "tp:accessionNumber", "tp:otherIdentifier")
            others = [text.value for name in numbers for text in item.texts(name)]
            codes += [(code, record) for code in (key, *others)]
            self.by_record[record] = ScannableItem(key, item.label)
            graph.forget()
        if source and not self.by_record:
            raise TapianError("no published record has the source {source!r}", source=source)
        self.codes = CodeIndex(codes)

    def heir(self, record: str) -> str | None:
        """The record itself, or the one that has taken over its URIs. None if it is withdrawn."""
        tombstone = self._release.tombstone(RECORD + record)
        return record if tombstone is None else tombstone.successor and record_of(tombstone.successor)

    def named(self, records: set[str]) -> str:
        return "; ".join(sorted(" ".join(self.by_record.get(record, [record])) for record in records))
