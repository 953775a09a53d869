"""The (α, β)-decomposition as section 2 of the bhn paper states it: the baseline.

File          Section
parameters    2        α, β and L
views                  what the statements look at, and when
statements    2        Property 2.1, Theorem 2.2 and Figure 1
running_time  2        the update time
model         2        the whole graph and its steps, which the proofs are about
original               the same loop on the scale of the paper that it comes from, for others' logs
"""

# Importing a module registers its statements.
from dyncover_spec.bhi15 import running_time, statements

# Programs call `bhi15.parameters(...)`, so that name is the function, not its module.
from dyncover_spec.bhi15.parameters import NAMES, parameters, settings_for
from dyncover_spec.bhi15.views import AT

__all__ = ["AT", "NAMES", "parameters", "running_time", "settings_for", "statements"]
