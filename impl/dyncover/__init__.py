"""Dynamic vertex cover and fractional matching, checked against the papers as it runs."""

from dyncover.bch import BCH
from dyncover.bhn import BHN
from dyncover.errors import UpdateError
from dyncover.structure import Certificate, DynamicCover
from dyncover_spec.errors import InputError, ParameterError, Violation, ViolationError

__all__ = [
    "BCH",
    "BHN",
    "Certificate",
    "DynamicCover",
    "InputError",
    "ParameterError",
    "UpdateError",
    "Violation",
    "ViolationError",
]
