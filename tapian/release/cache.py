"""Keeps what was worked out from a release, which never changes, until the release is closed."""

import functools
import threading
from collections.abc import Callable
from typing import Concatenate, ParamSpec, TypeVar, cast

from tapian.release.reading import Release

T = TypeVar("T")
P = ParamSpec("P")

_ANSWERS_KEPT = 64  # for each function
_lock = threading.Lock()


def cached_by_release(work: Callable[Concatenate[Release, P], T]) -> Callable[Concatenate[Release, P], T]:
    """Requests that come while the work goes on wait for it, and do not begin it again."""

    @functools.wraps(work)
    def cached(release: Release, /, *args: P.args, **kwargs: P.kwargs) -> T:
        with _lock:
            if work not in release.cache:
                release.cache[work] = functools.lru_cache(_ANSWERS_KEPT)(lambda *_, **__: (threading.Lock(), []))
            working, answer = release.cache[work](*args, **kwargs)
        with working:
            if not answer:
                answer.append(work(release, *args, **kwargs))
        return cast(T, answer[0])

    return cached
