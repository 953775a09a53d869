"""Random runs: churn on a few nodes, generated workloads, and the adversary."""

from collections.abc import Iterator
from functools import partial
from itertools import islice

from dyncover.adversary.scenes import Scene, scenes_for
from dyncover.adversary.tactics import Adversary
from dyncover.conformance.inputs.encounters import encounter
from dyncover.conformance.inputs.stage import Stage
from dyncover.conformance.inputs.tours import Script, falling_level, marathon, star
from dyncover.streams.updates import Update, deletion, insertion
from dyncover.streams.workloads import Shape, generate

_MOST_UPDATES = 30_000
_MOST_DEGREE = 2000
_LONGEST_MARATHON, _LARGEST_STAR = 1_100_000, 140_000


def _churn(stage: Stage) -> Iterator[Update]:
    """A small graph fills and empties. Now and then it goes on for long, so that errors add up."""
    rng, edges = stage.rng, stage.graph.edges
    stage.cast(nodes := min(rng.choice((4, 5, 6, 7, 8, 10, 14)), stage.room))
    sizes = range(min(2, stage.rank), min(stage.rank, nodes, 5) + 1)
    for _ in range(rng.choice((6, 6, 6, 40))):
        growing = rng.choice((0.25, 0.5, 0.6, 0.9))
        for _ in range(30):
            update = insertion(*rng.sample(range(nodes), rng.choice(sizes)))
            if edges and (rng.random() > growing or len(edges) == stage.most_edges):
                yield deletion(*rng.choice(list(edges.values())))
            elif not stage.graph.has(update):
                yield update


def _workload(stage: Stage) -> Iterator[Update]:
    rng = stage.rng
    stage.cast(nodes := min(rng.choice((12, 20, 40, 64)), stage.room))
    window = min(nodes * rng.choice((1, 2, 6)), stage.most_edges)
    name = rng.choice(("power-law", "hypergraph" if stage.rank > 2 else "sliding-window"))
    shape = Shape(nodes, window=window, rank=min(stage.rank, 5))
    return generate(name, 4 * window, rng.getrandbits(32), shape)


def _scenes(stage: Stage) -> list[Scene]:
    every = scenes_for(stage.structure.parameters)
    scenes = [x for x in every if x.degree <= 2 * _MOST_DEGREE] or every[:1]
    if stage.header.algorithm == "bch":
        units = stage.structure.units
        degree = units[0] // units[min(falling_level(stage.header), len(units) - 1)] + 2
        if degree <= _MOST_DEGREE:
            scenes.insert(2, Scene(3, degree, 0.3, 12 * degree))
    return scenes


def _adversary(turn: int, stage: Stage) -> Iterator[Update]:
    scenes = _scenes(stage)
    scene = scenes[turn % len(scenes)].within(stage.room, stage.most_edges)
    if stage.rng.random() < 0.25:  # so that the hubs share their leaves
        stage.room = min(stage.room, scene.hubs + scene.degree + stage.rank)
    stage.cast(scene.hubs)
    adversary = Adversary(stage.structure, scene, stage.rng, stage.leaves)
    stage.structure.chooser = adversary.choose
    return islice(adversary.updates(), min(scene.updates, _MOST_UPDATES))


def episode(stage: Stage, number: int) -> Iterator[Update]:
    scripts: list[Script]
    if stage.rank == 1:
        scripts = [_churn]
    elif number >= 32 and number.bit_count() == 1:  # these two grow with the time spent
        scripts = [partial(marathon, min(300 * number, _LONGEST_MARATHON))]
    elif number >= 48 and number % 3 == 0 and (number // 3).bit_count() == 1:
        scripts = [partial(star, 0, min(45 * number, _LARGEST_STAR))]
    elif stage.header.algorithm == "bhn":  # whose nodes do nothing in a small graph
        scripts = [partial(_adversary, number // 2), encounter if number % 8 != 1 else _churn]
    else:
        scripts = [_churn, partial(_adversary, number // 4), _churn, _workload]
    return scripts[number % len(scripts)](stage)
