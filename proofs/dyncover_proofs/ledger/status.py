"""How far a statement is settled."""

from enum import StrEnum

from dyncover_proofs.campaigns.verdict import Verdict


class Status(StrEnum):
    PROVED = "proved"  # by z3, for graphs of any size
    BOUNDED = "bounded"  # exhaustively, up to a stated bound
    TESTED = "tested"  # monitored, and every premise fired
    REFUTED = "refuted"  # a concrete input breaks it
    OPEN = "open"

    @property
    def verdict(self) -> Verdict:
        if self is Status.REFUTED:
            return Verdict.VIOLATED
        return Verdict.INCONCLUSIVE if self is Status.OPEN else Verdict.HOLDS
