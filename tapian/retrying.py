"""Repeats a request to another server that failed for a passing cause."""

import time
from collections.abc import Callable
from typing import TypeVar

from tapian.errors import TapianError

T = TypeVar("T")

_LONGEST_WAIT_S = 120


class PassingError(TapianError):
    """The same request may succeed later. `retry_after` is the answer's header of that name."""

    def __init__(self, message: str, retry_after: str = "") -> None:
        super().__init__(message)
        self.asked_s = int(retry_after) if retry_after.isdecimal() else 0


def with_retries(request: Callable[[], T], retries: int) -> T:
    """Waits 1, 2, 4 ... seconds, or longer if the server asks. It gives up on one that asks for over two minutes."""
    for attempt in range(retries):
        try:
            return request()
        except PassingError as error:
            if error.asked_s > _LONGEST_WAIT_S:
                raise
            time.sleep(max(min(2**attempt, _LONGEST_WAIT_S), error.asked_s))
    return request()
