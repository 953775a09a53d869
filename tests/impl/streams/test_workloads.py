import pytest

from dyncover import BCH
from dyncover.streams.workloads import WORKLOADS, Shape, generate


@pytest.mark.parametrize("name", WORKLOADS)
def test_workloads_are_valid_and_seeded(name):
    shape = Shape(nodes=5, degree=9, window=50)
    stream, structure = list(generate(name, 400, 3, shape)), BCH(f=3)
    for update in stream:
        structure.apply(update)
    assert stream == list(generate(name, 400, 3, shape))
    assert name == "staircase" or stream != list(generate(name, 400, 4, shape))
