"""bch: hypergraph cover and fractional matching in O(f²) amortized time.

File        Section
primitives  2        Definition 2.5: the sets of dirty nodes
algorithm   3        BCH: Figure 1 and its two subroutines
"""

from dyncover.bch.algorithm import BCH

__all__ = ["BCH"]
