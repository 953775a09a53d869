import subprocess
import sys
from random import Random

import pytest

from dyncover import BCH, BHN, BK, ViolationError
from dyncover.algorithms import ALGORITHMS
from dyncover.streams.workloads import Shape, generate
from dyncover_spec import events
from dyncover_spec.events import EdgeDeleted, EdgeInserted, Entered, Left, LevelSet, Routine
from dyncover_spec.monitor import bench
from dyncover_spec.monitor.levels.mirror import Mirror, MirrorNode
from dyncover_spec.monitor.levels.rest import Tables


class Careless(BCH):
    def level_to_rise_to(self, v):
        return v.level + 3


def test_a_violation_names_statement_update_step_node_and_exact_values():
    with pytest.raises(ViolationError) as failure:
        Careless(check=True).insert("a", "b")
    violation = failure.value.violation
    assert violation.key == "bch.section-3/rises-to-lowest-light-level"
    assert (violation.update, violation.step, violation.node) == (1, 4, "b")
    assert violation.values["after.weight"] == "1/216"


@pytest.mark.parametrize("algorithm", ALGORITHMS.values())
@pytest.mark.parametrize("check", ["step", "update"])
def test_a_corrupt_weight_is_noticed_when_its_node_is_next_touched(algorithm, check):
    structure = algorithm([(0, 1), (0, 2)], check=check)
    structure.node_table[0].weight -= 1
    with pytest.raises(ViolationError, match="stored-values-are-current"):
        structure.insert(0, 3)


@pytest.mark.parametrize("algorithm", ALGORITHMS.values())
def test_audits_notice_a_corrupt_node_that_no_update_touches(algorithm):
    watched, lazy = algorithm([(0, 1), (2, 3)], check=True), algorithm([(0, 1)], check="final")
    for structure in (watched, lazy):
        structure.node_table[0].weight -= 1
        structure.insert(4, 5)
    for update in (lambda: watched.insert(6, 7), lazy.audit):
        with pytest.raises(ViolationError, match="node 0"):
            update()


@pytest.mark.parametrize(
    ("algorithm", "steps"),
    [
        (BCH, [LevelSet(0, 1)]),
        (BCH, [EdgeDeleted((0, 1))]),
        (BCH, [EdgeInserted((0, 1, 2))]),
        (BCH, [EdgeInserted((0, 1)), EdgeInserted((1, 2))]),
        (BCH, [EdgeInserted((0, 1)), LevelSet(0, 1)]),
        (BCH, [EdgeInserted((0, 1)), Entered(Routine.FIX_UP_DIRTY, 0), Left(Routine.FIX_UP_DIRTY)]),
        (BHN, [EdgeInserted((0, 1)), events.MarkSet(0, 1, 1)]),
        (BHN, [EdgeInserted((0, 1)), events.RoundTaken(0, 1)]),
        (BHN, [EdgeInserted((0, 1)), events.RoundTaken(0, 3), events.UpdateFinished()]),
        (BK, [EdgeInserted((0, 1)), LevelSet(0, 10**9)]),
        (BK, [EdgeInserted((0, 1)), events.StateSet(0, "UP")]),
    ],
)
def test_a_step_out_of_place_stops_the_monitor(algorithm, steps):
    monitor = algorithm.monitor_type(algorithm().parameters)
    for step in steps[:-1]:
        monitor(step)
    with pytest.raises(ViolationError, match="order-of-steps"):
        monitor(steps[-1])


@pytest.mark.parametrize("algorithm", ALGORITHMS.values())
def test_with_checks_off_no_event_is_built(algorithm, monkeypatch):
    def refuse(*arguments):
        raise AssertionError("an event was built")

    for kind in events.Event.__args__:
        monkeypatch.setattr(kind, "__new__", refuse)
    structure = algorithm()
    for update in generate("hubs", 600):
        structure.apply(update)
    assert structure.updates == 600
    with pytest.raises(AssertionError):
        algorithm(check=True).insert(0, 1)


