"""Bhattacharya, Henzinger and Italiano, sections 2 and 3: fractional b-matching and set cover.

File             Section
parameters       2.1, 2.2       α, β, λ and L
views                           what the statements look at, and when
static           2.1            Claims 2.5 and 2.6, on the static algorithm of Figure 1
partition        2.1 to 2.4, 3  Theorems 2.2 to 2.10 and Figure 2; Lemma 3.1 and Theorem 3.2
bank             2.5 to 2.7     Theorem 2.12 to Claim 2.32: the bank account
running_time     2.5            Theorem 2.11 and Corollary 2.4: the update time
model            2, 3           the whole graph and its steps, which the proofs are about:
partition_model  2.2, 2.3       capacities, and Figure 2
bank_model       2.5            the counters and the potentials
static_model     2.2            Figure 1, pass by pass
programs_model   2.1, 3         any λ-maximal solution, and any solution of the dual
"""

# Importing a module registers its statements. Failures at one step are reported in this order.
from dyncover_spec.bhi import partition, static

# isort: split
from dyncover_spec.bhi import bank, running_time

__all__ = ["bank", "partition", "running_time", "static"]
