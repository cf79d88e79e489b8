"""Lists the files under a folder, in order of name. No link is followed."""

import functools
import os
from collections.abc import Callable, Generator, Iterator
from pathlib import Path

from tapian.errors import system_cause
from tapian.readers import limits
from tapian.readers.limits import UnreadableError
from tapian.readers.members import Member, decoded_names, is_passed_over
from tapian.translation import Message

Opener = Callable[[Path], Generator[bytes, None, None]]


def members_of(folder: Path, open_file: Opener) -> Iterator[Member]:
    root = folder.resolve()
    return _under(root, "", root, open_file)


def _under(folder: Path, prefix: str, root: Path, open_file: Opener) -> Iterator[Member]:
    try:
        paths = list(folder.iterdir())
    except OSError as error:
        yield _refused(prefix, Message("cannot be read ({cause})", cause=system_cause(error)))
        return
    names = decoded_names([os.fsencode(path.name) for path in paths])
    for own, path in sorted(zip(names, paths, strict=True)):
        name = prefix + own
        target = Path(os.path.realpath(path))  # which sees Windows junctions too
        if target != path:
            # What a link within the folder leads to is read in its own place.
            if not (target.is_relative_to(root) and os.path.exists(target)):  # noqa: PTH110
                yield _refused(
                    name, Message("a link that leads out of the folder, and is not followed; copy the file in")
                )
        elif os.path.isfile(path):  # noqa: PTH113, for Path raises if the folder may be listed but not entered
            yield Member(name, functools.partial(open_file, path))
        elif not os.path.isdir(path):  # noqa: PTH112
            yield _refused(name, Message("not an ordinary file"))
        elif is_passed_over(f"{name}/") or name.count("/") >= limits.FOLDER_DEPTH:
            yield _refused(
                f"{name}/",
                Message("lies deeper than the limit of {folder_depth} folders", folder_depth=limits.FOLDER_DEPTH),
            )
        else:
            yield from _under(path, f"{name}/", root, open_file)


def _refused(name: str, cause: str) -> Member:
    def refuse() -> Generator[bytes, None, None]:
        raise UnreadableError(cause)

    return Member(name, refuse)
