"""What `prove` adds for a plugin."""

from collections.abc import Sequence
from typing import Any

from dyncover_cli.terminal.outcome import Outcome
from dyncover_cli.terminal.plugins import add_class
from dyncover_proofs.ledger.results import Proof
from dyncover_proofs.ledger.variants import PluginProver
from dyncover_proofs.reasoning.automatic import FIELD
from dyncover_spec.catalogue import PAPERS


def add_proved_plugin(
    outcome: Outcome, prover: PluginProver, paper: str, proofs: Sequence[Proof]
) -> None:
    add_class(outcome, prover.algorithm(paper))
    outcome.data["plugin"]["departs_from"] = rules = [x.key for x in prover.departures(paper)]
    if rules:
        outcome.add("", f"its own code takes the place of {', '.join(rules)}")
    ending = (x.endswith("/loops-end") for proof in proofs for x in proof.proved)
    if paper in PAPERS and prover.theory(paper).m.from_code and not any(ending):
        outcome.remarks.append("nothing here shows that your updates end, and within L levels")


def state_of(proof: Proof) -> str:
    """The view, where the counter-model has one, and the constants."""
    has_view = any(name.startswith(FIELD) for name in proof.state)
    shown = {
        x: y for x, y in proof.state.items() if not has_view or x.startswith(FIELD) or x.isalpha()
    }
    values = ", ".join(
        f"{x.removeprefix(FIELD)}={y}" for x, y in shown.items() if x not in ("t", "end")
    )
    return f"{values}; no run need reach it"


def evidence_json(proof: Proof) -> dict[str, Any]:
    state = {name: str(value) for name, value in proof.state.items()}
    return {"state": state, "witness": proof.witness and str(proof.witness)}
