"""Sitemaps of the items' pages, and the robots.txt that names them."""

from tapian.harvest.models.blocks import XML_DECLARATION, escape
from tapian.release.cache import cached_by_release
from tapian.release.reading import Release

PAGE_SIZE = 50_000  # the protocol's limit

_NAMESPACE = "http://www.sitemaps.org/schemas/sitemap/0.9"
_ENDLESS = ("/sparql?", "/search", "/map", "/reconcile")  # where a crawler would find no end of addresses


@cached_by_release
def _page_starts(release: Release) -> list[str]:
    paths = release.index.execute("SELECT path FROM item WHERE NOT deleted ORDER BY path")
    return [path for number, (path,) in enumerate(paths) if number % PAGE_SIZE == 0]


def _document(root: str, entry: str, rows: list[tuple[str, str]]) -> str:
    lines = (f"<{entry}><loc>{escape(uri)}</loc><lastmod>{time}</lastmod></{entry}>\n" for uri, time in rows)
    return f'{XML_DECLARATION}<{root} xmlns="{_NAMESPACE}">\n{"".join(lines)}</{root}>\n'


def page(release: Release, number: int) -> str | None:
    starts = _page_starts(release)
    if not 1 <= number <= len(starts):
        return None
    rows = release.index.execute(
        """SELECT path, time FROM item CROSS JOIN release ON number = modified
           WHERE path >= ? AND NOT deleted ORDER BY path LIMIT ?""",
        (starts[number - 1], PAGE_SIZE),
    )
    return _document("urlset", "url", [(f"{release.uri(path)}.html", time) for path, time in rows])


def front(release: Release) -> str:
    """The one sitemap of a small site, or the index to those of a large one."""
    pages, time = len(_page_starts(release)), release.manifest.time
    if pages <= 1:
        return page(release, 1) or _document("urlset", "url", [(release.base_uri, time)])
    return _document("sitemapindex", "sitemap", [(release.uri(f"/sitemap-{n + 1}.xml"), time) for n in range(pages)])


def robots(release: Release, prefix: str) -> str:
    closed = "".join(f"Disallow: {prefix}{path}\n" for path in _ENDLESS)
    return f"User-agent: *\n{closed}\nSitemap: {release.uri('/sitemap.xml')}\n"
