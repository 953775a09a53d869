"""The arguments for bhi15."""

from dyncover_proofs.theorems.bhi15 import statements

__all__ = ["statements"]
