"""The two readings of a paper, and every switch that tells them apart."""

from enum import StrEnum


class Repair(StrEnum):
    """One smallest change to a paper. docs/findings.md gives the reason for each."""

    CLAIM_3_3_IS_ABOUT_RISING = "bch.claim-3.3-is-about-rising"
    RECURRENCE_COUNTS_LOWER_EDGES = "bch.recurrence-counts-lower-edges"
    JUDGE_DIRTY_NODES_LATER = "bhn.judge-dirty-nodes-later"
    UP_MARK_ALLOWS_ONE_MORE = "bhn.up-mark-allows-one-more"
    ROUNDS_KEEP_THEIR_SIZE = "bhn.rounds-keep-their-size"
    ONE_MORE_LEVEL = "bhn.one-more-level"


class Reading(StrEnum):
    PRINTED = "printed"
    REPAIRED = "repaired"

    @property
    def repairs(self) -> frozenset[Repair]:
        return frozenset(Repair) if self is Reading.REPAIRED else frozenset()
