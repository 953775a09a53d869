"""Bhattacharya, Henzinger and Nanongkai: matching and cover in O(log³ n) worst-case update time."""

# Importing a module registers its statements.
from dyncover_spec.bhn import (
    abstraction,
    activations,
    chains,
    fixes,
    halting,
    margins,
    partition,
    pivots,
    status,
)

__all__ = [
    "abstraction",
    "activations",
    "chains",
    "fixes",
    "halting",
    "margins",
    "partition",
    "pivots",
    "status",
]
