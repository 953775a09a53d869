"""Gathers the evidence of proofs, runs, mutants and statistics, and gives each status."""
