"""What one query may cost, how many may run or wait, and how much is kept of their answers."""

from dataclasses import dataclass
from typing import Annotated

from annotated_types import Ge, Gt

MEGABYTE = 1024 * 1024


@dataclass(frozen=True, slots=True)
class QueryLimits:
    """Each field is a setting of the same name."""

    query_timeout_s: Annotated[float, Gt(0)] = 30
    query_memory_mb: Annotated[int, Gt(0)] = 1024
    query_result_mb: Annotated[int, Gt(0)] = 64
    query_length_chars: Annotated[int, Gt(0)] = 100_000
    query_workers: Annotated[int, Gt(0)] = 4
    query_queue_length: Annotated[int, Ge(0)] = 32
    query_cache_mb: Annotated[int, Ge(0)] = 32
