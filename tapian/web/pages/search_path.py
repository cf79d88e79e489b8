"""The addresses of a search."""

from dataclasses import replace
from urllib.parse import urlencode

from tapian.search.query import LIST, MAP, Query


def search_path(query: Query, format_name: str = "") -> str:
    """A page shows the view that the query names. The other formats have none."""
    route = "/map" if query.view == MAP and format_name in ("", "html") else "/search"
    plain = replace(query, view=LIST) if query.view == MAP else query
    parameters = urlencode(plain.parameters() + ([("format", format_name)] if format_name else []))
    return f"{route}?{parameters}" if parameters else route
