"""The arguments for bch.

File          Section
hierarchy     2, 3    the invariant, the ratio and the two jumps
code          3       the code follows the model
phases        4       one node's epoch and phase
counters      4       their sums over a run
running_time  4.5     from the counters to the steps
"""

from dyncover_proofs.theorems.bch import counters, hierarchy, phases, running_time

__all__ = ["counters", "hierarchy", "phases", "running_time"]
