"""bk, sections 2 and 4."""

from dyncover_proofs.kernel.obligation import obligation
from dyncover_proofs.kernel.world import World
from dyncover_proofs.theorems.levels.ladder import POWERS
from dyncover_proofs.theorems.levels.stepwise import (
    any_hierarchy,
    any_move,
    epsilon_of,
    register_for_graphs,
)
from dyncover_spec.bk import statements as bk
from dyncover_spec.levels.parameters import Hierarchy
from dyncover_spec.levels.stepwise import Move
from dyncover_spec.statements import Clause


def _constants(w: World) -> Hierarchy:
    epsilon = epsilon_of(w)
    return any_hierarchy(w, 1 + epsilon, w.quotient("slack", 1, 1 - epsilon))


def _register_claim(clause: Clause[Move], rising: bool) -> None:
    @obligation(clause, name="any-move", trusts=(POWERS,))
    def argue(w: World) -> None:
        c = _constants(w)
        move = any_move(w, c, rising, capacity=c.one)
        if clause is bk.rise_costs_its_loss:
            w.cannot_show(lambda: clause(c, move._replace(moved=move.moved + 1)))
        w.take(bk.moves_one_level, c, lambda: move, key=True)
        w.conclude(clause, c, lambda: move)


register_for_graphs(bk, _constants, lambda node: node.weight >= node.floor, bk.loop_cannot_cycle)
_register_claim(bk.rise_moves_own_edges, rising=True)
_register_claim(bk.fall_moves_own_edges, rising=False)
_register_claim(bk.rise_costs_its_loss, rising=True)
_register_claim(bk.fall_is_cheap, rising=False)
