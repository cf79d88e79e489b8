"""A scan as IIIF Image level 0 offers it: a pyramid of tiles, and a few sizes of the whole."""

import re
from typing import NamedTuple

TILE = 512
_LONGEST_WHOLE = 2048  # a larger picture can be had only in tiles

_IIIF_REQUEST = re.compile(
    r"/\^?([1-9]\d{0,6}),([1-9]\d{0,6})/0/(?:default|color|gray|bitonal|native)\.(?:jpg|png|webp|gif)$"
)


class Size(NamedTuple):
    width: int
    height: int

    def __str__(self) -> str:
        return f"{self.width},{self.height}"

    def reduced(self, factor: int) -> "Size":
        return Size(-(-self.width // factor), -(-self.height // factor))


class Picture(NamedTuple):
    id: str  # from the content of the scan
    width: int
    height: int

    @property
    def size(self) -> Size:
        return Size(self.width, self.height)

    @property
    def path(self) -> str:
        return f"/iiif/image/{self.id}"

    @property
    def scale_factors(self) -> list[int]:
        """From 1 up to the factor at which one tile holds the whole."""
        return [2**level for level in range(((max(self.size) - 1) // TILE).bit_length() + 1)]

    @property
    def wholes(self) -> dict[int, Size]:
        """The sizes in which the whole is kept, by scale factor, the largest first."""
        sizes = {factor: self.size.reduced(factor) for factor in self.scale_factors}
        return {factor: size for factor, size in sizes.items() if max(size) <= _LONGEST_WHOLE}

    @property
    def largest(self) -> Size:
        return max(self.wholes.values())

    @property
    def smallest(self) -> Size:
        return min(self.wholes.values())

    @property
    def image_path(self) -> str:
        return f"{self.path}/full/max/0/default.jpg"

    @property
    def thumbnail_path(self) -> str:
        return f"{self.path}/full/{self.smallest}/0/default.jpg"


def manifest_path(record: str) -> str:
    return f"/iiif/{record}/manifest"


def stated_size(address: str) -> Size | None:
    """The size of an image on another host, if its address is a IIIF request for an exact width and height."""
    found = _IIIF_REQUEST.search(address)
    return Size(int(found[1]), int(found[2])) if found else None
