from fractions import Fraction

import pytest

from support import SHARED

DIGG = "dyngraph-seq/munmun_digg.undo.0.1.seq"


def listed_files():
    sources = SHARED / "data" / "SOURCES.md"
    rows = (
        [line.split("|") for line in sources.read_text().splitlines()] if sources.exists() else []
    )
    files = [[cell.strip() for cell in row] for row in rows if len(row) > 10 and "/" in row[1]]
    return [(x[1], int(x[7]), int(x[8]), Fraction(x[9])) for x in files] or [("", 0, 0, 0)]


@pytest.mark.parametrize(("name", "edges", "records", "lp"), listed_files())
def test_each_file_is_detected_and_bhi_brackets_its_lp(cli, data, name, edges, records, lp):
    result = cli("run", data / name, "--algorithm bhi --check off --json").json
    assert (result["edges"], result["updates"] + result["skipped"]) == (edges, records)
    assert Fraction(result["lower_bound"]) <= lp <= Fraction(result["cover"]["cost"])


def test_scp41_under_every_check(cli, data):
    assert cli("run", data / "orlib-scp/scp41.txt", "--algorithm bhi").code == 0


@pytest.mark.parametrize("algorithm", ["bch", "bhn", "bk --set epsilon=0.1 --minimal"])
def test_digg_holds_at_every_step(cli, data, algorithm):
    result = cli("run", data / DIGG, "--check step --json --algorithm", algorithm).json
    assert (result["verdict"], result["updates"], result["edges"]) == ("holds", 93_670, 76_640)
    assert Fraction(result["lower_bound"]) <= 10_006 <= result["cover"]["size"]
    assert "--minimal" not in algorithm or result["cover"]["size"] < 12_360
