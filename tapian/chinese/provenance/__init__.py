"""A copy's history (收藏历史): how the holder came by it, and who owned it, wrote on it and sealed it."""

from tapian.chinese.provenance.acquisition import parse_acquisition
from tapian.chinese.provenance.collectors import parse_collectors
from tapian.chinese.provenance.prices import TextKind, split_price

__all__ = ["TextKind", "parse_acquisition", "parse_collectors", "split_price"]
