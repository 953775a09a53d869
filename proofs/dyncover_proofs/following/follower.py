"""Takes the steps of a real run in its model, and requires the two to agree."""

from collections import Counter
from dataclasses import dataclass, field, fields, is_dataclass
from functools import cache
from typing import Any, Protocol

from dyncover.structure import AnyCover
from dyncover_proofs.campaigns.collector import collector_off
from dyncover_proofs.campaigns.subject import Subject
from dyncover_proofs.following import levels
from dyncover_proofs.following.bhn import BhnScript
from dyncover_proofs.following.matching import Matcher
from dyncover_proofs.following.recording import Recorder, recording
from dyncover_proofs.following.script import Act, Script
from dyncover_spec.bch.model import BchModel
from dyncover_spec.bhi.model import BhiModel
from dyncover_spec.bhi15.model import Bhi15Model
from dyncover_spec.bhn.model.repairs import BhnModel
from dyncover_spec.bk.model import BkModel
from dyncover_spec.bmatching.model import BMatchingModel
from dyncover_spec.logic.terms import Term
from dyncover_spec.models.evaluation.execution import Execution, NotARunError
from dyncover_spec.models.evaluation.program import Program
from dyncover_spec.models.names import t
from dyncover_spec.models.weighted import WeightedGraph
from dyncover_spec.monitor.base import OUT_OF_ORDER
from dyncover_spec.readings import Repair
from dyncover_spec.statements import Moment

MODELS: dict[str, tuple[type[WeightedGraph], type[Script]]] = {
    "bch": (BchModel, levels.BchScript),
    "bhn": (BhnModel, BhnScript),
    "bhi": (BhiModel, levels.BhiScript),
    "bmatching": (BMatchingModel, levels.BMatchingScript),
    "bk": (BkModel, levels.StepwiseScript),
    "bhi15": (Bhi15Model, levels.StepwiseScript),
}


class Playable(Protocol):
    """A witness."""

    @property
    def subject(self) -> Subject: ...
    def play(self) -> Any: ...


@dataclass
class Followed:
    """As far as the model went along with the run."""

    failure: str | None = None
    taken: Counter[str] = field(default_factory=Counter)  # by step
    matched: Counter[int] = field(default_factory=Counter)  # by position in `model.seen`
    unmodelled: set[Moment[Any]] = field(default_factory=set)  # judged, but the model has no view

    @property
    def steps(self) -> int:
        return self.taken.total()


@cache
def program_of(kind: type[WeightedGraph], repairs: frozenset[Repair]) -> Program:
    return Program(kind(repairs))


# A record and its cells live until the end. Looking through them would double the time.
@collector_off()
def follow(witness: Playable, model: type[WeightedGraph] | None = None) -> Followed:
    """Play the witness, and follow it in its paper's model, or in the one given."""
    with recording(witness.subject.algorithm):
        structure = witness.play().structure
    return follow_run(structure, model)


@collector_off()
def follow_run(structure: AnyCover, model: type[WeightedGraph] | None = None) -> Followed:
    """The structure must have been made under `recording`."""
    monitor, parameters, result = structure.inspector.monitor, structure.parameters, Followed()
    if not isinstance(monitor, Recorder):
        raise TypeError("the run was not recorded")
    usual, script_type = MODELS[parameters.algorithm]
    try:
        if any(x.clause == OUT_OF_ORDER for x in monitor.violations.values()):
            raise NotARunError("the monitor refused one of its events")
        script = script_type(parameters, monitor.entries)
        if script.acts:
            execution = _start(program_of(model or usual, parameters.constants.repairs), script)
            _take_all(execution, script, result)
            if monitor.is_mid_update:
                _check_stop(execution, has_halted=structure.inspector.halt is not None)
    except NotARunError as error:
        result.failure = f"the model of {parameters.algorithm} does not follow the run: {error}"
    return result


def _start(program: Program, script: Script) -> Execution:
    model, parameters = program.model, script.parameters
    given = model.constants_of(parameters)
    execution = Execution(program, script.graph, {**given, **script.meanings()})
    c: Any = parameters.constants
    for name in c._fields if not is_dataclass(c) else [x.name for x in fields(c)]:
        own = getattr(model.c, name)
        own = execution.value(own) if type(own) is Term else own
        if own != getattr(c, name):
            raise NotARunError(f"its {name} is {own}, and the run's is {getattr(c, name)}")
    return execution


def _take_all(execution: Execution, script: Script, result: Followed) -> None:
    model: Any = execution.model
    steps, rests = {x.name: x for x in model.steps}, model.may_stop(t) & model.at_rest(t)
    matcher = Matcher(execution, len(script.parameters.units))
    result.matched, result.unmodelled = matcher.matched, matcher.unmodelled
    for act in script.acts:
        try:
            if act.step not in steps:
                raise NotARunError("it has no such step")
            _compare(execution, script, act, execution.take(steps[act.step], act.choices))
            if act.ends_update and not execution.value(rests):
                raise NotARunError("the update is over, and the model is not at rest")
            if "e" in act.choices:
                matcher.recent_edges.appendleft(act.choices["e"])
            for judged in act.views:
                matcher.require(judged)
        except NotARunError as error:
            where = f"update {act.update}, step {result.steps + 1}, {_described(act, script)}"
            raise NotARunError(f"at {where}, {error}") from None
        result.taken[act.step] += 1


def _compare(execution: Execution, script: Script, act: Act, changes: dict[Any, Any]) -> None:
    for (name, place), value in changes.items():
        if name in script.reported and (name, place) not in act.leaves:
            raise NotARunError(
                f"the model changes {name}{list(place)} to {value}, and no event does"
            )
    for (name, place), value in act.leaves.items():
        if (own := execution.read(name, place)) != value:
            raise NotARunError(f"{name}{list(place)} is {own} in the model, and {value} in the run")


def _check_stop(execution: Execution, has_halted: bool) -> None:
    """A run that ends within an update has halted, or was cut off in a loop that goes on."""
    model: Any = execution.model
    if has_halted and not execution.value(model.may_stop(t) & ~model.at_rest(t)):
        raise NotARunError("the run halts, and the model does not")
    if not has_halted and execution.value(model.may_stop(t)):
        raise NotARunError("the run was cut off within an update, and the model has stopped")


def _described(act: Act, script: Script) -> str:
    shown = dict(act.choices)
    if "u" in shown:
        shown["u"] = script.labels[shown["u"]]
    if "e" in shown:
        shown["e"] = tuple(script.labels[x] for x in script.ends[shown["e"]])
    return f"{act.step}({', '.join(f'{name}={x!r}' for name, x in shown.items())})"
