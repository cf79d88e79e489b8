"""A whole release in another model, as one stream."""

import tarfile
from collections.abc import Collection, Iterator
from datetime import datetime

from tapian.errors import TapianError
from tapian.harvest.dumps import batches, subjects
from tapian.harvest.models import dublin_core, epidoc
from tapian.harvest.models.blocks import XML_DECLARATION
from tapian.harvest.models.visible import HarvestGraph
from tapian.harvest.profiles import PROFILES
from tapian.harvest.readiness import shortfall
from tapian.rdf.resource import Resource
from tapian.release.reading import Release
from tapian.site.settings import Settings

_RESOURCES_A_READER = 200


def _things(release: Release, kinds: Collection[str]) -> Iterator[Resource]:
    """Every resource of some kinds, in order of URI."""
    starts = tuple(f"<{release.base_uri}{kind}/" for kind in kinds)
    uris = (subject[1:-1] for subject in subjects(release.store) if subject.startswith(starts) and "#" not in subject)
    for batch in batches(uris, _RESOURCES_A_READER):
        yield from map(HarvestGraph(release.store, release.base_uri).resource, batch)


def _edm_archive(release: Release, settings: Settings) -> Iterator[bytes]:
    """A tar archive with a file for each record. Unlike a zip file, it needs no list of them all in memory."""
    for item in _things(release, PROFILES["edm"].kinds):
        content = PROFILES["edm"].write(item, settings, "rdf")
        member = tarfile.TarInfo(item.uri.removeprefix(release.base_uri) + ".xml")
        member.size, member.mtime = len(content), int(datetime.fromisoformat(release.manifest.time).timestamp())
        yield member.tobuf() + content + bytes(-len(content) % tarfile.BLOCKSIZE)
    yield bytes(2 * tarfile.BLOCKSIZE)


def _dublin_core(release: Release, settings: Settings) -> Iterator[bytes]:
    yield f"{XML_DECLARATION}<records>\n".encode()
    yield from (dublin_core.xml(item, settings).encode() for item in _things(release, PROFILES["dc"].kinds))
    yield b"</records>\n"


def _epidoc_corpus(release: Release, settings: Settings) -> Iterator[bytes]:
    yield f'{XML_DECLARATION}<teiCorpus xmlns="{epidoc.NAMESPACE}">\n{epidoc.corpus_header(settings)}'.encode()
    yield from (epidoc.xml(inscription, settings).encode() for inscription in _things(release, ["inscription"]))
    yield b"</teiCorpus>\n"


_WHOLE_FILES = {"dc": _dublin_core, "edm": _edm_archive, "epidoc": _epidoc_corpus}


def in_model(release: Release, settings: Settings, name: str) -> Iterator[bytes]:
    """Dublin Core and EpiDoc as one XML file, EDM as a tar archive, BIBFRAME as N-Triples, the others as JSON lines."""
    profile = PROFILES[name]
    if lacking := shortfall(settings, profile.title):
        raise TapianError(lacking)
    if name in _WHOLE_FILES:
        return _WHOLE_FILES[name](release, settings)
    suffix = "nt" if "nt" in profile.suffixes else "jsonld"
    return (profile.write(thing, settings, suffix) for thing in _things(release, profile.kinds))
