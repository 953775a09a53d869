"""bmatching: an integral b-matching, rounded at random from bhi's fractional one."""

from dyncover.bmatching.algorithm import BMatching

__all__ = ["BMatching"]
