"""bhi: fractional hypergraph b-matching, and weighted set cover."""

from dyncover.bhi.algorithm import BHI
from dyncover.bhi.set_cover import SetCover

__all__ = ["BHI", "SetCover"]
