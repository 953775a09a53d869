"""What the rounding stores and counts for itself. No event shows it, so no monitor sees it."""

import zlib
from collections import Counter
from types import SimpleNamespace

import pytest

from dyncover import BMatching
from dyncover.bmatching.prefix_tree import PrefixTree
from dyncover.bmatching.rounding import Member, Rounding
from dyncover.levels.graph import Node, Pair
from dyncover.streams.workloads import Shape, generate
from dyncover_spec.bmatching.parameters import is_big

CAPACITIES = {0: 1, 1: 9, 2: 2, 3: 12, 4: 3, 5: 7, 6: 7}
READINGS = pytest.mark.parametrize("reading", ["printed", "repaired"])


def churning(reading):
    """Yields the structure after each update. As printed, a node is big from degree 4."""
    c = "1/3" if reading == "printed" else "1/200"
    structure = BMatching(capacities=CAPACITIES, preset="small", reading=reading, c=c)
    for update in generate("power-law", 400, 0, Shape(nodes=12, window=22)):
        structure.apply(update)
        yield structure


@READINGS
def test_what_is_stored_equals_a_recount(reading):
    seen = Counter()
    for structure in churning(reading):
        rounding = structure.rounding
        assert set(rounding.members) == set(structure.node_table.values())
        for node, member in rounding.members.items():
            edges = {edge for edges in node.edges.values() for edge in edges}
            assert member.big == is_big(structure.c, len(edges), CAPACITIES.get(node.label, 1))
            assert member.in_h_b == len(edges & rounding.h_b.keys())
            assert member.in_m_s == len(edges & rounding.m_s.keys())
            assert member.is_free == (member.in_m_s < member.capacity)
            assert set(member.sampled) == (set() if member.big else edges & rounding.h_s.keys())
            if not member.big:
                to_big = [x for x in edges if any(rounding.members[v].big for v in x.ends)]
                total = member.tree.total if member.tree else 0
                assert total == sum(structure.units[edge.level] for edge in to_big)
            seen[member.big, member.in_h_b > 0] += 1
        assert rounding.overfull == sum(x.in_h_b > x.capacity for x in rounding.members.values())
        assert set(rounding.e_star) == {x for x in structure.edge_table.values() if not x.level}
    assert len(seen) == 4


def turns_full_or_free(node, change):
    return (node.in_m_s < node.capacity) != (node.in_m_s + change < node.capacity)


@READINGS
def test_the_steps_are_the_calls_the_paths_in_trees_and_the_edges_walked(reading, monkeypatch):
    spent = Counter()

    def charge(kind, name, price):
        method = getattr(kind, name)

        def charged(*arguments):
            spent[name] += price(*arguments)
            return method(*arguments)

        monkeypatch.setattr(kind, name, charged)

    for name in ("enter", "withdraw", "_match"):
        charge(Rounding, name, lambda *_: 1)
    for name in ("increment", "return_index"):
        charge(PrefixTree, name, lambda tree, *_: tree.depth)
    charge(Rounding, "_pick_again", lambda _, node: len(node.picked))
    charge(Rounding, "_refill", lambda _, node: len(node.sampled))
    charge(Rounding, "_count_in_m_s", lambda _, v, x: len(v.sampled) * turns_full_or_free(v, x))
    for structure in churning(reading):
        assert structure.cached_count().by_chance == spent.total()
    assert len(+spent) == 8


@pytest.mark.parametrize(("big", "drawn_into"), [(True, "h_b"), (False, "h_s")])
def test_exactly_an_edges_share_of_the_draws_takes_it(big, drawn_into):
    """The chance is w(e) for H_B, and p_e for H_S. No sample could show an error of one draw."""
    structure = BMatching(preset="small")
    c, edge = structure.c, Pair(Node(0), Node(1), 20, 0)
    chance = structure.units[edge.level] * (1 if big else c.boost)
    assert chance < c.one

    def is_taken(offset):
        rounding = Rounding(c, structure.units, 0)
        rounding.members = {end: Member(1, big) for end in edge.ends}
        rounding._rng = SimpleNamespace(randrange=lambda n: n * chance // c.one + offset)
        rounding.enter(edge)
        return edge in getattr(rounding, drawn_into)

    assert (is_taken(-1), is_taken(0)) == (True, False)


def test_a_node_that_turns_big_or_small_draws_in_the_order_of_the_release():
    matchings = [list(structure.matching) for structure in churning("printed")]
    assert zlib.crc32(repr(matchings).encode()) == 4244033571
