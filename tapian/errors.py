"""The one exception that Tapian raises on purpose."""

import errno

from tapian.translation import ENGLISH, Message, MessageError


class TapianError(MessageError):
    """Nothing could be done. The message is one line that names the place, the cause and, if known, the remedy."""


def system_cause(error: OSError) -> str:
    """The system's own words for a failure, with translations of the common ones."""
    common = {
        errno.EACCES: Message("Permission denied"),
        errno.EADDRINUSE: Message("Address already in use"),
        errno.EEXIST: Message("File exists"),
        errno.EISDIR: Message("Is a directory"),
        errno.ENAMETOOLONG: Message("File name too long"),
        errno.ENOENT: Message("No such file or directory"),
        errno.ENOSPC: Message("No space left on device"),
        errno.ENOTDIR: Message("Not a directory"),
        errno.EROFS: Message("Read-only file system"),
    }
    words = error.strerror or str(error)
    return Message.of({**common[error.errno].texts, ENGLISH: words}) if error.errno in common else words
