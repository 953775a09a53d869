"""What lies beneath all algorithms but bhn: an edge takes the highest level of its ends.

graph       nodes and edges, and how a node finds its edges at a level
primitives  the steps that insert and delete edges, and that move nodes
stepwise    the loop in which a dirty node moves one level at a time
"""

from dyncover.levels.graph import Edge, Node
from dyncover.levels.primitives import LevelCover
from dyncover.levels.stepwise import StepwiseCover

__all__ = ["Edge", "LevelCover", "Node", "StepwiseCover"]
