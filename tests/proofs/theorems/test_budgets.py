from dyncover_proofs.kernel.certification import Certifier, Conditions
from dyncover_proofs.theorems.bhn import budgets
from dyncover_proofs.theorems.bhn.progress import Bhn
from dyncover_spec.readings import Reading


def test_the_lemma_on_spent_budgets_holds_for_unknown_constants():
    model = Bhn.model(Reading.REPAIRED.repairs)
    wanted = [(budgets.needs_many_edges(model), budgets.spent_budget(Bhn(model)))]
    assert Certifier(model).certify(wanted) == Conditions()
