"""The only code that can make a theorem. It mentions no paper.

rules   what a theorem is, and the rules that make one
solver  the question that z3 is asked
linear  products as an unknown function, which can only lose proofs
"""
