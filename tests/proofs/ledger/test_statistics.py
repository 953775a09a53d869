from collections import Counter
from fractions import Fraction

import pytest

from dyncover.bmatching import BMatching
from dyncover.bmatching.rounding import Rounding
from dyncover_proofs.ledger.mutants.mutation import Mutant, applied
from dyncover_proofs.ledger.statistics import Trial, draws, trials
from dyncover_proofs.ledger.statistics.claims import Graph, trials_on
from dyncover_proofs.ledger.statistics.instances import instances
from dyncover_proofs.ledger.statistics.trial import worst
from dyncover_spec.bmatching import likely
from dyncover_spec.statements import MOMENTS

QUICK = 60
READINGS = ("printed", "repaired")


def instance(reading, name):
    return next(x for x in instances(reading) if x.name == name)


def refuted(found):
    return {x.clause.statement.removeprefix("bmatching.") for x in found if x.is_often_false}


def redrawing_only_if(condition):
    return Mutant(
        "bmatching.redrawing", BMatching.round_again, "if edge.level != level}", f"if {condition}}}"
    )


def test_as_repaired_every_premise_fires_and_nothing_fails():
    clauses = [x for at in MOMENTS if at.statistical for x in at.clauses]
    found = {x.clause.key: (x.draws, x.failures) for x in trials("repaired", QUICK)}
    assert found == {x.key: (QUICK, 0) for x in clauses}


def test_as_printed_only_the_claims_about_big_nodes_fail():
    found = trials("printed", QUICK)
    assert refuted(found) == {"lemma-4.5", "lemma-4.9", "lemma-4.12", "lemma-4.13"}
    assert all(x.draws == QUICK and (x.is_often_false or not x.failures) for x in found)


def test_edges_that_are_not_redrawn_on_a_rise_are_seen():
    mutant = Mutant(
        "bmatching.no-redraw-on-rise",
        BMatching.round_again,
        "if edge.level != level}",
        "if edge.level < level or (edge.level != level and level == 0)}",
    )
    with applied(mutant):
        found = trials("repaired", 10)
    assert refuted(found) >= {"definition-4.3", "definition-4.4", "lemma-4.15"}


NO_REDRAW_ON_FALL = redrawing_only_if("edge.level > level")
NO_REDRAW_ON_SHRINKING = Mutant(
    "bmatching.stays-big",
    BMatching.round_again,
    ".big == fresh[node].big",
    ".big >= fresh[node].big",
)
NO_REDRAW_ON_GROWING = Mutant(
    "bmatching.stays-small",
    BMatching.round_again,
    ".big == fresh[node].big",
    ".big <= fresh[node].big",
)
STAYS_IN_H_S = Mutant("bmatching.stays-in-h-s", Rounding.withdraw, "del self.h_s[edge]", "pass")
ONE_OFFSET = Mutant(
    "bmatching.one-offset",
    Rounding.enter,
    "PrefixTree(), self._rng.randrange(self._one)",
    "PrefixTree(), 0",
)


@pytest.mark.parametrize(
    ("mutant", "reading", "name", "claim"),
    [
        (NO_REDRAW_ON_FALL, "repaired", "light hubs", "definition-4.4"),
        (NO_REDRAW_ON_FALL, "repaired", "heavy hubs", "definition-4.3"),
        (NO_REDRAW_ON_SHRINKING, "printed", "tides", "definition-4.4"),
        (NO_REDRAW_ON_GROWING, "printed", "tides", "definition-4.4"),
        (STAYS_IN_H_S, "repaired", "tides", "definition-4.4"),
        (ONE_OFFSET, "repaired", "heavy hubs", "definition-4.3"),
    ],
    ids=lambda x: getattr(x, "name", x),
)
def test_other_faults_are_seen_at_the_quick_size(mutant, reading, name, claim):
    with applied(mutant):
        assert claim in refuted(trials_on(instance(reading, name), range(QUICK)))


@pytest.mark.parametrize("reading", READINGS)
def test_a_replay_gives_what_a_full_run_gives(reading, monkeypatch):
    seeds = range(5, 9)
    for chosen in instances(reading):
        full = {seed: draws.run_in_full(chosen, seed) for seed in seeds}
        with monkeypatch.context() as patch:
            found = draws.outcomes(chosen, seeds)
            first = [next(found), next(found)]
            patch.delattr(draws, "run_in_full")
            assert [*first, *found] == list(full.values())


def test_calls_that_depend_on_the_seed_are_not_replayed():
    chosen, seeds = instance("repaired", "light hubs"), range(4)
    with applied(redrawing_only_if("edge.level != level and edge in rounding.h_s")):
        assert list(draws.outcomes(chosen, seeds)) == [draws.run_in_full(chosen, x) for x in seeds]


def test_each_seed_gives_another_draw():
    found = draws.outcomes(instance("repaired", "heavy hubs"), range(5))
    assert len({frozenset(x.h_b) for x in found}) == 5


@pytest.mark.parametrize("reading", READINGS)
def test_the_premise_of_lemma_4_14_fires_on_a_node_with_several_unsure_edges(reading):
    graph = Graph(instance(reading, "light hubs"))
    unsure = Counter(end for edge in graph.chance_of_h_s.keys() - graph.sure for end in edge)
    nodes = [graph.kinds[graph.kind_of[x]] for x, count in unsure.items() if count > 1]
    assert any(likely.light_y_stays_light.given(graph.c, node) for node in nodes)


def test_an_excess_does_not_make_up_for_a_lack():
    graph = Graph(instance("repaired", "light hubs"))
    chance = dict.fromkeys(graph.weight, Fraction(1, 2))
    seen = Counter({edge: QUICK for edge in chance if edge[0] == "rises"})
    assert seen.total() == QUICK * sum(chance.values())
    counts = graph.frequencies(chance, seen, QUICK)
    assert not all(likely.chance_of_h_s(graph.c, x) for x in counts)


def test_a_clause_is_reported_on_its_worst_instance():
    silent, clean, faulty = (
        Trial(likely.h_b_fits, *x) for x in ((0, 0, "silent"), (60, 0, "clean"), (60, 7, "faulty"))
    )
    assert worst([silent, clean]) == clean
    assert worst([clean, faulty, silent]) == faulty
    assert "faulty" in str(faulty)
    assert "no draw" in str(silent)


def test_the_bounds_on_a_rate():
    assert Trial(likely.h_b_fits, 300, 0, "any").highest_rate == 0.01
    assert Trial(likely.h_b_fits, 60, 7, "any").is_often_false
    assert not Trial(likely.h_b_fits, 60, 6, "any").is_often_false
