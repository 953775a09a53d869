import ast
import inspect
import pydoc
import re
import textwrap
from typing import Protocol

import pytest

from dyncover import BCH, BHI, BHN, DynamicCover
from dyncover.algorithms import ALGORITHMS
from dyncover.structure.figures import is_figure
from support import ROOT

EVERY = pytest.mark.parametrize("algorithm", ALGORITHMS.values())


def figures_of(algorithm):
    return dict(inspect.getmembers(type("Whole", (algorithm,), {}), is_figure))


def named_in(page):
    spans = re.findall(r"`([^`\n]+)`", (ROOT / "docs" / page).read_text())
    return {span.partition("(")[0] for span in spans}


@EVERY
def test_a_figure_says_what_it_is_and_emits_nothing_itself(algorithm):
    figures = figures_of(algorithm)
    assert "fix_dirty" in figures
    for name, method in figures.items():
        tree = ast.parse(textwrap.dedent(inspect.getsource(method)))
        assert ast.get_docstring(tree.body[0]), name
        assert "emit" not in [x.attr for x in ast.walk(tree) if isinstance(x, ast.Attribute)], name


@EVERY
def test_help_and_completion_show_the_documented_api_and_the_figures_alone(algorithm):
    figures, shown = set(figures_of(algorithm)), {x for x in dir(algorithm()) if x[0] != "_"}
    assert figures <= named_in("variants.md")
    assert {*figures, "insert", "cover", "certificate", "work"} <= shown
    assert shown - figures <= named_in("api.md")
    text = pydoc.render_doc(algorithm, renderer=pydoc.plaintext)
    assert "minimal_cover(self)" in text
    assert "set_in_cover" not in text


def test_a_subclass_lists_the_primitives_that_it_may_use():
    class Mine(BHN):
        pass

    assert "set_dirty" not in dir(BHN)
    assert "start" not in dir(DynamicCover)
    assert {"set_dirty", "units", "pivot_down"} <= set(dir(Mine()))


def test_a_subclass_that_keeps_more_state_has_it_inspected():
    class Counting(BCH):
        def node_state(self, label):
            return (*super().node_state(label), self.updates)

    for algorithm, comes_back in ((BCH, True), (Counting, False)):
        structure = algorithm([(0, 1)])
        before = structure.inspector.whole_state()
        structure.insert(2, 3)
        structure.delete(2, 3)
        assert (structure.inspector.whole_state() == before) == comes_back


def test_a_subclass_may_implement_a_protocol():
    class HasCover(Protocol):
        def minimal_cover(self): ...

    class Mine(BCH, HasCover):
        pass

    assert len(Mine([(0, 1)]).minimal_cover()) == 1
    assert isinstance(Mine(), DynamicCover)
    assert not isinstance(Mine(), BHN)


@pytest.mark.parametrize("chooser", [None, lambda options: 0])
def test_take_removes_its_node_whether_or_not_a_tool_chooses(chooser):
    graph, dirty = BCH(), dict.fromkeys("ab")
    graph.chooser = chooser
    assert sorted([graph.take(dirty), *dirty]) == ["a", "b"]


@EVERY
def test_the_figures_are_those_that_the_docs_list(algorithm):
    rows = re.findall(r"^\| (`B.*) \| (.*) \|$", (ROOT / "docs" / "variants.md").read_text(), re.M)
    (row,) = (text for classes, text in rows if f"`{algorithm.__name__}`" in classes)
    inherited = figures_of(BHI) if row.startswith("those three") else ()
    assert set(figures_of(algorithm)) == {*re.findall(r"`(\w+)`", row), *inherited}
