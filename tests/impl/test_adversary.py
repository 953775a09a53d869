import itertools
from random import Random

import pytest

from dyncover import BCH, BHI, BHN
from dyncover.adversary.scenes import scenes_for
from dyncover.adversary.tactics import Adversary


@pytest.mark.parametrize(
    ("kind", "constants"),
    [
        (BHN, {"n": 2}),
        (BHN, {"n": 25}),
        (BHN, {"K": 1, "n": 40, "probes": 99}),
        (BHI, {"m": 1}),
        (BHI, {"m": 9, "f": 1}),
        (BHI, {"m": 30, "f": 5}),
        (BCH, {"n": 3, "f": 3}),
        (BCH, {"n": 9, "f": 4}),
    ],
)
def test_adversaries_take_over_from_each_other_and_keep_within_n_and_m(kind, constants):
    for seed, scene in enumerate(scenes_for(kind(preset="small", **constants).parameters)):
        structure = kind(preset="small", **constants)
        scene = scene.within(constants.get("n", 10**6), constants.get("m", 10**6))
        for turn in range(3):
            adversary = Adversary(structure, scene, Random(10 * seed + turn))
            for update in itertools.islice(adversary.updates(), 80):
                structure.apply(update)
        assert structure.updates == 240
