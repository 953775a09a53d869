"""The monitor holds the implementation's count to the cost model, and both to the bounds."""

import sys
from fractions import Fraction
from unittest.mock import patch

import pytest

from dyncover import BCH, BHI, BHN, BK, BMatching, ViolationError
from dyncover.algorithms import ALGORITHMS
from dyncover.bmatching.rounding import Rounding
from dyncover.levels import StepwiseCover
from dyncover_proofs.ledger.mutants.mutation import Mutant, applied, hunt
from dyncover_proofs.witnesses.tours import tours_of
from dyncover_spec.bk import running_time
from dyncover_spec.bmatching.views import UPKEEP
from dyncover_spec.cost.clock import Clock, Count
from dyncover_spec.readings import Reading
from dyncover_spec.statements import clauses_of

STAR = [(0, leaf) for leaf in range(1, 40)]


def test_a_small_run_counted_by_hand():
    """The second edge lifts the hub one level, with both edges: 2 + 2 steps, and 2·2 + 1."""
    structure = BK([(0, 1), (0, 2)], epsilon="1/2", check=True)
    assert (structure.level(0), structure.inspector.cached_count()) == (1, Count(2, 9))


COUNTING = [
    ("bk", StepwiseCover.fix_dirty, "self.steps_beside_work += 1"),
    ("bk", BK.handle_insertion, "self.steps_beside_work += self._most_ends"),
    ("bk", BK.handle_deletion, "self.steps_beside_work += self._most_ends"),
    ("bhi", BHI._lower_own_edges, "self.work += len(v.own_edges)"),
    ("bch", BCH.level_to_fall_to, "self.steps_beside_work += 1 following -= held_at[j + 1]"),
    ("bhn", BHN.lowest_edge_above, "self.steps_beside_work += 1"),
    ("bhn", BHN.pivot_down, "self.work += 1"),
    ("bhn", BHN.activate_endpoints, "self.steps_beside_work += 1"),
]


@pytest.mark.parametrize(("name", "function", "line"), COUNTING)
def test_a_step_that_goes_uncounted_is_caught(name, function, line):
    rest = line.partition("+= 1 ")[2] or "pass"
    assert hunt(Mutant(f"{name}.uncounted", function, line, rest)).statement == f"{name}.cost-model"


@pytest.mark.parametrize("check", ["step", "update"])
def test_the_count_is_compared_after_each_update(check):
    undercounts = Mutant("bk.undercounts", BK.move, "+= len(v.own_edges)", "+= 1")
    with applied(undercounts), pytest.raises(ViolationError) as failure:
        BK(STAR, epsilon="1/2", check=check)
    violation = failure.value.violation
    assert (violation.statement, violation.update) == ("bk.cost-model", 2)
    assert (violation.values["derived.work"], violation.values["cached.work"]) == ("2", "1")


def test_a_user_may_reset_the_work():
    structure = BK(STAR, check=True)
    structure.work = 0
    structure.insert(0, 99)
    assert structure.monitor.coverage().premises["bk.cost-model/count-is-kept"] == len(STAR) + 1


def test_a_subclass_is_held_to_the_bound_but_need_not_count():
    class Quiet(BK):
        def fix_dirty(self):
            while self.dirty:
                v = self.take(self.dirty)
                self.move(v, v.level + (1 if self.is_up_dirty(v) else -1))

    premises = Quiet(STAR, check=True).monitor.coverage().premises
    assert premises["bk.cost-model/count-is-kept"] == 0
    assert premises["bk.work-bound/takes-few-steps"] == len(STAR)


@pytest.mark.parametrize("name", ALGORITHMS)
def test_a_clause_allows_its_bound_and_not_a_step_more(name):
    c = ALGORITHMS[name].make_parameters(None, "repaired", {}).constants
    clauses = clauses_of(name, Reading.REPAIRED.repairs)
    timed = [x for x in clauses if x.name in ("takes-few-steps", "loops-end")]
    assert len(timed) >= 2
    for clause in timed:
        most, field = (
            int(7 * clause.bound.formula(c)),
            "turns" if "loops" in clause.name else "steps",
        )
        verdicts = [clause(c, Clock(7, 0, 0, 0)._replace(**{field: x})) for x in (most, most + 1)]
        assert verdicts == [True, False]


def test_a_run_that_passes_its_bound_is_reported():
    lower = Mutant(
        "bk.lower", running_time.most_steps, "2 * (1 + 1 / epsilon", "0 * (1 + 1 / epsilon"
    )
    with applied(lower), pytest.raises(ViolationError, match="work-bound"):
        BK(STAR, check=True)


def test_a_rounding_that_takes_too_many_steps_is_reported():
    dear = Mutant("bmatching.dear", Rounding.enter, "self.steps += 1", "self.steps += 999")
    with applied(dear), pytest.raises(ViolationError, match="draw-is-cheap"):
        BMatching(STAR, check=True)


@pytest.mark.parametrize("bits", [10, 40])
def test_bhi_takes_turns_that_no_change_of_an_edge_accounts_for(bits):
    """So its time is not f times COUNT: a cheap node falls all the way with no edge left."""
    structure = BHI([("cheap", "dear")], costs={"cheap": Fraction(1, 2**bits)}, check=True)
    level, before = structure.level("cheap"), structure.inspector.cached_count()
    structure.delete("cheap", "dear")
    after = structure.inspector.cached_count()
    assert level > 7 * bits
    assert (after.work - before.work, after.steps - before.steps) == (0, 2 + level)


def test_work_that_is_counted_as_other_steps_is_caught():
    moved = "self.steps_beside_work += 2 * len(v.own_edges)"
    mutant = Mutant("bk.misfiled", BK.move, "self.work += len(v.own_edges)", moved)
    assert hunt(mutant).statement == "bk.cost-model"


@pytest.mark.parametrize("reading", Reading)
@pytest.mark.parametrize("name", ALGORITHMS)
def test_the_tours_keep_their_count_and_their_bounds(name, reading):
    timed = {x.key for x in clauses_of(name, reading.repairs) if x.bound or "cost" in x.statement}
    for tour in tours_of(name, long=False).values():
        violations = tour.under(None, reading, {}).play().structure.inspector.violations
        assert not timed.intersection(x.key for x in violations)


def test_as_printed_a_node_that_turns_big_may_draw_all_its_edges_again():
    structure = BMatching(reading="printed", n=2**10, c=20, capacity=300, check=True)
    for leaf in range(1, 200):
        structure.insert(0, leaf)
    before = structure.inspector.cached_count()
    with patch.object(structure.monitor, "judge", wraps=structure.monitor.judge) as judge:
        structure.insert(0, 200)
    (upkeep,) = (call.args[1] for call in judge.call_args_list if call.args[0] is UPKEEP)
    assert structure.work == before.work
    assert upkeep.steps > upkeep.redrawn > 200


def test_a_bucket_that_has_shrunk_is_not_carried_upwards_whole():
    """A walk through a dict passes its deleted slots, which neither lines nor bytes would show."""
    structure = BHI([(0, leaf) for leaf in range(1, 1000)], mu=1, cost=2000)
    for leaf in range(2, 1000):
        structure.delete(0, leaf)
    hub = structure.node_table[0]
    assert sys.getsizeof(hub.edges[0]) > 10_000
    structure.move(hub, 1)
    assert sys.getsizeof(hub.edges[1]) < 1000
