"""Gives each dirty record's statements their published paths and their links, and notes the resources that change."""

import json
from collections.abc import Iterator

from tapian.catalogue.database import column
from tapian.catalogue.drafts import decompress
from tapian.catalogue.facts import Facts, StatedLink
from tapian.catalogue.identities import ARTIFACT, INSCRIPTION, canonical
from tapian.catalogue.ledger import Ledger
from tapian.model.description import Kind
from tapian.model.elements import Relation
from tapian.rdf.emit import entry_node
from tapian.rdf.nodes import NodeWriter
from tapian.rdf.statements import integer, literal, pack, short_id, web_address
from tapian.rdf.terms import RELATIONS, About

# Many records name one such target; any other that lacks a record is known only to the record that names it.
_SHARED_TARGETS = {Relation.PART_OF, Relation.RECUT_FROM, Relation.RELATED_DOCUMENT}


def place_fragments(ledger: Ledger) -> None:
    db = ledger.db
    # A link holds its target's path, which may have changed with the target.
    db.execute(
        """INSERT OR IGNORE INTO dirty_record
           SELECT link.record FROM dirty_record AS dirty CROSS JOIN link ON target = dirty.record"""
    )
    rows = db.execute(
        """SELECT id, bindings, fragments FROM dirty_record AS dirty
           CROSS JOIN record ON id = dirty.record LEFT JOIN draft ON draft.record = id"""
    )
    for record, bindings, fragments in rows:
        placement = _Placement(ledger, record)
        new = dict(placement.fragments(fragments)) if fragments else {}
        old = {
            (path, own): text
            for path, own, text in db.execute("SELECT path, own, statements FROM fragment WHERE record = ?", (record,))
        }
        gone = [(path, record, own) for path, own in old.keys() - new.keys()]
        fresh = [(path, record, own, text) for (path, own), text in new.items() if old.get((path, own)) != text]
        db.executemany("DELETE FROM fragment WHERE path = ? AND record = ? AND own = ?", gone)
        db.executemany("REPLACE INTO fragment VALUES (?, ?, ?, ?)", fresh)
        # An artifact's label depends on its inscriptions' dates, which are no part of what is said of it.
        touched = [*gone, *fresh, *[key for key in old if key[0].startswith(ARTIFACT)]]
        db.executemany("INSERT OR IGNORE INTO dirty_path (path) VALUES (?)", [row[:1] for row in touched])
        placement.note_moves(json.loads(bindings))


class _Placement:
    def __init__(self, ledger: Ledger, record: str) -> None:
        self.ledger, self.db, self.record = ledger, ledger.db, record
        self.names: dict[str, str] = {}  # from the draft's paths and nodes
        self.bindings: dict[str, str] = {}  # from the part that a resource plays for the record
        self.merged: dict[str, str] = {}  # from minted paths that stand for another

    def fragments(self, draft: bytes) -> Iterator[tuple[tuple[str, int], str]]:
        facts = self.ledger.facts(self.record)
        self._bind("copy", f"/{facts.kind}/@", f"/{facts.kind}/{self.record}")
        self.names["/record/@"] = f"/record/{self.record}"
        if facts.kind == Kind.RUBBING:
            self._bind("inscription", INSCRIPTION + "@", INSCRIPTION + self.record)
            self._bind("artifact", ARTIFACT + "@", ARTIFACT + self.record)
        for mention in facts.mentions:
            self._bind(f"agent {mention.name_key}", mention.path, mention.path)

        links = NodeWriter(facts.han_language)
        if facts.links:
            targets = column(self.db, "SELECT target FROM link WHERE record = ? ORDER BY number", self.record)
            for number, (link, target) in enumerate(zip(facts.links, targets, strict=True)):
                self._write_link(links, facts, number, link, target)
        own: dict[str, set[str]] = {}
        for path, lines in decompress(draft, self.names):
            own.setdefault(path, set()).update(lines, map("\t".join, links.fragments.pop(path, ())))
        for path, said in own.items():
            yield (path, 1), "\n".join(sorted(said))
        for path, statements in links.fragments.items():
            yield (path, 0), pack(statements)

    def _bind(self, part: str, drafted: str, minted: str) -> None:
        self.names[drafted] = self.bindings[part] = published = canonical(self.db, minted)
        if published != minted:
            self.merged[minted] = published

    def _path(self, record: str, about: About) -> str:
        kind = self.ledger.facts(record).kind
        if about is About.INSCRIPTION and kind == Kind.RUBBING:
            return canonical(self.db, INSCRIPTION + record)
        return f"/{kind}/{record}"

    def _write_link(self, out: NodeWriter, facts: Facts, number: int, link: StatedLink, target: str | None) -> None:
        term = RELATIONS[link.relation]
        here = self._path(self.record, term.between)
        scope = "" if link.relation in _SHARED_TARGETS else f"{self.record} {link.volume} {link.position}"
        named = (facts.source, scope, link.relation, link.label, link.identifier, link.uri, str(link.years))
        there = reference = f"/reference/{short_id(*named, facts.han_language)}"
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
        out.add(here, (term.predicate, there))
        if term.inverse:
            out.add(there, (RELATIONS[term.inverse].predicate, here))
        if link.relation not in (Relation.PART_OF, Relation.HAS_PART):
            return

        whole, part = (there, here) if link.relation == Relation.PART_OF else (here, there)
        entry = f"#entry-{part.rpartition('/')[2]}"
        out.add(whole, ("tp:part", part), node=entry)
        # A rubbing with colophons is no compilation.
        if whole.startswith("/rubbing/") and part.startswith("/rubbing/"):
            out.add(whole, ("rdf:type", "tp:Compilation"))
        if link.relation == Relation.HAS_PART:
            self.names[entry_node(number)] = entry
        else:
            out.add(whole, ("tp:entry", entry))
            out.add(
                whole,
                ("rdf:type", "tp:Entry"),
                ("rdfs:label", out.text(facts.label)),
                ("tp:volume", out.text(link.volume)),
                ("tp:position", integer(link.position)),
                node=entry,
            )

    def note_moves(self, before: dict[str, str]) -> None:
        """Say where each path that this record has left now leads, in case nothing else keeps it live."""
        if before != self.bindings:
            bindings = json.dumps(self.bindings, ensure_ascii=False, separators=(",", ":"))
            self.db.execute("UPDATE record SET bindings = ? WHERE id = ?", (bindings, self.record))
        left = {path: self.bindings[part] for part, path in before.items() if self.bindings.get(part, path) != path}
        for path, successor in left.items():
            self.db.execute(
                """INSERT INTO dirty_path VALUES (?, ?)
                   ON CONFLICT DO UPDATE SET successor = coalesce(successor, excluded.successor)""",
                (path, successor),
            )
        # The path that a record minted follows that record, wherever its companions went.
        for path, successor in self.merged.items():
            self.db.execute("REPLACE INTO dirty_path VALUES (?, ?)", (path, successor))
