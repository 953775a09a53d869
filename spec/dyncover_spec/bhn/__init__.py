"""Bhattacharya, Henzinger and Nanongkai: matching and cover in O(log³ n) worst-case update time."""

# Importing a module registers its statements.
from dyncover_spec.bhn import activations, chains, fixes, halting, partition, pivots, status

__all__ = ["activations", "chains", "fixes", "halting", "partition", "pivots", "status"]
