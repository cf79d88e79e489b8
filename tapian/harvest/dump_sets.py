"""Where the dumps of a release come from: the site's dumps/ folder, memory, or a stream made for one request.

No update writes them, so none is slowed. `tapian export` writes them under the site. Until it has, the service makes
those of a small release in memory, once, and streams those of a large one, whose checksums it then cannot know.
"""

import hashlib
import io
import json
import os
import shutil
from collections.abc import Mapping
from contextlib import ExitStack
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, NamedTuple

import filelock

from tapian.errors import TapianError
from tapian.harvest.dumps import FORMATS, compressed, file_name, pieces
from tapian.harvest.statistics import Statistics, count
from tapian.release.cache import cached_by_release
from tapian.release.reading import Manifest, Release

CHECKSUMS = "SHA256SUMS"
RECORDS_IN_MEMORY = 2_000

_DUMPS, _CONTENTS, _UNFINISHED = "dumps", "contents.json", "unfinished"


class Measure(NamedTuple):
    size: int
    sha256: str


@dataclass(frozen=True, slots=True)
class DumpSet:
    """The dumps of one release. With neither a folder nor content, they are streamed."""

    manifest: Manifest
    measures: Mapping[str, Measure] = field(default_factory=dict)  # by format
    folder: Path | None = None
    content: Mapping[str, bytes] = field(default_factory=dict)
    statistics: Statistics | None = None

    def path(self, name: str) -> str:
        return f"/dumps/{self.manifest.number}/{name}"

    def checksums(self) -> str:
        """As `sha256sum --check` reads them."""
        return "".join(f"{measure.sha256}  {file_name(form)}\n" for form, measure in self.measures.items())


def _write(release: Release, outputs: Mapping[str, IO[bytes]]) -> dict[str, Measure]:
    digests = {form: hashlib.sha256() for form in outputs}
    for form, piece in compressed(pieces(release, outputs)):
        outputs[form].write(piece)
        digests[form].update(piece)
    return {form: Measure(outputs[form].tell(), digests[form].hexdigest()) for form in outputs}


def _dumps_folder(release: Release) -> Path:
    return release.folder.parent.parent / _DUMPS


def _read(folder: Path) -> DumpSet | None:
    try:
        contents = json.loads((folder / _CONTENTS).read_bytes())
        measures = {form: Measure(*contents["files"][form]) for form in FORMATS}
        if any((folder / file_name(form)).stat().st_size != measures[form].size for form in FORMATS):
            return None
        return DumpSet(Manifest(**contents["release"]), measures, folder, {}, Statistics(**contents["statistics"]))
    except (OSError, ValueError, KeyError, TypeError):
        return None


def exported(release: Release) -> DumpSet | None:
    """The last export, if it is of this release or of a forerunner that was made under the same settings and rules.

    One made under others may hold what is now private.
    """
    for folder in _dumps_folder(release).glob("[0-9]*"):
        found = _read(folder)
        if found and found.manifest.fingerprint == release.manifest.fingerprint:
            same = found.manifest.token == release.manifest.token
            earlier = release.index.execute(
                "SELECT 1 FROM release WHERE number = ? AND time = ? AND number < ?",
                (found.manifest.number, found.manifest.time, release.manifest.number),
            )
            if same or earlier.fetchone():
                return found
    return None


def _exported_from(release: Release) -> DumpSet | None:
    found = exported(release)
    return found if found and found.manifest.token == release.manifest.token else None


def export(release: Release) -> DumpSet:
    """Write a release's dumps under its site, unless they are there, and remove those of other releases."""
    sets = _dumps_folder(release)
    sets.mkdir(exist_ok=True)
    try:
        with filelock.FileLock(sets / "writer.lock", timeout=0):
            return _exported_from(release) or _export(release, sets)
    except filelock.Timeout:
        raise TapianError(
            "{sets}: another `tapian export` is writing here; try again when it is done", sets=sets
        ) from None


def _export(release: Release, sets: Path) -> DumpSet:
    draft, folder = sets / _UNFINISHED, sets / str(release.manifest.number)
    shutil.rmtree(draft, ignore_errors=True)
    draft.mkdir()
    try:
        with ExitStack() as stack:
            files = {form: stack.enter_context((draft / file_name(form)).open("wb")) for form in FORMATS}
            measures = _write(release, files)
            for file in files.values():
                file.flush()
                os.fsync(file.fileno())
        statistics = count(release)
        made = DumpSet(release.manifest, measures, folder, {}, statistics)
        (draft / CHECKSUMS).write_bytes(made.checksums().encode())
        contents = {"release": release.manifest._asdict(), "files": measures, "statistics": statistics._asdict()}
        (draft / _CONTENTS).write_text(json.dumps(contents, indent=1) + "\n")
        for earlier in sets.iterdir():
            if earlier.name.isdecimal():
                shutil.rmtree(earlier, ignore_errors=True)
        draft.rename(folder)
    finally:
        shutil.rmtree(draft, ignore_errors=True)
    return made


@cached_by_release
def _unexported(release: Release) -> DumpSet:
    if release.manifest.records > RECORDS_IN_MEMORY:
        return DumpSet(release.manifest)
    buffers = {form: io.BytesIO() for form in FORMATS}
    measures = _write(release, buffers)
    return DumpSet(release.manifest, measures, None, {form: buffer.getvalue() for form, buffer in buffers.items()})


def current(release: Release) -> DumpSet:
    return _exported_from(release) or _unexported(release)


def on_offer(release: Release) -> list[DumpSet]:
    """This release's dumps; and while those have no checksums, an earlier export, from which the feed leads on."""
    latest = current(release)
    earlier = None if latest.measures else exported(release)
    return [latest, earlier] if earlier else [latest]


@cached_by_release
def statistics_of(release: Release) -> Statistics:
    found = _exported_from(release)
    return (found and found.statistics) or count(release)
