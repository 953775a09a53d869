"""Carries a bhn witness from K = 2 to a K at which its graph would not fit in any memory.

Near the threshold 1 − 1/β, a node at level K behaves the same for every K, in units of β^-K. So
each hub starts with the weight of as many extra leaves as bring it equally near.
"""

from collections import Counter

from dyncover.bhn import BHN
from dyncover.bhn.graph import Node
from dyncover.structure import instrumented
from dyncover_proofs.witnesses.witness import Witness
from dyncover_spec.bhn.table import fitting_state
from dyncover_spec.errors import Violation, ViolationError
from dyncover_spec.events import Label
from dyncover_spec.monitor import Check


def extra_leaves(witness: Witness, lifted: Witness) -> dict[Label, int]:
    small, large = witness.subject.parameters.constants, lifted.subject.parameters.constants
    degrees = Counter(node for step in witness.steps for node in step.update.nodes)
    extra = (small.beta - 1) * (small.beta ** (large.K - 1) - small.beta ** (small.K - 1))
    return {node: extra for node, degree in degrees.items() if degree >= small.beta**small.K // 2}


def lifted_halt(witness: Witness, lifted: Witness) -> tuple[Violation, str] | None:
    """Where the real implementation halts on the lifted witness, and what that rests on."""
    small, large = witness.subject.parameters.constants, lifted.subject.parameters.constants
    if large.beta != small.beta or large.K <= small.K:
        return None
    leaves = extra_leaves(witness, lifted)

    class Preloaded(BHN):
        def new_node(self, label: Label) -> Node:
            node = super().new_node(label)
            node.weight = leaves.get(label, 0) * large.heaviest
            node.state = fitting_state(large, self.view(node)) or node.state
            return node

    choices = iter([choice for step in witness.steps for choice in step.choices])
    structure = instrumented(
        Preloaded,
        lifted.subject.parameters,
        Check.OFF,
        chooser=lambda options: [option.label for option in options].index(next(choices)),
    )
    try:
        for step in witness.steps:
            structure.apply(step.update)
    except ViolationError as error:
        return error.violation, (
            f"Concrete: the witness's {len(witness.steps)} updates, through the implementation on "
            f"exact numbers at K = {large.K}. Symbolic: the {max(leaves.values()):,} leaves "
            f"that each of its {len(leaves)} hubs gets first, entered as their total weight. That "
            "inserting them does nothing else is the lemma bhn.plain-star."
        )
    except (ValueError, StopIteration):
        pass  # the run took another course
    return None
