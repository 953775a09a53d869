"""How predicates become terms for the solver, and compiled code for the monitor."""
