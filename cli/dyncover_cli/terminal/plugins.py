"""What a plugin has changed, so that a misspelt name shows."""

from dyncover.structure import AnyCover
from dyncover.structure.overrides import replaced_members
from dyncover_cli.terminal.outcome import Outcome
from dyncover_proofs.campaigns.plugin import users_clauses


def add_class(outcome: Outcome, algorithm: type[AnyCover]) -> None:
    name = algorithm.__name__
    overridden = [x for x in replaced_members(algorithm) if not x.startswith("__")]
    data = {"class": name, "overrides": overridden}
    outcome.add("plugin", f"{name} overrides {', '.join(overridden) or 'nothing'}", plugin=data)


def add_running_plugin(outcome: Outcome, algorithm: type[AnyCover], paper: str) -> None:
    add_class(outcome, algorithm)
    idle = [x.key for x in users_clauses() if x.moment.paper != paper or not x.moment.is_monitored]
    outcome.data["plugin"]["unchecked"] = idle
    if idle:
        outcome.remarks.append(f"no run of {paper} checks {', '.join(idle)}")
