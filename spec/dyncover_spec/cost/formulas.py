"""A formula as text, taken from the function that computes it.

Such a function takes the constants `c`. Its body is assignments and one `return`, and it may call
others of its kind.
"""

import ast
import inspect
import textwrap
from collections.abc import Callable
from typing import Any


class _Plain(ast.NodeTransformer):
    """Writes c.x and x(c) as x, and notes what each name stands for."""

    def __init__(self, function: Callable[..., Any], meanings: dict[str, str]) -> None:
        self._function, self._meanings = function, meanings

    def text(self) -> str:
        definition: Any = ast.parse(textwrap.dedent(inspect.getsource(self._function))).body[0]
        *lines, result = (x for x in definition.body if not isinstance(x, ast.Expr))
        for line in lines:
            self._meanings[line.targets[0].id] = self._shown(line.value)
        return self._shown(result.value)

    def _shown(self, node: ast.AST) -> str:
        return ast.unparse(self.visit(node)).replace(" ** ", "^").replace(" * ", "*")

    def visit_Attribute(self, node: ast.Attribute) -> ast.AST:
        return ast.Name(node.attr)

    def visit_Call(self, node: ast.Call) -> ast.AST:
        name = ast.unparse(node.func)
        if list(map(ast.unparse, node.args)) == ["c"]:
            self._meanings[name] = _Plain(self._function.__globals__[name], self._meanings).text()
            return ast.Name(name)
        if name == "inverse":
            return ast.BinOp(ast.Constant(1), ast.Div(), self.visit(node.args[0]))
        return self.generic_visit(node)


def formula_text(function: Callable[..., Any]) -> str:
    meanings: dict[str, str] = {}
    whole = _Plain(function, meanings).text()
    where = ", ".join(f"{name} = {text}" for name, text in meanings.items())
    return (f"{whole}, where {where}" if where else whole).replace(" / ", "/")
