import subprocess
import sys


def test_help_loads_nothing_heavy():
    program = (
        "import sys, dyncover_cli.main; print({'z3', 'dyncover', 'igraph'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "set()\n"
