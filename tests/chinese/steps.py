"""A measure of work that, unlike time, is the same on every run."""

import gc
import sys


def count_calls(work, *arguments, **options):
    """Steps inside a regular expression are not counted; the benchmarks time those."""
    count = 0

    def profile(*_):
        nonlocal count
        count += 1

    previous = sys.getprofile()
    gc.disable()  # a collection would run the finalizers that earlier tests left
    sys.setprofile(profile)
    try:
        work(*arguments, **options)
    finally:
        sys.setprofile(previous)
        gc.enable()
    return count
