import pytest

from dyncover import BCH, ViolationError


def test_the_printed_recurrence_finds_no_level():
    structure = BCH(reading="printed")
    structure.chooser = lambda options: min(range(len(options)), key=lambda i: options[i].label)
    for leaf in range(1, 7):
        structure.insert(0, leaf)
    with pytest.raises(ViolationError, match="finds no level"):
        structure.insert(6, 7)
