"""What the readers refuse to take. Each limit lies far above what real catalogues reach."""

from tapian.translation import MessageError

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
DOCUMENT_SIZE = 256 * MEGABYTE  # of the XML of a Word document, or of one TEI element
DOCUMENT_COLUMNS = 256  # Word itself stops at 63
ARCHIVE_SIZE = 4096 * MEGABYTE  # packed, and all that is unpacked
ARCHIVE_DEPTH = 2  # a zip within a zip
FOLDER_DEPTH = 32
MEMBERS = 100_000  # files in a folder or an archive, with those of the archives in it


class UnreadableError(MessageError):
    """The cause for which a file is refused. `read` puts the file's name before it."""


class NoCatalogueError(UnreadableError):
    """The file is sound, and holds something else than records."""


class AllowanceSpentError(MessageError):
    """A limit on a whole folder or archive, which no one file in it is to blame for."""


class Allowance:
    """Counts what a folder or an archive yields, so that many small bombs are refused like one large one."""

    def __init__(self) -> None:
        self.packed = self._unpacked = self._members = 0

    def count_member(self) -> None:
        self._members += 1
        if self._members > MEMBERS:
            raise AllowanceSpentError(
                "holds more than the limit of {members:,} files; import its parts one by one", members=MEMBERS
            )

    def count_unpacked(self, size: int) -> None:
        self._unpacked += size
        try:
            check_expansion(self.packed, self._unpacked)
            check_archive_size(self._unpacked)
        except UnreadableError as error:
            raise AllowanceSpentError(str(error)) from None


def refuse_entities(*_: object) -> None:
    raise UnreadableError("the XML declares entities, which are never resolved; export it without a DTD")


def check_archive_size(size: int) -> None:
    if size > ARCHIVE_SIZE:
        raise UnreadableError(
            "larger than the limit of {archive_size:,} MB; unpack it first", archive_size=ARCHIVE_SIZE // MEGABYTE
        )


def check_archive_depth(depth: int) -> None:
    if depth > ARCHIVE_DEPTH:
        raise UnreadableError(
            "archives lie within archives beyond the limit of {archive_depth}; unpack it first",
            archive_depth=ARCHIVE_DEPTH,
        )


def check_document_size(size: int) -> None:
    if size > DOCUMENT_SIZE:
        raise UnreadableError(
            "the document is larger than the limit of {document_size} MB; split it",
            document_size=DOCUMENT_SIZE // MEGABYTE,
        )


def check_record_size(size: int) -> None:
    if size > RECORD_SIZE:
        raise UnreadableError(
            "a record or row is longer than the limit of {record_size} MB", record_size=RECORD_SIZE // MEGABYTE
        )


def check_nesting(depth: int) -> None:
    if depth > NESTING:
        raise too_deep()


def too_deep() -> UnreadableError:
    return UnreadableError("nested deeper than the limit of {nesting} levels", nesting=NESTING)


def check_expansion(packed: int, unpacked: int) -> None:
    if unpacked > max(EXPANSION_FREE_SIZE, packed * EXPANSION):
        raise UnreadableError("unpacks to more than the limit of {expansion} times its size", expansion=EXPANSION)


def check_workbook_size(size: int) -> None:
    if size > WORKBOOK_SIZE:
        raise UnreadableError(
            "the workbook is larger than the limit of {workbook_size} MB; save it as CSV",
            workbook_size=WORKBOOK_SIZE // MEGABYTE,
        )
