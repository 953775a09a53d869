"""What the predicates of bhi15 look at, and when: the views of every stepwise hierarchy."""

from dyncover_spec.levels.stepwise import Edge, Moments, Move, Node

__all__ = ["AT", "Edge", "Move", "Node"]

AT = Moments("bhi15", "bhi15.section-2")
