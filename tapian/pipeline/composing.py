"""Puts together all that records and decisions say of a resource, and tracks which resources and items change."""

from collections.abc import Collection, Iterator
from itertools import groupby
from operator import itemgetter

from tapian import definitions
from tapian.chinese.folding import fold
from tapian.chinese.vocabulary import scheme
from tapian.matching.persons import entries_of
from tapian.model.elements import Relation
from tapian.model.match_keys import AGENT, ARTIFACT, INSCRIPTION, PLACE, MatchKeys
from tapian.model.namespaces import VOCAB
from tapian.pipeline.locating import location
from tapian.pipeline.preparing import digest
from tapian.rdf.evidence import united, without
from tapian.rdf.nodes import NodeWriter
from tapian.rdf.packed import concepts_in, has_entries, pack, packed_ntriples, unpack
from tapian.rdf.statements import Statement, integer, literal, prose, web_address
from tapian.rdf.terms import HARVESTED_OF_A_CONCEPT
from tapian.register.people import known_people
from tapian.register.stones import KnownStone, known_stones
from tapian.storage.transaction import Transaction

_FILING = ("tp:year", "tp:startYear", "tp:endYear")
_RECONCILED = ("/agent/", "/place/")


def compose(transaction: Transaction, path: str) -> str | None:
    """The packed statements about a resource; None if no record speaks of it."""
    texts = transaction.fragments.of(path)
    return _combine(transaction, path, texts) if texts else None


def _combine(transaction: Transaction, path: str, texts: Collection[str]) -> str:
    if len(texts) == 1 and not path.startswith(_RECONCILED) and not has_entries(min(texts)):
        return min(texts)
    said = [unpack(text) for text in texts]
    stone = _known_stone(said) if path.startswith(INSCRIPTION) else None
    statements = united(_with_one_year(said, stone) if stone else said)
    names = [stone.title] if stone else []
    if path.startswith(AGENT):
        entries = entries_of(transaction, path)
        statements |= {("", "skos:exactMatch", f"<{VOCAB}{entry}>") for entry in entries}
        names = [known_people()[entry].name for entry in entries]
    if path.startswith(_RECONCILED):
        statements |= _authority_links(transaction, path)
    if path.startswith(PLACE):
        linked = [value[1:-1] for _, predicate, value in statements if predicate == "skos:exactMatch"]
        statements |= location(transaction, path, linked)
    if path.startswith(ARTIFACT):
        return pack(_with_single_values(statements, _main_label(transaction, path)))
    is_disputed = sum(one[:2] == ("", "rdfs:label") for one in statements) > 1
    return pack(_with_single_values(statements, prose(names[0]) if names and is_disputed else None))


def _known_stone(said: list[set[Statement]]) -> KnownStone | None:
    matches = {value[1:-1] for one in said for _, predicate, value in one if predicate == "skos:exactMatch"}
    return known_stones().get(min(matches, default="").removeprefix(VOCAB))


def _with_one_year(said: list[set[Statement]], stone: KnownStone) -> list[set[Statement]]:
    """Catalogues date one famous stone by a death, or by its text. Each date stays, but it is filed under one."""

    def filing(statements: set[Statement]) -> list[Statement]:
        return sorted(one for one in statements if not one[0] and one[1] in _FILING)

    def rank(years: list[Statement]) -> tuple[bool, int, list[Statement]]:
        numbers = [int(value.split('"')[1]) for _, _, value in years]
        return ("", "tp:year", integer(stone.year)) not in years, max(numbers) - min(numbers), years

    kept = min(filter(None, map(filing, said)), key=rank, default=[])
    return [one if filing(one) == kept else without(one, _FILING) for one in said]


def _with_single_values(statements: set[Statement], main_label: str | None) -> set[Statement]:
    """Where records differ, one label stands and the others become alternatives, so that a join gives one row."""
    single = sorted(one for one in statements if one[1] in ("rdfs:label", "tp:position", "tp:volume"))
    for (node, predicate), group in groupby(single, itemgetter(0, 1)):
        values = [value for _, _, value in group]
        # Of an entry the fullest wording is the best.
        kept = max(values, key=len) if node else main_label or min(values, key=_plainness)
        others = [value for value in values if value != kept]
        statements.difference_update((node, predicate, value) for value in others)
        statements.add((node, predicate, kept))
        if not node:
            statements.update((node, "skos:altLabel", value) for value in others)
            statements.discard((node, "skos:altLabel", kept))
    return statements


def _plainness(label: str) -> tuple[bool, int, int, int, str]:
    """The rules prescribe characters, in the standard traditional forms that Big5 holds. Then the shorter is better."""
    unsimplified = sum(map(str.__ne__, label, fold(label)))  # Big5 has the 征 of 魏征 too
    return label.isascii(), label.encode("big5", "replace").count(b"?"), len(label), -unsimplified, label


def _main_label(transaction: Transaction, artifact: str) -> str:
    """A stone is called by its oldest main text that is no appendix; by the register's title, if records differ."""

    def rank(keys: MatchKeys) -> tuple[bool, bool, tuple[int, ...], tuple[bool, int, int, int, str], str]:
        appended = bool(keys.stone.faces) or any(link.relation == Relation.APPENDED_TO for link in keys.links)
        return appended, not keys.stone.years, keys.stone.years, _plainness(keys.label), keys.han_language

    records = list(map(transaction.keys, transaction.fragments.records(artifact)))
    main = min(records, key=rank)
    if main.stone.entry and len({keys.label for keys in records}) > 1:
        return prose(known_stones()[known_stones()[main.stone.entry].monument].title)
    return prose(main.label, main.han_language)


def _authority_links(transaction: Transaction, path: str) -> set[Statement]:
    out = NodeWriter()
    for minted in transaction.identities.merged_with(path):
        for _, uri, _, decided_by, score, authority, licence in transaction.decisions.authority_links(minted):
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


def documents(transaction: Transaction, base_uri: str) -> Iterator[list[str]]:
    """The lines of N-Triples of each live resource, in order of path."""
    for path, texts in transaction.fragments.by_path():
        yield packed_ntriples(path, _combine(transaction, path, texts), base_uri)


@definitions.cached
def _concept_digest(concept_id: str) -> str:
    name = concept_id.partition("/")[0]
    found = scheme(name).concepts.get(concept_id) if definitions.path(f"vocab/{name}.ttl").is_file() else None
    return digest(repr([sorted(found.values(name)) for name in HARVESTED_OF_A_CONCEPT])) if found else ""


def move_datestamps(transaction: Transaction, output_stamp: str) -> None:
    """Compose the dirty resources, and move the datestamp of each record of which harvesters would get something else.

    That is anything said of its copy, its stone, its people or its places; or `output_stamp`, which stands for the
    settings, crosswalks and code that shape every record.
    """

    def digest_of(path: str) -> str | None:
        if not (texts := transaction.fragments.of(path)):
            return None
        if texts != [packed := _combine(transaction, path, texts)]:
            transaction.fragments.put_composed(path, packed)
        # Harvesters get a concept's labels and links with the resource, so they are part of what it says.
        return digest(packed + "".join(map(_concept_digest, concepts_in(packed))))

    transaction.fragments.forget_dirty_composed()
    transaction.resources.settle(digest_of)
    transaction.resources.stamp_items(transaction.release, lambda parts: digest(output_stamp + "".join(sorted(parts))))
