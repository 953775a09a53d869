"""The arguments for bch.

File        Section
unknowns            the constants, nodes and jumps as unknowns
hierarchy   2, 3    the invariant, the ratio and the two jumps
accounting  4       counters, epochs and phases
"""

from dyncover_proofs.theorems.bch import accounting, hierarchy

__all__ = ["accounting", "hierarchy"]
