"""bmatching: an integral b-matching, rounded at random from bhi's fractional one.

File         Section
algorithm    4, 4.1   BMatching: Theorem 4.8
primitives   4        what ties the rounding to the fractional matching
rounding     4.4      keeping H_B, H_S, M_S and E*
prefix_tree  4.4      the tree of prefix sums
history      4.4      the order in which a node draws its edges again
"""

from dyncover.bmatching.algorithm import BMatching

__all__ = ["BMatching"]
