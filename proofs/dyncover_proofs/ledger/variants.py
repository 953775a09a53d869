"""Proofs about a plugin: its conjectures, and the papers' statements against its methods."""

from collections.abc import Iterator, Sequence
from typing import Any

from dyncover.algorithms import ALGORITHMS
from dyncover.errors import FileError
from dyncover.structure import AnyCover
from dyncover.structure.overrides import replaced_members
from dyncover_proofs.campaigns.plugin import Plugin, name_of, paper_behind, users_clauses
from dyncover_proofs.kernel.certification import UnprovedError
from dyncover_proofs.ledger.prover import Prover
from dyncover_proofs.ledger.results import Proof
from dyncover_proofs.reasoning.automatic import automatic
from dyncover_proofs.reasoning.lemmas import ARGUMENTS
from dyncover_spec.catalogue import PAPERS, paper_of, statement_ids
from dyncover_spec.common.exact import Number
from dyncover_spec.errors import InputError
from dyncover_spec.statements import Clause, clauses_of


class PluginProver(Prover):
    """Each of the user's clauses that is proved is a lemma for later ones, and for the paper's."""

    plugin: Plugin

    def __init__(self, plugin: Plugin, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.plugin = plugin
        plugin.load()
        self._chosen: dict[str, type[AnyCover]] = {}  # by paper
        self._lemmas: dict[Clause[Any], bool] = {}  # the user's that were tried, and if proved

    def algorithm(self, paper: str) -> type[AnyCover]:
        if paper not in self._chosen:
            own = [x for x in self.plugin.algorithms if paper_behind(x) == paper]
            name = paper if paper in ALGORITHMS else name_of(own[0]) if own else paper
            self._chosen[paper] = self.plugin.algorithm(name) if own else super().algorithm(paper)
        return self._chosen[paper]

    def fixed(self, paper: str) -> dict[str, Number]:
        return super().fixed(paper) if paper in PAPERS else {}

    def select(self, names: Sequence[str]) -> list[str]:
        """Without names: the plugin's statements, and all of each paper whose class it extends."""
        own = {name_of(x): x for x in self.plugin.algorithms}
        conjectures = [x.statement for x in users_clauses()]
        asked = []
        for name in names:
            if name in own and name not in PAPERS:
                algorithm = self.plugin.algorithm(name)
                if (
                    self._chosen.setdefault(name := paper_behind(algorithm), algorithm)
                    is not algorithm
                ):
                    raise InputError(f"ask for one variant of {name} at a time")
            asked.append(name)
        if not (asked := asked or [*map(paper_behind, own.values()), *conjectures]):
            raise FileError(self.plugin.name, "it has neither an algorithm nor a statement")
        # An algorithm with statements of its own has no model, but a search can refute them.
        new = {x: statement_ids(x) for x in map(paper_behind, own.values()) if x not in PAPERS}
        chosen = [y for x in asked for y in new.get(x) or [x]]
        selected = super().select(chosen)
        # A rule that the code breaks is no less broken for having no proof.
        broken = (x.statement for name in chosen if name in PAPERS for x in self.departures(name))
        return list(dict.fromkeys([*selected, *broken]))

    def departures(self, paper: str) -> list[Clause[Any]]:
        """The rules that are not waived, and that the code is not shown to keep."""
        lifted = self.theory(paper).m.lifted if paper in PAPERS else ()
        kept = (x for x in clauses_of(paper, self._repairs) if x not in self.waived(paper))
        return [x for x in kept if x in lifted]

    def _has_argument(self, clause: Clause[Any]) -> bool:
        return clause.moment.paper in PAPERS and (clause in ARGUMENTS or clause.is_users)

    def _argue(self, proof: Proof, clauses: list[Clause[Any]]) -> None:
        for clause in filter(self._has_argument, clauses):
            if clause.is_users:
                self._try_lemmas(clause.moment.paper, clause)
            elif (
                not clause.bound
                and not self._is_proved(clause)
                and self._try_lemmas(clause.moment.paper)
            ):
                self._try_in_place_of_its_argument(clause)
        super()._argue(proof, clauses)
        if paper_of(proof.id) not in PAPERS:
            proof.reason = "Its algorithm extends none of ours, and so has no model."

    def _try_witnesses(self, proof: Proof) -> None:
        """A finding is about our code."""
        if not replaced_members(self.algorithm(paper_of(proof.id))):
            super()._try_witnesses(proof)

    # Arguments that nobody wrote

    def _is_proved(self, clause: Clause[Any], outright: bool = False) -> bool:
        try:
            conditions = self.foundation(clause.moment.paper).certify(clause)
        except UnprovedError:
            return False
        return not outright or not conditions.needs

    def _try_lemmas(self, paper: str, last: Clause[Any] | None = None) -> list[Clause[Any]]:
        """The user's clauses in their order, up to the last. Returns those that are proved."""
        own = [x for x in users_clauses() if x in clauses_of(paper, self._repairs)]
        own = own[: own.index(last) + 1] if last else own
        for place, clause in enumerate(own):
            if clause not in self._lemmas:
                earlier = [x for x in own[:place] if self._lemmas[x]]
                self._lemmas[clause] = self._is_guessed(clause, earlier)
        return [x for x in own if self._lemmas[x]]

    def _try_in_place_of_its_argument(self, clause: Clause[Any]) -> None:
        theory = self.theory(paper := clause.moment.paper)
        if not self._is_guessed(clause, self._try_lemmas(paper)):
            del theory.arguments[clause]
            return
        # What failed for want of it may now go through.
        for key in [key for key, record in theory.records.items() if record.failure]:
            del theory.records[key]

    def _is_guessed(self, clause: Clause[Any], lemmas: list[Clause[Any]]) -> bool:
        """If not, the argument that is left will report its counter-model when it is asked for."""
        theory, tried = self.theory(clause.moment.paper), list[list[Clause[Any]]]()
        for known in self._more_and_more(clause, lemmas):
            if known not in tried:
                tried.append(known)
                theory.arguments[clause] = automatic(clause, known)
                if theory.guess(clause, lambda: theory.clause(clause)):
                    return True
        theory.arguments[clause] = automatic(clause, tried[-1])
        return False

    def _more_and_more(
        self, clause: Clause[Any], lemmas: list[Clause[Any]]
    ) -> Iterator[list[Clause[Any]]]:
        """A theorem has the conditions of all that the solver was shown, so those come last."""
        is_conjecture = clause.is_users  # the rest are many, and each gets one try
        outright = [x for x in lemmas if self._is_proved(x, outright=True)]
        yield from ([], outright) if is_conjecture else ()
        every = clauses_of(clause.moment.paper, self._repairs)
        useful = [x for x in every if x in ARGUMENTS and x is not clause and not x.bound]
        proved = [x for x in useful if x.moment.is_monitored and self._is_proved(x)]
        outright = [*outright, *(x for x in proved if self._is_proved(x, outright=True))]
        yield [x for x in outright if x in lemmas or x.moment is clause.moment]
        yield from (outright, [*lemmas, *proved]) if is_conjecture else ()


def prover_for(plugin: Plugin | None, *arguments: Any, **options: Any) -> Prover:
    return PluginProver(plugin, *arguments, **options) if plugin else Prover(*arguments, **options)
