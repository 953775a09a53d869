import copy
import pickle
import subprocess
import sys
from collections import deque

import pytest

from dyncover import BCH, BHI, BHI15, BMatching, SetCover, ViolationError
from dyncover.algorithms import ALGORITHMS
from dyncover.levels import Node
from dyncover.streams.workloads import Shape, generate

UPDATES = list(generate("hubs", 500, 3, Shape(nodes=40, window=90, degree=40)))


def pickled(structure):
    return pickle.loads(pickle.dumps(structure))


EVERY = pytest.mark.parametrize("algorithm", ALGORITHMS.values())
EVERY_WAY = pytest.mark.parametrize("copied", [pickled, copy.deepcopy, copy.copy])


def rest_of_the_run(structure):
    seen = []
    for update in UPDATES[250:]:
        structure.apply(update)
        answer = list(getattr(structure, "matching", structure.cover))
        seen.append((answer, structure.certificate(), structure.work, structure.recourse))
    return seen, structure.monitor and structure.monitor.coverage()


@EVERY
@pytest.mark.parametrize("check", [False, True])
def test_copies_go_on_as_the_original_does_and_apart_from_it(algorithm, check):
    structure = algorithm(check=check, preset="small")
    for update in UPDATES[:250]:
        structure.apply(update)
    copies = [pickled(pickled(structure)), copy.deepcopy(structure), copy.copy(structure)]
    expected = rest_of_the_run(structure)
    assert all(rest_of_the_run(x) == expected for x in copies)


@EVERY
def test_a_long_path_is_not_too_deep(algorithm):
    structure = algorithm([(i, i + 1) for i in range(400)], check="final", preset="small")
    for twin in (pickled(structure), copy.deepcopy(structure)):
        twin.delete(200, 201)
        twin.audit()
        assert (len(twin.edges), len(structure.edges)) == (399, 400)


@EVERY
@EVERY_WAY
def test_a_copys_monitor_watches_the_copy(algorithm, copied):
    structure = algorithm([(0, 1), (1, 2)], check=True)
    twin = copied(structure)
    twin.stored(1).weight += 1
    structure.audit()
    with pytest.raises(ViolationError, match="stored-values-are-current"):
        twin.insert(1, 3)


@EVERY_WAY
def test_a_copy_breaks_the_statement_that_the_original_breaks(copied):
    structure = BCH([(0, 1)], check=True, reading="printed")
    for _ in range(2):  # the second copy is of one that has a violation on record
        with pytest.raises(ViolationError, match=r"claim-3\.3"):
            (structure := copied(structure)).delete(0, 1)
        structure.insert(0, 1)


class Tagged(Node):
    pass


class Remembering(BHI15):
    def start(self):
        self.made = deque()
        super().start()

    def new_node(self, label):
        node = Tagged(label, 0, self.c.one, self.floor)
        node.tag = f"node {label}"
        self.made.append(node)
        return node


@EVERY_WAY
def test_a_subclass_keeps_its_own_state_and_nodes(copied):
    structure = Remembering([(i, i + 1) for i in range(600)])
    structure.delete(0, 1)
    twin = copied(structure)
    assert type(twin) is Remembering
    assert twin.made[300] is twin.stored(300) is not structure.stored(300)
    assert [(x.tag, x.degree) for x in twin.made] == [(x.tag, x.degree) for x in structure.made]
    assert copy.copy(twin.stored(300)).own_edges is twin.stored(300).own_edges


class Place:
    pass


def test_nodes_that_equal_only_themselves_are_copied_as_in_a_dict():
    a, b, name = Place(), Place(), Place()
    structure = BHI([(a, b)], costs={a: 9}, check=True)
    structure.insert(a, b, name=name)
    a.home = structure
    for twin, u, v, own in (
        (copy.copy(structure), a, b, name),
        copy.deepcopy((structure, a, b, name)),
        pickled((structure, a, b, name)),
    ):
        assert list(twin.cover) == [v]
        twin.delete(u, v)
        twin.delete(name=own)
        assert (len(twin.edges), len(structure.edges)) == (0, 2)


@EVERY_WAY
def test_a_set_cover_is_copied(copied):
    shops = SetCover({i: 1 + i % 3 for i in range(401)}, f=2, epsilon="1/2", check="final")
    for i in range(400):
        shops.add(i, [i, i + 1])
    twin = copied(shops)
    twin.remove(7)
    twin.audit()
    assert (7 in shops.elements, 7 in twin.elements) == (True, False)
    shops.remove(7)
    assert list(twin.cover) == list(shops.cover)


def test_a_view_is_not_copied_into_another_live_view():
    structure = BMatching([(0, 1)])
    for view in (structure.cover, structure.edges, structure.matching):
        with pytest.raises(TypeError, match=r"set\(view\)"):
            copy.copy(view)


def test_a_pickle_is_refused_where_a_statement_that_it_checks_is_unknown():
    program = """
import pickle, sys
from dyncover import BCH
from dyncover_spec.bch import views
from dyncover_spec.statements import statement
statement("mine.rare", views.DOWN_JUMP, name="never")(lambda c, jump: False)
sys.stdout.buffer.write(pickle.dumps(BCH([(0, 1)], check=True)))
"""
    with pytest.raises(ValueError, match=r"mine\.rare/never"):
        pickle.loads(subprocess.check_output([sys.executable, "-c", program]))
