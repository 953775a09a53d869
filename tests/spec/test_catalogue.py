import re

import pytest

from dyncover_spec.catalogue import PAPERS, PARTS, UNMECHANISED, canonical_id, statement_ids
from dyncover_spec.readings import Repair
from dyncover_spec.statements import MOMENTS
from support import ROOT, SHARED

KINDS = "Assumption|Claim|Corollary|Definition|Invariant|Lemma|Observation|Property|Rule|Theorem"
CLAUSES = [clause for moment in MOMENTS for clause in moment.clauses]
IDS = [name for paper in PAPERS for name in statement_ids(paper)]
# The last number in each section of each paper, which numbers all its kinds of statement together.
LAST_NUMBERS = {
    ("bch",): {2: 8, 3: 3, 4: 11},
    ("bhn", "bhi15"): {2: 4, 3: 12, 4: 3, 5: 6, 6: 4, 7: 14, 8: 6},
    ("bhi", "bmatching"): {1: 6, 2: 32, 3: 2, 4: 18},
    ("bk",): {1: 1, 2: 3, 3: 3, 4: 2},
}


@pytest.mark.parametrize(("parts", "last"), LAST_NUMBERS.items())
def test_the_numbers_have_no_gap(parts, last):
    numbered = [x for part in parts for x in statement_ids(part) if re.search(KINDS.lower(), x)]
    wanted = [f"{section}.{n}" for section, end in last.items() for n in range(1, end + 1)]
    assert sorted(name.partition("-")[2] for name in numbered) == sorted(wanted)


@pytest.mark.parametrize("paper", ["bch", "bhn", "bhi", "bk"])
def test_every_statement_in_the_text_has_a_row(paper):
    path = SHARED / "papers" / f"{paper}.txt"
    if not path.exists():
        pytest.skip("the papers' texts are not beside this checkout, in ../shared/papers")
    found = re.findall(rf"^[#* ]*({KINDS}) (\d+\.\d+)", path.read_text(), re.MULTILINE)
    assert len(found) > 8
    assert {canonical_id(f"{paper}.{kind.lower()}-{number}") for kind, number in found} <= set(IDS)


def test_each_row_has_clauses_or_a_reason_but_not_both():
    checked = {clause.statement for clause in CLAUSES}
    for name in IDS:
        assert (name in checked or name in PARTS) != (name in UNMECHANISED), name
    assert {part for parts in PARTS.values() for part in parts} <= checked


def test_clauses_are_named_once_and_say_something():
    assert len({clause.key for clause in CLAUSES}) == len(CLAUSES)
    assert [clause.key for clause in CLAUSES if len(clause.says) < 10] == []


def test_every_repair_is_documented():
    findings = (ROOT / "docs" / "findings.md").read_text()
    assert [repair for repair in Repair if repair.value not in findings] == []


@pytest.mark.parametrize(
    "folder",
    [
        folder
        for layer in ("spec/dyncover_spec", "impl/dyncover")
        for paper in PAPERS
        if (folder := ROOT / layer / paper).is_dir()
    ],
    ids=lambda folder: f"{folder.parent.name}.{folder.name}",
)
def test_a_papers_folder_lists_its_files(folder):
    table = (folder / "__init__.py").read_text().split('"""')[1].partition("Section\n")[2]
    listed = [row.split()[0].rstrip("/") for row in table.splitlines()]
    assert sorted(listed) == sorted(x.stem for x in folder.iterdir() if x.name[0] != "_")
