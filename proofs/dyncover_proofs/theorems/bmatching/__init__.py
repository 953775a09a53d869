"""The arguments for bmatching, as far as it involves no chance."""

from dyncover_proofs.theorems.bmatching import certain

__all__ = ["certain"]
