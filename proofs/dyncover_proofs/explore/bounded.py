"""Bounded model checking of bch with z3, from the empty graph.

It shares no code with the implementation: a step is whatever the specification's clauses allow.
That it reaches the same states as `explore` is a check on both.
"""

import itertools
from dataclasses import dataclass
from functools import partial
from typing import Any

import z3

from dyncover_proofs.explore.states.spaces import AllGraphs
from dyncover_proofs.explore.states.symmetry import Shape
from dyncover_proofs.kernel.translate import Translator
from dyncover_proofs.kernel.world import Role, Scope, World
from dyncover_spec.bch import accounting, invariants, jumps
from dyncover_spec.bch.parameters import Constants
from dyncover_spec.bch.views import Call, Edge, Jump, Node
from dyncover_spec.common.exact import ceil_log, level_weights
from dyncover_spec.common.parameters import Parameters
from dyncover_spec.errors import InputError

_MAX_EDGES, _MAX_DEPTH, _TIMEOUT_MS = 6, 6, 120_000


@dataclass
class Unrolled:
    states: set[Shape] | None  # between updates; None if z3 gave up
    fixes: int  # allowed after each update, which z3 showed to be enough
    is_safe: bool  # no clause about single nodes, edges or jumps can fail


class _Moment:
    """The graph at one step, and each node's weight at any level."""

    def __init__(
        self,
        w: World,
        name: str,
        units: tuple[int, ...],
        levels: list[Any],
        present: dict[Any, Any],
    ) -> None:
        self._w, self._name, self._units = w, name, units
        self.levels, self.present = levels, present
        self.nodes = [self.node_at(v, level, "now") for v, level in enumerate(levels)]

    def node_at(self, v: int, level: Any, tag: str) -> Node:
        weight, up_weight = 0, 0
        for edge, there in self.present.items():
            if v in edge:
                title = f"{self._name}_{tag}_{v}_on_{'_'.join(map(str, edge))}"
                share, up = self._w.integer(title), self._w.integer(f"{title}_up")
                self._w.assume(partial(self._weighs, edge, there, v, level, share, up))
                weight, up_weight = weight + share, up_weight + up
        return Node(level, weight, up_weight)

    def _weighs(self, edge: Any, there: Any, v: int, level: Any, share: Any, up: Any) -> bool:
        height = max([level, *(self.levels[u] for u in edge if u != v)])
        unit = next((x for k, x in enumerate(self._units) if height == k), 0) if there else 0
        return bool(share == unit and up == (unit if height > level else 0))

    def is_clean(self, c: Constants) -> bool:
        return all(invariants.is_clean(c, node) for node in self.nodes)


def _fix(w: World, c: Constants, name: str, old: _Moment, new: _Moment) -> None:
    """One dirty node jumps as section 3 says, or nothing happens if there is none."""
    who = w.integer(f"{name}_node")
    w.assume(lambda: who == -1 if old.is_clean(c) else 0 <= who < len(old.nodes))
    any_up = w.flag(f"{name}_any_up_dirty")
    w.assume(lambda: any_up == any(invariants.is_up_dirty(c, x.level, x.weight) for x in old.nodes))

    def constrain(v: int, before: Node, after: Node) -> None:
        short = w.integer(f"{name}_short_{v}")
        w.assume(
            lambda: short == (after.level - 1 if after.level > before.level else after.level + 1)
        )
        jump = Jump(before, after, old.node_at(v, short, "short").weight, 0, 0, 0)

        def is_legal() -> bool:
            rising = after.level > before.level
            rule = (
                jumps.rises_to_lowest_light_level if rising else jumps.falls_to_highest_heavy_level
            )
            return jumps.up_dirty_nodes_go_first(c, Call(rising, before, any_up)) and rule(c, jump)

        w.assume(lambda: is_legal() if who == v else after.level == before.level)
        w.show(
            lambda: after.level <= before.level or jumps.rises_with_slack(c, jump),
            lambda: after.level >= before.level or jumps.lands_super_clean(c, jump),
            lambda: accounting.weight_stays_below_two(c, after),
        )

    for v, (before, after) in enumerate(zip(old.nodes, new.nodes, strict=True)):
        constrain(v, before, after)


