"""Without a bound from the user: ever larger ones, until a violation or a limit."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from dyncover_proofs.campaigns.controls import Controls
from dyncover_proofs.campaigns.limits import Stopped
from dyncover_proofs.campaigns.subject import Subject
from dyncover_proofs.campaigns.verdict import Verdict
from dyncover_proofs.explore.exploration import Exploration, Stage
from dyncover_proofs.explore.planning import MOST_NODES, Extent, Plan, plan, with_room
from dyncover_proofs.explore.states.starts import LOW_BRINKS, brinks_for
from dyncover_spec.errors import InputError

# Hubs, whether they may start above level K, and the depth in the first round. Each round goes one
# update deeper, or two with a single hub, so that the families of a round take similar times.
_FAMILIES = (
    (1, True, 2),
    (1, False, 2),
    (2, False, 2),
    (2, True, 1),
    (3, False, 1),
    (3, True, -2),
    (4, False, -2),
)
_ROUNDS = 50  # more than any run gets through


class Widened(NamedTuple):
    plan: Plan  # the last that was begun
    result: Exploration  # of that, with the coverage of all
    covered: list[Extent]  # exhausted without a violation; none lies within another


def widen(
    subject: Subject, extent: Extent, goals: Sequence[str], symmetry: bool, controls: Controls
) -> Widened:
    first, covered, last = controls.stored_stage(), list[Extent](), None
    for number, stage in enumerate(_stages(subject, extent)):
        if number >= first:
            try:
                chosen = controls.limits.within(partial(plan, subject, stage, goals, symmetry))
            except Stopped as stop:
                if last is None:
                    raise
                last.result.verdict, last.result.reason = Verdict.INCONCLUSIVE, stop.reason
                last.result.complete = last.result.closed = False
                break
            result = chosen.run(controls, Stage(number, last and last.result.coverage))
            last = Widened(chosen, result, covered)
            if not result.complete:
                break
        covered[:] = [*(x for x in covered if not _is_within(x, stage)), stage]
    if last is None:
        raise controls.foreign_checkpoint(f"there is no stage {first}")
    return last


def _stages(subject: Subject, extent: Extent) -> Iterator[Extent]:
    if subject.name != "bhn":
        most = min(MOST_NODES, subject.parameters.constants.n)
        sizes = range(min(max(2, extent.rank), most), most + 1)
        yield from (extent._replace(nodes=size) for size in sizes)
        return
    every, low = extent.starts or brinks_for(subject), extent.starts or LOW_BRINKS
    with_room(
        subject,
        extent._replace(hubs=1, starts=low, depth=2 if extent.depth is None else extent.depth),
    )
    seen: list[Extent] = []
    for turn in range(_ROUNDS):
        before = len(seen)
        for hubs, is_high, depth in _FAMILIES:
            depth = depth + turn * (1 + (hubs == 1)) if extent.depth is None else extent.depth
            stage = extent._replace(hubs=hubs, starts=every if is_high else low, depth=depth)
            is_new = depth >= 0 and not any(_is_within(stage, x) for x in seen)
            if is_new and _fits(subject, stage):
                seen.append(stage)
                yield stage
        if len(seen) == before:
            return


def _fits(subject: Subject, stage: Extent) -> bool:
    try:
        with_room(subject, stage)
    except InputError:
        return False
    return True


def _is_within(small: Extent, large: Extent) -> bool:
    if small.hubs is None:
        return (small.nodes or 0) <= (large.nodes or 0)
    is_shallower = (small.depth or 0) <= (large.depth or 0)
    return small.hubs == large.hubs and is_shallower and {*small.starts} <= {*large.starts}
