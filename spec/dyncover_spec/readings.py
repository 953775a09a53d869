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
    LAMBDA_IS_F_ALPHA_BETA = "bhi.lambda-is-f-alpha-beta"
    FROZEN_EDGES_STAY_FROZEN = "bhi.frozen-edges-stay-frozen"
    TOP_LEVEL_ALLOWS_FOR_F = "bhi.top-level-allows-for-f"
    ENOUGH_LEVELS = "bhi.enough-levels"
    LAMBDA_ALLOWS_FOR_GAMMA = "bmatching.lambda-allows-for-gamma"
    BIG_BY_CAPACITY = "bmatching.big-by-capacity"
    ONLY_A_VALID_ANSWER = "bmatching.only-a-valid-answer"


class Reading(StrEnum):
    PRINTED = "printed"
    REPAIRED = "repaired"

    @property
    def repairs(self) -> frozenset[Repair]:
        return frozenset(Repair) if self is Reading.REPAIRED else frozenset()
