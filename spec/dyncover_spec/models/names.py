"""The variables of all models and proofs. A parameter's name gives its sort, as in the papers."""

from dyncover_spec.logic.terms import INT, Sort, variable

NODE, EDGE = Sort("Node", finite=True), Sort("Edge", finite=True)

t = variable("t", INT)  # how many steps have been taken
i, j, k = (variable(name, INT) for name in "ijk")
u, v, x = (variable(name, NODE) for name in "uvx")
d, e = (variable(name, EDGE) for name in "de")

BY_NAME = {str(name): name for name in (t, i, j, k, u, v, x, d, e)}
