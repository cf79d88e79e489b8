"""Patience with a file that another process has open.

Windows will not replace a file while it is being read, nor open one while it is being replaced. Both pass in a moment.
"""

import time
from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")

_ATTEMPTS, _PAUSE_S = 500, 0.01


def once_free(use_file: Callable[[], T]) -> T:
    for _ in range(_ATTEMPTS - 1):
        try:
            return use_file()
        except PermissionError:
            time.sleep(_PAUSE_S)
    return use_file()
