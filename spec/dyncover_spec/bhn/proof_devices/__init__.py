"""Ours, not the paper's: what the proof of Theorem 6.3 adds to it.

They are clauses like any other, so that every checked run tests what the proof assumes.

abstraction  everything that can happen to one node
margins      the strengthening that makes the theorem inductive
"""
