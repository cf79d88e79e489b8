"""What the readers refuse to take. Each limit lies far above what real catalogues reach."""

MEGABYTE = 1 << 20

RECORD_SIZE = 8 * MEGABYTE  # ISO 2709 itself stops at 99,999 bytes
NESTING = 64  # MARCXML inside SRU is 7 deep
COLUMNS = 16_384  # as in Excel
VALUES = 2_000  # the cells of one record that hold something
EXPANSION = 500  # catalogues shrink 5 to 50 times; deflate cannot pass 1,032
EXPANSION_FREE_SIZE = 32 * MEGABYTE  # so much may unpack at any ratio
SPANNED_CELLS = 1_000_000  # that the merges of an HTML or XML table may cover
WORKBOOK_SIZE = 1024 * MEGABYTE  # packed or unpacked
WORKBOOK_MEMORY = 2048 * MEGABYTE
WORKBOOK_TIME_S = 600


class UnreadableError(Exception):
    """The cause for which a file is refused. `read` puts the file's name before it."""


def check_record_size(size: int) -> None:
    if size > RECORD_SIZE:
        raise UnreadableError(f"a record or row is longer than the limit of {RECORD_SIZE // MEGABYTE} MB")


def check_nesting(depth: int) -> None:
    if depth > NESTING:
        raise too_deep()


def too_deep() -> UnreadableError:
    return UnreadableError(f"nested deeper than the limit of {NESTING} levels")


def check_expansion(packed: int, unpacked: int) -> None:
    if unpacked > max(EXPANSION_FREE_SIZE, packed * EXPANSION):
        raise UnreadableError(f"unpacks to more than the limit of {EXPANSION} times its size")


def check_workbook_size(size: int) -> None:
    if size > WORKBOOK_SIZE:
        raise UnreadableError(
            f"the workbook is larger than the limit of {WORKBOOK_SIZE // MEGABYTE} MB; save it as CSV"
        )
