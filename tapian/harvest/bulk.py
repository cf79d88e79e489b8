"""A whole release in another model, as one stream."""

import tarfile
from collections.abc import Iterator
from datetime import datetime

from tapian.errors import TapianError
from tapian.harvest.dumps import batches, subjects
from tapian.harvest.models import dublin_core
from tapian.harvest.models.blocks import XML_DECLARATION
from tapian.harvest.models.visible import HarvestGraph
from tapian.harvest.profiles import PROFILES
from tapian.harvest.readiness import shortfall
from tapian.rdf.resource import Resource
from tapian.release.reading import Release
from tapian.site.settings import Settings

_RESOURCES_A_READER = 200


def _things(release: Release, name: str) -> Iterator[Resource]:
    """Every resource that a profile covers, in order of URI."""
    starts = tuple(f"<{release.base_uri}{kind}/" for kind in PROFILES[name].kinds)
    uris = (subject[1:-1] for subject in subjects(release.store) if subject.startswith(starts) and "#" not in subject)
    for batch in batches(uris, _RESOURCES_A_READER):
        yield from map(HarvestGraph(release.store, release.base_uri).resource, batch)


def _edm_archive(release: Release, settings: Settings) -> Iterator[bytes]:
    """A tar archive with a file for each record. Unlike a zip file, it needs no list of them all in memory."""
    for item in _things(release, "edm"):
        content = PROFILES["edm"].write(item, settings, "rdf")
        member = tarfile.TarInfo(item.uri.removeprefix(release.base_uri) + ".xml")
        member.size, member.mtime = len(content), int(datetime.fromisoformat(release.manifest.time).timestamp())
        yield member.tobuf() + content + bytes(-len(content) % tarfile.BLOCKSIZE)
    yield bytes(2 * tarfile.BLOCKSIZE)


def _dublin_core(release: Release, settings: Settings) -> Iterator[bytes]:
    yield f"{XML_DECLARATION}<records>\n".encode()
    yield from (dublin_core.xml(item, settings).encode() for item in _things(release, "dc"))
    yield b"</records>\n"


def in_model(release: Release, settings: Settings, name: str) -> Iterator[bytes]:
    """Dublin Core as one XML file, EDM as a tar archive, BIBFRAME as N-Triples, and the others as JSON lines."""
    profile = PROFILES[name]
    if lacking := shortfall(settings, profile.title):
        raise TapianError(lacking)
    if name in ("dc", "edm"):
        return (_dublin_core if name == "dc" else _edm_archive)(release, settings)
    suffix = "nt" if "nt" in profile.suffixes else "jsonld"
    return (profile.write(thing, settings, suffix) for thing in _things(release, name))