def _unroll(c: Constants, space: AllGraphs, depth: int, fixes: int) -> tuple[World, _Moment]:
    sizes = range(space.smallest, space.largest + 1)
    edges = [x for size in sizes for x in itertools.combinations(range(space.nodes), size)]
    units = level_weights(c.beta, ceil_log(c.beta, len(edges)) + 2)
    c, w = c._replace(one=units[0]), World(Scope(c.repairs))
    now = _Moment(w, "start", units, [0] * space.nodes, dict.fromkeys(edges, 0))

    def update(name: str, old: _Moment) -> _Moment:
        flipped = w.integer(f"{name}_edge")  # or none, if it is out of range
        present = {edge: w.flag(f"{name}_has_{i}") for i, edge in enumerate(edges)}
        for i, edge in enumerate(edges):
            w.assume(
                partial(lambda i, x: (present[x] != old.present[x]) == (flipped == i), i, edge)
            )
        now = _Moment(w, name, units, old.levels, present)
        for step in range(fixes):
            levels = [w.integer(f"{name}_{step}_level_{v}") for v in range(space.nodes)]
            w.assume(*(partial(lambda x: 0 <= x < len(units), level) for level in levels))
            old, now = now, _Moment(w, f"{name}_{step}", units, levels, present)
            _fix(w, c, f"{name}_{step}", old, now)
        w.expect(lambda: not now.is_clean(c))
        for edge, there in present.items():
            top = partial(lambda x: Edge(max(now.levels[v] for v in x)), edge)
            w.show(
                partial(
                    lambda x, at: (
                        not (x and now.is_clean(c)) or invariants.edge_is_covered(c, at())
                    ),
                    there,
                    top,
                )
            )
        return now

    for number in range(depth):
        now = update(f"update_{number}", now)
    return w, now


def bounded_check(parameters: Parameters[Any], space: AllGraphs, depth: int | None) -> Unrolled:
    sizes = range(space.smallest, space.largest + 1)
    edges = sum(1 for size in sizes for _ in itertools.combinations(range(space.nodes), size))
    if parameters.algorithm != "bch" or not depth or depth > _MAX_DEPTH or edges > _MAX_EDGES:
        raise InputError(
            f"--bmc takes bch, a --depth up to {_MAX_DEPTH} and up to {_MAX_EDGES} possible edges"
        )
    for fixes in itertools.count(2):
        w, last = _unroll(parameters.constants, space, depth, fixes)
        translate = Translator(list(w.unknowns.values()))
        text = {role: [translate(x) for kind, x in w.lines if kind is role] for role in Role}

        def solver_for(
            *extra: str, t: Translator = translate, base: list[str] = text[Role.PREMISE]
        ) -> Any:
            solver = z3.Solver()
            solver.set(timeout=_TIMEOUT_MS)
            solver.from_string(t.script([*base, *extra]))
            return solver

        unfinished = solver_for(f"(or false {' '.join(text[Role.OCCASION])})").check()
        if unfinished != z3.sat:
            break
    unsafe = solver_for(f"(not (and true {' '.join(text[Role.GOAL])}))").check()
    states = _all_states(solver_for(), last) if z3.unknown not in (unfinished, unsafe) else None
    return Unrolled(states, fixes, unsafe == z3.unsat)


def _all_states(solver: Any, last: _Moment) -> set[Shape] | None:
    levels = [z3.Int(f"{level.arguments[0]}.whole") for level in last.levels]
    present = {edge: z3.Real(flag.arguments[0]) for edge, flag in last.present.items()}
    states = set()
    while (verdict := solver.check()) == z3.sat:
        model = solver.model()
        values = [(x, model.eval(x, model_completion=True)) for x in (*levels, *present.values())]
        edges = [x for x, flag in present.items() if model.eval(flag).as_long()]
        nodes = tuple((value.as_long(),) for _, value in values[: len(levels)])
        states.add(Shape(nodes, frozenset(tuple((v, 0) for v in edge) for edge in edges)))
        solver.add(z3.Or(*(x != value for x, value in values)))
    return states if verdict == z3.unsat else None
