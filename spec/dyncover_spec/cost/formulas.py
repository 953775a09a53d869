"""A formula as text, taken from the function that computes it.

Such a function takes the constants `c`. Its body is assignments and one `return`, and it may call
others of its kind. It divides with `over`, since Python would make a float of two whole numbers.
"""

import ast
import inspect
import textwrap
from collections.abc import Callable
from fractions import Fraction
from typing import Any

_OPERATORS = {"over": ast.Div(), "power": ast.Pow()}


def over(a: Any, b: Any) -> Any:
    return Fraction(a) / b if type(a) is int else a / b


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
        if name in _OPERATORS:
            return ast.BinOp(self.visit(node.args[0]), _OPERATORS[name], self.visit(node.args[1]))
        return self.generic_visit(node)


def formula_text(function: Callable[..., Any]) -> str:
    meanings: dict[str, str] = {}
    whole = _Plain(function, meanings).text()
    where = ", ".join(f"{name} = {text}" for name, text in meanings.items())
    return (f"{whole}, where {where}" if where else whole).replace(" / ", "/")
