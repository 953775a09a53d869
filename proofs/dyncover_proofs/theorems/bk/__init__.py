"""The arguments for bk."""

from dyncover_proofs.theorems.bk import statements

__all__ = ["statements"]
