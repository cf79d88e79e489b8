"""The one exception that Tapian raises on purpose."""


class TapianError(Exception):
    """Nothing could be done. The message is one line that names the place, the cause and, if known, the remedy."""
