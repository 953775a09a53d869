"""Bhattacharya, Henzinger and Italiano, section 4: integral b-matching by randomized rounding."""

# Importing a module registers its statements.
from dyncover_spec.bmatching import certain, likely

__all__ = ["certain", "likely"]
