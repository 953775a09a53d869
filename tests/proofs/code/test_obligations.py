"""Code that leaves the model loses its proof, and code that only looks different keeps it."""

from fractions import Fraction
from functools import cache
from unittest.mock import patch

import pytest

from dyncover import BCH, BHI, BHN, BK, BMatching
from dyncover.algorithms import ALGORITHMS
from dyncover.choices import pick
from dyncover.structure.figures import is_figure, subroutine
from dyncover_proofs.code.obligations import Demands, by_figure, demands_on
from dyncover_proofs.ledger.mutants.catalogue import MUTANTS
from dyncover_proofs.ledger.mutants.mutation import Mutant, applied
from dyncover_proofs.reasoning import attempts
from dyncover_proofs.reasoning.code import follow
from dyncover_proofs.theorems import CODE, THEORIES
from dyncover_spec.bhn.views import State
from dyncover_spec.events import Routine
from dyncover_spec.readings import Reading


@cache
def ours(paper):
    kind = THEORIES[paper]
    theory = kind(kind.model(Reading.REPAIRED.repairs))
    return theory, demands_on(ALGORITHMS[paper], theory.m, CODE[paper].loops)


def obligations_of(algorithm, model, edited):
    """Where one method of ours is edited, its figure comes first, which may spare the rest."""
    loops = CODE[algorithm.name].loops
    if not edited:
        yield from demands_on(algorithm, model, loops).obligations
        return
    figures = by_figure(algorithm, model, loops)
    for name in sorted(figures, key=lambda name: name != edited):
        figures[name](demands := Demands())
        yield from demands.obligations


def lost(algorithm, where="", edited=None):
    """The first that fails of the obligations which our own code, proved elsewhere, lacks."""
    paper, (theory, usual) = algorithm.name, ours(algorithm.name)
    known = {(id(x.given), id(x.goal)) for x in usual.obligations}
    for x in obligations_of(algorithm, theory.m, edited):
        name = f"{x.label} {x.problem}"
        if where in name and (id(x.given), id(x.goal)) not in known:
            with patch.object(attempts, "_counter_model", lambda *_: None):
                if follow(theory, Demands([x]), CODE[paper]).lost:
                    return name
    return ""


def edited(method, old, new):
    return applied(Mutant("edit", method, old, new))


OF_FIGURES = [
    x
    for x in MUTANTS.values()
    if is_figure(x.target) and not x.name.startswith("bmatching") and "uncounted" not in x.name
]


@pytest.mark.parametrize("mutant", OF_FIGURES, ids=lambda x: x.name)
def test_each_mutant_of_a_figure_loses_the_proof(mutant):
    algorithm = ALGORITHMS[mutant.name.partition(".")[0]]
    ours(algorithm.name)
    with applied(mutant):
        assert (found := lost(algorithm, edited=mutant.function.__name__))
    assert "can-be-followed" not in found


@pytest.mark.parametrize(
    ("algorithm", "method", "old", "new", "where"),
    [
        (BCH, "fix_dirty", "self.up_dirty or self.down_dirty", "self.up_dirty", "returns"),
        (BCH, "level_to_rise_to", "len(units) - 1", "len(units) - 2", "never-raises"),
        (BCH, "level_to_fall_to", "1, 0, -1", "1, 1, -1", "falls-to-highest"),
        (BCH, "level_to_fall_to", "end is not v", "True", "level-to-fall-to"),
        (BCH, "fix_up_dirty", "v.label", "v", "can-be-followed"),
        (BHN, "activate_endpoints", "self.total_weight += change", "pass", "keeps-the-total"),
        (BK, "fix_dirty", "while self.dirty:", "if self.dirty:", "returns"),
        (BK, "fix_dirty", "v.level - 1", "v.level - 2", "moves-one-level"),
        (BHN, "update_status", "self.set_state(y, State.UP)", "pass", "case-2a"),
        (BHN, "update_status", "not in self.c.repairs", "not in ()", "halts"),
        (BHN, "move_up", "self.set_edge_level(arc, arc.level + 1)", "pass", "stores-height"),
        (BHN, "move_down", "return False", "return True", "reports-truly"),
        (BHN, "fix_down", "self.c.probes * self.c.L", "self.c.probes", "figure-10.stops"),
        (BHN, "fix_down", "v.markable", "v.at_level", "figure-10.picks"),
        (BHN, "fix_up_b", "self.c.probes", "self.c.probes + 1", "figure-11.stops"),
        (BHN, "fix_dirty_node", "self.fix_up(v)", "self.fix_up(v); self.fix_up(v)", "fix-up"),
        (BHN, "fix_dirty_node", "self.fix_up(v)", "pass", "fix-dirty-node"),
        (BHN, "fix_dirty", "while self.dirty:", "if self.dirty:", "returns"),
        (BHN, "take_rounds", "self.fix_dirty()", "pass", "keeps-its-loop"),
        (BHN, "activate_endpoints", "v.level + 1", "v.level", "takes-insert"),
        (BHN, "activate_endpoints", "self.take_rounds(blind)", "pass", "ends-the-update"),
        (BHN, "activate_endpoints", "{u: None, v: None}", "{u: None}", "ends-the-update"),
        (BHN, "handle_deletion", "if not end.edges:", "if True:", "drops-only-a-new-node"),
        (BHN, "minds", "v.state is not _SLACK", "v.state is not State.DOWN", "by-the-rules"),
        (BHN, "update_status", "self.is_fit(y)", "self.is_fit(y) or y.weight == 0", "case-2"),
    ],
)
def test_a_fault_is_found_where_it_is(algorithm, method, old, new, where):
    ours(algorithm.name)
    with edited(getattr(algorithm, method), old, new):
        assert lost(algorithm, where, method)


