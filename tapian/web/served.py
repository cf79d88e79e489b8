"""A site as it is served: its current release, with the last settings and the last overlay that were sound."""

import logging
import os
import shutil
import sys
import tempfile
import threading
import weakref
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from tapian import definitions
from tapian.errors import TapianError
from tapian.release.reading import Release, ReleaseFollower
from tapian.site.files import RELEASES, SETTINGS
from tapian.site.settings import Settings
from tapian.site.site import Site
from tapian.web.overlay import check_definitions, check_service, check_tables

log = logging.getLogger(__name__)

_OVERLAY = "overlay"


class _OverlayCopy:
    """Definitions are read when first needed, so they are read from a copy that nobody edits.

    The copy is removed when the last request that uses it is done.
    """

    def __init__(self, source: definitions.Overlay | None) -> None:
        self.source = self.overlay = source
        self.page_fault = ""  # of a template that passed the checks, and failed when it was filled
        if source is None:
            return
        try:
            folder = Path(tempfile.mkdtemp(prefix="tapian-overlay-"))
        except OSError as error:
            log.warning("The overlay is served from the site, where an edit can break pages: %s", error)
            return
        weakref.finalize(self, shutil.rmtree, folder, ignore_errors=True)
        if sys.platform != "win32":
            import fcntl

            # systemd-tmpfiles, which clears away old temporary files, spares a folder that is locked.
            weakref.finalize(self, os.close, handle := os.open(folder, os.O_RDONLY))
            with suppress(OSError):
                fcntl.flock(handle, fcntl.LOCK_SH)
        for file in definitions.overlay_files(source.folder):
            copy = folder / file.relative_to(source.folder)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(file, copy)
        self.overlay = source._replace(folder=folder)

    def as_in_the_site(self, message: str) -> str:
        if self.overlay and self.source:
            return message.replace(str(self.overlay.folder), str(self.source.folder))
        return message


class ServedSite:
    """The settings and the overlay are read again whenever a new release appears. A broken one is not taken."""

    def __init__(self, site: Site) -> None:
        self._folder, self._settings = site.folder.resolve(), site.settings
        self._follower: ReleaseFollower | None = None
        self._lock = threading.Lock()
        self._faults: dict[str, str] = {}  # of the settings, and of the overlay
        self._examined = definitions.overlay_in(self._folder)
        with site.release() as release:
            self._token, self.base_uri = release.manifest.token, release.base_uri
            self._served = self._checked_copy(release, to_serve=True)

    def _checked_copy(self, release: Release, *, to_serve: bool) -> _OverlayCopy:
        copy = _OverlayCopy(self._examined)
        if copy.overlay:
            try:
                with definitions.using(copy.overlay):
                    check_definitions()
                    if to_serve:
                        check_tables(self._settings, release.manifest)
                    check_service()
            except TapianError as error:
                raise TapianError(copy.as_in_the_site(str(error))) from None
        return copy

    @contextmanager
    def _noting_fault(self, part: str) -> Iterator[None]:
        try:
            yield
            self._faults.pop(part, None)
        except (TapianError, OSError) as error:
            cause = f"{error.filename}: {error.strerror}" if isinstance(error, OSError) else str(error)
            if self._faults.get(part) != cause:
                log.error("%s. The last good one is still served; mend it, then run `tapian rebuild`.", cause)
            self._faults[part] = cause

    def _examine(self, release: Release, *, take: bool) -> None:
        with self._lock:
            with self._noting_fault(SETTINGS):
                settings = Settings.read(self._folder / SETTINGS)
                self._settings = settings if take else self._settings
            with suppress(OSError):  # a file has gone while the folder was listed
                earlier, self._examined = self._examined, definitions.overlay_in(self._folder)
                if self._examined == self._served.source:
                    self._faults.pop(_OVERLAY, None)
                elif take or self._examined != earlier:
                    with self._noting_fault(_OVERLAY):
                        copy = self._checked_copy(release, to_serve=take)
                        self._served = copy if take else self._served

    def broken_files(self, release: Release) -> list[str]:
        """The site's files that are broken now, by their names within the site."""
        self._examine(release, take=False)
        faults = filter(None, (*self._faults.values(), self._served.page_fault))
        files = (Path(fault.partition(": ")[0]) for fault in faults)
        names = (one.relative_to(self._folder) if one.is_relative_to(self._folder) else Path(_OVERLAY) for one in files)
        return sorted({name.as_posix() for name in names})

    def note_page_fault(self, fault: str) -> None:
        if not self._served.page_fault:
            self._served.page_fault = self._served.as_in_the_site(fault)
            log.error("%s. Tapian's own template is served where this one fails.", self._served.page_fault)

    @contextmanager
    def hold(self) -> Iterator[tuple[Release, Settings]]:
        """The current release, with definitions read through the overlay. Only for the event loop's thread."""
        self._follower = self._follower or ReleaseFollower(self._folder / RELEASES)
        with self._follower.hold() as release:
            if release.manifest.token != self._token:
                self._token, self.base_uri = release.manifest.token, release.base_uri
                self._examine(release, take=True)
            copy = self._served  # kept until the request is done
            with definitions.using(copy.overlay):
                yield release, self._settings

    def close(self) -> None:
        if self._follower:
            self._follower.close()
            self._follower = None
        # A server that a signal stops runs nothing at exit. One that is started again reads the overlay afresh.
        self._served = _OverlayCopy(None)
        self._examined, self._token = None, ""
