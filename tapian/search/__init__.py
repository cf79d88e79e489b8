"""Search over a release: words in any script or in pinyin, facets, a timeline and CSV. See docs/search.md."""

from tapian.search.download import csv_chunks
from tapian.search.engine import overview, search
from tapian.search.query import Query, Sort
from tapian.search.results import FacetValue, Hit, Overview, Results, Span

__all__ = [
    "FacetValue",
    "Hit",
    "Overview",
    "Query",
    "Results",
    "Sort",
    "Span",
    "csv_chunks",
    "overview",
    "search",
]
