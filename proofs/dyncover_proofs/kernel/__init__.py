"""Runs the specification's predicates on unknowns, and puts the result to a solver."""
