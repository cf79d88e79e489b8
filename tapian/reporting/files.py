"""Writes a document whole or not at all."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from xlsxwriter.exceptions import FileCreateError

from tapian.errors import TapianError, system_cause
from tapian.reporting.targets import real_path


@contextmanager
def replacing(file: Path) -> Iterator[Path]:
    """A path to write to, which takes the file's place if the block ends well.

    A link stays a link, and a pipe or a device is written as it is.
    """
    target = real_path(file)
    draft = target.with_name(f".tapian-{os.getpid()}.part")
    try:
        if file.exists() and not (file.is_file() or file.is_dir()):
            yield file
        else:
            yield draft
            draft.replace(target)
    except (OSError, FileCreateError) as error:
        cause = error.args[0] if isinstance(error, FileCreateError) else error
        raise TapianError(
            "{file}: cannot write the file: {cause}",
            file=file,
            cause=system_cause(cause) if isinstance(cause, OSError) else cause,
        ) from None
    finally:
        with suppress(OSError):
            draft.unlink()
