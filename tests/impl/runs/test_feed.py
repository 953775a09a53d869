from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dyncover.conformance.graph import Graph
from dyncover.runs.feed import Feed, Tolerance
from dyncover.streams.readers.detection import choose_format
from dyncover.streams.readers.source import Source

ARCS = st.lists(st.integers(1, 3), min_size=2, max_size=2, unique=True).map(tuple)
STREAMS = {
    "% asym dynamic\n": (tuple, "{} {} +1\n", "{} {} -1\n"),
    "% sym dynamic\n": (frozenset, "{} {} +1\n", "{} {} -1\n"),
    "op,u,v\n": (frozenset, "add,{},{}\n", "remove,{},{}\n"),
}


def fed(path, text):
    path.write_text(text)
    source, graph, present = Source(path), Graph(), set()
    feed = Feed(source, choose_format(source, None), graph.has, False, Tolerance())
    applied = 0
    for update in feed:
        graph.apply(update)
        present ^= {frozenset(update.nodes)}
        applied += 1
    return present, applied + feed.skipped.total()


@pytest.mark.parametrize("header", STREAMS)
@given(st.lists(st.tuples(st.booleans(), ARCS), min_size=1, max_size=12))
def test_an_edge_goes_with_its_last_copy(tmp_path_factory, header, updates):
    key, insertion, deletion = STREAMS[header]
    copies = Counter()
    for inserts, arc in updates:
        copies[key(arc)] = max(0, copies[key(arc)] + (1 if inserts else -1))
    text = header + "".join((insertion if x else deletion).format(*arc) for x, arc in updates)
    wanted = {frozenset(map(str, arc)) for arc in +copies}
    assert fed(tmp_path_factory.getbasetemp() / "x", text) == (wanted, len(updates))


def test_a_trace_is_a_set_of_edges(tmp_path):
    assert fed(tmp_path / "x", "+ a b\n+ b a\n- a b\n") == (set(), 3)
