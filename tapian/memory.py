"""Gives the memory of a closed release back to the system."""

import ctypes
import gc
import sys

# Only the GNU C library has it. Other allocators decide for themselves.
_trim = getattr(ctypes.CDLL(None), "malloc_trim", None) if sys.platform == "linux" else None


def give_back_memory() -> None:
    # A release's caches and its store are large but few objects, so the collector would be in no hurry over them.
    gc.collect()
    # The allocator keeps what is freed in a heap for each thread, and the next release may be read by other threads.
    if _trim:
        _trim(ctypes.c_size_t(0))
