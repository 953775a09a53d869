import itertools
import json
from functools import cache
from random import Random

import pytest

from dyncover import BHN
from dyncover.conformance.headers import Header
from dyncover.conformance.inputs.composing import Aim, Extent, compose
from dyncover.conformance.logs import check_log
from dyncover.structure import instrumented
from dyncover_proofs.witnesses.export.vectors import light_form, log_of
from dyncover_proofs.witnesses.findings import witness_path
from dyncover_proofs.witnesses.witness import Witness
from dyncover_spec.monitor import Check, log

HEADER = Header("bhn", "full", settings={"beta": 4, "K": 2})


@cache
def full_log(seed):
    """Of a program that takes every free choice at random, the order of the endpoints too."""
    rng, events = Random(seed), []

    class Fickle(BHN):
        def first_to_learn(self, u, v, change):
            return rng.choice((u, v))

    structure = instrumented(Fickle, HEADER.parameters, Check.OFF, listener=events.append)
    structure.chooser = lambda options: rng.randrange(len(options))
    for update in compose(Aim(HEADER), 3, seed, most=Extent(120_000)).updates:
        structure.apply(update)
    return json.loads(json.dumps([HEADER.to_json(), *map(log.encode, events)]))


def check(lines):
    return check_log("log", enumerate(lines, 1))


def without_residuals(lines):
    return [line for line in lines if line.get("event") != "residual"]


@pytest.mark.parametrize("seed", range(3))
def test_any_legal_choices_pass(seed):
    lines = light_form(full_log(seed))
    result = check(lines)
    assert (result.violations, result.caveats) == ([], {})
    assert result.coverage.reached["bhn.status.case-2b"] > 0
    assert 4 * len(lines) < len(full_log(seed))


def test_either_endpoint_may_go_first_even_if_it_logs_nothing():
    """Node 1 is DOWN, and minds node 0's pivot only while it has not learnt of the new edge."""

    def light_log(first):
        class Ordered(BHN):
            def first_to_learn(self, u, v, change):
                return u if u.label == first else v

        events = []
        structure = instrumented(Ordered, HEADER.parameters, Check.OFF, listener=events.append)
        for hub, leaf in itertools.product(range(3), range(48)):  # each rises to level 3
            structure.insert(hub, f"{hub}.{leaf}")
        structure.chooser = lambda options: 0
        structure.insert(2, 1)
        for leaf in range(17):
            structure.delete(1, f"1.{leaf}")
        structure.chooser = lambda options: max(
            range(len(options)), key=lambda i: options[i].label == 1
        )
        structure.insert(2, "one more")  # which leaves node 1 DOWN, with no mark
        structure.insert(0, 1)
        return light_form(json.loads(json.dumps([HEADER.to_json(), *map(log.encode, events)])))

    assert light_log(0) != light_log(1)
    assert check(light_log(0)).violations == check(light_log(1)).violations == []


def test_no_mark_or_level_can_be_changed_added_or_left_out():
    lines, rng = without_residuals(light_form(full_log(0)))[:450], Random(0)
    while lines[-1]["event"] in ("mark", "level"):
        lines.pop()
    lines.pop()
    assert check(lines).violations == []
    places = [i for i, line in enumerate(lines) if line.get("event") == "level"]
    places += rng.sample([i for i, line in enumerate(lines) if line.get("event") == "mark"], 6)
    for index in places:
        line, field = lines[index], lines[index]["event"]
        extra = {"event": "level", "node": line["node"], "level": 9}
        for instead in ([], [{**line, field: line[field] + 1}], [line, extra]):
            first = check([*lines[:index], *instead, *lines[index + 1 :]]).violations[0]
            assert first.clause == "marks-follow-the-figures"
            assert first.expected != first.came
            assert index <= first.line <= index + 40


def test_a_mark_that_changes_nothing_may_be_logged():
    lines = light_form(full_log(0))
    doubled = [x for line in lines for x in [line] * (1 + (line.get("event") == "mark"))]
    assert check(doubled).violations == []


def test_residual_weights_are_judged_if_given_and_missed_if_not():
    lines = light_form(full_log(0))
    bare = check(without_residuals(lines))
    assert bare.violations == []
    assert "Lemma 3.2 was not checked" in next(iter(bare.caveats))
    assert bare.coverage.premises["bhn.lemma-3.2/edge-is-covered"] == 0
    assert lines[2]["event"] == "residual"
    assert (
        check([*lines[:2], {**lines[2], "copies": 1}, *lines[3:]]).violations[0].statement
        == "bhn.lemma-3.2"
    )
    assert "from the first update on" in check([*lines[:2], *lines[3:]]).violations[0].expected


@pytest.mark.parametrize(
    ("nodes", "clause"), [([], "covers-every-edge"), (list(range(9)), "is-within-ratio")]
)
def test_without_residual_weights_a_cover_is_held_to_the_ratio(nodes, clause):
    lines = [{**HEADER.to_json(), "form": "light"}, {"event": "insert", "nodes": [0, 1]}]
    assert check([*lines, {"event": "cover", "nodes": [0, 1]}]).violations == []
    assert check([*lines, {"event": "cover", "nodes": nodes}]).violations[0].clause == clause


@pytest.mark.parametrize("nodes", [[], [0], [0, 0], [0, 1, 2]])
def test_an_impossible_update_is_a_violation(nodes):
    lines = [{**HEADER.to_json(), "form": "light"}, {"event": "insert", "nodes": nodes}]
    assert check(lines).violations


def test_the_printed_halt_is_found_in_a_light_log():
    lines = light_form(log_of(Witness.load(witness_path("bhn-halts"))))
    assert check(lines).violations[0].statement == "bhn.theorem-6.3"
