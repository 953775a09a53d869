"""Bhattacharya and Kulkarni's (2 + ε)-approximate cover, RECONSTRUCTED.

Our copy of the paper has lost its inline formulas and ends inside section 4.2. What stands here is
our reading of the prose that survives, and a failure would say nothing about the paper itself.

File          Section
parameters    2        ε, β and L
views                  what the statements look at, and when
statements    2, 4     Invariant 2.1, Figure 1, the ratio, and Claims 2.2 to 4.2
running_time  2, 4.2   what a move costs, and the update time
model         2, 4.1   the whole graph and its steps, which the proofs are about
"""

# Importing a module registers its statements.
from dyncover_spec.bk import running_time, statements

# Programs call `bk.parameters(...)`, so that name is the function, not its module.
from dyncover_spec.bk.parameters import NAMES, parameters, settings_for
from dyncover_spec.bk.views import AT

__all__ = ["AT", "NAMES", "parameters", "running_time", "settings_for", "statements"]
