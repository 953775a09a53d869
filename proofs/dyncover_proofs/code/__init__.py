"""Runs the real figures on unknowns, and lists what must hold for them to follow the model.

This is trusted, as tracing is. It proves nothing: the kernel has to prove each obligation.

walk        one path through a method, beside the model's run
groups      sets of nodes or edges, of any size
primitives  what a figure gets as `self`
reading     its calls of other figures
loops       each is cut at an invariant
obligations every path of every figure
levels      the contracts of the primitives of `bch` and of the `stepwise` loop
bhn         those of bhn; `bhn_parts` has its nodes and edges, and `bhn_routines` its calls
"""
