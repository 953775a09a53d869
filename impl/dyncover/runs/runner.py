"""The main job: a file's updates go through an algorithm under the monitor."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from dyncover.errors import UpdateError
from dyncover.runs.feed import Feed, Survey, Tolerance, survey
from dyncover.streams.readers.formats import Format
from dyncover.streams.readers.source import Source
from dyncover.structure import AnyCover, instrumented
from dyncover_spec.catalogue import waiving
from dyncover_spec.common.exact import NumberLike
from dyncover_spec.common.parameters import UNIT_COSTS, Costs, Parameters
from dyncover_spec.errors import ViolationError
from dyncover_spec.events import Listener
from dyncover_spec.monitor import Check
from dyncover_spec.readings import Reading


@dataclass(frozen=True)
class Request:
    """The constants as a user asks for them."""

    preset: str | None = None
    reading: str = Reading.REPAIRED
    settings: Mapping[str, NumberLike] = field(default_factory=dict)
    waived: tuple[str, ...] = ()  # beside those that the algorithm waives itself

    def parameters(
        self, algorithm: type[AnyCover], rank: int | None = None, costs: Costs = UNIT_COSTS
    ) -> Parameters[Any]:
        """`rank` is the largest edge to come. It serves as f unless the user has set that."""
        implied = {"f": rank} if rank and algorithm.takes_hyperedges else {}
        settings = {**implied, **self.settings}
        parameters = algorithm.make_parameters(self.preset, self.reading, settings, costs)
        return waiving(parameters, self.waived_by(algorithm))

    def waived_by(self, algorithm: type[AnyCover]) -> tuple[str, ...]:
        own = algorithm.waives
        return (*((own,) if isinstance(own, str) else own), *self.waived)


@dataclass
class Run:
    structure: AnyCover
    check: Check
    skipped: Counter[str]
    finished: bool  # False after a HALT, when there is no cover to speak of


def parameters_for_file(
    source: Source, found: Survey, algorithm: type[AnyCover], request: Request
) -> Parameters[Any]:
    if found.rank > 2 and not algorithm.takes_hyperedges:
        raise source.error(
            f"{algorithm.name} works on graphs, but an edge here has {found.rank} nodes; "
            "use bch or bhi"
        )
    if algorithm.caveat:
        source.note(f"{algorithm.name} is {algorithm.caveat}")
    weighted = any(cost != 1 for cost in found.costs.values())
    if weighted and not algorithm.takes_costs:
        source.note(f"{algorithm.name} ignores the costs in this file: every node costs 1")
    return request.parameters(algorithm, found.rank, found.costs if algorithm.takes_costs else {})


def run_file(
    source: Source,
    format: Format,
    algorithm: type[AnyCover],
    request: Request,
    check: Check = Check.STEP,
    tolerance: Tolerance | None = None,
    listen: Callable[[Parameters[Any]], Listener] | None = None,
    watchers: Sequence[Callable[[AnyCover], None]] = (),
) -> Run:
    parameters = parameters_for_file(source, survey(source, format), algorithm, request)
    listener = listen(parameters) if listen else None
    structure = instrumented(algorithm, parameters, check, listener=listener)
    feed = Feed(
        source, format, structure.inspector.has, structure.takes_names, tolerance or Tolerance()
    )
    try:
        for update in feed:
            try:
                structure.apply(update)
            except UpdateError as error:
                raise source.error(str(error), update.line) from None
            for watch in watchers:
                watch(structure)
        if not structure.updates:
            source.note("the file has no update to apply, so nothing was checked")
        if check is not Check.OFF:
            structure.audit()
    except ViolationError:
        return Run(structure, check, feed.skipped, finished=False)
    return Run(structure, check, feed.skipped, finished=True)
