"""Dynamic vertex cover and fractional matching, checked against the papers as it runs."""

from dyncover.bch import BCH
from dyncover.bhi import BHI, SetCover
from dyncover.bhi15 import BHI15
from dyncover.bhn import BHN
from dyncover.bk import BK
from dyncover.bmatching import BMatching
from dyncover.errors import UpdateError
from dyncover.structure import Certificate, DynamicCover
from dyncover_spec.errors import InputError, ParameterError, Violation, ViolationError

__all__ = [
    "BCH",
    "BHI",
    "BHI15",
    "BHN",
    "BK",
    "BMatching",
    "Certificate",
    "DynamicCover",
    "InputError",
    "ParameterError",
    "SetCover",
    "UpdateError",
    "Violation",
    "ViolationError",
]
