"""Bhattacharya, Henzinger and Nanongkai: matching and cover in O(log³ n) worst-case update time.

File            Section
parameters      3         equation 5: β, K and L
views                     what the statements look at, and when
partition       3 to 3.2  Definition 3.1 to Lemma 3.8: the nice-partition and its shadow-levels
table           3.2       Table 1: the six states
activations     3.3, 6    Rules 3.9 to 3.11, Assumptions 6.1 and 6.2, and Figure 12
status          4.1       UPDATE-STATUS
pivots          4.2, 4.3  Figures 3 to 6, and Lemmas 4.2 and 4.3
fixes           5         Observation 5.1, and Figures 7 to 11
halting         6, 7      Theorem 6.3, and Claims 7.1 to 7.14
chains          6, 8      Theorem 6.4, and Lemma 8.1 to Claim 8.6
running_time    4 to 6    the time of Lemmas 4.1 to 5.6, and of Theorem 6.4
model/          3 to 6    the whole graph and its steps, which the proofs are about
proof_devices/            not in the paper: what our proof of Theorem 6.3 adds
"""

# Importing a module registers its statements. Failures at one step are reported in this order.
from dyncover_spec.bhn import activations, fixes
from dyncover_spec.bhn.proof_devices import abstraction, margins

# isort: split
from dyncover_spec.bhn import chains, halting, partition, pivots, running_time, status

__all__ = [
    "abstraction",
    "activations",
    "chains",
    "fixes",
    "halting",
    "margins",
    "partition",
    "pivots",
    "running_time",
    "status",
]
