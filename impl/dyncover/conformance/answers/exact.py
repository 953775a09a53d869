"""The best cover or matching of a small graph, from NetworkX or z3."""

from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from typing import Any

from dyncover.conformance.graph import Graph
from dyncover_spec.common.exact import in_full
from dyncover_spec.common.interruption import interruptibly
from dyncover_spec.events import Label

MOST_EDGES = 120
_EFFORT = 3_000_000  # in z3's own steps, so that no verdict depends on the machine


def best_cover(graph: Graph, cost: Callable[[Label], int]) -> list[Label] | None:
    """None if z3 gives up."""
    nodes = list(graph.around)
    place = {node: i for i, node in enumerate(nodes)}
    rules = [f"(>= {_sum([place[x] for x in edge])} 1)" for edge in graph.edges.values()]
    terms = " ".join(f"(* {in_full(cost(node))} x{i})" for node, i in place.items())
    return _chosen(nodes, rules, f"(minimize (+ 0 {terms}))")


def best_matching(graph: Graph, capacity: Callable[[Label], int]) -> list[Hashable] | None:
    """The keys of its edges."""
    if all(len(edge) == 2 for edge in graph.edges.values()):
        return _by_blossoms(graph, capacity)
    keys = list(graph.edges)
    place = {key: i for i, key in enumerate(keys)}
    rules = [
        f"(<= {_sum([place[key] for key in own])} {capacity(node)})"
        for node, own in graph.around.items()
    ]
    return _chosen(keys, rules, f"(maximize {_sum(range(len(keys)))})")


def _by_blossoms(graph: Graph, capacity: Callable[[Label], int]) -> list[Hashable]:
    """A node becomes copies, and an edge two joined halves. It is taken if both go to a copy."""
    import networkx

    plain = networkx.Graph()
    for key, (u, v) in graph.edges.items():
        plain.add_edge((key, u), (key, v))
        for end in (u, v):
            copies = range(min(capacity(end), len(graph.around[end])))
            plain.add_edges_from(((key, end), (end, i, "copy")) for i in copies)
    pairs = networkx.max_weight_matching(plain)
    taken = Counter(min(pair, key=len)[0] for pair in pairs if max(map(len, pair)) == 3)
    return [key for key in graph.edges if taken[key] == 2]


def _sum(places: Sequence[int]) -> str:
    return f"(+ 0 0 {' '.join(f'x{i}' for i in places)})"


def _chosen(items: list[Hashable], rules: list[str], goal: str) -> list[Hashable] | None:
    import z3

    unknowns = (f"(declare-const x{i} Int) (assert (<= 0 x{i} 1))" for i in range(len(items)))
    script = " ".join([*unknowns, *(f"(assert {rule})" for rule in rules), goal])

    def solve(context: Any) -> list[Hashable] | None:
        solver = z3.Optimize(ctx=context)
        solver.set(rlimit=_EFFORT, ctrl_c=False)
        solver.from_string(script)
        if solver.check() != z3.sat:
            return None
        model = solver.model()
        return [items[int(x.name()[1:])] for x in model.decls() if model[x].as_long()]

    return interruptibly(z3.Context, solve)
