"""How much there is of a rubbing: its extent (數量) and its sizes (尺寸)."""

from tapian.chinese.measures.extent import parse_extent
from tapian.chinese.measures.sizes import parse_sizes

__all__ = ["parse_extent", "parse_sizes"]
