"""The arguments for bhn.

File         Section
unknowns             the constants, nodes and edges as unknowns
partition    3       from the six states to a nice-partition, a cover and a matching
edges        3.1     Invariants 3.4 and 3.7, through every primitive on one edge
abstraction  4 to 6  the figures do to a node only what the abstraction allows
induction    6       Theorem 6.3
section_7    7       its claims, one by one
chains       8       chains of dirty nodes are short
budgets              not in the paper: a spent budget needs a very large graph
"""

from dyncover_proofs.theorems.bhn import (
    abstraction,
    budgets,
    chains,
    edges,
    induction,
    partition,
    section_7,
)

__all__ = ["abstraction", "budgets", "chains", "edges", "induction", "partition", "section_7"]
