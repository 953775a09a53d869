import sys
import time
from functools import partial

import pytest
from hypothesis import given, settings

from dyncover import BCH, BHN, BK, BMatching, InputError, testing
from dyncover.conformance.programs import examining
from dyncover.streams.workloads import generate
from dyncover_spec.monitor import log
from support import ROOT


@settings(max_examples=15)
@given(testing.updates(rank=3), testing.hub_updates(max_bursts=4))
def test_the_strategies_give_valid_streams(small, with_hubs):
    testing.assert_holds(BCH(f=3, check=True), small)
    testing.assert_holds(BHN(check=True), with_hubs)


def test_the_helper_fails_as_a_test_does():
    with pytest.raises(AssertionError, match=r"bch\.claim-3\.3"):
        testing.assert_holds(BCH(check=True, reading="printed"), generate("star", 300))


class Greedy:
    """Both ends of a maximal matching."""

    def __init__(self):
        self.edges = []

    def insert(self, *nodes):
        print("what it prints is its own affair")
        self.edges.append(set(nodes))

    def delete(self, *nodes):
        self.edges.remove(set(nodes))

    @property
    def cover(self):
        taken = set()
        for edge in self.edges:
            taken |= set() if taken & edge else edge
        return taken


class Stepping:
    """An object that tells its levels."""

    def __init__(self):
        self.events, structure = [], BK(epsilon="1/2")
        self.insert, self.delete = structure.insert, structure.delete
        structure.emit = lambda x: hasattr(x, "level") and self.events.append(log.encode(x))


@pytest.fixture
def _less_work(monkeypatch):
    monkeypatch.setattr(examining, "_RANDOM_UPDATES", 500)
    monkeypatch.setattr(examining, "_MOST_SECONDS", 300)
    monkeypatch.setattr(testing, "assert_passes", partial(testing.assert_passes, timeout=1000))


@pytest.mark.usefixtures("_less_work")
def test_objects_and_commands_pass():
    caveats = testing.assert_passes(Greedy, parameters={"ratio": 3, "f": 3, "n": 12})
    assert [x.partition(",")[0] for x in caveats] == ["no costs were tried"]
    assert (
        testing.assert_passes(Stepping, algorithm="bk", parameters={"epsilon": 0.5, "n": 40}) == []
    )
    assert testing.assert_passes(partial(BCH, preset="small", n=400)) == []
    assert testing.assert_passes(
        partial(BMatching, n=9), algorithm="matching", parameters={"n": 9}
    ) == ["no ratio in the header, so only validity was checked"]
    assert testing.assert_passes([sys.executable, ROOT / "examples/greedy.py"]) == caveats


@pytest.mark.usefixtures("_less_work")
def test_objects_and_commands_fail_with_their_trace():
    class Forgetful(Greedy):
        def delete(self, *nodes):
            raise KeyError("gone")

    class Stuck(Greedy):
        def delete(self, *nodes):
            time.sleep(600)

    class Unweighted(Greedy):
        def __init__(self, costs):
            super().__init__()

    class Allergic(Greedy):
        def __init__(self, costs=None):
            super().__init__()
            assert not costs

    for program, options, message in [
        (Greedy, {"parameters": {"ratio": "3/2"}}, r"is-within-ratio.*trace:\n\+ 0 1\n$"),
        (Unweighted, {"parameters": {"ratio": 2, "n": 9}}, r"is-within-ratio.*trace:\ncost"),
        (Allergic, {}, r"exits-with-0.*trace:\ncost"),
        (Forgetful, {}, r"KeyError: 'gone'.*\+ 0 1\n- [01] [01]\n$"),
        (Stuck, {"timeout": 1}, "does-not-hang"),
        (Stepping, {"algorithm": "bk", "parameters": {"epsilon": 0.4}}, r"Expected: node"),
        (Greedy, {"seconds": 0}, "inconclusive"),
        ("sh -c 'exit 4'", {}, "exit status 4"),
    ]:
        with pytest.raises(AssertionError, match=f"(?s){message}"):
            testing.assert_passes(program, **options)


@pytest.mark.parametrize(
    ("program", "options"), [(Greedy(), {}), ([], {}), ("cat", {"algorithm": "bk"})]
)
def test_what_is_not_a_program_is_refused(program, options):
    with pytest.raises(InputError, match="command"):
        testing.assert_passes(program, **options)


def test_a_class_whose_header_would_be_a_guess_is_refused():
    class Both(Greedy):
        matching = ()

    with pytest.raises(InputError, match="it has both answers"):
        testing.assert_passes(Both)
    with pytest.raises(InputError, match="has its own algorithm and parameters"):
        testing.assert_passes(BCH, parameters={"beta": 3})
