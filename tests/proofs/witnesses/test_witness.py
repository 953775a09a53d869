import json

import itf_py
import pytest

from dyncover_proofs.witnesses.findings import FINDINGS


def test_a_witness_exports_to_itf(cli, tmp_path):
    cli("replay bhn-halts --itf t.json")
    text = (tmp_path / "t.json").read_text()
    trace = itf_py.trace_from_json(json.loads(text))
    last = trace.states[-1].values
    assert len(trace.states) == 43
    assert "bhn.theorem-6.3/case-1-up-b" in last["violated"]
    assert [node.state for node in last["nodes"].values() if node.dirty] == ["UP-B"]
    bare = []
    json.loads(text, parse_int=bare.append)
    assert bare == [str(index) for index in range(43)]  # only the states' own indices


@pytest.mark.parametrize(
    ("damage", "complaint"),
    [
        ({"version": 2}, "reads version 1"),
        ({"algorithm": "os.system"}, "no algorithm"),
        ({"parameters": {"K": [1]}}, "K must be a number"),
        ({"updates": [{"op": "-", "nodes": [1, 2]}]}, "update 1 of the witness"),
        ({"updates": [{"op": "+", "nodes": [1, {}]}]}, "update 1: a node"),
        ({"plugin": "trap.py"}, "pass it with --plugin"),
    ],
)
def test_a_damaged_witness_is_refused_and_runs_no_code(cli, tmp_path, damage, complaint):
    (tmp_path / "trap.py").write_text("open('sprung', 'w')")
    (tmp_path / "w.json").write_text(json.dumps(json.loads(FINDINGS[0].path.read_text()) | damage))
    result = cli("replay w.json")
    assert (result.code, (tmp_path / "sprung").exists()) == (2, False)
    assert complaint in result.err
