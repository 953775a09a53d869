"""Guided search for counterexamples, where exhaustion cannot go."""
