"""Puts together all that records and decisions say of a resource, and tracks which resources and items change."""

import re
import sqlite3
from collections.abc import Collection, Iterator
from itertools import groupby
from operator import itemgetter

from tapian import definitions
from tapian.catalogue.database import column
from tapian.catalogue.drafts import digest
from tapian.catalogue.facts import Facts
from tapian.catalogue.identities import ARTIFACT, merged_with
from tapian.chinese.folding import fold
from tapian.chinese.vocabulary import scheme
from tapian.model.elements import Relation
from tapian.model.namespaces import VOCAB
from tapian.rdf.nodes import NodeWriter
from tapian.rdf.statements import Statement, integer, literal, pack, packed_ntriples, prose, unpack, web_address

_CONCEPT = re.compile(f"\t<{re.escape(VOCAB)}([^>]+)>")
_RECONCILED = ("/agent/", "/place/")


def compose(db: sqlite3.Connection, path: str) -> str | None:
    """The packed statements about a resource; None if no record speaks of it."""
    texts = column(db, "SELECT DISTINCT statements FROM fragment WHERE path = ?", path)
    return _combine(db, path, texts) if texts else None


def _combine(db: sqlite3.Connection, path: str, texts: Collection[str]) -> str:
    if len(texts) == 1 and not path.startswith(_RECONCILED) and "#entry-" not in min(texts):
        return min(texts)
    statements = set().union(*map(unpack, texts))
    if path.startswith(_RECONCILED):
        statements |= _authority_links(db, path)
    return pack(_with_single_values(statements, _main_label(db, path) if path.startswith(ARTIFACT) else None))


def _with_single_values(statements: set[Statement], main_label: str | None) -> set[Statement]:
    """Where records differ, one label stands and the others become alternatives, so that a join gives one row."""
    single = sorted(one for one in statements if one[1] in ("rdfs:label", "tp:position", "tp:volume"))
    for (node, predicate), group in groupby(single, itemgetter(0, 1)):
        values = [value for _, _, value in group]
        # Of an entry the fullest wording is the best.
        kept = max(values, key=len) if node else main_label or min(values, key=_plainness)
        others = [value for value in values if value != kept]
        statements.difference_update((node, predicate, value) for value in others)
        if not node:
            statements.update((node, "skos:altLabel", value) for value in others)
    return statements


def _plainness(label: str) -> tuple[int, int, int, str]:
    """The rules prescribe standard traditional characters, which are what Big5 holds. Then the shorter is better."""
    unsimplified = sum(map(str.__ne__, label, fold(label)))  # Big5 has the 征 of 魏征 too
    return label.encode("big5", "replace").count(b"?"), len(label), -unsimplified, label


def _main_label(db: sqlite3.Connection, artifact: str) -> str:
    """A stone is called by its oldest inscription that is no appendix."""

    def rank(facts: Facts) -> tuple[bool, bool, tuple[int, ...], tuple[int, int, int, str], str]:
        appended = any(link.relation == Relation.APPENDED_TO for link in facts.links)
        return appended, not facts.stone.years, facts.stone.years, _plainness(facts.label), facts.han_language

    records = column(db, "SELECT facts FROM fragment CROSS JOIN draft USING (record) WHERE path = ?", artifact)
    main = min(map(Facts.from_json, records), key=rank)
    return prose(main.label, main.han_language)


def _authority_links(db: sqlite3.Connection, path: str) -> set[Statement]:
    out = NodeWriter()
    for minted in merged_with(db, path):
        for uri, decided_by, score, authority, licence in db.execute(
            """SELECT object, decided_by, score, authority, licence FROM standing_decision
               WHERE subject = ? AND verdict = 'same' AND object NOT LIKE '/%'""",
            (minted,),
        ):
            node = out.node(
                path,
                "Match",
                authority or uri,
                ("tp:matchedTo", web_address(uri)),
                ("tp:decidedBy", literal(decided_by) if decided_by else None),
                ("tp:score", integer(None if score is None else round(score))),
                ("tp:authorityLicence", (web_address(licence) or literal(licence)) if licence else None),
            )
            out.add(path, ("skos:exactMatch", web_address(uri)), ("tp:match", node))
    return out.fragments.get(path, set())


def documents(db: sqlite3.Connection, base_uri: str) -> Iterator[list[str]]:
    """The lines of N-Triples of each live resource, in order of path."""
    for path, rows in groupby(db.execute("SELECT path, statements FROM fragment ORDER BY path"), itemgetter(0)):
        yield packed_ntriples(path, _combine(db, path, {text for _, text in rows}), base_uri)


@definitions.cached
def _concept_digest(concept_id: str) -> str:
    name = concept_id.partition("/")[0]
    found = scheme(name).concepts.get(concept_id) if definitions.path(f"vocab/{name}.ttl").is_file() else None
    return digest(repr(sorted((key, sorted(values)) for key, values in found.properties.items()))) if found else ""


def settle_resources(db: sqlite3.Connection) -> None:
    """Note each dirty resource as live, moved or gone, and list those that changed."""
    rows = db.execute(
        """SELECT path, dirty.successor, resource.path IS NOT NULL, resource.digest, resource.successor
           FROM dirty_path AS dirty LEFT JOIN resource USING (path)"""
    )
    for path, successor, known, old_digest, old_successor in rows:
        text = compose(db, path)
        if text is None and not known:
            continue
        # Harvesters get a concept's labels and links with the resource, so they are part of what it says.
        new_digest = text and digest(text + "".join(map(_concept_digest, _CONCEPT.findall(text))))
        state = (new_digest, None) if text else (None, successor or old_successor)
        if state != (old_digest, old_successor):
            db.execute("REPLACE INTO resource VALUES (?, ?, ?)", (path, *state))
            db.execute("INSERT INTO changed_path VALUES (?, ?)", (path, old_digest is not None))


def stamp_items(db: sqlite3.Connection, release: int, outward: str) -> None:
    """Move the datestamp of each record of which something published has changed.

    That is anything said of its copy, its stone, or its people and places; or `outward`, which stands for the
    settings and crosswalks that shape what harvesters get.
    """
    db.execute(
        """INSERT OR IGNORE INTO dirty_record
           SELECT record FROM changed_path CROSS JOIN fragment USING (path) WHERE own AND was_live"""
    )
    for record, source, copy in db.execute(
        "SELECT id, source, json_extract(bindings, '$.copy') FROM dirty_record CROSS JOIN record ON id = record"
    ):
        digests = column(
            db, "SELECT digest FROM fragment CROSS JOIN resource USING (path) WHERE record = ? AND own", record
        )
        states: dict[str, str | None] = {copy: digest(outward + "".join(sorted(digests)))} if copy else {}
        old = dict(
            db.execute(
                """SELECT path, digest FROM item
                   WHERE path IN ('/rubbing/' || ?1, '/colophon/' || ?1, '/publication/' || ?1)""",
                (record,),
            )
        )
        for path in sorted(states.keys() | old.keys()):
            before, after = old.get(path), states.get(path)
            if before != after:
                db.execute(
                    """INSERT INTO item VALUES (?1, ?2, ?3, ?4, ?4)
                       ON CONFLICT DO UPDATE SET digest = ?3, modified = ?4""",
                    (path, source, after, release),
                )
                event = "Delete" if after is None else "Update" if before else "Create"
                db.execute("INSERT INTO activity (release, type, path) VALUES (?, ?, ?)", (release, event, path))
                db.execute("INSERT INTO changed_item VALUES (?, ?)", (path, record if after else None))
