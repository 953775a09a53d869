"""The count must not hide work: what a counted step costs must not grow with the degree.

meter      the lines that an update executes, and the bytes that it allocates or frees
bench      a structure under the meter, with its updates filed by kind
levels     the workloads of bch, bhi, bk and bhi15
bmatching  those of bmatching
bhn        those of bhn
growth     the same workloads at two degrees, and where they differ

The meter cannot see a loop in C that allocates nothing, such as `x in list` or `sum(map(len, …))`.
"""

from dyncover_proofs.ledger.metering.growth import comparisons, faults

__all__ = ["comparisons", "faults"]
