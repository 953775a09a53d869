"""Exhaustive model checking of the real implementation on small graphs."""
