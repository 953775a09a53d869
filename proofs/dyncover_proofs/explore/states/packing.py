"""A state in few objects, which are quick to hash and compare."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeVar

from dyncover.structure import AnyCover
from dyncover.structure.algorithm import Algorithm
from dyncover_spec.common.ownership import is_users

K = TypeVar("K")
V = TypeVar("V")

Edge = tuple[tuple[int, int], ...]  # its ends, each with a mark
Nodes = tuple[str, ...]  # the states of the nodes 0 to n − 1, spelt out
Packed = tuple[Nodes, int]  # and a bit for each edge. Which one differs from process to process.

_REMEMBERED = 2**16
_EDGES: list[Edge] = []  # by their bits
_BITS: dict[Edge, int] = {}


class _Memory(dict[Any, Any]):
    function: Callable[[Any], Any]

    def __missing__(self, key: Any) -> Any:
        if len(self) >= _REMEMBERED:
            self.clear()
        value = self[key] = self.function(key)
        return value


def remembered(function: Callable[[K], V]) -> Callable[[K], V]:
    """As `lru_cache`, in half the time."""
    memory = _Memory()
    memory.function = function
    return memory.__getitem__


spelling: Callable[[object], str] = remembered(repr)


def bit_of(edge: Edge) -> int:
    if edge not in _BITS:
        _EDGES.append(edge)
        _BITS[edge] = 1 << len(_EDGES) - 1
    return _BITS[edge]


def bits_of(edges: Iterable[Edge]) -> int:
    return sum(map(bit_of, set(edges)))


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


@remembered
def _bit_of_key(key: Any) -> int:
    return bit_of(tuple((end, 0) for end in sorted(key)))


@remembered
def _marks_nothing(edge_states: object) -> bool:
    return edge_states is Algorithm.edge_states and not is_users(edge_states)
