"""How proofs are written. Nothing here is trusted: it only calls the kernel's rules.

session    the lemmas about one model, and the ways of arguing for them
hints      what an argument can pass besides theorems
instances  which instances of definitions and lemmas the solver is shown
attempts   one question to the solver, with the guards against an empty proof
"""
