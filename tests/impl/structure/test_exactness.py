import gc
from random import Random
from types import FunctionType, ModuleType

import pytest

from dyncover.algorithms import ALGORITHMS
from dyncover.streams.workloads import Shape, generate


def kinds_held_by(root):
    seen, waiting = {}, [root]
    while waiting:
        x = waiting.pop()
        if id(x) not in seen and not isinstance(x, type | FunctionType | ModuleType | Random):
            seen[id(x)] = x
            waiting += gc.get_referents(x)
    return set(map(type, seen.values()))


@pytest.mark.parametrize("algorithm", ALGORITHMS.values())
def test_a_structure_holds_no_float(algorithm):
    """One would decide correctly in nearly every run, so no run can be relied on to show it."""
    structure = algorithm(preset="small")
    for update in generate("hubs", 300, 0, Shape(degree=60)):
        structure.apply(update)
    assert float not in kinds_held_by(structure)
    structure.stored(next(iter(structure.nodes))).weight = 0.5
    assert float in kinds_held_by(structure)
