"""Opens a site for a command that will publish."""

from pathlib import Path

from tapian.site.site import Site


def checked_site(folder: Path) -> Site:
    """An update never reads service/, but a release brings it into use. So a broken file there is refused now."""
    site = Site(folder)
    if (site.folder / "service").is_dir():
        from tapian.web.overlay import check_service  # slow to import

        with site.definitions():
            check_service()
    return site
