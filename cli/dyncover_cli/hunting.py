"""Commands that look for counterexamples, and play them again."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from dyncover_cli import options as opt

if TYPE_CHECKING:
    from dyncover_cli.output import Outcome
    from dyncover_proofs.witnesses.witness import Witness

_DEFAULT_SECONDS = 30


def _add_witness(outcome: "Outcome", witness: "Witness | None", path: Path | None) -> None:
    outcome.data |= {"updates": len(witness.steps) if witness else 0, "witness": None}
    if witness is None:
        return
    if path:
        witness.save(path)
    where = f"written to {path}" if path else "pass --witness FILE to keep it"
    size = f"{len(witness.steps):,} updates on {witness.node_count:,} nodes"
    outcome.add("witness", f"{size}; {where}", witness=path and str(path))
    outcome.data["trace"] = trace = [str(step.update) for step in witness.steps]
    if len(trace) <= 60:
        for start in range(0, len(trace), 10):
            outcome.add("", ", ".join(trace[start : start + 10]))


def search(
    algorithm: opt.Algorithm,
    goal: Annotated[
        str | None,
        Option(metavar="ID", help="A statement, a clause, a branch, or work, chain or ratio."),
    ] = None,
    seconds: Annotated[
        float | None, Option(min=0, help="Time limit. [default: 30, without --updates]")
    ] = None,
    updates: Annotated[
        int | None, Option(min=1, help="A budget that, with --seed, fixes the result.")
    ] = None,
    seed: int = 0,
    jobs: opt.Jobs = 1,
    witness: opt.WitnessOut = None,
    plugin: opt.Plugin = None,
    checkpoint: opt.Checkpoint = None,
    memory: opt.Memory = None,
    scheduler: opt.Scheduler = None,
    reading: opt.Reading = None,
    preset: opt.Preset = None,
    settings: opt.Settings = None,
    as_json: opt.AsJson = False,
    junit: opt.JUnit = None,
) -> None:
    """Search for a violation, a rare branch or a worst case, and shrink what is found."""
    from dyncover.streams.files import require_writable
    from dyncover_cli import output
    from dyncover_proofs.campaigns.controls import Controls
    from dyncover_proofs.campaigns.goals import Goal
    from dyncover_proofs.campaigns.subject import Plugin, Subject
    from dyncover_proofs.search import campaign
    from dyncover_proofs.search.episode import MAX_UPDATES

    require_writable(witness, checkpoint, junit, inputs=(plugin,))
    request = output.request_of(preset, reading, settings)
    subject = Subject.of(algorithm, request, plugin=Plugin.read(plugin) if plugin else None)
    wanted = Goal.named(subject, goal)
    limit = _DEFAULT_SECONDS if seconds is None and updates is None else seconds
    with output.progress_line() as progress:
        controls = Controls(limit, memory, jobs, scheduler, checkpoint, progress)
        result = campaign.search(subject, wanted, seed, updates, controls)
    outcome = output.Outcome("search", {"goal": goal, "seed": seed})
    outcome.add_parameters(subject.parameters)
    searched = f"{result.searched:,} updates in {result.episodes:,} episodes, seed {seed}"
    outcome.add("searched", searched, searched=result.searched, episodes=result.episodes)
    if result.best is not None:
        bound, kind = wanted.bound(subject)
        promise = (
            "the paper gives no number"
            if bound is None
            else f"{kind}: {output.approximately(bound)}"
        )
        best = {"value": str(result.best), "bound": None if bound is None else str(bound)}
        outcome.add(f"most {goal}", f"{output.approximately(result.best)} ({promise})", best=best)
    _add_witness(outcome, result.witness, witness)
    if result.also_violated:
        outcome.add(
            "also failed", ", ".join(result.also_violated), also_violated=result.also_violated
        )
    outcome.add_checks(result.coverage, result.violations)
    outcome.data["too_large"] = result.too_large
    if result.too_large:
        names = ", ".join(name.partition(".")[2] for name in result.too_large)
        needed = f"{min(result.too_large.values()):,} edges"
        outcome.add("proved", f"{names}: impossible below {needed}; episodes have {MAX_UPDATES:,}")
    outcome.finish(result.verdict, result.reason, as_json, junit)


def explore(
    algorithm: opt.Algorithm,
    nodes: Annotated[
        int | None, Option(min=1, max=12, help="All graphs on this many nodes.")
    ] = None,
    rank: Annotated[int, Option(min=1, max=12, help="The largest edge.")] = 2,
    singletons: Annotated[bool, Option("--singletons", help="Include one-node edges.")] = False,
    hubs: Annotated[
        int | None, Option(min=1, max=4, help="For bhn: hubs with leaves, from prepared states.")
    ] = None,
    start: Annotated[
        list[str] | None, Option(metavar="NAME", help="Use only these prepared states.")
    ] = None,
    depth: Annotated[int | None, Option(min=0, help="At most this many updates.")] = None,
    no_symmetry: Annotated[
        bool, Option("--no-symmetry", help="Count labelled states, not orbits.")
    ] = False,
    goal: Annotated[str | None, Option(metavar="ID", help="Report only this statement.")] = None,
    bmc: Annotated[bool, Option("--bmc", help="For bch: cross-check the states with z3.")] = False,
    seconds: Annotated[float | None, Option(min=0, help="Time limit.")] = None,
    jobs: opt.Jobs = 1,
    witness: opt.WitnessOut = None,
    plugin: opt.Plugin = None,
    checkpoint: opt.Checkpoint = None,
    memory: opt.Memory = None,
    scheduler: opt.Scheduler = None,
    reading: opt.Reading = None,
    preset: opt.Preset = None,
    settings: opt.Settings = None,
    as_json: opt.AsJson = False,
    junit: opt.JUnit = None,
) -> None:
    """Visit every reachable state of a small instance, and report a shortest violation."""
    from dyncover.streams.files import require_writable
    from dyncover_cli import output
    from dyncover_proofs.campaigns.controls import Controls
    from dyncover_proofs.campaigns.subject import Plugin, Subject
    from dyncover_proofs.explore import planning

    require_writable(witness, checkpoint, junit, inputs=(plugin,))
    request = output.request_of(preset, reading, settings)
    subject = Subject.of(algorithm, request, rank, plugin=Plugin.read(plugin) if plugin else None)
    extent = planning.Extent(nodes, rank, singletons, hubs, start or [], depth)
    plan = planning.plan(subject, extent, goal, symmetry=not no_symmetry)
    with output.progress_line() as progress:
        controls = Controls(seconds, memory, jobs, scheduler, checkpoint, progress)
        result = plan.cross_checked(controls) if bmc else plan.run(controls)
    outcome = output.Outcome("explore", {"complete": result.complete, "closed": result.closed})
    outcome.add_parameters(subject.parameters)
    outcome.add("space", str(plan), space=str(plan))
    orbits = "" if no_symmetry else f" up to symmetry, {result.labelled_states:,} labelled"
    counts = {"states": result.states, "labelled_states": result.labelled_states}
    outcome.add("states", f"{result.states:,}{orbits}", **counts)
    runs = f"{result.transitions:,} updates with their choices, to depth {result.depth}"
    outcome.add("checked", runs, transitions=result.transitions, depth=result.depth)
    if result.path_dependent:
        names = ", ".join(name.partition(".")[2] for name in result.path_dependent)
        outcome.add("history", f"checked along one path to each state only: {names}")
    outcome.data["path_dependent"] = result.path_dependent
    _add_witness(outcome, result.witness, witness)
    outcome.add_checks(result.coverage, result.violations)
    outcome.finish(result.verdict, result.reason, as_json, junit)


def replay(
    witness: Annotated[
        str, Argument(metavar="WITNESS", help="A file, or a finding such as bhn-halts.")
    ],
    steps: Annotated[bool, Option("--steps", help="Show every step of every update.")] = False,
    report: opt.Report = None,
    itf: Annotated[Path | None, Option(metavar="FILE", help="Export an ITF trace.")] = None,
    plugin: opt.Plugin = None,
    reading: opt.Reading = None,
    preset: opt.Preset = None,
    settings: opt.Settings = None,
    as_json: opt.AsJson = False,
    junit: opt.JUnit = None,
) -> None:
    """Play a witness step by step. Its own constants and reading apply unless you give others."""
    import json

    from dyncover.streams.files import require_writable, write_text
    from dyncover_cli import output, summaries
    from dyncover_proofs.campaigns.subject import Plugin
    from dyncover_proofs.campaigns.verdict import Verdict
    from dyncover_proofs.witnesses.export.itf import to_itf
    from dyncover_proofs.witnesses.export.timeline import replayed
    from dyncover_proofs.witnesses.findings import witness_path
    from dyncover_proofs.witnesses.witness import Witness

    path = witness_path(witness)
    require_writable(itf, report, junit, inputs=(path, plugin))
    stored = Witness.load(path, Plugin.read(plugin) if plugin else None)
    chosen = stored.under(preset, reading, output.settings_of(settings))
    player, frames = replayed(chosen)
    structure, outcome = player.structure, output.Outcome("replay")
    outcome.lines += [*summaries.narrate(frames, steps), ""]
    outcome.add_parameters(structure.parameters)
    played = f"{len(player.steps):,} of {len(chosen.steps):,} played"
    outcome.add("updates", played, updates=len(chosen.steps), halted=player.halted)
    if chosen.key:
        again = chosen.is_reproduced_by(player)
        outcome.add(
            "claim", f"{chosen.key} {'fails again' if again else 'does not fail'}", reproduced=again
        )
    outcome.add_checks(structure.inspector.monitor.coverage(), structure.inspector.violations)
    if report:
        from dyncover_cli.site.viewer import replay_page

        write_text(report, replay_page(path.name, structure.parameters, frames))
    if itf:
        write_text(itf, json.dumps(to_itf(structure.parameters, frames)))
    outcome.finish(
        Verdict.VIOLATED if structure.inspector.violations else Verdict.HOLDS, "", as_json, junit
    )
