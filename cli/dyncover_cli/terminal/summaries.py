"""What `run` and `compare` print."""

from collections.abc import Collection, Iterator
from decimal import Decimal
from fractions import Fraction

from dyncover.bmatching import BMatching
from dyncover.runs.comparison import Comparison
from dyncover.runs.runner import Run
from dyncover.streams.readers.source import Source
from dyncover.structure import AnyCover
from dyncover_cli.terminal.bounds import add_steps
from dyncover_cli.terminal.outcome import Outcome
from dyncover_cli.terminal.text import approximately, as_field, table, warn
from dyncover_proofs.campaigns.verdict import Verdict
from dyncover_spec.common.ownership import is_users
from dyncover_spec.events import Label
from dyncover_spec.monitor import Check
from dyncover_spec.monitor.judge import Coverage


def add_source(outcome: Outcome, source: Source, format: str) -> None:
    for note in source.notes:
        warn(f"note: {note}")
    outcome.add(
        "input", f"{source.name}, read as {format}", format=format, notes=list(source.notes)
    )
    outcome.data["columns"] = None
    if source.columns:
        (first, second), *others = source.columns
        used = {role: x for role, x in zip(("time", "operation"), others, strict=True) if x}
        text = "".join(f", {role} {x}" for role, x in used.items())
        data = {"nodes": [first._asdict(), second._asdict()], "time": None, "operation": None}
        outcome.add(
            "columns",
            f"nodes {first} and {second}{text}",
            columns=data | {role: x._asdict() for role, x in used.items()},
        )


def add_result(outcome: Outcome, structure: AnyCover, cover: Collection[Label]) -> None:
    cost, dual, _ = structure.certificate()
    dropped = [label for label in structure.cover if label not in cover]
    cost -= structure.as_cost(sum(map(structure.scaled_cost, dropped)))
    ratio, bound = cost / dual if dual else Fraction(1), structure.parameters.bounds.ratio
    outcome.data |= {"cover": {"size": len(cover), "cost": str(cost)}, "lower_bound": str(dual)}
    outcome.data |= {"ratio": str(ratio), "saturated_edges": structure.saturated}
    if isinstance(structure, BMatching):
        size = len(structure.matching)
        matching = {"size": size, "source": structure.answer, "upper_bound": str(cost)}
        outcome.add("b-matching", f"{size:,} edges, from {structure.answer}", matching=matching)
        outcome.add(
            "bounds",
            f"the fractional optimum lies between {approximately(dual)} and {approximately(cost)}",
        )
        return
    redundant = f", after dropping {len(dropped):,} redundant nodes" if dropped else ""
    outcome.add("cover", f"{len(cover):,} nodes, cost {approximately(cost)}{redundant}")
    if structure.saturated and structure.takes_costs:
        outcome.add(
            "", f"{structure.saturated:,} edges weigh mu, and are paid for instead of covered"
        )
    promise = "the paper's bound" if is_users(type(structure)) else "guaranteed"
    quality = f"within {approximately(ratio)} times the optimum ({promise}: {approximately(bound)})"
    outcome.add("lower bound", f"{approximately(dual)}: the cover is {quality}")


