from fractions import Fraction
from random import Random

import pytest
import z3

from dyncover import InputError
from dyncover.runs import optimum
from dyncover.runs.optimum import cover_optimum

TEN = Fraction(10)
TRIANGLE = [(0, 1), (1, 2), (0, 2)]
EXPONENTS = {
    "plain": [0],
    "tiny": [-9],
    "huge": [30],
    "spread": range(-12, 13),
    "two sizes": [-15, 15],
    "above floats": [400],
    "below floats": [-400],
    "both sides of floats": [-500, 0, 500],
}


def exactly(edges, costs):
    shares, solver = {node: z3.Real(f"x{node}") for node in costs}, z3.Optimize()
    solver.add([x >= 0 for x in shares.values()])
    solver.add([z3.Sum([shares[node] for node in edge]) >= 1 for edge in edges])
    least = solver.minimize(z3.Sum([z3.RealVal(str(costs[x])) * shares[x] for x in costs]))
    assert solver.check() == z3.sat
    return Fraction(str(least.value()))


@pytest.mark.parametrize("sizes", EXPONENTS)
def test_the_optimum_is_right_whatever_the_costs(sizes):
    for seed in range(12):
        rng = Random(seed)
        edges = [rng.sample(range(14), rng.randint(2, 2 + seed % 3)) for _ in range(30)]
        costs = {
            x: rng.randint(seed % 2, 9) * TEN ** rng.choice(EXPONENTS[sizes]) for x in range(14)
        }
        least = exactly(edges, costs)
        assert least <= cover_optimum(edges, costs) <= least * (1 + TEN**-11)


def test_many_costs_too_small_for_the_solver_still_add_up():
    edges = [("a", "b"), *[((k, u), (k, v)) for k in range(500) for u, v in TRIANGLE]]
    costs = {(k, x): TEN**-11 * (3 + x) for k in range(500) for x in range(3)}
    assert cover_optimum(edges, costs) == 1 + 500 * 6 * TEN**-11


def test_a_cover_may_cost_nothing():
    assert cover_optimum([], {}) == cover_optimum([(0, 1), (0, 2)], {0: 0, 1: TEN**40}) == 0


@pytest.mark.parametrize(
    ("shares", "weights"),
    [(1.0, 0.5), (0.1, 0.1), (0.0, 9.0), (-1.0, -1.0), (0.5, 0.0)],
    ids=["dear", "short", "overpaid", "negative", "unproved"],
)
def test_a_solver_that_is_wrong_gives_no_optimum(monkeypatch, shares, weights):
    def solve(rows, prices, surplus_prices):
        return 0.0, [shares, shares, shares * 2], [weights * prices[0], 0.0, 0.0]

    monkeypatch.setattr(optimum, "_solve", solve)
    with pytest.raises(InputError, match="no LP optimum is given"):
        cover_optimum(TRIANGLE, {})


@pytest.mark.parametrize(
    ("unit", "shown", "stored"),
    [("", "6.000", "6.0"), ("e-12", "6.000e-12", "6e-12"), ("e30", "6.000e+30", "6e+30")],
)
def test_compare_shows_the_optimum_at_any_size(cli, tmp_path, unit, shown, stored):
    lines = [f"cost {x} {3 + x}{unit}" for x in range(3)] + [f"+ {u} {v}" for u, v in TRIANGLE]
    path = tmp_path / "triangle.trace"
    path.write_text("\n".join(lines) + "\n")
    assert f"the LP optimum is {shown}\n" in cli("compare", path).out
    result = cli("compare", path, "--json").json
    assert result["lp"] == stored
    assert all(1 <= float(x["ratio_to_lp"]) <= 2 for x in result["algorithms"] if x["cost"])
