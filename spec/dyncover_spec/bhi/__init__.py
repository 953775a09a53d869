"""Bhattacharya, Henzinger and Italiano, sections 2 and 3: fractional b-matching and set cover."""

# Importing a module registers its statements.
from dyncover_spec.bhi import bank, partition, static

__all__ = ["bank", "partition", "static"]
