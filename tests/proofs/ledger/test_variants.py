"""`--plugin` and `--waive`: what is called proved of a user's rule and conjectures."""

import inspect
import json
from xml.etree import ElementTree

import pytest

from dyncover import BCH, BHI15, ViolationError
from dyncover_proofs.ledger import refutations
from dyncover_spec.statements import MOMENTS
from support import ROOT

LAZY_FALL = ROOT / "examples" / "lazy_fall.py"
FALL = "bch.section-3/falls-to-highest-heavy-level"
HEAD = """
from dyncover import BCH, BHI15, BHN, BK
from dyncover_spec.bch import views as bch
from dyncover_spec.bhi15.views import AT
from dyncover_spec.bhn import views as bhn
from dyncover_spec.statements import Needs, statement
"""


@pytest.fixture(autouse=True)
def forgetting_plugins(monkeypatch):
    monkeypatch.setattr(refutations, "_UPDATES", 600)
    monkeypatch.setattr("dyncover_proofs.campaigns.plugin._loaded", {})
    for moment in MOMENTS:
        monkeypatch.setattr(moment, "clauses", list(moment.clauses))
    count = len(MOMENTS)
    yield
    del MOMENTS[count:]


@pytest.fixture
def mine(tmp_path):
    def write(text):
        (tmp_path / "mine.py").write_text(HEAD + text)
        return "--plugin mine.py"

    return write


@pytest.fixture
def no_search(monkeypatch):
    """So that only the proof can keep a false statement from being called proved."""
    monkeypatch.setattr(refutations.Refuter, "settle", lambda self, proofs: None)


@pytest.fixture
def graph(cli, tmp_path):
    (tmp_path / "g.trace").write_text(cli("generate power-law --updates 400").out)
    return "g.trace"


def rows(result):
    return {x["id"]: x for x in result.json["statements"]}


def statuses(result):
    return {name: row["status"] for name, row in rows(result).items()}


def test_a_changed_rule_keeps_some_statements_and_is_refuted_on_others(cli):
    asked = "bch.invariant-2.2 bch.claim-3.2 bch.claim-4.9 mine.conjecture-1 bch.section-3"
    result = cli("prove --json", asked, "--plugin", LAZY_FALL)
    assert list(statuses(result).values()) == ["proved", "refuted", "open", "proved", "open"]
    assert (result.code, result.json["waived"]) == (1, [FALL])
    assert rows(result)["bch.claim-4.9"]["state"]
    assert FALL not in rows(result)["mine.conjecture-1"]["uses"]
    replayed = cli("replay --json", rows(result)["bch.claim-3.2"]["witness"], "--plugin", LAZY_FALL)
    assert replayed.json["reproduced"]


def test_a_rule_that_is_broken_and_not_waived_is_refuted(cli, mine):
    plugin = mine("""
class Eager(BHI15):
    def is_up_dirty(self, v):
        return 4 * v.weight >= 3 * v.capacity
""")
    result = cli("prove --json --set alpha=2 --set beta=2", plugin)
    found = statuses(result)
    assert (found["bhi15.figure-1"], found["bhi15.property-2.1"]) == ("refuted", "proved")
    assert result.json["plugin"]["departs_from"] == ["bhi15.figure-1/moves-one-level"]


def test_what_rests_on_a_waived_statement_is_not_proved(cli):
    asked = "prove --json bch.claim-4.9 bch.claim-3.2 bch.invariant-2.2"
    for waived in ("bch.claim-3.2", FALL):
        result = cli(asked, "--waive", waived)
        assert (result.code, list(statuses(result).values())) == (3, ["open", "open", "proved"])
    assert (
        "verdict      holds; waived: bk.claim-2.2/"
        in cli("prove bk.figure-1 --waive bk.claim-2.2").out
    )
    assert statuses(cli("prove --json bk.claim-4.1 --waive bk.claim-2.2")) == {
        "bk.claim-4.1": "open"
    }


@pytest.mark.parametrize("waiver", ["", "--waive bk.figure-1"])
def test_nothing_is_proved_of_code_that_cannot_be_followed(cli, mine, no_search, waiver):
    plugin = mine("""
class Odd(BK):
    def is_up_dirty(self, v):
        return isinstance(v.weight, int) or super().is_up_dirty(v)
""")
    result = cli("prove --json bk.claim-2.3 bk.section-4.1", plugin, waiver)
    assert set(statuses(result).values()) == {"open"}
    assert "isinstance, which proofs do not follow (line 10)" in result.out


