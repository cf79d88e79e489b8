"""Opens a file or standard input and hands it on in pieces: unpacked, and decoded for those who want text."""

import codecs
import io
import itertools
import re
import sys
import zlib
from collections.abc import Callable, Generator, Iterator
from contextlib import nullcontext
from pathlib import Path

from tapian.errors import system_cause
from tapian.readers import encodings, limits, marc8
from tapian.readers.limits import UnreadableError

CHUNK_SIZE = 1 << 16

_GZIP = b"\x1f\x8b"
_GZIP_LAYERS = 2  # a download may pack a packed file again
_SAMPLE_CHUNKS = 4
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: encodings.UTF8,
    "\ufeff".encode("gb18030"): "gb18030",
}
_CONTROL_CODE = re.compile(rb"[\0-\x08\x0e-\x19]")
_BLANK_LINES = re.compile(r"\s*\n")
_SEPARATORS = "\n\t,<{$\x1e"


def file_chunks(path: Path, on_progress: Callable[[int], None] | None) -> Generator[bytes, None, None]:
    try:
        with nullcontext(sys.stdin.buffer) if path == Path("-") else path.open("rb") as file:
            while chunk := file.read(CHUNK_SIZE):
                if on_progress:
                    on_progress(len(chunk))
                yield chunk
    except OSError as error:
        if isinstance(error, FileNotFoundError):
            raise UnreadableError("no such file") from None
        raise UnreadableError("cannot be read ({cause})", cause=system_cause(error)) from None


class Stream:
    """The unpacked bytes of a file. `head` shows how they begin; `encoding` is None until it is known."""

    def __init__(
        self, chunks: Iterator[bytes], encoding: str | None, on_unpacked: Callable[[int], None] | None = None
    ) -> None:
        self._chunks = chunks
        self._on_unpacked = on_unpacked
        self.encoding = encoding
        self.head = self._peek(1)
        self.size = 0
        for _ in range(_GZIP_LAYERS):
            if self.head.startswith(_GZIP):
                self._chunks = self._unpacked(self._chunks)
                self.head = self._peek(1)
        if self.head.startswith(_GZIP):
            raise UnreadableError(
                "packed with gzip more than the limit of {gzip_layers} times over", gzip_layers=_GZIP_LAYERS
            )

    def __iter__(self) -> Iterator[bytes]:
        while (chunk := next(self._chunks, None)) is not None:
            yield chunk

    def expect_text(self) -> None:
        """Drop a byte-order mark, and turn UTF-16 and its like into UTF-8, so that ASCII bytes mean ASCII."""
        mark = next((mark for mark in _BYTE_ORDER_MARKS if self.head.startswith(mark)), b"")
        if mark:
            self.encoding = _BYTE_ORDER_MARKS[mark]
            self._chunks = itertools.chain([next(self._chunks)[len(mark) :]], self._chunks)
        elif self.encoding in (None, "utf-16"):
            self.encoding = _unmarked_utf16(self.head) or (self.encoding and "utf-16-le")
        elif self.encoding == "utf-32":
            self.encoding = "utf-32-le" if self.head[0] else "utf-32-be"
        if self.encoding and not encodings.keeps_ascii(self.encoding):
            self._chunks = _as_utf8(self._chunks, self.encoding)
            self.encoding = encodings.UTF8
        self.head = self._peek(2)

    def settled(self, detect: Callable[[bytes], str]) -> Iterator[bytes]:
        """The chunks, with `encoding` set before the first one that is not plain ASCII."""
        before = b""
        for chunk in self:
            if self.encoding is None and not encodings.is_plain(before + chunk):
                self.encoding = detect(before + chunk + self._peek(_SAMPLE_CHUNKS))
            before = chunk[-3:]
            yield chunk

    def text(self, detect: Callable[[bytes], str]) -> Iterator[str]:
        """Whole lines where possible, each ended by a line feed whatever the file has."""
        newlines = io.IncrementalNewlineDecoder(None, translate=True)
        rest = b""
        for chunk in self.settled(detect):
            rest += chunk
            # No encoding has these bytes within a character; MARC-8 alone has a state, which lasts to the line's end.
            ends = b"\n\r" if self.encoding in (None, marc8.NAME) and b"\x1b" in rest else b'\n\r <",'
            cut = max(map(rest.rfind, ends)) + 1
            limits.check_record_size(len(rest) - cut)
            yield newlines.decode(self._decode(rest[:cut]))
            rest = rest[cut:]
        yield newlines.decode(self._decode(rest).rstrip("\x1a\0"), final=True)

    def bytes_of(self, text: str) -> bytes:
        """What the file holds for this text, but for line ends, UTF-16 and MARC-8."""
        try:
            return text.encode(self.encoding or encodings.UTF8, "surrogateescape")
        except (LookupError, UnicodeError):
            return text.encode(encodings.UTF8, "backslashreplace")

    def _decode(self, data: bytes) -> str:
        return encodings.decode(data, self.encoding or encodings.UTF8)

    def _peek(self, count: int) -> bytes:
        ahead = b""
        while len(ahead) < count * CHUNK_SIZE and (chunk := next(self._chunks, None)) is not None:
            ahead += chunk
        self._chunks = itertools.chain([ahead], self._chunks)
        return ahead

    def _unpacked(self, chunks: Iterator[bytes]) -> Iterator[bytes]:
        outermost = self.size == 0
        unpacker = zlib.decompressobj(wbits=31)
        unpacked = 0
        try:
            for chunk in chunks:
                self.size += len(chunk) if outermost else 0
                while chunk := chunk.lstrip(b"\0") if unpacker.eof else chunk:
                    if unpacker.eof:  # gzip files may be joined end to end
                        unpacker = zlib.decompressobj(wbits=31)
                    piece = unpacker.decompress(chunk, CHUNK_SIZE)
                    unpacked += len(piece)
                    limits.check_expansion(self.size, unpacked)
                    if self._on_unpacked:
                        self._on_unpacked(len(piece))
                    yield piece
                    chunk = unpacker.unused_data if unpacker.eof else unpacker.unconsumed_tail
            yield unpacker.flush()
        except zlib.error:
            raise UnreadableError("the gzip data is damaged; copy or pack the file again") from None
        if not unpacker.eof:
            raise UnreadableError("the gzip data is cut off; copy or pack the file again")


