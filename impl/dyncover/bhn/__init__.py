"""bhn: a (2 + ε)-approximate cover and fractional matching with worst-case update time."""

from dyncover.bhn.algorithm import BHN

__all__ = ["BHN"]
