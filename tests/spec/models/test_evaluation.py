"""The evaluator against the naive one, on random walks through each model."""

import itertools
import random
from enum import Enum
from fractions import Fraction

import pytest

from dyncover_spec.bch.model import BchModel
from dyncover_spec.bhi.model import BhiModel
from dyncover_spec.bhn.model.repairs import BhnModel
from dyncover_spec.bk.model import BkModel
from dyncover_spec.bmatching.model import BMatchingModel
from dyncover_spec.logic.terms import INT, free_variables
from dyncover_spec.logic.tracing import leaves
from dyncover_spec.models.evaluation.execution import Execution, Graph, NotARunError, variables_of
from dyncover_spec.models.evaluation.program import Program
from dyncover_spec.models.names import EDGE, NODE, t
from dyncover_spec.readings import Reading
from spec.models.corners import Corners
from spec.models.naive import Structure

PAIRS = Graph(5, [(0, 1), (0, 2), (3, 0), (0, 4), (1, 2), (3, 1), (1, 4)])
MIXED = Graph(5, [(0, 1, 2), (0, 2), (0,), (0, 3, 4), (0, 1), (0, 1)])  # all meet at node 0
HALF = Fraction(1, 2)
COSTS = {"epsilon": HALF, "cheapest": 1, "dearest": 5, "per_cost": 1, "usual_capacity": 1}
MEANINGS = {
    **{"one": 4, "n": 5, "f": 3, "m": 6, "mu": 3, "coin": 7, "c_log_n": HALF, "seed": 0},
    **{"alpha": 1, "beta": 4, "K": 1, "probes": 2, "lambda": 9, **COSTS},
    **{f"any_{x}": 0 for x in ("first", "blind", "focus", "fixer", "probed")},
    "tail": lambda e: PAIRS.ends[e][0],
    "head": lambda e: PAIRS.ends[e][1],
    "capacity": [2, 5, 3, 0, 2].__getitem__,
    "whole_capacity": [2, 1, 1, 3, 1].__getitem__,
    **dict.fromkeys(("rival_matching", "maximal_matching", "dual_z"), lambda e: Fraction(e, 20)),
    **dict.fromkeys(("rival_cover", "dual_y"), lambda v: Fraction(v + 2, 2)),
}


class Walk:
    """The naive side takes each variable from its initial value and the steps' effects."""

    def __init__(self, model, graph, seed):
        self.model, self.graph, self.random = model, graph, random.Random(seed)
        self.fast = Execution(Program(model), graph, MEANINGS)
        ranges = {NODE: range(graph.nodes), EDGE: range(len(graph.ends)), INT: range(-1, 7)}
        self.naive = Structure(ranges, self.unknown)
        self.history, self.cells = [], {}
        self.variables = {x.symbol: x for x in model.variables}

    def unknown(self, symbol, arguments):
        if symbol in self.variables:
            if (symbol, arguments) not in self.cells:
                self.cells[symbol, arguments] = self.state(self.variables[symbol], *arguments)
            return self.cells[symbol, arguments]
        if symbol.name == "has":
            return arguments[1] in self.graph.ends[arguments[0]]
        if symbol.name == "end":
            return len(self.history)
        if symbol.name == "taken":
            return self.history[arguments[0]][0].number
        if symbol.name.startswith("chosen_"):
            return self.history[arguments[0]][1][symbol.name.removeprefix("chosen_")]
        return MEANINGS[symbol.name](*arguments) if arguments else MEANINGS[symbol.name]

    def state(self, variable, time, *place):
        at = {id(t): time - 1, **dict(zip(map(id, variable.indices), place, strict=True))}
        if time == 0:
            return flat(self.naive.value(variable.initially, at))[0]
        effects = self.history[time - 1][0].effects
        return self.naive.value(effects.get(variable, variable(t, *variable.indices)), at)

    def options(self):
        steps = self.random.sample(self.model.steps, len(self.model.steps))
        for x in sorted(steps, key=lambda x: x.name == "delete"):  # so that the graph gets dense
            every = list(
                itertools.product(*(self.naive.ranges[y.sort] for y in x.choices.values()))
            )
            for values in self.random.sample(every, min(len(every), 60)):
                yield x, dict(zip(x.choices, values, strict=True))

    def advance(self):
        for option in self.options():
            self.history.append(option)
            if self.naive.value(option[0].guard, {id(t): self.fast.time}):
                self.fast.take(*option)
                return True
            self.history.pop()
            if self.random.random() < 0.1:  # saying why is slow
                with pytest.raises(NotARunError, match="guard"):
                    self.fast.take(*option)
        return False

    def compare(self):
        time = self.fast.time
        for x in self.model.variables:
            for place in self.naive.places(x.indices):
                own = self.fast.read(x.symbol.name, tuple(place.values()))
                assert own == self.unknown(x.symbol, (time, *place.values()))
        for seen in self.model.seen:
            place = self.random.choice(list(self.naive.places(variables_of(seen))))
            view = self.fast.viewer(seen)(*place.values())
            place[id(t)] = time - self.fast.is_of_step(seen)
            assert (view is not None) == self.naive.value(seen.when, place)
            if view is not None:
                assert flat(view) == flat(
                    tuple(self.naive.value(x, place) for x in leaves(seen.view))
                )


def flat(view):
    return [list(type(x)).index(x) if isinstance(x, Enum) else x for x in leaves(view)]


WALKS = [
    (Corners, MIXED, 60),
    (BchModel, MIXED, 50),
    (BhiModel, MIXED, 80),
    (BkModel, PAIRS, 40),
    (BMatchingModel, PAIRS, 60),
    (BhnModel, PAIRS, 120),
]


@pytest.mark.parametrize(("kind", "graph", "length"), WALKS)
def test_a_random_walk_has_the_states_and_views_that_its_terms_say(kind, graph, length):
    walk = Walk(kind(Reading.REPAIRED.repairs), graph, seed=1)
    while len(walk.history) < length:
        if walk.advance():
            walk.compare()
        elif walk.fast.value(walk.model.may_stop(t)):
            break
    assert len({x.name for x, _ in walk.history}) >= len(walk.model.steps) - 1
    for axiom in walk.model.axioms():
        place = walk.random.choice(list(walk.naive.places(free_variables(axiom))))
        assert walk.naive.value(axiom, {**place, id(t): walk.random.randrange(walk.fast.time)})


@pytest.mark.parametrize(
    ("kind", "graph", "changes", "complaint"),
    [
        (BchModel, MIXED, {"f": 2}, "assumption .* at e = 0"),
        (BchModel, MIXED, {"alpha": HALF}, "assumption .*alpha"),
        (BkModel, Graph(3, [(0, 1), (1, 2), (2, 1)]), {}, "assumption is_only_link"),
        (BhnModel, PAIRS, {"head": lambda e: 4}, "other ends"),
        (BchModel, Graph(1, []), {}, "empty"),
    ],
)
def test_a_graph_or_constants_that_the_model_rules_out_are_refused(kind, graph, changes, complaint):
    with pytest.raises(NotARunError, match=complaint):
        Execution(Program(kind(frozenset())), graph, MEANINGS | changes)
