"""The arguments for bk. Our copy of the paper lacks its potential, so these are our own.

File          Section
statements    2, 4     the invariant, the ratio and the moves
rates                  the constants of the potentials
series                 a sum over the levels above a node
excess                 the potential that pays for rises
shortfall              the one that pays for falls
distance               the one that counts the falls
running_time  1, 4.2   Theorem 1.1
"""

from dyncover_proofs.theorems.bk import running_time, statements

__all__ = ["running_time", "statements"]
