"""Search over a release: words in any script or in pinyin, facets, a timeline and CSV. See docs/search.md."""

from tapian.catalogue.search.download import csv_chunks
from tapian.catalogue.search.engine import overview, search
from tapian.catalogue.search.query import FACETS, Query, Sort
from tapian.catalogue.search.results import FacetValue, Hit, Overview, Results, Span

__all__ = [
    "FACETS",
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
