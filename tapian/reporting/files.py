"""Writes a document whole or not at all."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from xlsxwriter.exceptions import FileCreateError

from tapian.errors import TapianError


@contextmanager
def replacing(file: Path) -> Iterator[Path]:
    """A path to write to, which takes the file's place if the block ends well."""
    draft = file.with_name(f".tapian-{os.getpid()}.part")
    try:
        yield draft
        draft.replace(file)
    except (OSError, FileCreateError) as error:
        cause = error.args[0] if isinstance(error, FileCreateError) else error
        raise TapianError(f"{file}: cannot write the file: {getattr(cause, 'strerror', None) or cause}") from None
    finally:
        with suppress(OSError):
            draft.unlink()