def of_comparison(source: Source, format: str, result: Comparison) -> Outcome:
    outcome = Outcome(
        "compare", {"edges": result.edges, "left_out": result.left_out, "algorithms": []}
    )
    add_source(outcome, source, format)
    optimum = "" if result.lp is None else f"; the LP optimum is {_rounded(result.lp, 3, 0.1)}"
    lp: str | float | None = None if result.lp is None else 0.0
    if result.lp:
        lp = repr(float(result.lp)) if 1e-300 < result.lp < 1e300 else _rounded(result.lp, 16, 1)
    outcome.add("edges", f"{result.edges:,} at the end{optimum}", lp=lp)
    rows = [
        [
            "",
            "size",
            "cost",
            "certified",
            "over LP",
            "work/update",
            "worst",
            "recourse/update",
            "seconds",
        ]
    ]
    for row in result.rows:
        over_lp = None if row.cost is None or not result.lp else row.cost / result.lp
        recourse = None if row.recourse is None else row.recourse / (row.updates or 1)
        figures = (row.certified_ratio, over_lp, row.work / (row.updates or 1))
        cells = [f"{row.size:,}", "-" if row.cost is None else approximately(row.cost)]
        cells += [
            *map(_rounded, figures),
            f"{row.worst_update:,}",
            _rounded(recourse),
            _rounded(row.seconds),
        ]
        rows.append([row.algorithm, *cells])
        exact = {x: getattr(row, x) for x in ("cost", "certified_ratio")}
        outcome.data["algorithms"].append(
            {x: value for x, value in vars(row).items() if x != "seconds"}
            | {x: None if value is None else str(value) for x, value in exact.items()}
            | {
                "ratio_to_lp": None if over_lp is None else _rounded(over_lp, 6).replace(",", ""),
                "milliseconds": round(row.seconds * 1000),
            }
        )
    outcome.lines += ["", *table(rows), ""]
    for row in result.rows[:-1]:
        values = ", ".join(f"{name}={value}" for name, value in row.parameters.items())
        remark = "; its size counts matched edges" if row.cost is None else ""
        caveat = result.caveats[row.algorithm]
        outcome.add(row.algorithm, values + remark + (f"; {caveat}" if caveat else ""))
    for name, why in result.left_out.items():
        outcome.add(name, f"left out: {why}")
    outcome.add_checks(Coverage(), result.violations)
    return outcome


def _rounded(value: float | Fraction | None, places: int = 2, least: float = 0) -> str:
    """With an exponent below `least`, and where the places would go beyond eleven digits."""
    if value is None:
        return "-"
    if not value or least <= value < 10 ** (11 - places):
        return f"{float(value):,.{places}f}"
    above, below = value.as_integer_ratio()
    return f"{Decimal(above) / below:.{places}e}"


def of_run(
    source: Source, format: str, run: Run, cover: Collection[Label], most_steps: int
) -> Outcome:
    structure, outcome, skipped = run.structure, Outcome("run"), run.skipped.total()
    add_source(outcome, source, format)
    outcome.add_parameters(structure.parameters)
    causes = ", ".join(f"{cause}: {count:,}" for cause, count in run.skipped.items())
    outcome.add(
        "updates",
        f"{structure.updates:,} applied, {skipped:,} skipped" + (f" ({causes})" if causes else ""),
        updates=structure.updates,
        skipped=skipped,
        skipped_by_cause=dict(run.skipped),
    )
    outcome.add("edges", f"{len(structure.edges):,} at the end", edges=len(structure.edges))
    if run.finished:
        add_result(outcome, structure, cover)
    else:
        outcome.add(
            "cover", "none: the algorithm stopped", cover=None, lower_bound=None, ratio=None
        )
    add_steps(outcome, structure, most_steps)
    outcome.data["check"] = run.check.value
    coverage = structure.monitor.coverage() if structure.monitor else Coverage()
    if run.check is not Check.STEP:
        coverage.reached.clear()  # branches are seen only step by step
    outcome.add_checks(coverage, structure.inspector.violations)
    return outcome


def answer_lines(structure: AnyCover, cover: Collection[Label]) -> Iterator[str]:
    """For --cover-out: a node a line, or for bmatching a matched edge a line."""
    if isinstance(structure, BMatching):
        return (f"{as_field(u)}\t{as_field(v)}\n" for u, v in structure.matching)
    return (f"{as_field(node)}\n" for node in cover)


def verdict_of_run(run: Run) -> tuple[Verdict, str]:
    if run.structure.inspector.violations:
        return Verdict.VIOLATED, ""
    return Verdict.HOLDS, {
        Check.STEP: "every step was checked",
        Check.UPDATE: "the state after each update was checked",
        Check.FINAL: "the final state was checked",
        Check.OFF: "the run ended, with checks off",
    }[run.check]
