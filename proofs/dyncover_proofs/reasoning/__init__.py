"""How proofs are written. Nothing here is trusted: it only calls the kernel's rules.

lemmas          each is proved at most once; the register of those that prove clauses
theory          the ways of arguing: a single goal, every step, induction
hints           what an argument can pass besides theorems
predicates      formulas under a name
instances       which instances of definitions and lemmas the solver is shown
attempts        one question to the solver, with the guards against an empty proof
second_opinion  the same question to cvc5
"""
