"""Each algorithm against a recomputation from its edges and levels that shares no code with it.

Each run is then followed in the algorithm's model.
"""

from collections import Counter
from fractions import Fraction

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule

from dyncover import BCH, BHI, BHI15, BHN, BK, BMatching
from dyncover_proofs.following.follower import follow_run
from dyncover_proofs.following.recording import recording

NODES = st.integers(0, 6)


class Machine(RuleBasedStateMachine):
    rank = 2
    structure = None
    capacity = {}  # noqa: RUF012

    @initialize(choices=st.randoms(use_true_random=True))
    def start(self, choices):
        with recording(self.algorithm):
            self.structure, self.edges = self.make(), set()
        self.structure.chooser = lambda options: choices.randrange(len(options))

    def teardown(self):
        if self.structure is not None:
            followed = follow_run(self.structure)
            assert followed.failure is None
            assert followed.steps >= self.structure.updates

    def flip(self, edge):
        edge = frozenset(edge)
        (self.structure.delete if edge in self.edges else self.structure.insert)(*sorted(edge))
        self.edges ^= {edge}

    @rule(nodes=st.lists(NODES, min_size=2, max_size=3, unique=True))
    def flip_edge(self, nodes):
        self.flip(nodes[: self.rank])

    @rule(hub=st.integers(0, 2), first=st.integers(0, 12), count=st.integers(1, 24))
    def flip_leaves(self, hub, first, count):
        for leaf in range(first, first + count):
            self.flip((hub, 100 + leaf))

    @invariant()
    def agrees_with_recomputation(self):
        structure, loads = self.structure, Counter()
        assert {frozenset(edge) for edge in structure.edges} == self.edges
        assert set(structure.nodes) == set().union(*self.edges)
        weights = {edge: structure.weight(*edge) for edge in self.edges}
        for edge, weight in weights.items():
            loads.update(dict.fromkeys(edge, weight))
            self.check_edge(edge, weight, max(map(structure.level, edge)))
        for node, load in loads.items():
            assert load <= self.capacity.get(node, 1)
            self.check_node(node, structure.level(node), load, node in structure.cover)
        certificate = structure.certificate()
        assert certificate.dual == sum(weights.values())
        assert certificate.ratio <= structure.parameters.bounds.ratio
        self.check_answer(certificate)

    def check_answer(self, certificate):
        assert all(edge & set(self.structure.cover) for edge in self.edges)
        assert certificate.cost == sum(self.capacity.get(node, 1) for node in self.structure.cover)


class BchMachine(Machine):
    algorithm = BCH
    rank = 3

    def make(self):
        return BCH(check=True, alpha=2, beta=3, f=3)

    def check_edge(self, edge, weight, level):
        assert weight == Fraction(1, 3**level)

    def check_node(self, node, level, load, in_cover):
        assert Fraction(1, 18) < load < 1 if level else load <= Fraction(1, 9)
        assert in_cover == (level > 0)


class BhnMachine(Machine):
    algorithm = BHN

    def make(self):
        return BHN(check=True)

    @rule(hub=st.integers(0, 2), count=st.sampled_from([30, 75, 100]))
    def flip_many_leaves(self, hub, count):
        self.flip_leaves(hub, 200, count)

    def check_edge(self, edge, weight, level):
        allowed = [Fraction(1, 5**k) for k in (level - 1, level, level + 1) if k >= 2]
        assert (weight % Fraction(1, 5) if level == 2 else weight) in allowed

    def check_node(self, node, level, load, in_cover):
        assert level == 2 or Fraction(2, 5) <= load < 1
        assert in_cover == (load >= Fraction(2, 5))


class BhiMachine(Machine):
    algorithm = BHI
    rank = 3
    capacity = {0: Fraction(5, 2), 1: Fraction(1, 10), 2: 0}  # noqa: RUF012

    def make(self):
        return BHI(costs={0: 2.5, 1: "0.1", 2: 0}, check=True, epsilon="1/2", f=3)

    def check_edge(self, edge, weight, level):
        assert weight == (0 if 2 in edge else Fraction(7, 2) * Fraction(2, 3) ** level)

    def check_node(self, node, level, load, in_cover):
        assert in_cover == (level > 0)
        assert not level or load * Fraction(51, 4) >= self.capacity.get(node, 1)


class BkMachine(Machine):
    algorithm = BK

    def make(self):
        return BK(check=True, epsilon="1/4")

    def check_edge(self, edge, weight, level):
        assert weight == Fraction(4, 5) ** (level + 1)

    def check_node(self, node, level, load, in_cover):
        assert in_cover == (load * Fraction(5, 4) >= Fraction(3, 4))
        assert in_cover or not level


class Bhi15Machine(Machine):
    algorithm = BHI15

    def make(self):
        return BHI15(check=True, epsilon="1/2")

    def check_edge(self, edge, weight, level):
        assert weight == Fraction(2, 3) ** level

    def check_node(self, node, level, load, in_cover):
        assert in_cover == (level > 0)
        assert load < 1
        assert not level or load >= Fraction(4, 9)


class BMatchingMachine(Machine):
    algorithm = BMatching
    capacity = {0: 6, 1: 3, 2: 2}  # noqa: RUF012

    def make(self):
        return BMatching(capacities=self.capacity, check=True, preset="small")

    def check_edge(self, edge, weight, level):
        assert weight == Fraction(5, 6) ** level

    def check_node(self, node, level, load, in_cover):
        assert load * Fraction(9, 5) <= self.capacity.get(node, 1)

    def check_answer(self, certificate):
        matching = list(self.structure.matching)
        degrees = Counter(node for edge in matching for node in edge)
        assert all(frozenset(edge) in self.edges for edge in matching)
        assert all(degree <= self.capacity.get(node, 1) for node, degree in degrees.items())
        assert len(matching) <= self.structure.upper_bound


def case(machine):
    machine.TestCase.settings = settings(max_examples=15, stateful_step_count=25)
    return machine.TestCase


TestBch, TestBhn, TestBhi = case(BchMachine), case(BhnMachine), case(BhiMachine)
TestBk, TestBhi15, TestBMatching = case(BkMachine), case(Bhi15Machine), case(BMatchingMachine)
