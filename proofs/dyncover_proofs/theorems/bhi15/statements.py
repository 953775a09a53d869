"""bhi15: Property 2.1, Theorem 2.2 and Figure 1."""

from dyncover_proofs.kernel.world import World
from dyncover_proofs.theorems.levels.stepwise import any_hierarchy, register_for_graphs
from dyncover_spec.bhi15 import statements as bhi15
from dyncover_spec.levels.parameters import Hierarchy


def _constants(w: World) -> Hierarchy:
    alpha, beta = w.constant("alpha"), w.constant("beta")
    w.assume(lambda: alpha >= 1 and beta > 1)
    return any_hierarchy(w, beta, alpha * beta)


register_for_graphs(bhi15, _constants, lambda node: node.level > 0, bhi15.rise_is_safe)
