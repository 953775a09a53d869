import json
import subprocess

from support import COMMAND, ROOT

EXAMPLE = ROOT / "examples" / "lazy_fall.py"


def test_a_researchers_own_rule(tmp_path):
    def run(*words):
        return subprocess.run([*COMMAND, *words], capture_output=True, text=True, cwd=tmp_path)

    options = ["--preset", "small", "--plugin", EXAMPLE, "--json"]
    broken = run(
        "explore", "bch", "--nodes", "4", "--goal", "bch.claim-3.2", "--witness", "w.json", *options
    )
    assert json.loads(broken.stdout)["violations"][0]["statement"] == "bch.claim-3.2"
    assert run("replay", "w.json", "--plugin", EXAMPLE).returncode == 1
    kept = run(
        "search", "bch", "--goal", "mine.conjecture-1", "--updates", "3000", "--jobs", "2", *options
    )
    assert kept.returncode == 0
    assert json.loads(kept.stdout)["coverage"]["premises"]["mine.conjecture-1/lands-light"] > 0
    (tmp_path / "bad.py").write_text(EXAMPLE.read_text().replace("v.level - 1", "v.level / 0"))
    for jobs in "12":
        crashed = run("search", "bch", "--preset", "small", "--plugin", "bad.py", "--jobs", jobs)
        assert crashed.returncode == 2
        assert "bad.py, line 16: ZeroDivisionError" in crashed.stderr