class Picking(BCH):
    def fix_dirty(self):
        while True:
            if self.up_dirty:
                self.fix_up_dirty(pick(self.chooser, list(self.up_dirty)))
            elif self.down_dirty:
                self._fall()
            else:
                break

    def _fall(self):
        super().fix_down_dirty(self.take(self.down_dirty))


class Inlined(BHN):
    @subroutine(Routine.FIX_UP_B)
    def fix_up_b(self, v):
        self.set_dirty(v, False)
        for _ in range(self.c.probes):
            if len(v.up) == 0 or self.pivot_down(pick(self.chooser, v.up)):
                break

    def can_undo(self, arc):
        u = arc.twin.node
        return arc.twin.mark < (u.state == State.UP) and arc.shadow < u.level + (
            u.state == State.UP
        )


class LowestFirst(BK):
    def fix_dirty(self):
        while self.dirty:
            v = min(self.dirty, key=lambda x: x.level)
            self.move(v, v.level + 1 if self.is_up_dirty(v) else v.level - 1)


class Negated(BHI):
    def is_up_dirty(self, v):
        return not v.capacity - v.weight >= 0


@pytest.mark.parametrize("algorithm", [Picking, Inlined, Negated, LowestFirst])
def test_another_way_to_take_the_same_steps_is_proved(algorithm):
    assert lost(algorithm) == ""


class Spinning(BK):
    def fix_dirty(self):
        while self.dirty:
            pass


class Recursing(BHN):
    def update_status(self, y):
        self.update_status(y)


class Crashing(BK):
    def is_up_dirty(self, v):
        if v.level < 0:
            raise ValueError
        return v.level > 7 or super().is_up_dirty(v)


class Remembering(BCH):
    def level_to_fall_to(self, v):
        self.last = v.level
        return super().level_to_fall_to(v)


class Unreported(BCH):
    def fix_down_dirty(self, v):
        self.move(v, self.level_to_fall_to(v))
        self.set_in_cover(v.label, v.level > 0)


class Hoarding(BHN):
    def probe(self, budget, candidates, pivot):
        arcs = candidates()
        for _ in range(budget):
            if not arcs or pivot(pick(self.chooser, arcs)):
                return


class Wrapping(BK):
    def is_up_dirty(self, v):
        return self.units[v.level - 1] > 0 and super().is_up_dirty(v)


class Peeking(BK):
    def is_up_dirty(self, v):
        return self.work >= 0 and super().is_up_dirty(v)


class Watched(BCH):
    def level_to_fall_to(self, v):
        return super().level_to_fall_to(v) if self.emit else 0


class Idling(BCH):
    def level_to_fall_to(self, v):
        level = 0
        for _ in range(v.level):
            level += 1
        return super().level_to_fall_to(v) if level == 0 else level - 1


class Halving(BCH):
    def level_to_fall_to(self, v):
        return Fraction(1, 2)


class Shadowed(BCH):
    updates = 0

    def level_to_fall_to(self, v):
        return 0 if self.updates else super().level_to_fall_to(v)


class Numbering(BK):
    def belongs_in_cover(self, v):
        return 2 * super().belongs_in_cover(v)


class Choosy(BK):
    def fix_dirty(self):
        while self.dirty:
            v, w = self.take(self.dirty), self.take(self.dirty)
            v = w if w.level < v.level else v
            self.move(v, v.level + 1 if self.is_up_dirty(v) else v.level - 1)


class Borrowing(BK):
    is_up_dirty = BHI.is_up_dirty


@pytest.mark.parametrize(
    ("algorithm", "why"),
    [
        (Spinning, "makes-progress"),
        (Recursing, "may call it in turn"),
        (Crashing, "may only look"),
        (Remembering, "state of its own, in last"),
        (Unreported, "moves-the-node-being-fixed"),
        (Hoarding, "while the graph changes"),
        (Wrapping, "no-level-below-zero"),
        (Peeking, "by self.work"),
        (Watched, "self.emit"),
        (Halving, "need not be whole"),
        (Shadowed, "self.updates"),
        (Numbering, "True or False"),
        (Choosy, "not yet moved it"),
        (Borrowing, "moves-one-level"),
        (Idling, "falls-to-highest"),
    ],
)
def test_no_trick_passes_for_the_figure(algorithm, why):
    assert lost(algorithm, why)


@pytest.mark.parametrize(
    ("base", "name"),
    [(BCH, "move"), (BCH, "__getattribute__"), (BHN, "next_round"), (BMatching, "round_again")],
)
def test_a_primitive_of_ones_own_is_refused(base, name):
    def replacement(self, *arguments):
        pass

    assert "is replaced" in lost(
        type(base)("Mine", (base,), {name: replacement, "__module__": "mine"})
    )
    ours(base.name)
    with patch.object(base, name, replacement):
        assert "is replaced" in lost(base)


def test_a_primitive_that_is_borrowed_is_refused():
    borrowing = type(BK)("Mine", (BK,), {"new_node": BHI.new_node, "__module__": "mine"})
    assert "is replaced" in lost(borrowing)
