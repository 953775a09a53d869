"""The arguments for bhi15."""

from dyncover_proofs.theorems.bhi15 import running_time, statements

__all__ = ["running_time", "statements"]
