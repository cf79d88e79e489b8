"""Two things that may be one, as a row of the review sheet has them."""

from typing import Literal, NamedTuple


class Pairing(NamedTuple):
    """Two minted paths; one and an authority's URI; or a record and a value. With the evidence."""

    subject: str
    object: str
    state: Literal["conflict", "suggested", "merged", "same", "different"] = "suggested"
    agreeing: tuple[str, ...] = ()  # names of points, such as `title` or `dynasty`, or texts ready to be shown
    against: tuple[str, ...] = ()
    score: float | None = None
    decided_by: str = ""
    authority: str = ""
    licence: str = ""
    object_label: str = ""  # for an authority's record, which the site cannot describe
    object_details: str = ""
