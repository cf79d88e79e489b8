"""Remembers what was worked out from a release, which never changes, for as long as the release is in use."""

import functools
import threading
from collections.abc import Callable
from typing import Concatenate, ParamSpec, TypeVar
from weakref import WeakKeyDictionary, ref

from tapian.catalogue.release import Release

T = TypeVar("T")
P = ParamSpec("P")

_ANSWERS_KEPT = 64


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


def recently_asked(work: Callable[Concatenate[Release, P], T]) -> Callable[Concatenate[Release, P], T]:
    """A cache of the latest answers that, unlike `lru_cache`, keeps no old release in memory."""

    @functools.lru_cache(_ANSWERS_KEPT)
    def cached(held: ref[Release], /, *args: P.args, **kwargs: P.kwargs) -> T:
        release = held()
        assert release  # the caller holds it
        return work(release, *args, **kwargs)

    @functools.wraps(work)
    def remembered(release: Release, /, *args: P.args, **kwargs: P.kwargs) -> T:
        return cached(ref(release), *args, **kwargs)  # type: ignore[arg-type]

    return remembered
