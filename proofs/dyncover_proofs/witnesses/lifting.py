"""Runs of bhn at a K whose graphs would fit in no memory: most leaves are counted, not built.

Near a threshold, a node at level K behaves the same for every K, in units of β^-K. So a witness
is lifted by giving each hub as many counted leaves as bring it equally near.
"""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from dyncover_proofs.campaigns.subject import Subject
from dyncover_proofs.witnesses.player import Step
from dyncover_proofs.witnesses.witness import Witness
from dyncover_spec.common.parameters import MAX_NODES


def lifted(witness: Witness, subject: Subject) -> Witness | None:
    """The witness at the subject's constants, if those differ by a larger K."""
    if subject.name != "bhn":
        return None
    small, large = witness.subject.parameters.constants, subject.parameters.constants
    if large.beta != small.beta or large.K <= small.K:
        return None
    extra = (small.beta - 1) * (small.beta ** (large.K - 1) - small.beta ** (small.K - 1))
    degrees = Counter(node for step in witness.steps for node in step.nodes)
    hubs = {node for node, degree in degrees.items() if degree >= small.beta**small.K // 2}
    steps = []
    for step in witness.steps:
        counted = tuple((node, extra) for node in step.nodes if node in hubs)
        hubs.difference_update(step.nodes)
        steps.append(step._replace(counted=counted))
    return replace(witness, subject=subject, steps=tuple(steps))


def with_largest_n(subject: Subject) -> Subject:
    return replace(subject, settings={**subject.settings, "n": str(MAX_NODES)})


def what_is_symbolic(steps: Iterable[Step], subject: Subject) -> str | None:
    counts = {count for step in steps for _, count in step.counted}
    if not counts:
        return None
    basis = "assumed of the plugin" if subject.plugin else "the lemma bhn.plain-star"
    return (
        f"the {max(counts):,} leaves{' or fewer' * (len(counts) > 1)} that a hub gets first are "
        f"counted, not built; that inserting them does nothing else is {basis}"
    )
