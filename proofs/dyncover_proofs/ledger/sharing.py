"""`prove --jobs`: a paper's statements stand on the same lemmas, so each paper is one task."""

from collections.abc import Callable, Sequence

from dyncover_proofs.campaigns.plugin import blaming
from dyncover_proofs.campaigns.workers import workers
from dyncover_proofs.ledger.prover import Prover
from dyncover_proofs.ledger.results import Proof
from dyncover_proofs.reasoning.attempts import Attempt
from dyncover_spec.catalogue import paper_of


def prove_all(
    prover: Prover, make: Callable[[], Prover], names: Sequence[str], jobs: int
) -> list[Proof]:
    """What the names select. `make` must pickle, and give a prover like this one."""
    chosen = prover.select(names)
    papers = list(dict.fromkeys(map(paper_of, chosen)))
    if jobs == 1 or len(papers) < 2:
        return [prover.prove(name) for name in chosen]
    found: dict[str, Proof] = {}
    with workers(min(jobs, len(papers)), None) as start:
        for result in [start(_prove_paper, make, names, paper) for paper in papers]:
            proofs, attempts = result()
            found |= {proof.id: proof for proof in proofs}
            prover.adopt(attempts)
    return [found[name] for name in chosen]


def _prove_paper(
    make: Callable[[], Prover], names: Sequence[str], paper: str
) -> tuple[list[Proof], list[Attempt]]:
    prover = make()
    with blaming(prover.plugin):
        chosen = prover.select(names)  # which also tells it the variant that is meant
        earlier = len(prover.attempts)
        proofs = [prover.prove(name) for name in chosen if paper_of(name) == paper]
    return proofs, prover.attempts[earlier:]
