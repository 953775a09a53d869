"""Runs the examples in the README and docs/."""

import doctest
import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from dyncover.testing import assert_conforms
from support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language):
    pattern = rf"^```{language}\n(.*?)^```"
    return [
        pytest.param(text, id=f"{page.name}-{number}")
        for page in PAGES
        for number, text in enumerate(
            re.findall(pattern, page.read_text(), re.MULTILINE | re.DOTALL)
        )
    ]


@pytest.mark.parametrize("text", blocks("pycon"))
def test_python_examples(text):
    example = doctest.DocTestParser().get_doctest(text, {}, "docs", None, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(example)
    assert failed == 0 < attempted


@pytest.mark.parametrize("text", blocks("console"))
def test_terminal_examples(text, tmp_path):
    """Each line shown must be printed. "..." stands for anything."""
    if "$ cc " in text and not shutil.which("cc"):
        pytest.skip("there is no C compiler")
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    environment = {
        **os.environ,
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
    }
    for example in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
        command, *shown = example.splitlines()
        finished = subprocess.run(
            command, shell=True, cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        assert finished.returncode in (0, 1, 3), finished.stderr
        for line in shown:
            assert re.search(".*".join(map(re.escape, line.split("..."))), finished.stdout), line


@pytest.mark.parametrize("text", blocks("json"))
def test_example_logs_hold(text):
    assert_conforms(map(json.loads, text.splitlines()))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_page_on_variants_shows_its_example_as_it_is():
    (shown,) = re.findall(
        r"```python\n(.*?)```", (ROOT / "docs/variants.md").read_text(), re.DOTALL
    )
    assert (ROOT / "examples/lazy_fall.py").read_text().endswith(shown)
