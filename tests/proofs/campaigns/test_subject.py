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
        assert "bad.py, line 18: ZeroDivisionError" in crashed.stderr


def explored(tmp_path, plugin, *options):
    (tmp_path / "mine.py").write_text(plugin)
    words = [
        *COMMAND,
        "explore",
        "bch",
        "--nodes=4",
        "--preset=small",
        "--plugin=mine.py",
        *options,
    ]
    return subprocess.run(words, capture_output=True, text=True, cwd=tmp_path)


def test_a_class_that_the_plugin_imports_is_the_one_that_runs(tmp_path):
    (tmp_path / "rules.py").write_text(EXAMPLE.read_text())
    result = explored(tmp_path, "from rules import LazyFall")
    assert result.returncode == 1
    assert "LazyFall overrides level_to_fall_to\n" in result.stdout


def test_what_a_plugin_leaves_unchecked_is_said(tmp_path):
    plugin = EXAMPLE.read_text().replace("to_fall_to", "to_fall").replace("DOWN_JUMP", "ANY_COVER")
    result = explored(tmp_path, plugin, "--depth=1")
    assert "LazyFall overrides nothing" in result.stdout
    assert "no run of bch checks mine.conjecture-1" in result.stdout.splitlines()[-1]
