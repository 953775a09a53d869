import json
import shutil
import subprocess

import jsonschema
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dyncover import InputError, testing
from dyncover.algorithms import ALGORITHMS
from dyncover.conformance.headers import LIGHT_ALGORITHMS
from dyncover.conformance.logs import check_log
from dyncover_proofs.witnesses.export.vectors import light_form, log_of
from dyncover_proofs.witnesses.tours import tours_of
from dyncover_spec.monitor import log
from support import ROOT

EVERY = pytest.mark.parametrize("name", ALGORITHMS)


def short_log(name):
    tours = tours_of(name, long=False)
    return log_of(tours["fix-down.runs-out" if name == "bhn" else "churn"])


def check(lines):
    return check_log("log", enumerate(lines, 1))


@EVERY
def test_a_run_writes_a_log_that_check_accepts(cli, name):
    cli("generate hubs --updates 500 --hubs 2 --out in.trace")
    assert cli("run in.trace --check off --events log.jsonl --algorithm", name).code == 0
    result = cli("check log.jsonl --json")
    assert (result.code, result.json["updates"]) == (0, 500)


@EVERY
def test_changing_any_one_level_is_caught(name):
    lines = short_log(name)
    if name != "bhn":
        lines = lines[: [i for i, x in enumerate(lines) if x.get("event") == "finish"][14] + 1]
    places = [i for i, line in enumerate(lines) if line.get("event") == "level"]
    assert len(places) >= 2
    for index in places:
        for change in (-2, -1, 1, 2):
            changed = {**lines[index], "level": lines[index]["level"] + change}
            violations = check([*lines[:index], changed, *lines[index + 1 :]]).violations
            assert index + 1 <= violations[0].line <= index + 3, (index, change)


@pytest.mark.parametrize("name", LIGHT_ALGORITHMS)
def test_the_light_form_needs_only_updates_and_levels(name):
    lines = light_form(short_log(name))
    testing.assert_conforms(lines)
    with pytest.raises(AssertionError, match=f"{name}\\."):
        testing.assert_conforms([*lines[:2], *lines[3:]])


@EVERY
def test_logs_match_the_published_schema(name):
    schema = json.loads((ROOT / "docs" / "events.schema.json").read_text())
    assert schema == log.schema()
    validator = jsonschema.Draft202012Validator(schema)
    for line in {tuple(line): line for line in short_log(name)}.values():
        validator.validate(line)
    assert not validator.is_valid({"event": "level", "node": 1})
    assert validator.is_valid({"event": "matching", "add": [[0, 1]], "remove": []})
    assert not validator.is_valid({"event": "cover", "nodes": [0], "add": [1]})


HEADER = {"format": "dyncover-events", "version": 1, "algorithm": "bk"}


@pytest.mark.parametrize(
    ("lines", "complaint"),
    [
        ([], "line 1: an event log starts with a header"),
        ([{**HEADER, "version": 2}], "version 1, not 2"),
        ([{**HEADER, "algorithm": "bmatching", "form": "light"}], "use the full form"),
        ([{**HEADER, "parameters": {"K": 1}}], "no parameter 'K'"),
        ([HEADER, {"event": "level", "node": 1}], 'line 2: the event "level" needs "level"'),
        ([HEADER, {"event": "insert", "nodes": [[1], 2]}], '"nodes" must match'),
        ([HEADER, {"event": "insert", "nodes": [1, 2]}], "ends inside update 1"),
    ],
)
def test_a_malformed_log_is_bad_input_not_a_violation(lines, complaint):
    with pytest.raises(InputError, match=complaint):
        check(lines)


