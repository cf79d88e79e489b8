"""Remembers what was worked out from a release, which never changes, for as long as the release is in use."""

import functools
import threading
from collections.abc import Callable
from typing import TypeVar
from weakref import WeakKeyDictionary

from tapian.catalogue.release import Release

T = TypeVar("T")


def once_a_release(work: Callable[[Release], T]) -> Callable[[Release], T]:
    """Requests that come while the work goes on wait for it, and do not begin it again."""
    results: WeakKeyDictionary[Release, T] = WeakKeyDictionary()
    lock = threading.Lock()

    @functools.wraps(work)
    def remembered(release: Release) -> T:
        if release not in results:
            with lock:
                if release not in results:
                    results[release] = work(release)
        return results[release]

    return remembered
