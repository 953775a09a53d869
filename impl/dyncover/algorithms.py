"""The algorithms by the names that the command line and stored files use."""

from dyncover.bch import BCH
from dyncover.bhn import BHN
from dyncover.structure import AnyCover
from dyncover_spec.errors import ParameterError

ALGORITHMS: dict[str, type[AnyCover]] = {"bch": BCH, "bhn": BHN}


def algorithm_named(name: str) -> type[AnyCover]:
    if name not in ALGORITHMS:
        raise ParameterError(f"there is no algorithm {name!r}; choose from {', '.join(ALGORITHMS)}")
    return ALGORITHMS[name]
