"""Every path of every figure, as the formulas that say that the code follows the model."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

from dyncover.structure import AnyCover
from dyncover.structure.overrides import replaced_members
from dyncover_proofs.code.bch import BchPrimitives
from dyncover_proofs.code.bhn import BhnPrimitives
from dyncover_proofs.code.loops import Cuts, Loop
from dyncover_proofs.code.primitives import Contract, Primitives
from dyncover_proofs.code.reading import FigureReader
from dyncover_proofs.code.stepwise import StepwisePrimitives
from dyncover_proofs.code.walk import PathEnds, Requirement, Rules
from dyncover_spec.logic import paths
from dyncover_spec.logic.rewriting import UnreadableError, described
from dyncover_spec.logic.terms import Expr, conjunction, disjunction, implies
from dyncover_spec.models.model import Step
from dyncover_spec.models.names import t
from dyncover_spec.models.weighted import WeightedGraph
from dyncover_spec.statements import Clause

_PRIMITIVES: dict[str, type[Primitives[Any]]] = {"bch": BchPrimitives, "bhn": BhnPrimitives}
_MOST_PATHS = 2000
FOLLOWED = "can-be-followed"
# They tell the tools about a structure, and take no part in a run.
_DESCRIPTIONS = ("node_state", "edge_states", "is_turn", "distance_to_dirty", "__repr__")


class Obligation(NamedTuple):
    """That every path which comes to one point of a figure meets what is required there."""

    figure: str
    name: str
    rules: Rules
    now: Expr  # t, and the steps since
    steps: tuple[tuple[Step, Expr], ...]  # taken on the way, each with its time
    given: Expr
    goal: Expr
    problem: str = ""  # why no path may come there

    @property
    def label(self) -> str:
        return f"{self.figure}.{self.name}".replace("_", "-").replace("/", ".")


@dataclass
class Demands:
    """If all obligations hold, then each run of the code is a run of the model."""

    obligations: list[Obligation] = field(default_factory=list)
    hypotheses: dict[Clause[Any], None] = field(default_factory=dict)
    ways: dict[Step, dict[int, Expr]] = field(default_factory=lambda: defaultdict(dict))

    def refuse(self, method: str, problem: str) -> None:
        self.obligations.append(Obligation(method, FOLLOWED, (), t, (), True, False, problem))

    @property
    def formula(self) -> Expr:
        return conjunction(*(implies(x.given, x.goal) for x in self.obligations))


def _primitives_of(model: WeightedGraph) -> type[Primitives[Any]]:
    return _PRIMITIVES.get(model.paper, StepwisePrimitives)


def adapt(model: WeightedGraph, algorithm: type[AnyCover]) -> None:
    """Before any use of a model that does without some rules."""
    code = _primitives_of(model)(model, algorithm)
    FigureReader(code, Cuts({})).code.adapt_model()


def demands_on(
    algorithm: type[AnyCover], model: WeightedGraph, loops: Mapping[str, Loop]
) -> Demands:
    kind = _primitives_of(model)
    demands, covered = Demands(), (*kind.figures, *_DESCRIPTIONS)
    if others := [x for x in replaced_members(algorithm) if x not in covered]:
        demands.refuse(others[0], "it is replaced, and proofs know it only by its contract")
    for add_to in () if others else by_figure(algorithm, model, loops).values():
        add_to(demands)
    return demands


def by_figure(
    algorithm: type[AnyCover], model: WeightedGraph, loops: Mapping[str, Loop]
) -> dict[str, Callable[[Demands], None]]:
    """For each figure with a contract, what follows its paths and adds their demands."""
    kind = _primitives_of(model)

    def add(contract: Contract, demands: Demands) -> None:
        follow = partial(_Paths, contract, partial(kind, model, algorithm))
        try:
            found = follow(Cuts(loops))
            found = follow(Cuts(loops, found.cuts.endings)) if found.cuts.endings else found
        except UnreadableError as error:
            demands.refuse(contract.name, str(error))
        else:
            found.add_to(demands)

    return {contract.name: partial(add, contract) for contract in kind.contracts}


class _Paths:
    """Of one figure."""

    def __init__(
        self, contract: Contract, start: Callable[[], Primitives[Any]], cuts: Cuts
    ) -> None:
        self._contract, self.cuts = contract, cuts
        self._found: dict[tuple[Any, ...], dict[tuple[int, int], Requirement]] = defaultdict(dict)
        self._problems: dict[str, str] = {}
        self._ended: list[Primitives[Any]] = []
        paths.joined(lambda: self._one(FigureReader(start(), cuts)), lambda test, a, b: None)

    def add_to(self, demands: Demands) -> None:
        for code in self._ended:
            demands.hypotheses |= dict.fromkeys(code.hypotheses)
            for step, way in code.walk.ways:
                demands.ways[step][id(way)] = way
        every = [x for each in self._found.values() for x in each.values()]
        for each in self._found.values():
            name, rules, now, steps, *_ = next(iter(each.values()))
            goal = conjunction(*(implies(x.path, x.goal) for x in each.values()))
            # Many points lie on no possible path. But contracts that contradicted each other
            # would leave no path to an end, and make these obligations vacuous.
            is_an_end = name.endswith(("returns", "keeps-its-loop"))
            given = disjunction(*(x.path for x in every if x.name == name)) if is_an_end else True
            point = (self._contract.name, name, rules, now, steps)
            demands.obligations.append(
                Obligation(*point, given, goal, self._problems.get(name, ""))
            )

    def _one(self, reader: FigureReader) -> None:
        walk = reader.code.walk
        self._ended.append(reader.code)
        if len(self._ended) > _MOST_PATHS:
            raise UnreadableError(f"it has over {_MOST_PATHS} paths")
        try:
            reader.follow(self._contract)
        except PathEnds:
            pass
        except Exception as error:
            self._problems.setdefault(FOLLOWED, described(error))
            walk.require(FOLLOWED, False)
        for x in walk.required:
            point = (x.name, x.rules, id(x.now), *((step, id(time)) for step, time in x.steps))
            self._found[point][id(x.path), id(x.goal)] = x
