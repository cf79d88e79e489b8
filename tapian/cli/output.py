"""Where a command's data goes: to standard output, or to a file that is written whole or not at all."""

import gzip
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, cast

from tapian.reporting.files import replacing


def format_named_by(file: Path) -> str:
    """The suffix that says what a file holds: ttl for both a.ttl and a.ttl.gz."""
    return Path(file.name.lower().removesuffix(".gz")).suffix[1:]


@contextmanager
def writing(file: Path | None) -> Iterator[IO[bytes]]:
    """A name in .gz is compressed."""
    if file is None:
        yield sys.stdout.buffer
        sys.stdout.flush()
        return
    with ExitStack() as stack:
        draft = stack.enter_context(replacing(file))
        output: IO[bytes] = stack.enter_context(draft.open("wb"))
        if file.suffix.lower() == ".gz":
            # Without a name and a time, the same data gives the same bytes.
            output = cast("IO[bytes]", stack.enter_context(gzip.GzipFile("", "wb", 6, output, mtime=0)))
        yield output
