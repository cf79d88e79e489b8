"""Small scans for tests, and ways to ask what a site shows of them."""

import pyvips

from tapian.release.pictures import pictures_of
from tests.building import uri_of


def scan(file, width=60, height=40, shade=100, **options):
    file.parent.mkdir(parents=True, exist_ok=True)
    image = (pyvips.Image.black(width, height) + shade).cast("uchar").copy(interpretation="b-w")
    file.write_bytes(image.write_to_buffer(file.suffix, **options))
    return file


def pictures(site, identifier):
    with site.release() as release:
        return pictures_of(release, uri_of(site, identifier))


def widths(site, identifier):
    """Tests tell scans apart by their widths."""
    return [picture.width for picture in pictures(site, identifier)]


def manifest_of(site, identifier):
    return uri_of(site, identifier, "tp:iiifManifest").removeprefix(site.settings.base_uri[:-1])
