"""Keeps the derived tables small. One text is too short to compress by itself, but is much like the others."""

import sqlite3
from collections.abc import Callable, Iterable

import zstandard

from tapian.storage.schema import Tables

_SAMPLE_BYTES = 65_536


class Compression(Tables):
    """Compresses one kind of text against a sample: the first such text that was stored, and any `typical` ones."""

    def __init__(self, db: sqlite3.Connection, kind: str, typical: Callable[[], Iterable[str]] = tuple) -> None:
        super().__init__(db)
        self._kind, self._typical = kind, typical
        self._coders: tuple[zstandard.ZstdCompressor, zstandard.ZstdDecompressor] | None = None

    def shrink(self, text: str) -> bytes:
        compressor, _ = self._coders or self._start(text)
        return compressor.compress(text.encode())

    def expand(self, stored: bytes) -> str:
        _, decompressor = self._coders or self._start("")
        return decompressor.decompress(stored).decode()

    def _start(self, first: str) -> tuple[zstandard.ZstdCompressor, zstandard.ZstdDecompressor]:
        if (sample := self._value("SELECT texts FROM sample WHERE kind = ?", self._kind)) is None:
            sample = "".join([first, *self._typical()]).encode()[:_SAMPLE_BYTES]
            self._rows("INSERT INTO sample VALUES (?, ?)", self._kind, sample)
        dictionary = zstandard.ZstdCompressionDict(sample, zstandard.DICT_TYPE_RAWCONTENT)
        self._coders = zstandard.ZstdCompressor(1, dictionary), zstandard.ZstdDecompressor(dictionary)
        return self._coders
