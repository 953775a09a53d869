"""The one-node abstraction, as sealed relations between two views of a node."""

from collections.abc import Callable
from typing import Any

from dyncover_proofs.reasoning.lemmas import lemma
from dyncover_proofs.reasoning.predicates import Sealed, unknown
from dyncover_proofs.theorems.bhn.control import BhnTheory
from dyncover_spec.bhn import activations, fixes
from dyncover_spec.bhn.parameters import Constants
from dyncover_spec.bhn.proof_devices import abstraction
from dyncover_spec.bhn.views import Change, Fix, Node, State, Status
from dyncover_spec.events import Routine
from dyncover_spec.logic.terms import BOOL, INT, Expr, variable
from dyncover_spec.logic.tracing import slots
from dyncover_spec.statements import Clause

BEFORE, AFTER = unknown(Node, "before"), unknown(Node, "after")
SUCCEEDED: Expr = variable("succeeded", BOOL)
PROBES: Expr = variable("probes_made", INT)


def _is_real(c: Constants, node: Node) -> Expr:
    """What is true of any node of any run, whatever its state."""
    if node.level == c.K:
        is_on_the_ladder = node.unit == c.heaviest and node.down_marks == 0
    else:
        is_on_the_ladder = node.level > c.K and 0 < node.unit * c.beta <= c.heaviest
    return (
        0 <= slots(node)[0] < len(State)
        and is_on_the_ladder
        and abstraction.counts_are_consistent(c, node)
        and abstraction.pending_is_small(c, node)
    )


def _is_probing(c: Constants, called: Node, now: Node, succeeded: bool, probes: int) -> bool:
    """The invariant of the loop in Figures 8 to 11."""
    state = called.state
    return (
        activations.minds_something(c, called)
        and slots(called)[0] == slots(now)[0]
        and abstraction.has_probed(c, called, now, succeeded)
        and probes == fixes.candidates(state, called) - fixes.candidates(state, now)
        and (state is not State.UP or probes == succeeded)
    )


class Relations:
    def __init__(self, p: BhnTheory) -> None:
        c = p.c

        def between(clause: Clause[Any], view: Callable[[Node, Node], Any] = Change) -> Sealed:
            return Sealed(p, clause.name, lambda a, b: clause(c, view(a, b)), BEFORE, AFTER)

        self.is_real = Sealed(p, "is-real", lambda node: _is_real(c, node), BEFORE)
        self.arrives, self.leaves = map(
            between, (abstraction.edge_arrives, abstraction.edge_leaves)
        )
        self.passes, self.pivots = map(
            between, (abstraction.round_passes, abstraction.neighbour_pivots)
        )
        self.is_quiet = between(activations.quiet_rounds_do_nothing)
        # These two clauses read no more of their views than the two nodes.
        self.settles = between(abstraction.node_settles, lambda a, b: Status(a, b, 0, 0))
        self.responds = between(
            abstraction.node_responds, lambda a, b: Fix(Routine.FIX_UP, a, b, 0, 0, 0)
        )
        self.is_probing = Sealed(
            p, "is-probing", lambda *x: _is_probing(c, *x), BEFORE, AFTER, SUCCEEDED, PROBES
        )


@lemma
def relations(p: BhnTheory) -> Relations:
    return Relations(p)
