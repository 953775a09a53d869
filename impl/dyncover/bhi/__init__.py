"""bhi: fractional hypergraph b-matching, and weighted set cover.

File        Section
static      2.1       Figure 1: the static algorithm that the dynamic one imitates
capacities  2.2, 2.3  nodes with capacities, and when one is too heavy
algorithm   2.3, 2.4  BHI, whose Figure 2 is the loop in dyncover.levels.stepwise
set_cover   3         SetCover
"""

from dyncover.bhi.algorithm import BHI
from dyncover.bhi.set_cover import SetCover

__all__ = ["BHI", "SetCover"]
