"""Every algorithm that applies to a file, side by side, with checks off."""

import time
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial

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
from dyncover_spec.events import Label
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
    caveats: dict[str, str] = field(default_factory=dict)
    violations: list[Violation] = field(default_factory=list)
    edges: int = 0
    lp: Fraction | None = None


def compare(
    source: Source,
    format: Format,
    request: Request,
    tolerance: Tolerance,
    minimal: bool = False,
    progress: Callable[[str], None] = lambda text: None,
    added: Sequence[type[AnyCover]] = (),
) -> Comparison:
    """A class of the user's is `added` under its own name, or under that of the class."""
    contenders: dict[str, type[AnyCover]] = dict(ALGORITHMS)
    for algorithm in added:
        names = (
            getattr(algorithm, "name", ""),
            algorithm.__name__,
            f"{algorithm.__name__} (yours)",
        )
        contenders[next(x for x in names if x not in ("", "naive", *contenders))] = algorithm
    for name in request.settings:
        if all(name not in algorithm.constant_names for algorithm in contenders.values()):
            raise ParameterError(f"no algorithm has a parameter {name!r}")
    found, result, edges = survey(source, format), Comparison(), None

    def started(algorithm: type[AnyCover], check: Check) -> tuple[Feed, AnyCover]:
        names = algorithm.constant_names if algorithm is not NaiveMatching else ()
        own = replace(request, settings={x: v for x, v in request.settings.items() if x in names})
        if found.rank > 2 and not algorithm.takes_hyperedges:
            raise UpdateError("it works on graphs only")
        costs = found.costs if algorithm.takes_costs else {}
        structure = instrumented(algorithm, own.parameters(algorithm, found.rank, costs), check)
        has = structure.inspector.has
        return Feed(source, format, has, structure.takes_names, tolerance), structure

    contenders[NaiveMatching.name] = NaiveMatching
    for name, algorithm in contenders.items():
        progress(f"running {name}")
        try:
            feed, structure = started(algorithm, Check.OFF)
            row = _row(name, feed, structure, found, minimal)
            if algorithm in added:
                _check_answer(row, structure, result, partial(started, algorithm, Check.FINAL))
            result.rows.append(row)
            result.caveats[name], edges = algorithm.caveat, structure.edges
        except (ParameterError, UpdateError) as error:
            result.left_out[name] = str(error)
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


def _check_answer(
    row: Row, structure: AnyCover, result: Comparison, again: Callable[[], tuple[Feed, AnyCover]]
) -> None:
    """A user's certificate counts only if the statements hold at the end of a second run."""
    if not structure.takes_costs and any(structure.cover.isdisjoint(x) for x in structure.edges):
        says = "At the end an edge has no node in the cover."
        raise ViolationError(Violation(row.algorithm, "covers-every-edge", says, row.updates))
    is_checked = hasattr(structure, "monitor_type")
    if is_checked:
        feed, watched = again()
        for update in feed:
            watched.apply(update)
        watched.audit()
        result.violations += watched.inspector.violations
        is_checked = not watched.inspector.violations
    if not is_checked or not _is_feasible(structure):
        row.certified_ratio = None


def _is_feasible(structure: AnyCover) -> bool:
    """The statement that says so may be waived."""
    loads = Counter[Label]()
    for edge in structure.edge_table.values():
        loads.update(dict.fromkeys(edge.labels, structure.scaled_weight(edge)))
    return all(
        structure.as_share(x) <= structure.as_cost(structure.scaled_cost(y))
        for y, x in loads.items()
    )


def _row(name: str, feed: Feed, structure: AnyCover, found: Survey, minimal: bool) -> Row:
    seconds, worst = 0.0, 0
    for update in feed:
        work, started = structure.work, time.perf_counter()
        structure.apply(update)
        seconds += time.perf_counter() - started
        worst = max(worst, structure.work - work)
    values = {} if isinstance(structure, NaiveMatching) else structure.parameters.values
    row = Row(
        name,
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
