"""What one query may cost, and how many may run or wait."""

from dataclasses import dataclass, fields

from tapian.errors import TapianError

MEGABYTE = 1024 * 1024


@dataclass(frozen=True, slots=True)
class QueryLimits:
    """Each field is a setting of the same name."""

    query_timeout_s: float = 30
    query_memory_mb: int = 1024
    query_result_mb: int = 64
    query_length_chars: int = 100_000
    query_workers: int = 4
    query_queue_length: int = 32

    def __post_init__(self) -> None:
        for field in fields(self):
            value = getattr(self, field.name)
            kinds, kind = ((int, float), "a number") if field.type is float else ((int,), "a whole number")
            may_be_zero = field.name == "query_queue_length"
            if type(value) not in kinds or not (value > 0 or (may_be_zero and value == 0)):
                least = "from 0 up" if may_be_zero else "above 0"
                raise TapianError(f"{field.name} must be {kind} {least}, not {value!r}")
