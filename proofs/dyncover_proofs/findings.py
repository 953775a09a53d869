"""Where a paper, as printed, says something that is not so. Witnesses live in witnesses/."""

from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path

from dyncover_proofs.witness import Witness
from dyncover_spec.readings import Repair

WITNESSES = Path(__file__).with_name("witnesses")


class Severity(StrEnum):
    FALSE = "false as stated"
    GAP = "gap in a proof"
    MISPRINT = "misprint"
    LIMIT = "limit of the repair"


@dataclass(frozen=True)
class Finding:
    name: str  # also the witness's file name
    statement: str
    severity: Severity
    printed: str
    observed: str
    repair: str
    survives: str
    switch: Repair | None
    command: str  # the arguments that find the witness from nothing

    @property
    def path(self) -> Path:
        return WITNESSES / f"{self.name}.json"

    def witness(self) -> Witness:
        return Witness.load(self.path)


FINDINGS = [
    Finding(
        "bhn-halts",
        "bhn.theorem-6.3",
        Severity.FALSE,
        "The algorithm never halts in UPDATE-STATUS, whose case 1 halts on a dirty node that does "
        "not meet the row of its current state.",
        "An UP-B node has one up-marked edge, and that edge is deleted. The loss makes the node "
        "dirty by Rule 3.10, its row requires an up-mark, and none is left. Claim 7.2 and "
        "Corollary 7.3 fail at the same step: section 7.1 considers only the HALT of case 2-c.",
        "In case 1, return without judging. FIX-DIRTY-NODE ends with UPDATE-STATUS, which judges "
        "the node once it is clean.",
        "Yes. With this change Theorem 6.3 is proved for every β ≥ 5 and K ≥ 2.",
        Repair.JUDGE_DIRTY_NODES_LATER,
        "search bhn --reading printed --set K=2 --goal bhn.theorem-6.3",
    ),
    Finding(
        "bhn-mark-overtaken",
        "bhn.invariant-3.7",
        Severity.FALSE,
        "If y has marked the edge (x, y), the shadow-level of x on it is at most ℓ(y).",
        "y up-marks (x, y), which lifts the edge to level ℓ(y) + 1. Later x rises to that level by "
        "case 2-a, which, unlike MOVE-UP, leaves the marks of neighbours in place.",
        "Allow ℓ(y) + 1 on an edge that y has up-marked. The algorithm is unchanged.",
        "Yes. Section 7.1 needs only that an up-marked edge weighs β^-(ℓ+1), which still holds.",
        Repair.UP_MARK_ALLOWS_ONE_MORE,
        "search bhn --reading printed --set K=2 --goal bhn.invariant-3.7",
    ),
    Finding(
        "bhn-oversized-round",
        "bhn.assumption-6.2",
        Severity.GAP,
        "A natural activation changes the weight of a node u by at most β^-(ℓ(u)+1), which "
        "at most β² rounds of that size are said to ensure.",
        "A node can rise by case 2-a between two of its rounds. The rounds that remain are then "
        "too large for its level. Making them smaller would lose the bound of β² rounds.",
        "Read ℓ(u) as the level when the update began. The algorithm is unchanged.",
        "Yes. Our proof of Theorem 6.3 allows for such rounds, at a cost of β^-K in each band.",
        Repair.ROUNDS_KEEP_THEIR_SIZE,
        "search bhn --reading printed --set K=2 --goal bhn.assumption-6.2 --seconds 300",
    ),
    Finding(
        "bhn-shadow-above-top",
        "bhn.section-3.1",
        Severity.FALSE,
        "Shadow-levels lie between K and L = ⌈log_β n⌉.",
        "With n = β^L, the hub of a star can weigh 1 − 1/β at level L. It is then UP, and up-marks "
        "an edge to level L + 1.",
        "Take L = ⌈log_β n⌉ + 1.",
        "Yes. L stays O(log n).",
        Repair.ONE_MORE_LEVEL,
        "search bhn --reading printed --set K=2 --set n=25 --goal bhn.section-3.1",
    ),
    Finding(
        "bhn-k-1-halts",
        "bhn.theorem-6.3",
        Severity.LIMIT,
        "The paper takes K = 20. The repaired theorem is proved for K ≥ 2.",
        "At K = 1 one edge can weigh a whole band of Table 1. A DOWN node above level K then loses "
        "more than it can regain, drops below f(β) and halts in case 2-c.",
        "None: K = 2 is the least K for which the repaired theorem holds at β = 5.",
        "Yes. K = 1 lies outside the paper.",
        None,
        "search bhn --set K=1 --goal bhn.theorem-6.3/case-2c-down --seconds 120",
    ),
    Finding(
        "bch-recurrence",
        "bch.claim-4.11",
        Severity.GAP,
        "The proof computes W_{v→k+1} from W_{v→k} by subtracting (1 − 1/β) β^-k for each edge at "
        "level k.",
        "Edges below level k follow v upwards too. If a rise passes more than one level, the "
        "recurrence overstates the weight, and may find no level at all.",
        "Count the edges at levels up to k, as a running sum.",
        "Yes. A step still takes constant time, so the claim itself stands.",
        Repair.RECURRENCE_COUNTS_LOWER_EDGES,
        "search bch --reading printed --goal bch.claim-4.11",
    ),
    Finding(
        "bch-wrong-subroutine",
        "bch.claim-3.3",
        Severity.MISPRINT,
        "The claim 1/β² < W ≤ 1/β names FIX-DOWN-DIRTY.",
        "Its proof and its uses are about FIX-UP-DIRTY. A node that falls to level 0 can weigh 0.",
        "Read FIX-UP-DIRTY.",
        "Yes.",
        Repair.CLAIM_3_3_IS_ABOUT_RISING,
        "search bch --reading printed --goal bch.claim-3.3",
    ),
]


def witness_path(name: str) -> Path:
    """A file of that name if there is one, or else a finding's witness."""
    shipped = (finding.path for finding in FINDINGS if finding.name == name)
    return Path(name) if Path(name).exists() else next(shipped, Path(name))
