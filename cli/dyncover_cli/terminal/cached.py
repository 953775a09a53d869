"""What a command says of results that it did not work out itself."""

from typing import Any

from dyncover_proofs.ledger.agenda import Agenda


def as_json(agenda: Agenda) -> dict[str, Any]:
    return {"cached": sorted(agenda.recalled), "computed": sorted(agenda.performed)}


def account(agenda: Agenda) -> str:
    parts = [
        f"{share} results for {', '.join(papers)}"
        for share, is_partly in (("all", False), ("some", True))
        if (papers := sorted(x for x in agenda.recalled if (x in agenda.performed) is is_partly))
    ]
    if not parts:
        return ""
    return f"{' and '.join(parts)} are from the cache; --no-cache works them out again"
