from dataclasses import replace

import pytest

from dyncover.streams.updates import insertion
from dyncover_proofs.witnesses.findings import FINDINGS
from dyncover_proofs.witnesses.lifting import extra_leaves, lifted_halt
from dyncover_proofs.witnesses.player import Step


@pytest.mark.parametrize("lowest", [3, 4])
def test_lifting_agrees_with_really_inserting_the_leaves(lowest):
    witness = FINDINGS[0].witness()
    lifted = witness.under(None, None, {"K": str(lowest)})
    leaves = [
        Step(insertion(hub, (hub, i)))
        for hub, n in extra_leaves(witness, lifted).items()
        for i in range(n)
    ]
    real = replace(lifted, steps=(*leaves, *witness.steps)).play().structure.inspector.violations[0]
    shortcut, _ = lifted_halt(witness, lifted)
    assert (real.key, real.node, real.update) == (
        shortcut.key,
        shortcut.node,
        shortcut.update + len(leaves),
    )
