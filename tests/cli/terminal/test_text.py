"""Outside text and long numbers, wherever they are printed."""

import json
import re
import sys
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dyncover import BHI15
from dyncover_cli.terminal import text
from dyncover_cli.terminal.summaries import answer_lines

FORGED = "\x1b[2J\r\u202e\x85\udc80\nverdict      holds"
UNSAFE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202e\ud800-\udfff]|^verdict +holds", re.M)
HEADER = {"format": "dyncover-events", "version": 1}


def write_log(*lines):
    Path("log").write_text("".join(json.dumps(line) + "\n" for line in lines))


def test_a_label_in_a_log_forges_nothing(cli):
    write_log({**HEADER, "algorithm": "cover"}, {"event": "delete", "nodes": [FORGED, 1]})
    result = cli("check log --junit out.xml")
    assert (result.code, UNSAFE.findall(result.out)) == (1, [])
    message = ElementTree.parse("out.xml").find(".//failure").get("message")
    assert (r"\nverdict" in message, UNSAFE.findall(message)) == (True, [])


def test_a_label_in_a_witness_forges_nothing(cli):
    witness = {"format": "dyncover-witness", "version": 1, "algorithm": "bk", "parameters": {}}
    witness |= {"reading": "repaired", "updates": [{"op": "+", "nodes": [FORGED, 1]}]}
    Path("found.json").write_text(json.dumps(witness))
    result = cli("replay found.json --report out.html --itf out.json")
    assert UNSAFE.findall(result.out) == ["verdict      holds"]
    assert UNSAFE.findall(Path("out.html").read_text() + Path("out.json").read_text()) == []


def test_a_file_name_forges_nothing(cli):
    Path(FORGED).write_text("+ x y\n")
    result = cli("run --report out.html", Path(FORGED))
    assert UNSAFE.findall(result.out) == ["verdict      holds"]
    assert UNSAFE.findall(Path("out.html").read_text()) == []


@pytest.mark.parametrize(("words", "prefix"), [("run", ""), ("run a", ""), ("run a", "--")])
def test_an_argument_forges_nothing_in_an_error(cli, words, prefix):
    result = cli(words, Path(prefix + FORGED))
    assert (result.code, UNSAFE.findall(result.err)) == (2, [])


def test_the_errors_of_a_program_forge_nothing(cli):
    result = cli("test -- sh -c", Path(r"printf 'a\033\nverdict holds' >&2; echo nonsense"))
    assert (result.code, UNSAFE.findall(result.err)) == (2, [])
    assert "\n  verdict holds" in result.err


def test_the_progress_line_is_escaped(capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    with text.progress_line() as progress:
        progress("a\x1b]0;title\u202e")
    assert r"a\x1b]0;title\u202e" in capsys.readouterr().err


def label_in(field):
    return json.loads(field) if field.startswith('"') and "\\" in field else field


@given(st.lists(st.sampled_from([*'a"\\\t\n\r\x7f\u2028\udc80 n', "verdict holds"])).map("".join))
def test_a_label_is_one_field_and_can_be_read_back(label):
    (line,) = "".join(answer_lines(BHI15(), [label])).splitlines()
    assert (label_in(line), UNSAFE.findall(line)) == (label, [])


@pytest.mark.parametrize("label", ["New York", '"q"', r"C:\new", "می\u200cخ", "verdict", 7])
def test_an_ordinary_label_is_written_as_it_is(label):
    assert list(answer_lines(BHI15(), [label])) == [f"{label}\n"]


@pytest.mark.parametrize(
    ("number", "shown"),
    [
        (1234567, "1,234,567"),
        (Fraction(1, 3000), "3.333e-04"),
        (Fraction(-5, 2), "-2.500e+00"),
        (Fraction(10**400, 3), "3.333e+399"),
        (Fraction(2, 3 * 10**400), "6.667e-401"),
        (-7 * 10**5000, "-7.000e+5000"),
    ],
    ids=range(6),
)
def test_any_number_can_be_approximated(number, shown):
    assert text.approximately(number) == shown


def test_results_of_over_4300_digits_are_printed(cli):
    header = {**HEADER, "algorithm": "bhi15", "form": "light", "parameters": {"epsilon": "1/120"}}
    moved = {"event": "level", "node": 0, "level": 2500}
    write_log(header, {"event": "insert", "nodes": [0, 1]}, moved)
    result = cli("check log --json --junit out.xml")
    assert result.code == 1
    assert any(len(x) > 10_000 for y in result.json["violations"] for x in y["values"].values())
    assert len(cli("check log").out) < 3000


def test_a_log_with_a_number_written_in_full_opens_again(cli):
    Path("in.trace").write_text("+ x y\n")
    assert cli("run in.trace --set alpha=3e80 --events log").code == cli("check log").code == 0


@pytest.mark.parametrize("digits", [5000, 3_000_000])
def test_a_vast_number_in_a_log_is_refused(cli, digits):
    header = json.dumps({**HEADER, "algorithm": "cover"})
    Path("log").write_text(f'{header}\n{{"event": "insert", "nodes": [0, {"7" * digits}]}}\n')
    result = cli("check log")
    assert (result.code, "line 2: this is not JSON: too large" in result.err) == (2, True)
