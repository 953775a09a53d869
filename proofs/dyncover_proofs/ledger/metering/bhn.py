"""Workloads for bhn.

To mark every edge of a large hub by updates would take too long. So between updates a node is
posed: it is given marks, and a weight as if it had more edges far above, which no figure visits.
"""

from collections.abc import Callable
from functools import partial

from dyncover.bhn import BHN
from dyncover.bhn.graph import DOWN_MARK, UP_MARK, Arc, Node
from dyncover_proofs.ledger.metering.bench import HUB, REPEATS, Bench, Sample, WorkloadError
from dyncover_proofs.ledger.metering.meter import tracking_memory
from dyncover_spec.bhn.table import TABLE, threshold
from dyncover_spec.bhn.views import State
from dyncover_spec.common.exact import ceil_log

_BETA = 4  # the fewer rounds an update counts, the less they can hide
_ENDS = (0, -1) * 5  # the oldest edge, which is marked, and the newest
_UNMARKED = 80  # edges, enough for the pivots before a change of level


def marking_hub(degree: int) -> Bench[BHN]:
    bench = Bench(BHN(beta=_BETA, K=2), degree)
    structure = bench.structure
    hub = _new_node(structure, HUB, ceil_log(_BETA, degree) + 3)
    bench.resize(degree)
    for index in (0, -1) * (REPEATS // 2):
        bench.file("an insertion at an idle hub", bench.grow(), did=hub.state is State.IDLE)
        bench.file("a deletion at an idle hub", bench.shrink(index), did=hub.state is State.IDLE)
    _make_first_marks(bench, hub)
    _pivot_at_neighbours(bench, hub)
    _pivot_in_vain(bench, hub)

    def fix(state: State, update: Callable[[], Sample], routine: str, pivot: str) -> None:
        _pose(structure, hub, state)
        sample = update()
        did = 2 * _marks(hub) > degree
        bench.file(f"FIX-{state} at the hub", sample, routine, pivot, did=did)

    _mark_all(bench, hub, UP_MARK)
    for index in _ENDS:
        fix(State.UP, bench.grow, "fix_up", "pivot_up")
        fix(State.UP_B, partial(bench.shrink, index), "fix_up_b", "pivot_down")
    _change_level(bench, hub, State.UP, bench.grow, "a rise of the hub that empties its marks")

    _mark_all(bench, hub, DOWN_MARK)
    for index in _ENDS:
        fix(State.DOWN, partial(bench.shrink, index), "fix_down", "pivot_down")
        fix(State.DOWN_B, bench.grow, "fix_down_b", "pivot_up")
    # A marked edge is heavier, and its loss would take enough rounds to drown a little work.
    lose = partial(_lose_unmarked, bench, hub)
    _change_level(bench, hub, State.DOWN, lose, "a fall of the hub that empties its marks")

    _unmark_all(structure, hub)
    _pose(structure, hub, State.IDLE)
    for _ in range(REPEATS):
        bench.file("a deletion after the fall", bench.shrink(0), "remove")
    return bench


def slack_hub(degree: int) -> Bench[BHN]:
    """K is so high that the hub stays there, and takes part in the residual matching."""
    bench = Bench(BHN(beta=_BETA, K=12), degree)
    structure = bench.structure
    bench.resize(degree)
    hub = structure.node_table[HUB]
    for _ in range(REPEATS):
        bench.file("an insertion at the hub", bench.grow(), "_fill", did=not hub.spare)
        sample = bench.shrink(len(bench.neighbours) // 2)
        bench.file("a deletion at the hub", sample, "restore", did="_change" not in sample.called)
    for label in bench.neighbours[1 : REPEATS + 1]:
        leaf = bench.fresh()
        bench.file("a match of a neighbour", bench.insert(label, leaf), "_assign")
        bench.file("a neighbour's look for partners", bench.delete(label, leaf), "_fill")
    for _ in range(REPEATS):
        sample = _lose_partner(bench, hub)
        bench.file("the hub's look for partners", sample, "_fill", "_assign", did=not hub.spare)
        bench.resize(degree)
    for _ in range(REPEATS):
        # One more edge leaves room for one copy fewer.
        hub.weight, copies = structure.c.gap, hub.copies
        bench.file("a release of a copy", bench.grow(), "_assign", did=hub.copies < copies)
        bench.resize(degree)
    # The hub is charged for all its edges, but passes them all only if no neighbour has room.
    for label in bench.neighbours:
        structure.node_table[label].spare = 0
    sample = _lose_partner(bench, hub)
    bench.file("the hub's look in vain", sample, "_fill", did=sample.lines > degree)
    return bench


def _lose_partner(bench: Bench[BHN], hub: Node) -> Sample:
    return bench.shrink(bench.neighbours.index(next(iter(hub.matched)).label))


def _lose_unmarked(bench: Bench[BHN], hub: Node) -> Sample:
    return bench.shrink(bench.neighbours.index(hub.markable[0].label))


def _make_first_marks(bench: Bench[BHN], hub: Node) -> None:
    """The hub has all its edges to pick from."""
    structure = bench.structure
    for index in _ENDS:
        _pose(structure, hub, State.UP)
        bench.file("the hub's first up-marks", bench.grow(), "fix_up", did=bool(hub.up))
        _unmark_all(structure, hub)
        _pose(structure, hub, State.DOWN)
        sample = bench.shrink(index)
        bench.file("the hub's first down-marks", sample, "fix_down", did=bool(hub.down))
        _unmark_all(structure, hub)


def _pivot_in_vain(bench: Bench[BHN], hub: Node) -> None:
    """A neighbour at the hub's level holds their edge in place, until it down-marks it too."""
    structure = bench.structure
    for undone in (False, True) * len(_ENDS):
        label, leaf = bench.fresh(), bench.fresh()
        node = _new_node(structure, label, hub.level)
        _pose(structure, hub, State.IDLE)
        structure.insert(label, leaf)
        structure.insert(HUB, label)
        bench.resize(bench.degree + 1)
        _pose(structure, hub, State.DOWN)
        sample = bench.shrink()
        bench.file("a failed PIVOT-DOWN", sample, "pivot_down", did=hub.blocked == 1)
        for arc in hub.down[1:]:
            structure.move_up(arc)
        _pose(structure, hub, State.DOWN_B)
        if undone:
            _pose(structure, node, State.DOWN)
            sample = bench.delete(label, leaf)
            bench.file("an undo by the hub in DOWN-B", sample, "can_undo", did=not hub.down)
        else:
            bench.file("a failed PIVOT-UP", bench.grow(), "fix_down_b", did=not hub.down)
        _pose(structure, hub, State.IDLE)
        structure.delete(HUB, label)
        bench.resize(bench.degree)


def _pivot_at_neighbours(bench: Bench[BHN], hub: Node) -> None:
    """Each neighbour rises from the hub's level, and falls back against the hub's resistance."""
    structure, level = bench.structure, hub.level
    for _ in range(REPEATS):
        label, leaf = bench.fresh(), bench.fresh()
        node = _new_node(structure, label, level)
        _pose(structure, hub, State.IDLE)
        structure.insert(HUB, label)
        _pose(structure, hub, State.DOWN)
        _pose(structure, node, State.UP)
        sample = bench.insert(label, leaf)
        bench.file("a rise of a neighbour", sample, "fix_up", "fix_down", did=node.level > level)
        _unmark_all(structure, hub)
        _pose(structure, hub, State.UP)
        _pose(structure, node, State.DOWN)
        sample = bench.delete(label, leaf)
        bench.file("a fall of a neighbour", sample, "can_undo", "move_up", did=node.level <= level)
        _unmark_all(structure, hub)
        _pose(structure, hub, State.IDLE)
        structure.delete(HUB, label)


def _new_node(structure: BHN, label: int, level: int) -> Node:
    node = structure.node_table[label] = Node(label, level)
    _pose(structure, node, State.IDLE)
    return node


def _pose(structure: BHN, node: Node, state: State) -> None:
    """In the middle of the state's band."""
    node.state = state
    node.weight = threshold(structure.c, TABLE[state].high) - structure.c.gap // 2
    if not structure.is_fit(node):
        raise WorkloadError(f"a node cannot be posed as {state}")


def _marks(node: Node) -> int:
    return len(node.up) + len(node.down)


def _mark_all(bench: Bench[BHN], hub: Node, mark: int) -> None:
    """The hub steps aside by a level, so its edges stay where they are. It gets some more."""
    structure, arcs = bench.structure, [*hub.at_level]
    structure.set_level(hub, hub.level - mark)
    for arc in arcs:
        hub.set_mark(arc, mark)
    for _ in range(_UNMARKED):  # not by updates, which the hub would answer with pivots
        bench.neighbours.append(label := bench.fresh())
        structure.add_edge((HUB, label), (HUB, label))
        structure.node_table[label].weight = structure.units[hub.level]


def _unmark_all(structure: BHN, hub: Node) -> None:
    for arc in [*hub.up, *hub.down]:
        (structure.move_down if arc.mark == UP_MARK else structure.move_up)(arc)


def _change_level(
    bench: Bench[BHN], hub: Node, state: State, update: Callable[[], Sample], kind: str
) -> None:
    level = hub.level
    with tracking_memory():
        hub.up, hub.down = _tracked(hub.up), _tracked(hub.down)
        hub.edges = {k: _tracked(arcs) for k, arcs in hub.edges.items()}
        for _ in range(4 * _UNMARKED):
            _pose(bench.structure, hub, state)
            marks, sample = _marks(hub), update()
            if hub.level != level:
                did = 2 * marks > bench.degree and _marks(hub) <= _BETA**2
                bench.file(kind, sample, "set_level", did=did)
                break
    bench.require(kind)


def _tracked(arcs: list[Arc]) -> list[Arc]:
    """A copy that the meter will see freed, with room to grow."""
    copy = arcs.copy()
    copy += arcs[:1]
    del copy[len(arcs) :]
    return copy
