"""The mutants that cosmic-ray makes of the algorithms and the statements, and a sample of them."""

import ast
import hashlib
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from cosmic_ray.ast import ast_nodes, get_ast
from cosmic_ray.mutating import mutate_code
from cosmic_ray.plugins import get_operator, operator_names

from dyncover_spec.catalogue import PAPERS

# What a paper's folder holds beside its statements.
_NOT_STATEMENTS = re.compile(r"model|parameters|views")
# An operator with arguments has to be told which variables to change, and that would be a choice.
_OPERATORS = {x: get_operator(x)() for x in operator_names() if not get_operator(x).arguments()}


class Mutant(NamedTuple):
    id: str  # edits outside its line leave it as it is
    file: str
    line: int
    operator: str
    occurrence: int

    def source(self, root: Path) -> str:
        original = (root / self.file).read_text()
        return mutate_code(original, _OPERATORS[self.operator], self.occurrence)

    def change(self, root: Path) -> str:
        """The line as it becomes."""
        if self.operator.endswith("RemoveDecorator"):
            return f"without {(root / self.file).read_text().splitlines()[self.line - 1].strip()}"
        return " ".join(self.source(root).splitlines()[self.line - 1].split())


def targets(root: Path) -> Iterator[str]:
    for name in (*PAPERS, "levels"):
        for package in ("impl/dyncover", "spec/dyncover_spec"):
            for path in (
                *root.glob(f"{package}/{name}.py"),
                *root.glob(f"{package}/{name}/**/*.py"),
            ):
                file = path.relative_to(root).as_posix()
                if package.startswith("impl") or not _NOT_STATEMENTS.search(file):
                    yield file


def _is_annotation(node) -> bool:
    while parent := node.parent:
        before = node.get_previous_sibling()
        if before == "->" or (before == ":" and parent.type in ("annassign", "tfpdef")):
            return True
        node = parent
    return False


def mutants_of(root: Path, file: str) -> Iterator[Mutant]:
    source = (root / file).read_text()
    lines, nodes, seen = source.splitlines(), list(ast_nodes(get_ast(source))), Counter()
    for name, operator in _OPERATORS.items():
        places = ((x, start) for x in nodes for start, _ in operator.mutation_positions(x))
        for occurrence, (node, (line, _)) in enumerate(places):
            if not _is_annotation(node):
                function = node.search_ancestor("funcdef")
                key = (file, function and function.name.value, lines[line - 1].strip(), name)
                seen[key] += 1
                yield Mutant(_digest(*key, seen[key]), file, line, name, occurrence)


def population(root: Path) -> list[Mutant]:
    return [mutant for file in sorted(targets(root)) for mutant in mutants_of(root, file)]


def _is_python(root: Path, mutant: Mutant) -> bool:
    """The tool takes the star of `*items` for a product."""
    try:
        ast.parse(mutant.source(root))
    except SyntaxError:
        return False
    return True


def sample(root: Path, mutants: list[Mutant], size: int, seed: int) -> list[Mutant]:
    """`size` from the algorithms and as many from the statements, which have far more.

    They are ranked by a hash, so an edit changes the sample by little more than its own mutants.
    """
    ranked = sorted(mutants, key=lambda mutant: _digest(seed, mutant.id))
    chosen = []
    for part in ("impl", "spec"):
        chosen += islice(
            (x for x in ranked if x.file.startswith(part) and _is_python(root, x)), size
        )
    return chosen


def _digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:10]
