import json
from dataclasses import replace

import pytest

from dyncover.streams.updates import deletion, insertion
from dyncover_proofs.witnesses.findings import FINDINGS
from dyncover_proofs.witnesses.lifting import lifted, with_largest_n
from dyncover_proofs.witnesses.player import Step
from dyncover_proofs.witnesses.witness import Witness
from dyncover_spec.errors import InputError
from support import subject


def halt_at(lowest, **settings):
    return lifted(FINDINGS[0].witness(), subject("bhn", reading="printed", K=lowest, **settings))


@pytest.mark.parametrize("lowest", [3, 4])
def test_counting_leaves_agrees_with_really_inserting_them(lowest):
    witness = halt_at(lowest)
    counted = [pair for step in witness.steps for pair in step.counted]
    leaves = [Step(insertion(hub, (hub, i))) for hub, n in counted for i in range(n)]
    built = replace(witness, steps=(*leaves, *FINDINGS[0].witness().steps))
    real, shortcut = (x.play().structure.inspector.violations for x in (built, witness))
    assert built.node_count == witness.node_count
    assert "case-1-up-b" in [x.clause for x in real]
    assert real == [replace(x, update=x.update + len(leaves)) for x in shortcut]


def test_counted_leaves_count_towards_n():
    witness = halt_at(20)
    with pytest.raises(InputError, match="152,587,890,624,982 nodes, and n is 4,294,967,296"):
        witness.play()
    assert replace(witness, subject=with_largest_n(witness.subject)).play().halted


@pytest.mark.parametrize(
    "rest",
    [
        [Step(deletion(0, 1))],
        [Step(insertion(0, 2), (0, 1), counted=((2, 5),))],  # the only leaf is marked
        [Step(insertion(0, 2), (0, 1)), Step(deletion(0, 2))],  # the other leaf is marked
        [Step(insertion(0, 2), counted=((2, 5),)), Step(insertion(2, 3)), Step(deletion(0, 1))],
    ],
)
def test_a_hub_must_keep_a_built_leaf_to_stand_for_the_counted_ones(rest):
    witness = Witness(subject("bhn", K=3), (Step(insertion(0, 1), counted=((0, 99),)), *rest))
    with pytest.raises(InputError, match="no leaf left"):
        witness.play()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"counted": [[0, 100]]}, "weigh less than"),
        ({"counted": [[0, 0]]}, "weigh less than"),
        ({"counted": [[7, 5]]}, "an end of an inserted edge"),
        ({"counted": [[0, "5"]]}, "a count must be of type int"),
        ({"counted": [[0, 5], [0, 5]]}, "go to a new node"),
        ({"counted": [5]}, "damaged"),
    ],
)
def test_impossible_counts_are_refused(cli, tmp_path, change, message):
    halt_at(3).save(path := tmp_path / "w.json")
    assert cli("replay w.json").code == 1
    content = json.loads(path.read_text())
    content["updates"][0] |= change
    path.write_text(json.dumps(content))
    refused = cli("replay w.json")
    assert (refused.code, message in refused.err) == (2, True)
