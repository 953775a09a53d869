"""Bhattacharya, Chakrabarty and Henzinger: Deterministic Dynamic Matching in O(1) Update Time."""

# Importing a module registers its statements.
from dyncover_spec.bch import accounting, invariants, jumps

__all__ = ["accounting", "invariants", "jumps"]
