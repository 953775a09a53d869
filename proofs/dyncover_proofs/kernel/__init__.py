"""All the code between an argument and the status `proved`. It mentions no paper.

rules          what a theorem is, and the rules that make one
solver         the question that z3 is asked
linear         products as an unknown function, which can only lose proofs
certification  that a theorem is of the registered clause, and rests on the model alone
"""
