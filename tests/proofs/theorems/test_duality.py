"""The clauses that only a model can state, on real runs and beside an optimum found by force."""

import itertools
from fractions import Fraction
from functools import cache

import pytest

from dyncover import BCH, BHI, BHI15, BK, BMatching
from dyncover_proofs.following.follower import MODELS
from dyncover_proofs.following.recording import recording
from dyncover_proofs.ledger.mutants.mutation import Mutant, applied
from dyncover_spec.bch import invariants as bch
from dyncover_spec.bhi import partition as bhi
from dyncover_spec.bhi import running_time
from dyncover_spec.bhi15 import statements as bhi15
from dyncover_spec.bk import statements as bk
from dyncover_spec.bmatching import certain as bmatching
from dyncover_spec.logic.tracing import leaves, view_of
from dyncover_spec.models.evaluation.execution import Execution, variables_of
from dyncover_spec.models.evaluation.program import Program
from dyncover_spec.models.names import NODE
from dyncover_spec.readings import Reading
from dyncover_spec.statements import clauses_of

EDGES = [(0, 1), (1, 2), (0, 2), (2, 3), (3, 4)]
DEAR = {2: 2}
ALGORITHMS = {
    "bch": (BCH, {}),
    "bhi": (BHI, {"costs": DEAR}),
    "bmatching": (BMatching, {"capacities": DEAR}),
    "bk": (BK, {}),
    "bhi15": (BHI15, {}),
}
# Each clause's constant, and one that is too small.
WRONG = {
    bch.cover_is_near_optimum: ("c.f * c.alpha * c.beta**2", "1"),
    bch.matching_is_near_optimum: ("c.f * c.alpha * c.beta**2", "1"),
    bhi.any_maximal_is_near_optimum: ("solution.factor * c.f + 1", "solution.factor"),
    bhi.dual_relaxes_set_cover: ("c.mu *", "c.cheapest *"),
    bhi.cover_is_near_optimum: ("c.maximality * c.f", "1"),
    bhi.matching_is_near_optimum: ("c.maximality * c.f + 1", "1"),
    running_time.matching_is_within_f_squared: ("c.slack * c.f + 1", "1"),
    bmatching.matching_is_near_optimum: ("2 * c.gamma * c.slack + 1", "1"),
    bmatching.lucky_h_b_is_valid: ("== 0", "== 1"),
    bmatching.lucky_candidate_is_large: ("12 * c.tightness", "c.epsilon"),
    bmatching.lucky_answer_is_large: ("outcome.answer.returned", "outcome.answer.h_b"),
    bk.cover_is_near_optimum: ("2 * c.beta * c.slack", "1"),
    bk.matching_is_near_optimum: ("2 * c.slack", "1 / c.beta"),
    bhi15.cover_is_near_optimum: ("2 * c.slack", "1"),
    bhi15.matching_is_near_optimum: ("2 * c.slack", "1"),
}


def in_halves(count):
    """On a graph with whole capacities, both linear programs have an optimum among these."""
    return itertools.product((0, Fraction(1, 2), 1), repeat=count)


def rivals(ends, capacities, one):
    """The best matching and cover, the worst 1-maximal matching, and a dual that is all z."""

    def spare(x, node):
        return capacities[node] - sum(w for w, edge in zip(x, ends, strict=True) if node in edge)

    nodes = range(len(capacities))
    matchings = [x for x in in_halves(len(ends)) if all(spare(x, v) >= 0 for v in nodes)]
    maximal = [x for x in matchings if all(0 in (spare(x, u), spare(x, v)) for u, v in ends)]
    covers = [y for y in in_halves(len(nodes)) if all(y[u] + y[v] >= 1 for u, v in ends)]
    cheapest = min(covers, key=lambda y: sum(capacities[v] * y[v] for v in nodes))
    return {
        "rival_matching": [w * one for w in max(matchings, key=sum)].__getitem__,
        "maximal_matching": [w * one for w in min(maximal, key=sum)].__getitem__,
        "lambda": 1,
        "rival_cover": cheapest.__getitem__,
        "dual_y": lambda v: 0,
        "dual_z": lambda e: 1,
    }


def execute(paper, **changes):
    """The constants of a real run, and its model at the end of that run."""
    algorithm, options = ALGORITHMS[paper]
    with recording(algorithm):
        structure = algorithm(EDGES, check=True, **options)
    parameters, (model, script_type) = structure.parameters, MODELS[paper]
    c, script = parameters.constants, script_type(parameters, structure.inspector.monitor.entries)
    program = Program(model(c.repairs))  # not the follower's, which has no rivals to give it
    constants = {x: getattr(c, x, parameters.settings.get(x)) for x in program.model.constants}
    best = rivals(script.graph.ends, [parameters.costs.get(x, 1) for x in script.labels], c.one)
    execution = Execution(program, script.graph, constants | script.meanings() | best | changes)
    for act in script.acts:
        execution.take(getattr(program.model, act.step), act.choices)
    return c, execution


def views_of(execution, moment):
    sizes = {True: len(execution.edges_of), False: len(execution.ends_of)}
    views = [
        (type(seen.view), execution.viewer(seen)(*place))
        for seen in execution.model.seen
        if seen.moment is moment
        for place in itertools.product(*(range(sizes[x.sort is NODE]) for x in variables_of(seen)))
    ]
    return [rebuilt(kind, iter(leaves(values))) for kind, values in views if values is not None]


def rebuilt(kind, values):
    return view_of(kind, lambda name, sort: next(values))


finished = cache(execute)


def test_every_clause_that_no_run_reaches_is_tried():
    clauses = [x for paper in ALGORITHMS for x in clauses_of(paper, Reading.REPAIRED.repairs)]
    assert {x for x in clauses if x.moment.model_only} == set(WRONG)


@pytest.mark.parametrize("clause", WRONG, ids=lambda clause: clause.key)
def test_a_clause_holds_beside_the_optimum_and_fails_with_a_wrong_constant(clause):
    c, execution = finished(clause.moment.paper)
    views = views_of(execution, clause.moment)
    assert views
    assert all(clause(c, view) for view in views)
    with applied(Mutant("wrong-constant", clause, *WRONG[clause])):
        assert not all(clause(c, view) for view in views)


@pytest.mark.parametrize("paper", ["bch", "bhi", "bk", "bhi15"])
def test_the_two_optima_meet(paper):
    _, execution = finished(paper)
    clauses = {x.name: x for x in WRONG if x.moment.paper == paper}
    (cover,) = views_of(execution, clauses["cover-is-near-optimum"].moment)
    (matching,) = views_of(execution, clauses["matching-is-near-optimum"].moment)
    assert cover.rival == matching.rival <= cover.ours


def test_a_rival_that_is_not_feasible_is_not_compared():
    _, execution = execute("bk", rival_cover=lambda v: Fraction(1, 3), rival_matching=lambda e: -1)
    assert not views_of(execution, bk.cover_is_near_optimum.moment)
    assert not views_of(execution, bk.matching_is_near_optimum.moment)


def test_bk_rests_at_a_weight_that_section_2_would_not_allow():
    with recording(BK):
        structure = BK([(0, 1)], check=True)
    monitor = structure.inspector.monitor
    assert {node.weight for node in monitor.mirror.nodes.values()} == {monitor.c.one}
