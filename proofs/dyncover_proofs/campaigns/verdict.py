"""How a command ends."""

from enum import StrEnum

# A pass whose reason begins so is only a miss, and is never shown to a reader as "holds".
NOT_FOUND = "not found"


class Verdict(StrEnum):
    HOLDS = "holds"
    VIOLATED = "violated"
    INCONCLUSIVE = "inconclusive"