def test_a_looser_rule_loses_the_invariant_without_a_search(cli, mine, no_search):
    plugin = mine("""
class Late(BHI15):
    waives = ("bhi15.figure-1",)

    def is_up_dirty(self, v):
        return v.weight >= 2 * v.capacity

@statement("mine.below-two", AT.node_at_rest)
def below_two(c, node):
    return node.weight < 2 * c.one
""")
    result = cli("prove --json bhi15.property-2.1 mine.below-two", plugin)
    assert list(statuses(result).values()) == ["open", "proved"]


CONJECTURES = """
@statement("mine.from-the-paper", bch.NODE_STEP)
def below_three(c, node):
    return node.weight < 3 * c.one

@statement("mine.misread", bch.CALL)
def never_rises(c, call):
    return call.rising is not True

@statement("mine.small-beta", bch.UP_JUMP)
def heavy_enough(c, jump):
    return jump.after.weight * 4 <= c.one

@statement("mine.large-beta", bch.UP_JUMP, needs=Needs("beta >= 4", lambda c: c.beta >= 4))
def light_enough(c, jump):
    return jump.after.weight * 4 <= c.one

@statement("mine.low", bch.NODE_STEP)
def is_low(c, node):
    return node.level < 30

@statement("mine.idle", bch.UP_JUMP, given=lambda c, jump: jump.after.level < jump.before.level)
def anything(c, jump):
    return False

@statement("mine.sums", bch.TOTALS)
def few_are_saturated(c, totals):
    return totals.saturated <= totals.edges

@statement("mine.divides", bch.NODE_AT_REST)
def divides(c, node):
    return node.weight // c.one == 0
"""


def test_each_conjecture_is_proved_refuted_or_open_with_a_reason(cli, mine):
    result = cli("prove --json --witnesses found", mine(CONJECTURES))
    assert statuses(result) == {
        "mine.from-the-paper": "proved",
        "mine.misread": "refuted",
        "mine.small-beta": "refuted",
        "mine.large-beta": "proved",
        "mine.low": "open",
        "mine.idle": "open",
        "mine.sums": "proved",
        "mine.divides": "open",
    }
    found = rows(result)
    assert "bch.claim-4.9" in found["mine.from-the-paper"]["uses"]
    assert (found["mine.from-the-paper"]["needs"], found["mine.large-beta"]["needs"]) == (
        [],
        ["beta >= 4"],
    )
    assert int(found["mine.low"]["state"]["view.level"]) >= 30
    assert "vacuous" in found["mine.idle"]["reason"]
    assert "multiply instead" in found["mine.divides"]["reason"]
    assert found["mine.misread"]["witness"] == "found/mine.misread.json"


def test_a_condition_that_tracing_would_misread_confines_nothing(cli, mine, no_search):
    plugin = mine("""
whole = Needs("beta whole or at least 7", lambda c: isinstance(c.beta, int) or c.beta >= 7)

@statement("mine.light", bch.UP_JUMP, needs=whole)
def is_light(c, jump):
    return jump.after.weight * 7 <= c.one
""")
    found = statuses(cli("prove --json mine.light bch.claim-3.3", plugin))
    assert list(found.values()) == ["open", "proved"]


def test_a_predicate_under_two_decorators_is_two_conjectures(cli, mine):
    plugin = mine("""
@statement("mine.at-rest", AT.node_at_rest)
@statement("mine.again", AT.node_at_rest)
def is_low(c, node):
    return node.level is None
""")
    assert statuses(cli("prove --json", plugin)) == {
        "mine.again": "refuted",
        "mine.at-rest": "refuted",
    }


@pytest.mark.parametrize(
    ("rise", "why"),
    [("v.level + 99", "crashes: mine.py: IndexError"), ("v.level + 6", "repair-loop-ends fails")],
)
def test_nothing_stays_proved_of_code_that_crashes_or_cycles(cli, mine, monkeypatch, rise, why):
    monkeypatch.setattr(refutations, "_UPDATES", 1)
    plugin = mine(JUMPER.replace("v.level + 5", rise))
    result = cli("prove --json --preset small bch.theorem-2.4", plugin)
    (row,) = result.json["statements"]
    assert (result.code, "Its proof is set aside" in row["reason"], why in row["reason"]) == (
        3,
        True,
        True,
    )


