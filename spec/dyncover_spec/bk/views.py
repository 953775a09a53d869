"""What the predicates of bk look at, and when: the views of every stepwise hierarchy."""

from dyncover_spec.levels.stepwise import Edge, Moments, Move, Node

__all__ = ["AT", "Edge", "Move", "Node"]

AT = Moments("bk", "bk.section-2")
