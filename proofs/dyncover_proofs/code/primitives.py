"""What a figure gets in place of the primitives: each does to the walk what its contract says."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import Any, ClassVar, Generic, TypeVar

from dyncover.structure import AnyCover
from dyncover_proofs.code.walk import Rules, Walk
from dyncover_spec.events import Routine
from dyncover_spec.logic.reader import StandIn, Unknown
from dyncover_spec.logic.terms import INT, Expr, Term
from dyncover_spec.models.state import Variable
from dyncover_spec.models.weighted import WeightedGraph
from dyncover_spec.statements import Clause

M = TypeVar("M", bound=WeightedGraph)

# The monitor compares these with its own. No step depends on them, so each reads as any number.
COUNTS = ("work", "steps_beside_work", "chain")


class Contract(ABC):
    """Of a figure: it is proved once, and its callers rely on this alone."""

    least_steps = 0

    def __init__(self, name: str) -> None:
        self.name = name

    def arguments(self, code: Any) -> tuple[Any, ...]:
        """Any that it may be called with."""
        return ()

    def before(self, code: Any, *arguments: Any) -> Iterable[tuple[Expr, Rules]]:
        return ()

    @abstractmethod
    def after(self, code: Any, start: Expr, *arguments: Any) -> Iterable[tuple[Expr, Rules]]: ...

    def result(self, code: Any) -> Expr:
        return Unknown(f"what {self.name} returns")


class Units(StandIn):
    """The table of weights is taken to be long enough."""

    def __init__(self, walk: Walk) -> None:
        self._walk = walk

    def __getitem__(self, level: Expr) -> Expr:
        self._walk.require("no-level-below-zero", level >= 0)
        model: Any = self._walk.m
        return model.unit(level)

    def __iter__(self) -> Any:
        return iter(Unknown("the whole table of weights"))


class Point(StandIn):
    """A node or an edge."""

    def __init__(self, code: Any, term: Term) -> None:
        self._code, self._term = code, term

    def __eq__(self, other: object) -> Expr:
        return self._term == other._term if type(other) is type(self) else super().__eq__(other)

    def __bool__(self) -> bool:
        return True


class Label(StandIn):
    def __init__(self, node: Term) -> None:
        self._of = node

    def __eq__(self, other: object) -> Expr:
        return self._of == other._of if isinstance(other, Label) else super().__eq__(other)


class Primitives(ABC, Generic[M]):
    offered: tuple[str, ...]  # to figures, beside `c`, `units`, `chooser` and the counts
    figures: ClassVar[tuple[str, ...]]  # all that the contracts cover
    pure: ClassVar[tuple[str, ...]] = ()  # other methods that are run as they are
    contracts: ClassVar[tuple[Contract, ...]]  # each may call only those before it

    def __init__(self, model: M, algorithm: type[AnyCover]) -> None:
        self.m, self.c, self.algorithm = model, model.c, algorithm
        self.walk = Walk(model, self.tracked())
        self.units, self.chooser = Units(self.walk), Unknown("the chooser")
        self.hypotheses: list[Clause[Any]] = []
        self.own: Any = None  # the figures' `self`, from the reader
        self.proving: Contract | None = None
        self.arguments: tuple[Any, ...] = ()  # of that figure

    @abstractmethod
    def tracked(self) -> Sequence[Variable]:
        """The model's variables that the code has too."""

    def get(self, name: str) -> Any:
        return self.walk.fresh(name, INT) if name in COUNTS else getattr(self, name)

    def set(self, name: str, value: Any) -> bool:
        """Whether a figure may."""
        return name in COUNTS

    def size_of(self, items: Any) -> Expr | None:
        return None

    def mapping(self, keys: tuple[Any, ...]) -> Any:
        return Unknown("a dict of nodes")

    def entered(self, routine: Routine, subject: Any) -> None:
        self.walk.require("calls-the-papers-subroutines", False)

    def left(self, routine: Routine, result: Any) -> None:
        pass

    def calling(self, contract: Contract, *arguments: Any) -> None:
        self.pause()

    def pause(self) -> None:
        """At a call, a loop or the end, where a step that has begun must be whole."""
        self.walk.rest()

    def mode(self) -> object:
        """What it remembers beside the walk. A turn of a loop must leave that as it was."""
        return None

    def raises(self) -> None:
        self.walk.require("never-raises", False)

    def adapt_model(self) -> None:
        """Puts the code's own definitions in place of those that lifted rules gave."""
