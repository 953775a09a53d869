"""Ours, not the paper's: what the proof of Theorem 6.3 adds to it.

They are clauses like any other, so they are proved of the model and checked in every run.

abstraction  everything that can happen to one node
margins      the strengthening that makes the theorem inductive
"""