def test_a_hypothesis_cannot_be_waived(cli):
    asked = "prove --json bch.theorem-2.4 --reading printed"
    assert cli(asked).json["statements"][0]["hypotheses"]
    assert statuses(cli(asked, "--waive bch.section-3")) == {"bch.theorem-2.4": "open"}


def test_a_conjecture_that_tracing_would_misread_is_not_proved(cli, mine, no_search):
    assert statuses(cli("prove --json mine.misread", mine(CONJECTURES))) == {"mine.misread": "open"}


JUMPER = """
class Jumper(BCH):
    waives = ("bch.section-3",)

    def level_to_rise_to(self, v):
        return v.level + 5

    def level_to_fall_to(self, v):
        return 0
"""
LEMMA = """
@statement("mine.lemma", bch.NODE_STEP)
def skips_low_levels(c, node):
    return node.level == 0 or node.level >= 5
"""
FALLS_FAR = """
@statement("mine.falls-far", bch.DOWN_JUMP)
def falls_far(c, jump):
    return jump.before.level >= jump.after.level + 5
"""


@pytest.mark.parametrize(("lemma", "status"), [("", "open"), (LEMMA, "proved")])
def test_an_inductive_invariant_serves_as_a_lemma(cli, mine, no_search, lemma, status):
    (row,) = rows(cli("prove --json mine.falls-far", mine(JUMPER + lemma + FALLS_FAR))).values()
    assert (row["status"], "mine.lemma" in row["uses"]) == (status, bool(lemma))


def test_a_copied_search_with_another_threshold_is_followed(cli, mine, no_search):
    search = inspect.getsource(BCH.level_to_rise_to).replace("    @figure\n", "")
    plugin = mine(f"""
from dyncover.levels import Node
from dyncover_spec.readings import Repair

class Half(BCH):
{search.replace("weight * c.beta <= c.one", "weight * 2 <= c.one")}
@statement("mine.stops-at-once", bch.UP_JUMP)
def stops_at_once(c, jump):
    return jump.after.level == jump.before.level + 1 or 2 * jump.one_short > c.one
""")
    found = statuses(cli("prove --json --preset paper mine.stops-at-once bch.claim-3.3", plugin))
    assert list(found.values()) == ["proved", "open"]


def test_a_variant_of_bhn_keeps_the_invariants_that_do_not_need_its_rule(cli, mine, no_search):
    plugin = mine("""
class NoUndo(BHN):
    def can_undo(self, arc):
        return False
""")
    found = statuses(cli("prove --json bhn.invariant-3.7 bhn.figure-5 bhn.claim-8.6", plugin))
    assert list(found.values()) == ["proved", "open", "open"]


def test_a_waived_rule_lets_a_run_go_on_and_is_no_pass(cli, mine, graph, tmp_path):
    plugin = mine("""
class Late(BHI15):
    def is_up_dirty(self, v):
        return v.weight > v.capacity
""")
    assert cli("run", graph, plugin).code == 1
    waivers = "--waive bhi15.figure-1/moves-one-level --waive bhi15.property-2.1"
    result = cli("run --junit out.xml", graph, plugin, waivers, "--waive bhi15.theorem-2.2")
    assert (result.code, "waived: bhi15.figure-1/" in result.out.splitlines()[-1]) == (0, True)
    cases = {x.get("name"): x for x in ElementTree.parse(tmp_path / "out.xml").iter("testcase")}
    assert [y.tag for x in ("figure-1", "property-2.1") for y in cases[f"bhi15.{x}"]] == [
        "skipped"
    ] * 2


def test_a_witness_remembers_its_variant_and_what_was_waived(cli, tmp_path):
    words = ["search lazy-fall --preset small --updates 900 --plugin", LAZY_FALL, "--json"]
    found = cli(*words, "--waive bch.claim-3.2 --witness w.json")
    stored = json.loads((tmp_path / "w.json").read_text())
    assert (stored["variant"], stored["waived"]) == ("lazy-fall", ["bch.claim-3.2"])
    again = cli("replay w.json --json --plugin", LAZY_FALL).json
    assert again["waived"] == found.json["waived"] == ["bch.claim-3.2/lands-super-clean", FALL]
    assert "is waived" in cli(*words, "--goal", FALL).err


