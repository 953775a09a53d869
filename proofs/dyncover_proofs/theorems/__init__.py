"""The arguments, a folder for each paper. Importing a module registers its obligations."""

from dyncover_proofs.theorems import bch, bhi, bhi15, bhn, bk, bmatching

__all__ = ["bch", "bhi", "bhi15", "bhn", "bk", "bmatching"]
