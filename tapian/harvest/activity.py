"""The change feed: Activity Streams, paged as IIIF Change Discovery 1.0 and Linked Art have it."""

from typing import Any

from tapian.harvest.models.linked_art_parts import TYPES
from tapian.release.reading import Release
from tapian.site.settings import Settings

PAGE_SIZE = 500
DISCOVERY = "http://iiif.io/api/discovery/1/context.json"

_CONTEXT = ["https://linked.art/ns/v1/record-types.json", DISCOVERY]  # IIIF wants its own last


def _total(release: Release) -> int:
    """A collection must have a page, and a page an activity. So a site that has had no item yet has a `Refresh`."""
    return int(release.index.execute("SELECT coalesce(max(number), 1) FROM activity").fetchone()[0])


def last_page(release: Release) -> int:
    return -(-_total(release) // PAGE_SIZE)


def _page(release: Release, number: int) -> dict[str, str]:
    return {"id": release.uri(f"/activity/page/{number}"), "type": "OrderedCollectionPage"}


def _collection(release: Release) -> dict[str, str]:
    return {"id": release.uri("/activity"), "type": "OrderedCollection"}


def collection(release: Release, settings: Settings) -> dict[str, Any]:
    described = {"id": release.uri("/dataset.jsonld"), "type": "Dataset", "format": "application/ld+json"}
    return {
        "@context": _CONTEXT,
        **_collection(release),
        **({"rights": settings.licence} if settings.licence else {}),
        "seeAlso": [described],
        "totalItems": _total(release),
        "first": _page(release, 1),
        "last": _page(release, last_page(release)),
    }


def page(release: Release, number: int) -> dict[str, Any]:
    """Oldest first. The activities of a page that is full never change."""
    start = (number - 1) * PAGE_SIZE
    rows = release.index.execute(
        """SELECT type, path, time FROM activity JOIN release ON release.number = activity.release
           WHERE activity.number > ? ORDER BY activity.number LIMIT ?""",
        (start, PAGE_SIZE),
    )
    changes = [
        {"type": event, "object": {"id": release.uri(path), "type": TYPES[path.split("/")[1]]}, "endTime": time}
        for event, path, time in rows
    ]
    refresh = {"type": "Refresh", "startTime": release.manifest.time, "endTime": release.manifest.time}
    return {
        "@context": _CONTEXT,
        **_page(release, number),
        "partOf": _collection(release),
        "startIndex": start,
        **({"prev": _page(release, number - 1)} if number > 1 else {}),
        **({"next": _page(release, number + 1)} if number < last_page(release) else {}),
        "orderedItems": changes or [refresh],
    }