def test_a_class_waives_in_python_too():
    class Eager(BHI15):
        def is_up_dirty(self, v):
            return 4 * v.weight >= 3 * v.capacity

    star = [(0, x) for x in range(1, 30)]
    with pytest.raises(ViolationError, match="moves-one-level"):
        Eager(star, alpha=2, beta=2, check=True)
    Eager.waives = ("bhi15.figure-1/moves-one-level",)
    assert 0 in Eager(star, alpha=2, beta=2, check=True).cover


def test_compare_takes_a_users_algorithms_and_checks_their_answers(cli, mine, graph):
    plugin = mine("""
class Same(BK):
    name = "same"

class Heavy(BHI15):
    waives = ("bhi15.figure-1", "bhi15.property-2.1")

    def is_up_dirty(self, v):
        return v.level == 0 and v.weight >= v.capacity

class Bare(BHI15):
    name = "bare"

    def belongs_in_cover(self, v):
        return False
""")
    result = cli("compare --json", graph, plugin).json
    ratios = {x["algorithm"]: x["certified_ratio"] for x in result["algorithms"]}
    assert (ratios["same"], ratios["Heavy"]) == (ratios["bk"], None)
    assert result["verdict"] == "violated"
    assert ("bare", "covers-every-edge") in [
        (x["statement"], x["clause"]) for x in result["violations"]
    ]


OWN = """
from dyncover.levels import StepwiseCover
from dyncover_spec.bhi15.parameters import NAMES, settings_for
from dyncover_spec.levels.parameters import graph_parameters
from dyncover_spec.levels.stepwise import Moments
from dyncover_spec.monitor.levels.stepwise import StepwiseMonitor

OURS = Moments("own", "own.caches")

class OwnMonitor(StepwiseMonitor):
    grammar, moments = "own.loop", OURS

class Own(StepwiseCover):
    name, monitor_type, constant_names = "own", OwnMonitor, NAMES
    settings_for = staticmethod(settings_for)

    @staticmethod
    def make_parameters(preset, reading, settings, costs={}):
        return graph_parameters("own", reading, settings_for("small", settings), 2, 4, 8)

    def is_up_dirty(self, v):
        return v.weight >= v.capacity

@statement("own.low", OURS.node_at_rest)
def is_low(c, node):
    return node.level < 3
"""


def test_an_algorithm_with_statements_of_its_own_is_run_and_refuted(cli, mine, graph):
    plugin = mine(OWN)
    assert cli("run --algorithm own --waive own.low", graph, plugin).code == 0
    assert statuses(cli("prove --json", plugin)) == {
        "own.caches": "open",
        "own.cost-model": "open",
        "own.low": "refuted",
    }


def test_explain_shows_the_users_method(cli):
    shown = cli("explain bch.claim-3.2 --plugin", LAZY_FALL).out
    assert "repaired     refuted" in shown
    assert "LazyFall.level_to_fall_to" in shown


@pytest.mark.parametrize(
    ("words", "text", "complaint"),
    [
        ("prove bk --waive bk.claim-22", "", "try bk.claim-2.2"),
        ("prove bk --waive bch.claim-3.2", "", "no 'bch.claim-3.2' to waive"),
        ("prove", "", "neither an algorithm nor a statement"),
        ("prove", "class A(BK):\n    waives = 'figure-1'", "to waive called 'figure-1'"),
        ("prove bk", "class A(BK):\n    name = 'a'\nclass B(BK):\n    name = 'b'", "a or b"),
        ("prove", "1 / 0", "mine.py, line 7: ZeroDivisionError"),
        ("search other", "class A(BK):\n    name = 'a'", "bhi15, a"),
        ("compare g.trace", "", "no algorithm to compare"),
        ("explain bk.figure-1 --mutants", "", "goes without --plugin"),
    ],
)
def test_bad_requests(cli, mine, graph, words, text, complaint):
    result = cli(words, mine(text))
    assert (result.code, complaint in result.err) == (2, True), result.err
