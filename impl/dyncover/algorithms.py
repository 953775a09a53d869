"""The algorithms by the names that the command line and stored files use."""

from dyncover.bch import BCH
from dyncover.bhi import BHI
from dyncover.bhi15 import BHI15
from dyncover.bhn import BHN
from dyncover.bk import BK
from dyncover.bmatching import BMatching
from dyncover.structure import AnyCover
from dyncover_spec.errors import ParameterError

_ALL: tuple[type[AnyCover], ...] = (BCH, BHN, BHI, BMatching, BK, BHI15)
ALGORITHMS: dict[str, type[AnyCover]] = {x.name: x for x in _ALL}


def algorithm_named(name: str) -> type[AnyCover]:
    if name not in ALGORITHMS:
        raise ParameterError(f"there is no algorithm {name!r}; choose from {', '.join(ALGORITHMS)}")
    return ALGORITHMS[name]
