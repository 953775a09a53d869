"""The arguments for bhi.

File          Section
levels        2.2, 2.5       the constants, the top level, and nodes that are free or passive
partition     2.1 to 2.3, 3  the invariant, and the ratios of what is kept
programs      2.1, 3         any λ-maximal solution, and any solution of the dual
static        2.2            Figure 1, pass by pass
potentials    2.5            how Ψ answers to a node's weight
turns         2.7            one iteration of Figure 2
bank          2.5, 2.6       an update, and a whole run
idling                       ours: falls, at any costs
running_time  2.5            Theorem 2.11
"""

from dyncover_proofs.theorems.bhi import bank, partition, programs, running_time, static, turns

__all__ = ["bank", "partition", "programs", "running_time", "static", "turns"]