def test_clauses_outside_their_parameters_are_reported_as_unchecked():
    structure = BCH(preset="small", check=True)
    for update in generate("star", 20, shape=Shape(degree=10)):
        structure.apply(update)
    coverage = structure.monitor.coverage()
    assert coverage.outside_parameters["bch.claim-4.10/long-rise-has-up-weight"] == "beta >= 4"
    assert coverage.premises["bch.claim-3.3/rises-with-slack"] > 0


def test_checks_survive_python_o():
    program = "from dyncover import BCH; BCH([(0, 1)], check=True, reading='printed').delete(0, 1)"
    finished = subprocess.run([sys.executable, "-O", "-c", program], capture_output=True, text=True)
    assert "bch.claim-3.3" in finished.stderr


def test_a_run_does_not_count_clauses_that_only_a_model_can_meet():
    premises = BK([(1, 2)], check=True).monitor.coverage().premises
    assert "bk.section-4.1/cover-is-near-matching" in premises
    assert "bk.section-4.1/cover-is-near-optimum" not in premises


@pytest.mark.parametrize("name", ["bch", "bk", "bhi", "bhi15", "bmatching"])
def test_the_shortcuts_count_and_report_what_plain_judging_does(name, monkeypatch):
    algorithm, outcomes = ALGORITHMS[name], []

    class Plain(algorithm.monitor_type):
        def judge(self, *arguments):
            return super().judge(*arguments)

    for kind, patience in ((Plain, 10**9), (algorithm.monitor_type, 5)):
        monkeypatch.setattr(algorithm, "monitor_type", kind)
        monkeypatch.setattr(bench, "_VIEWS_BEFORE_COMPILING", patience)
        monkeypatch.setattr(bench, "_HEARINGS_BEFORE_COMPILING", patience)
        structure = algorithm(preset="small", check=True)
        structure._raises = False
        structure.monitor._tables = Tables({}, {}, (), ()) if kind is Plain else structure
        for update in generate("power-law", 130, 0, Shape(nodes=20, window=40)):
            if structure.updates == 100:
                next(iter(structure.node_table.values())).weight -= structure.units[1]
                structure.cover_table |= dict.fromkeys(structure.node_table)
            try:
                structure.apply(update)
            except ViolationError:  # the damage has led to a step that cannot be followed
                break
        outcomes.append((structure.monitor.coverage(), structure.inspector.violations))
    assert outcomes[0] == outcomes[1]
    assert outcomes[0][1]


def test_the_mirror_keeps_what_edges_and_levels_imply():
    rng, mirror = Random(0), Mirror(BCH(f=3).parameters)
    for _ in range(500):
        labels = tuple({rng.randrange(2), *rng.sample(range(16), rng.randint(1, 2))})
        if rng.random() < 0.4 and mirror.edges:
            mirror.delete(rng.choice(list(mirror.edges.values())).labels, None)
        elif all({*labels} != {*edge.labels} for edge in mirror.edges.values()):
            mirror.insert(labels, None, MirrorNode)
        for node in rng.sample(list(mirror.nodes.values()), min(len(mirror.nodes), 1)):
            mirror.set_level(node, rng.randrange(6))
        levels = {x: max(end.level for end in x.ends) for x in mirror.edges.values()}
        assert all(edge.level == level for edge, level in levels.items())
        assert mirror.matching == sum(mirror.units[k] for k in levels.values())
        assert mirror.at_level_zero == [*levels.values()].count(0)
        for node in mirror.nodes.values():
            assert node.edges.keys() == {edge for edge in levels if node in edge.ends}
            own = [edge.level for edge in node.edges]
            assert (node.degree, node.own) == (len(own), own.count(node.level))
            assert node.weight == sum(mirror.units[k] for k in own)
    assert any(node.filed is not None for node in mirror.nodes.values())
