"""Runs smoke.py on the lowest declared dependencies, and on the newest Python that is installed."""

import os
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet

ROOT = Path(__file__).parents[2]
DESCRIBE = "import sys, venv, ensurepip; v = sys.version_info; print(v.releaselevel, *v[:3])"


def extras(project):
    """`dev` is no promise to users: constraints.txt pins it."""
    return [name for name in project["optional-dependencies"] if name != "dev"]


def lowest(declared):
    """Each requirement, pinned to its lower bound. pip weighs the markers."""
    project = declared["project"]
    optional = [x for name in extras(project) for x in project["optional-dependencies"][name]]
    pins = []
    for text in (*declared["build-system"]["requires"], *project["dependencies"], *optional):
        requirement = Requirement(text)
        bounds = [x.version for x in requirement.specifier if x.operator in (">=", "~=", "==")]
        if len(bounds) != 1:
            raise SystemExit(f"pyproject.toml: {text} must have one lower bound")
        requirement.specifier = SpecifierSet(f"=={bounds[0]}")
        pins.append(str(requirement))
    return pins


def interpreters(supported):
    """By version: this one, and those that run among those on the PATH and pyenv's."""
    folders = list(map(Path, os.get_exec_path()))
    if pyenv := shutil.which("pyenv"):
        root = subprocess.run([pyenv, "root"], capture_output=True, text=True).stdout.strip()
        folders += Path(root).glob("versions/*/bin")
    named = (x for folder in folders for x in folder.glob("python3.*"))
    found = {sys.version_info[:2]: sys.executable}
    for path in (x for x in named if re.fullmatch(r"python3\.\d+", x.name)):
        if os.access(path, os.X_OK) and path.name.removeprefix("python") in supported:
            said = subprocess.run([path, "-c", DESCRIBE], capture_output=True, text=True).stdout
            if said.startswith("final "):
                found.setdefault(tuple(map(int, said.split()[1:3])), path)
    return found


def smoke(name, python, tools, package):
    """In a new environment, with the package built and installed as a user would have it."""
    folder = ROOT / "build" / "smoke" / name
    subprocess.run([python, "-m", "venv", "--clear", folder], check=True)
    own = [folder / "bin" / "python", "-m"]
    install = [*own, "pip", "install", "--quiet", "--disable-pip-version-check", "--no-compile"]
    subprocess.run([*install, "pytest", *tools], cwd=ROOT, check=True)
    subprocess.run([*install, *package], cwd=ROOT, check=True)
    tests = [*own, "pytest", "-q", "-o", "addopts=", "--noconftest", "tests/smoke/smoke.py"]
    return subprocess.run(tests, cwd=ROOT).returncode == 0


def main():
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text())
    pythons = interpreters(SpecifierSet(declared["project"]["requires-python"]))
    oldest, newest = min(pythons), max(pythons)
    package, pins = f".[{','.join(extras(declared['project']))}]", lowest(declared)
    print("Smoke test on Python {}.{} with".format(*oldest), ", ".join(pins), flush=True)
    passed = smoke("lowest", pythons[oldest], pins, ["--no-build-isolation", package, *pins])
    if newest > sys.version_info[:2]:
        print("Smoke test on Python {}.{} with constraints.txt".format(*newest), flush=True)
        pinned = ["-c", "constraints.txt"]
        passed &= smoke("newest", pythons[newest], pinned, [*pinned, package])
    else:
        print("No smoke test on a newer Python: none above {}.{} is installed.".format(*newest))
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
