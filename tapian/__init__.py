"""Publish library catalogues of Chinese rubbings as validated linked data.

from tapian import Site

site = Site.create("my-site", base_uri="https://rubbings.example.org/")
report = site.import_files("catalogue.mrc")
graph = site.graph()  # an rdflib graph of the release
"""

import importlib
from typing import TYPE_CHECKING, Any

from tapian.errors import TapianError

if TYPE_CHECKING:
    from tapian.chinese.dates import parse_dates
    from tapian.model.report import Report
    from tapian.pipeline.update import Effort
    from tapian.release.reading import Release
    from tapian.site.site import Site

__all__ = ["Effort", "Release", "Report", "Site", "TapianError", "parse_dates"]

# Loaded on first use, so that the command line and the query workers start quickly.
_HOMES = {
    "Effort": "tapian.pipeline.update",
    "Release": "tapian.release.reading",
    "Report": "tapian.model.report",
    "Site": "tapian.site.site",
    "parse_dates": "tapian.chinese.dates",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'tapian' has no attribute {name!r}")
    return getattr(importlib.import_module(_HOMES[name]), name)
