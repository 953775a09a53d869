"""How a command ends, and how far a statement is settled."""

from enum import StrEnum


class Verdict(StrEnum):
    HOLDS = "holds"
    VIOLATED = "violated"
    INCONCLUSIVE = "inconclusive"


class Status(StrEnum):
    PROVED = "proved"  # by z3, for graphs of any size
    BOUNDED = "bounded"  # exhaustively, up to a stated bound
    TESTED = "tested"  # monitored, and every premise fired
    REFUTED = "refuted"  # a concrete input breaks it
    OPEN = "open"
