"""Every algorithm that applies to a file, side by side, with checks off."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from fractions import Fraction

from dyncover.algorithms import ALGORITHMS
from dyncover.bmatching import BMatching
from dyncover.errors import UpdateError
from dyncover.runs.feed import Feed, Survey, Tolerance, survey
from dyncover.runs.naive import NaiveMatching
from dyncover.runs.optimum import cover_optimum
from dyncover.runs.runner import Request
from dyncover.streams.readers.formats import Format
from dyncover.streams.readers.source import Source
from dyncover.structure import AnyCover, instrumented
from dyncover_spec.common.exact import Number
from dyncover_spec.errors import InputError, ParameterError, Violation, ViolationError
from dyncover_spec.monitor import Check


@dataclass
class Row:
    algorithm: str
    parameters: dict[str, str]
    updates: int
    size: int  # of the cover; for bmatching, of the b-matching
    cost: Number | None  # by the file's costs; None for bmatching
    certified_ratio: Fraction | None  # None where the algorithm ignored the costs
    work: int
    worst_update: int
    recourse: int | None
    seconds: float


@dataclass
class Comparison:
    rows: list[Row] = field(default_factory=list)
    left_out: dict[str, str] = field(default_factory=dict)  # algorithm: why
    violations: list[Violation] = field(default_factory=list)
    edges: int = 0
    lp: float | None = None


def compare(
    source: Source,
    format: Format,
    request: Request,
    tolerance: Tolerance,
    minimal: bool = False,
    progress: Callable[[str], None] = lambda text: None,
) -> Comparison:
    for name in request.settings:
        if all(name not in algorithm.constant_names for algorithm in ALGORITHMS.values()):
            raise ParameterError(f"no algorithm has a parameter {name!r}")
    found, result, edges = survey(source, format), Comparison(), None
    contenders: list[type[AnyCover]] = [*ALGORITHMS.values(), NaiveMatching]
    for algorithm in contenders:
        progress(f"running {algorithm.name}")
        names = algorithm.constant_names if algorithm is not NaiveMatching else ()
        own = replace(request, settings={x: v for x, v in request.settings.items() if x in names})
        try:
            if found.rank > 2 and not algorithm.takes_hyperedges:
                raise UpdateError("it works on graphs only")
            parameters = own.parameters(
                algorithm, found.rank, found.costs if algorithm.takes_costs else {}
            )
            structure = instrumented(algorithm, parameters, Check.OFF)
            feed = Feed(source, format, structure.inspector.has, structure.takes_names, tolerance)
            result.rows.append(_row(feed, structure, found, minimal))
            edges = structure.edges
        except (ParameterError, UpdateError) as error:
            result.left_out[algorithm.name] = str(error)
        except ViolationError as error:
            result.violations.append(error.violation)
    if edges is not None:
        progress("solving the LP")
        result.edges = len(edges)
        try:
            result.lp = cover_optimum(edges, found.costs)
        except InputError as error:
            source.note(str(error))
    return result


def _row(feed: Feed, structure: AnyCover, found: Survey, minimal: bool) -> Row:
    seconds, worst = 0.0, 0
    for update in feed:
        work, started = structure.work, time.perf_counter()
        structure.apply(update)
        seconds += time.perf_counter() - started
        worst = max(worst, structure.work - work)
    values = {} if isinstance(structure, NaiveMatching) else structure.parameters.values
    row = Row(
        structure.name,
        values,
        structure.updates,
        0,
        None,
        None,
        structure.work,
        worst,
        None,
        seconds,
    )
    if isinstance(structure, BMatching):
        row.size = len(structure.matching)
        row.certified_ratio = structure.upper_bound / row.size if row.size else None
        return row
    cover = structure.minimal_cover() if minimal else structure.cover
    row.size, row.recourse = len(cover), structure.recourse
    row.cost, dual = sum(found.costs.get(node, 1) for node in cover), structure.certificate().dual
    if dual and (structure.takes_costs or all(cost == 1 for cost in found.costs.values())):
        row.certified_ratio = row.cost / dual
    return row
