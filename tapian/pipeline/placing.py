"""Gives each dirty record's statements their published paths and their links, and notes the resources that change."""

from collections.abc import Iterator

from tapian.model.elements import About, Relation
from tapian.model.match_keys import INSCRIPTION, MatchKeys, StatedLink
from tapian.model.values import Evidence, Origin
from tapian.pipeline.bindings import PLACE_PART, minted_paths, paths_as_read, successors
from tapian.pipeline.picturing import with_pictures
from tapian.rdf.emit import entry_node
from tapian.rdf.evidence import write_evidence
from tapian.rdf.nodes import NodeWriter
from tapian.rdf.packed import pack, split_record, unpack
from tapian.rdf.statements import integer, literal, short_id, web_address
from tapian.rdf.terms import RELATIONS
from tapian.storage.transaction import Transaction

# Many records name one such target; any other that lacks a record is known only to the record that names it.
_SHARED_TARGETS = {Relation.PART_OF, Relation.RECUT_FROM, Relation.RELATED_DOCUMENT}


def place_fragments(transaction: Transaction) -> None:
    for record, bindings in transaction.fragments.to_place():
        placement, prepared = _Placement(transaction, record), transaction.prepared.statements(record)
        transaction.fragments.put(record, dict(placement.fragments(prepared)) if prepared else {})
        placement.note_moves(bindings)


class _Placement:
    def __init__(self, transaction: Transaction, record: str) -> None:
        self.transaction, self.record = transaction, record
        self.names: dict[str, str] = {}  # from the prepared record's paths and nodes
        self.bindings: dict[str, str] = {}  # from the part that a resource plays for the record
        self.merged: dict[str, str] = {}  # from minted paths that stand for another

    def fragments(self, prepared: str) -> Iterator[tuple[tuple[str, int], str]]:
        keys = self.transaction.keys(self.record)
        self.names["/record/@"] = f"/record/{self.record}"
        for part, unplaced, minted in minted_paths(self.transaction, self.record):
            self._bind(part, unplaced, minted)
        self.merged |= paths_as_read(keys.places)

        links = NodeWriter(keys.han_language)
        targets = self.transaction.links.of(self.record) if keys.links else []
        for number, (link, (target, _)) in enumerate(zip(keys.links, targets, strict=True)):
            self._write_link(links, keys, number, link, target)
        own = split_record(prepared, self.names)
        copy = f"/{keys.kind}/{self.record}"
        own[copy] = with_pictures(self.transaction, self.record, own[copy])
        for path, packed in own.items():
            added = links.fragments.pop(path, None)
            yield (path, 1), pack(unpack(packed) | added) if added else packed
        for path, statements in links.fragments.items():
            yield (path, 0), pack(statements)

    def _bind(self, part: str, unplaced: str, minted: str) -> None:
        published = minted if part.startswith(PLACE_PART) else self.transaction.canonical(minted)
        self.names[unplaced] = self.bindings[part] = published
        if published != minted:
            self.merged[minted] = published

    def _path(self, record: str, about: About) -> str:
        keys = self.transaction.keys(record)
        if about is About.INSCRIPTION and keys.has_stone:
            return self.transaction.canonical(INSCRIPTION + record)
        return f"/{keys.kind}/{record}"

    def _write_link(self, out: NodeWriter, keys: MatchKeys, number: int, link: StatedLink, target: str | None) -> None:
        term = RELATIONS[link.relation]
        here = self._path(self.record, term.between)
        scope = "" if link.relation in _SHARED_TARGETS else f"{self.record} {link.volume} {link.position}"
        named = (keys.source, scope, link.relation, link.label, link.identifier, link.uri, str(link.years))
        there = reference = f"/reference/{short_id(*named, keys.han_language)}"
        if target:
            there = self.merged[reference] = self._path(target, term.between)
        else:
            out.add(
                reference,
                ("rdf:type", "tp:Reference"),
                ("rdfs:label", out.text(link.label)),
                ("dcterms:identifier", literal(link.identifier) if link.identifier else None),
                ("tp:webPage", web_address(link.uri)),
            )
        ends = [(here, term.predicate, there)] + (
            [(there, RELATIONS[term.inverse].predicate, here)] if term.inverse else []
        )
        evidence = Evidence(Origin(link.evidence[0]), link.evidence[1]) if link.evidence else None
        for start, predicate, end in ends:
            out.add(start, (predicate, end))
            if evidence:
                write_evidence(out, start, [predicate], end, evidence)
        if link.relation not in (Relation.PART_OF, Relation.HAS_PART):
            return

        whole, part = (there, here) if link.relation == Relation.PART_OF else (here, there)
        entry = f"#entry-{part.rpartition('/')[2]}"
        out.add(whole, ("tp:part", part), node=entry)
        # A rubbing with colophons is no compilation.
        if whole.startswith("/rubbing/") and part.startswith("/rubbing/"):
            out.add(whole, ("rdf:type", "tp:Compilation"))
            if evidence and link.relation == Relation.PART_OF:
                write_evidence(out, whole, ["rdf:type"], "tp:Compilation", evidence)
        if link.relation == Relation.HAS_PART:
            self.names[entry_node(number)] = entry
        else:
            out.add(whole, ("tp:entry", entry))
            if evidence:
                write_evidence(out, whole, ["tp:entry"], entry, evidence)
            out.add(
                whole,
                ("rdf:type", "tp:Entry"),
                ("rdfs:label", out.text(keys.label)),
                ("tp:volume", out.text(link.volume)),
                ("tp:position", integer(link.position)),
                node=entry,
            )

    def note_moves(self, before: dict[str, str]) -> None:
        """Say where each path that this record has left now leads, in case nothing else keeps it live."""
        if before != self.bindings:
            self.transaction.fragments.put_bindings(self.record, self.bindings)
        for old, new in successors(before, self.bindings).items():
            if before[old] != self.bindings[new]:
                self.transaction.resources.redirect(before[old], self.bindings[new], overrule=False)
        # The path that a record minted follows that record, wherever its companions went.
        for path, successor in self.merged.items():
            self.transaction.resources.redirect(path, successor, overrule=True)
