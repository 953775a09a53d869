"""What lies beneath all algorithms but bhn: an edge takes the highest level of its ends.

primitives  nodes with their edges in buckets by level, and the steps that move them
stepwise    the loop in which a dirty node moves one level at a time
"""

from dyncover.levels.primitives import Edge, LevelCover, Node
from dyncover.levels.stepwise import StepwiseCover

__all__ = ["Edge", "LevelCover", "Node", "StepwiseCover"]