@EVERY
def test_no_damage_to_a_log_crashes_the_monitor(name):
    lines = short_log(name)[:900]
    values = st.integers(-2, 9) | st.sampled_from(
        [True, False, None, "UP", "MOVE-UP", "FIX-DOWN", [0], 10**30]
    )
    places = st.integers(1, len(lines) - 1)

    @settings(max_examples=120)
    @given(places, places, st.integers(0, 5), values)
    def damage(index, other, field, value):
        keys = list(lines[index])
        line = lines[other] if field >= len(keys) else {**lines[index], keys[field]: value}
        try:
            outcome = check([*lines[:index], line, *lines[index + 1 :]]).violations
        except InputError as error:
            outcome = [error]
        assert all("line" in getattr(item, "message", str(item)) for item in outcome)

    damage()


@EVERY
def test_vectors_reach_every_branch_and_their_manifest_is_true(cli, tmp_path, name):
    assert cli("vectors", name, "--out v").code == 0
    manifest = json.loads((tmp_path / "v" / "manifest.json").read_text())
    assert manifest["unreached"] == []
    assert {(x["log"].split("/")[0], x["verdict"]) for x in manifest["cases"]} == {
        ("valid", "holds"),
        ("invalid", "violated"),
    }
    for case in [x for x in manifest["cases"] if "line" in x][:8]:
        first = cli(f"check v/{case['log']} --json").json["violations"][0]
        assert (first["statement"], first["line"]) == (case["statement"], case["line"])


@pytest.mark.parametrize(("flags", "code"), [([], 0), (["-DFAULT"], 1)])
def test_the_c_example(cli, tmp_path, flags, code):
    if not shutil.which("cc"):
        pytest.skip("there is no C compiler")
    subprocess.run(
        ["cc", "-Wall", "-Werror", *flags, "-o", "bhi15", ROOT / "examples/bhi15.c"], check=True
    )
    trace = cli("generate power-law --nodes 40 --window 100 --updates 1000").out
    (tmp_path / "log").write_bytes(subprocess.check_output(["./bhi15"], input=trace.encode()))
    result = cli("check log")
    assert result.code == code
    assert ("bhi15.property-2.1/weight-suits-level at line 2" in result.out) == bool(code)


@pytest.mark.parametrize(
    ("degree", "then", "broken"),
    [
        (4, [], None),
        (4, [1], "loop"),
        (5, [], "invariant"),
        (5, [1], None),
        (5, [1, -1, -2, -3], None),
        (5, [1, -1, -2, -3, 0], "loop"),
        (5, [1, -1, -2, -3, -4], "invariant"),
        (5, [1, -1, -2, -3, -4, 0], None),
    ],
)
def test_on_the_original_scale_a_node_may_weigh_exactly_1_or_alpha_beta(degree, then, broken):
    """After the star is built, -k deletes its edge to k. Any other number is the hub's level."""
    constants = {"alpha": 2, "beta": 2, "scale": "original"}
    lines = [{**HEADER, "algorithm": "bhi15", "form": "light", "parameters": constants}]
    lines += [{"event": "insert", "nodes": [0, leaf]} for leaf in range(1, degree + 1)]
    for k in then:
        step = {"event": "level", "node": 0, "level": k}
        lines.append({"event": "delete", "nodes": [0, -k]} if k < 0 else step)
    found = [violation.statement for violation in check(lines).violations[:1]]
    assert found == [f"bhi15-original.{broken}"] * bool(broken)


@pytest.mark.parametrize(("cover", "passes"), [(["a", "b"], True), (["b"], False)])
def test_a_late_answer_is_held_to_the_edges_that_came_before(cover, passes):
    header = {"format": "dyncover-events", "version": 1, "algorithm": "bch", "form": "light"}
    lines = [
        header,
        {"event": "insert", "nodes": ["a"], "name": "early"},
        {"event": "level", "node": "a", "level": 1},
        {"event": "insert", "nodes": ["b"]},
        {"event": "level", "node": "b", "level": 1},
        {"event": "cover", "nodes": cover},
        {"event": "delete", "nodes": [], "name": "early"},
        {"event": "level", "node": "a", "level": 0},
    ]
    result = check_log("log", enumerate(lines, 1))
    assert [x.statement for x in result.violations] == ([] if passes else ["answer.cover"])
    assert (result.updates, result.degree) == (3 if passes else 2, 1)