class Window:
    """The part of a text that a parser is looking at: from `start` on, it is not yet consumed."""

    def __init__(self, pieces: Iterator[str]) -> None:
        self._pieces = pieces
        self.text = ""
        self.start = 0

    @property
    def pending(self) -> int:
        return len(self.text) - self.start

    def widen(self) -> bool:
        """Drop what is consumed and read on, twice as far each time. False at the end of the file."""
        limits.check_record_size(self.pending)
        wanted = max(1, min(self.pending, limits.RECORD_SIZE - self.pending))
        more = ""
        while len(more) < wanted and (piece := next(self._pieces, None)) is not None:
            more += piece
        if more:
            self.text, self.start = self.text[self.start :] + more, 0
        return bool(more)

    def take(self, end: int) -> str:
        limits.check_record_size(end - self.start)
        taken, self.start = self.text[self.start : end], end
        return taken

    def head(self) -> str:
        while self.pending < CHUNK_SIZE // 4 and self.widen():
            pass
        return self.text[self.start : self.start + CHUNK_SIZE]

    def skip(self, blank_lines: re.Pattern[str]) -> int:
        """Pass over a run of lines in one step, since a small gzip file holds millions. Returns how many they were."""
        found = blank_lines.match(self.text, self.start)
        return self.take(found.end()).count("\n") if found else 0

    def lines(self) -> Iterator[tuple[int, str]]:
        """Each line with its number. The first of a run of blank lines may stand for the rest."""
        number = 1
        while True:
            while (end := self.text.find("\n", self.start)) >= 0:
                line = self.take(end + 1)[:-1]
                yield number, line
                number += 1 if line.strip() else 1 + self.skip(_BLANK_LINES)
            if not self.widen():
                break
        if self.pending:
            yield number, self.take(len(self.text))


def looks_binary(head: bytes) -> bool:
    """Text may hold a stray control code, or be padded with zero bytes."""
    opening = head[:4096].rstrip(b"\0") or head
    return len(_CONTROL_CODE.findall(opening)) > 2 + len(opening) // 50


def _unmarked_utf16(head: bytes) -> str | None:
    """Without a mark, UTF-16 shows in separators that are paired with a zero byte, always on the same side."""
    sample = head[:4096]
    if not looks_binary(sample):
        return None
    counts = {
        encoding: sum(map(sample.decode(encoding, "ignore").count, _SEPARATORS))
        for encoding in ("utf-16-le", "utf-16-be")
    }
    best = max(counts, key=counts.__getitem__)
    return best if counts[best] > 1 + 4 * min(counts.values()) else None


def _as_utf8(chunks: Iterator[bytes], encoding: str) -> Iterator[bytes]:
    try:
        for text in codecs.iterdecode(chunks, encoding, encodings.MARK_BAD_BYTES):
            yield text.encode(encodings.UTF8, "surrogateescape")
    except UnicodeError:
        raise UnreadableError("not in {encoding}; name the right encoding with --encoding", encoding=encoding) from None
