"""A state in few objects, which are quick to hash and compare."""

from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from typing import Any

from dyncover.structure import AnyCover
from dyncover.structure.algorithm import Algorithm
from dyncover_spec.common.ownership import is_users

Edge = tuple[tuple[int, int], ...]  # its ends, each with a mark
Nodes = tuple[str, ...]  # the states of the nodes 0 to n − 1, spelt out
Packed = tuple[Nodes, int]  # and a bit for each edge. Which one differs from process to process.

spelling = lru_cache(maxsize=2**14)(repr)
_EDGES: list[Edge] = []


@cache
def _bit_of(edge: Edge) -> int:
    _EDGES.append(edge)
    return 1 << len(_EDGES) - 1


@cache
def _bit_of_key(key: Iterable[int]) -> int:
    return _bit_of(tuple((end, 0) for end in sorted(key)))


def bits_of(edges: Iterable[Edge]) -> int:
    return sum(map(_bit_of, set(edges)))


def edges_in(bits: int) -> Iterator[Edge]:
    while bits:
        yield _EDGES[highest := bits.bit_length() - 1]
        bits ^= 1 << highest


def edge_bits(structure: AnyCover) -> int:
    """Where ends note nothing on their edges, the table's keys say all that there is to say."""
    describe: Any = structure.edge_states
    if _marks_nothing(getattr(describe, "__func__", None)) and not structure.takes_names:
        return sum(map(_bit_of_key, structure.edge_table))
    return bits_of(describe())


@cache
def _marks_nothing(edge_states: object) -> bool:
    return edge_states is Algorithm.edge_states and not is_users(edge_states)
