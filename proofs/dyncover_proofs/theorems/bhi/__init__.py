"""The arguments for bhi.

File       Section
partition  2.1 to 2.3, 3  the invariant, the static algorithm and the ratios
bank       2.5 to 2.7     the bank account
"""

from dyncover_proofs.theorems.bhi import bank, partition

__all__ = ["bank", "partition"]
