"""Bhattacharya, Henzinger and Italiano, section 4: integral b-matching by randomized rounding.

File              Section
parameters        4         γ, λ, and which nodes are big
views                       what the statements look at, and when
certain           4, 4.1    Theorem 4.1 to Lemma 4.11: what holds with probability one
likely            4 to 4.3  Lemmas 4.5 to 4.18: what holds with high probability
running_time      4, 4.4    the update time of Theorem 4.1, and Lemma 4.7
model             4, 4.4    any rounding that keeps to the rules, which the proofs are about
fractional_model  4         the weights that it rounds
"""

# Importing a module registers its statements.
from dyncover_spec.bmatching import certain, likely, running_time

__all__ = ["certain", "likely", "running_time"]
