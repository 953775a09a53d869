"""Bhattacharya, Chakrabarty and Henzinger: Deterministic Dynamic Matching in O(1) Update Time.

File          Section
parameters    2        equation 1: α, β and L
views                  what the statements look at, and when
invariants    2        Invariant 2.2 to Definition 2.6, and Property 3.1
jumps         3        Figure 1, the two FIX subroutines, and Claims 3.2 and 3.3
accounting    4        Lemma 4.2 to Claim 4.11: counters, epochs and phases
running_time  2, 4.5   Theorem 2.1, Lemmas 2.7, 2.8 and 4.1: the update time
model         3, 4     the whole graph and its steps, which the proofs are about
"""

# Importing a module registers its statements.
from dyncover_spec.bch import accounting, invariants, jumps, running_time

__all__ = ["accounting", "invariants", "jumps", "running_time"]
