"""A search as the text of a SPARQL query, for a reader to go on from.

Facets and years mean exactly what they do in the index. Words become patterns, which come close to it.
"""

from collections.abc import Iterator, Sequence
from itertools import chain, pairwise
from textwrap import indent

import pyoxigraph as ox

from tapian import definitions
from tapian.chinese.folding import forms_of
from tapian.model.elements import concept_elements, facets
from tapian.model.namespaces import VOCAB
from tapian.release.reading import Release
from tapian.search.engine import Selection
from tapian.search.points import NO_POINT, STAYS
from tapian.search.query import Query, Sort
from tapian.search.words import Term

_WORDS = "service/search-words.rq"
_YEARS = ("tp:startYear", "tp:endYear")
_NOTHING = "FILTER(false)"


def _of_copy_or_stone(terms: Sequence[str]) -> str:
    """Spelled out, since a path that begins with an optional step is many times slower."""
    step = terms[0] if len(terms) == 1 else f"({'|'.join(terms)})"
    return f"({step} | tp:rubbingOf/{step} | tp:rubbingOf/tp:carvedOn/{step})"


def _items_with(*patterns: str) -> str:
    """The items that fit any of the patterns."""
    union = "\n    UNION ".join(f"{{ ?item {pattern} }}" for pattern in patterns)
    return f"{{ SELECT DISTINCT ?item WHERE {{\n    {union}\n}} }}"


def _facet(release: Release, name: str, values: list[str]) -> str:
    """The values are those of the index, so each is the end of a URI or a text of the catalogue."""
    facet = facets()[name]
    path = _of_copy_or_stone(facet.terms)
    filed = {element.term: scheme for scheme, element in concept_elements().items()}
    schemes = [filed.get(term, term.partition(":")[2]) for term in facet.terms]
    starts = [f"{VOCAB}{one}/" for one in schemes if definitions.path(f"vocab/{one}.ttl").is_file()]
    if facet.kind == "place":
        path, starts = f"{path}/tp:within*/tp:province?", [release.uri("/place/"), f"{VOCAB}province/"]
    elif facet.kind:
        starts = [release.uri(f"/{facet.kind}/")]
    elif starts:
        path += "/skos:broader*"
    else:
        texts = ", ".join(str(ox.Literal(value)) for value in values)
        return _items_with(f"{path} ?value FILTER(STR(?value) IN ({texts}))")
    nodes = [ox.NamedNode(start + value) for value in values for start in starts]
    known = [node for node in nodes if any(release.store.quads_for_pattern(None, None, node))]
    return _items_with(*[f"{path} {node}" for node in known]) if known else _NOTHING


def _at_point(query: Query) -> str:
    """Close to the index, which gives a stone with several points to one of them."""
    groups = STAYS[query.where]
    lines = [f"?item tp:rubbingOf/tp:carvedOn ?stone . ?stone {'|'.join(chain(*groups))} ?place ."]
    if groups[1:]:
        first = "|".join(groups[0])
        lines.append(f"FILTER(EXISTS {{ ?stone {first} ?place }} || NOT EXISTS {{ ?stone {first} [ a tp:Place ] }})")
    lines.append("?place geo:hasGeometry/geo:asWKT ?point .")
    if query.point != NO_POINT:
        lines.append(f"FILTER(STR(?point) = {ox.Literal(f'POINT({query.point})'.replace(',', ' '))})")
    body = indent("\n".join(lines), "    ")
    return f"{'MINUS ' if query.point == NO_POINT else ''}{{ SELECT DISTINCT ?item WHERE {{\n{body}\n}} }}"


def _filters(release: Release, selection: Selection) -> Iterator[str]:
    query = selection.query
    for name in facets():
        if chosen := query.chosen(name):
            values = sorted(value for value in chosen if selection.sets.value(name, value))
            yield _facet(release, name, values) if values else _NOTHING
    if query.point:
        yield _at_point(query)
    start, end = query.start_year, query.end_year
    if start is not None and end is not None:
        start, end = sorted((start, end))
    for sign, year in ((">=", start), ("<=", end)):
        if year is not None:
            yield _items_with(f"{_of_copy_or_stone(_YEARS)} ?value FILTER(?value {sign} {year})")
    if query.text.strip() and not selection.terms:
        yield _NOTHING


def _run_of(token: str) -> str:
    """The characters that would make a token part of a longer word or number; none for a Chinese character."""
    return "0-9" if token.isdecimal() else "a-z" if token.isascii() else ""


def _spellings(token: str) -> str:
    """A token has only letters, digits or one symbol, and none of them is a sign of a pattern."""
    forms = forms_of(token) if len(token) == 1 and not token.isascii() else token
    return token if forms == token else f"[{forms}]"


def _pattern(phrase: str) -> str:
    tokens = phrase.split()
    pattern = _spellings(tokens[0])
    for before, token in pairwise(tokens):
        pattern += (" " if _run_of(before) and _run_of(before) == _run_of(token) else " ?") + _spellings(token)
    first, last = _run_of(tokens[0]), _run_of(tokens[-1])
    return (first and f"(^|[^{first}])") + pattern + (last and f"([^{last}]|$)")


def _words(terms: list[Term]) -> Iterator[str]:
    if terms:
        yield from definitions.read_text(definitions.path(_WORDS)).splitlines()
    for term in terms:
        yield f'FILTER REGEX(?words, {ox.Literal("|".join(map(_pattern, term.phrases)))}, "i")'


def as_sparql(release: Release, query: Query) -> str:
    """All the results, by date: SPARQL knows nothing of relevance."""
    selection = Selection(release, query)
    lines = [
        *_words(selection.terms),
        "?item tp:record ?record ; rdfs:label ?title .",
        *_filters(release, selection),
        "OPTIONAL { ?item tp:startYear|tp:rubbingOf/tp:startYear ?startYear }",
    ]
    year = "DESC(?year)" if query.sort is Sort.DATE_DESCENDING else "?year"
    body = indent("\n".join(lines), "  ")
    return (
        f"SELECT ?item ?title (MIN(?startYear) AS ?year) WHERE {{\n{body}\n}}\n"
        f"GROUP BY ?item ?title\nORDER BY (!BOUND(?year)) {year} ?title\n"
    )
