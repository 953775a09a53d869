"""The mutants. Each replaces one piece of one function's source."""

from dyncover.bch import BCH
from dyncover.bhn import BHN
from dyncover.bhn.graph import Node
from dyncover.bhn.residual import ResidualMatching
from dyncover_proofs.mutants.mutation import Mutant
from dyncover_spec.bch import accounting, invariants, jumps
from dyncover_spec.bhn import activations, fixes, margins, partition, pivots

MUTANTS = [
    Mutant("bch.down-before-up", BCH.fix_dirty, "if self.up_dirty:", "if not self.down_dirty:"),
    Mutant("bch.rise-past-equality", BCH.level_to_rise_to, "c.beta <= c.one", "c.beta < c.one"),
    Mutant(
        "bch.rise-one-level-at-a-time", BCH.level_to_rise_to, "weight * c.beta <= c.one", "True"
    ),
    Mutant("bch.fall-to-zero", BCH.level_to_fall_to, "return j", "return 0"),
    Mutant("bch.fall-ignores-neighbours", BCH.level_to_fall_to, "held_at[j + 1]", "0"),
    Mutant("bch.stale-weight", BCH.detach, "end.weight -= weight", "pass"),
    Mutant("bch.stale-matching", BCH.detach, "self.matching -= weight", "pass"),
    Mutant("bch.neighbours-unclassified", BCH.move, "if end is not v:", "if False:"),
    Mutant("bch.cover-never-shrinks", BCH.move, "level > 0", "True"),
    Mutant(
        "bch.oldest-dirty-first",
        BCH.take,
        "pick(self.chooser, list(dirty))",
        "next(iter(dirty))",
        harmless="Figure 1 leaves the choice among dirty nodes open.",
    ),
    Mutant(
        "bch.rule.strict-up-dirty",
        invariants.is_up_dirty,
        "weight >= c.one",
        "weight > c.one",
        "bch.definition-2.5",
    ),
    Mutant(
        "bch.rule.strict-down-dirty",
        invariants.is_down_dirty,
        "<= c.one",
        "< c.one",
        "bch.definition-2.5",
    ),
    Mutant(
        "bch.rule.rise-any-higher",
        jumps.rises_to_lowest_light_level,
        "climbed == 1",
        "True",
        "bch.claim-3.3/any-rise",
    ),
    Mutant(
        "bch.rule.fall-any-lower",
        jumps.falls_to_highest_heavy_level,
        "dropped == 1",
        "True",
        "bch.claim-3.2",
    ),
    Mutant(
        "bch.rule.smaller-up-weight",
        invariants.is_super_clean,
        "up_weight * c.beta**2",
        "up_weight * c.beta**3",
        "bch.claim-3.2",
    ),
    Mutant(
        "bch.rule.weight-below-one",
        accounting.weight_stays_below_two,
        "2 * c.one",
        "c.one",
        "bch.claim-4.9",
    ),
    Mutant("bhn.no-undo-when-up", BHN.can_undo, "arc.twin.mark != UP_MARK and", "False and"),
    Mutant("bhn.no-undo-when-down-b", BHN.can_undo, "arc.twin.mark == DOWN_MARK and", "False and"),
    Mutant("bhn.undo-counts-as-success", BHN.pivot_down, "changed = False", "pass"),
    Mutant("bhn.mark-not-wiped", BHN.move_up, "i_v + 1 > arc.twin.node.level", "False"),
    Mutant("bhn.mark-wiped-early", BHN.move_up, "i_v + 1 > arc.twin", "i_v + 1 >= arc.twin"),
    Mutant("bhn.neighbour-never-dirty", BHN.pivot_up, "changed and self.minds(u, -1)", "False"),
    Mutant("bhn.no-status-after-fix", BHN.fix_dirty_node, "self.update_status(v)", "pass"),
    Mutant("bhn.one-probe-only", BHN.probe, "range(budget)", "range(1)"),
    Mutant(
        "bhn.probes-past-success",
        BHN.probe,
        "pivot(pick(self.chooser, arcs))",
        "pivot(pick(self.chooser, arcs)) is None",
    ),
    Mutant("bhn.no-rounds", BHN.take_rounds, "exponent = v.round_exponent", "exponent = 0"),
    Mutant(
        "bhn.quiet-through-threshold", BHN.quiet_rounds, "high - 1 - v.weight", "high - v.weight"
    ),
    Mutant("bhn.marks-survive-a-rise", Node.set_level, "self.epoch += 1", "pass"),
    Mutant(
        "bhn.stale-weight",
        BHN.set_edge_level,
        "half.node.weight += change",
        "half.node.weight += change * (half is arc)",
    ),
    Mutant("bhn.stale-block", Node.remove, "self.blocked -= 1", "pass"),
    Mutant("bhn.falls-one-level-only", BHN.update_status, "y.level - 1 in y.edges", "True"),
    Mutant("bhn.residual-never-refilled", ResidualMatching.restore, "not node.had_spare", "False"),
    Mutant(
        "bhn.residual-never-released", ResidualMatching.restore, "if node.spare < 0]", "if False]"
    ),
    Mutant(
        "bhn.rule.up-b-ignores-losses",
        activations.minds_loss,
        "state is State.UP_B or",
        "",
        "bhn.theorem-6.3/up-b.round",
    ),
    Mutant(
        "bhn.rule.down-b-ignores-gains",
        activations.minds_gain,
        "State.UP, State.DOWN_B",
        "State.UP,",
        "bhn.theorem-6.3/down-b.round",
    ),
    Mutant(
        "bhn.rule.budget-of-one",
        fixes.probe_budget,
        "else c.probes",
        "else 1",
        "bhn.theorem-6.3/up-b.neighbour",
    ),
    Mutant(
        "bhn.rule.down-budget-without-l",
        fixes.probe_budget,
        "c.probes * c.L",
        "c.probes",
        "bhn.theorem-6.3/down.neighbour",
    ),
    Mutant(
        "bhn.rule.larger-budget",
        fixes.probe_budget,
        "else c.probes",
        "else 2 * c.probes",
        "bhn.theorem-6.3/up-b",
        "More failed probes clear the marks sooner; only time suffers.",
    ),
    Mutant(
        "bhn.rule.no-undo",
        pivots.is_undone,
        "if moved.height == edge.height:",
        "if True:",
        "bhn.claim-8.6",
    ),
    Mutant(
        "bhn.rule.mark-not-wiped",
        pivots.move_up,
        "shadow > edge.other_level",
        "False",
        "bhn.invariant-3.7/other-end-is-below-mark",
    ),
    Mutant(
        "bhn.rule.no-room-for-oversized-rounds",
        margins.keeps_its_margin,
        "threshold(c, 1) - 2 * h",
        "threshold(c, 1) - h",
        "bhn.theorem-6.3/up.",
    ),
    Mutant(
        "bhn.rule.cover-too-strict",
        partition.is_in_cover,
        "threshold(c, 3)",
        "threshold(c, 2)",
        "bhn.lemma-3.2",
    ),
]
