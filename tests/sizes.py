"""The one switch between the plain run and the full one, which is exhaustive and lets no test skip."""

import os

FULL = os.environ.get("TAPIAN_FULL_TESTS", "") not in ("", "0")


def size(plain, full):
    return full if FULL else plain


def spread(records, most):
    """Every record in the full run; otherwise at most so many, from all through the list."""
    return records if FULL else records[:: -(-len(records) // most)]
