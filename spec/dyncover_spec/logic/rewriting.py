"""Rewrites a function's source, so that on unknowns it does what it does on numbers, or refuses.

Python lets no object see `is`, a loop or a comprehension, so each becomes a call of the reader.
Syntax that is not listed here is refused.
"""

import ast
import copy
import linecache
import traceback
from collections.abc import Iterator
from functools import cache
from types import CodeType
from typing import Any

READER = "reader@"  # no name in a source can hide it
_REWRITTEN = "rewritten@"  # the name of each function in a traceback

_AS_IT_IS = (
    *(ast.Module, ast.arguments, ast.arg, ast.keyword, ast.Name, ast.Constant, ast.expr_context),
    *(ast.Return, ast.Assign, ast.Delete, ast.If, ast.Expr, ast.Assert, ast.Pass, ast.Break),
    *(ast.Continue, ast.IfExp, ast.NamedExpr, ast.Lambda, ast.Tuple, ast.Starred, ast.Slice),
    *(ast.BoolOp, ast.boolop, ast.BinOp, ast.Add, ast.Sub, ast.Mult, ast.Pow, ast.BitAnd),
    *(
        ast.BitOr,
        ast.UnaryOp,
        ast.Not,
        ast.USub,
        ast.UAdd,
        ast.Eq,
        ast.NotEq,
        ast.Lt,
        ast.LtE,
        ast.Gt,
    ),
    *(ast.GtE, ast.In, ast.NotIn),
)
_ADVICE = dict.fromkeys(("Div", "FloorDiv", "Mod"), "a division; multiply instead")


class UnreadableError(Exception):
    """The code does something that cannot be followed on unknowns."""


def described(error: Exception) -> str:
    """What stopped rewritten code, and on which of its lines."""
    lines = [x.lineno for x in traceback.extract_tb(error.__traceback__) if x.name == _REWRITTEN]
    said = str(error) if isinstance(error, UnreadableError) else f"{type(error).__name__}: {error}"
    return said + "".join(f" (line {x})" for x in lines[-1:] if " at line " not in said)


def _codes(code: CodeType) -> Iterator[CodeType]:
    yield code
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _codes(inner)


@cache
def _parsed(text: str, name: str) -> tuple[ast.Module, list[CodeType]]:
    return ast.parse(text), list(_codes(compile(text, name, "exec", dont_inherit=True)))


def _encloses(node: ast.AST, code: CodeType) -> bool:
    if isinstance(node, ast.FunctionDef):
        first = min([node.lineno, *(x.lineno for x in node.decorator_list)])
        return (node.name, first) == (code.co_name, code.co_firstlineno)
    if not isinstance(node, ast.Lambda) or code.co_name != "<lambda>":
        return False
    body = node.body
    span = (body.lineno, body.col_offset), (body.end_lineno or 0, body.end_col_offset or 0)
    places = [(x or 0, y) for x, _, y, z in code.co_positions() if y is not None and z]
    return bool(places) and any(span[0] <= x < span[1] for x in places)


def _definition(code: CodeType) -> ast.FunctionDef | ast.Lambda:
    """A file may have changed since it was loaded, so its text must compile to this very code."""
    try:
        tree, codes = _parsed("".join(linecache.getlines(code.co_filename)), code.co_filename)
    except SyntaxError:
        codes = []
    found: list[Any] = [x for x in ast.walk(tree) if _encloses(x, code)] if code in codes else []
    if len(found) != 1:
        raise UnreadableError(f"the source of {code.co_name} is not to be had")
    rebound = (x.names for x in ast.walk(tree) if isinstance(x, ast.Global | ast.Nonlocal))
    used = {y for x in _codes(code) for y in (*x.co_names, *x.co_freevars)}
    if changing := sorted(used.intersection(y for x in rebound for y in x)):
        raise UnreadableError(f"{code.co_name} uses {changing[0]}, which can change")
    definition: ast.FunctionDef | ast.Lambda = copy.deepcopy(found[0])
    return definition


def _call(method: str, *arguments: ast.expr) -> ast.expr:
    return ast.Call(
        ast.Attribute(ast.Name(READER, ast.Load()), method, ast.Load()), [*arguments], []
    )


def _assigned(*nodes: ast.AST) -> list[str]:
    names = (x for node in nodes for x in ast.walk(node) if isinstance(x, ast.Name))
    return list(dict.fromkeys(x.id for x in names if not isinstance(x.ctx, ast.Load)))


def _lambda(name: str, body: ast.expr) -> ast.expr:
    return ast.Lambda(ast.arguments([], [ast.arg(name)], None, [], [], None, []), body)


class _Rewriter(ast.NodeTransformer):
    def __init__(self, name: str) -> None:
        self._name, self._line = name, 0

    def _refusal(self, what: str) -> UnreadableError:
        return UnreadableError(f"{self._name}, at line {self._line}, has {what}")

    def visit(self, node: Any) -> Any:
        self._line = getattr(node, "lineno", self._line)
        kind = type(node).__name__
        if f"visit_{kind}" not in vars(_Rewriter) and not isinstance(node, _AS_IT_IS):
            raise self._refusal(_ADVICE.get(kind, f"syntax that proofs do not follow ({kind})"))
        made = getattr(self, f"visit_{kind}" if f"visit_{kind}" in vars(_Rewriter) else "_parts")
        return ast.copy_location(made(node), node) if hasattr(node, "lineno") else made(node)

    def _parts(self, node: Any) -> Any:
        return self.generic_visit(node)

    def visit_Attribute(self, node: ast.Attribute) -> ast.expr:
        if isinstance(node.ctx, ast.Load):
            return _call("attribute", self.visit(node.value), ast.Constant(node.attr))
        return ast.Attribute(_call("writable", self.visit(node.value)), node.attr, node.ctx)

    def visit_Subscript(self, node: ast.Subscript) -> ast.expr:
        whole, key = self.visit(node.value), self.visit(node.slice)
        whole = whole if isinstance(node.ctx, ast.Load) else _call("writable", whole)
        return ast.Subscript(whole, key, node.ctx)

    def visit_Compare(self, node: ast.Compare) -> Any:
        if len(node.ops) > 1 or not isinstance(node.ops[0], ast.Is | ast.IsNot):
            return self._parts(node)
        method = "same" if isinstance(node.ops[0], ast.Is) else "other"
        return _call(method, self.visit(node.left), self.visit(node.comparators[0]))

    def visit_Call(self, node: ast.Call) -> Any:
        if isinstance(node.func, ast.Name) and node.func.id == "super" and not node.args:
            return _call("parent", ast.Name("__class__", ast.Load()))
        # Nowhere else, since a generator that has a name can be used up.
        arguments = [
            self._each(x) if isinstance(x, ast.GeneratorExp) else self.visit(x) for x in node.args
        ]
        return ast.Call(self.visit(node.func), arguments, [self.visit(x) for x in node.keywords])

    def _each(self, node: ast.GeneratorExp | ast.ListComp) -> ast.expr:
        over, *more = node.generators
        assigns = any(isinstance(x, ast.NamedExpr) for x in ast.walk(node))
        if more or assigns or not isinstance(over.target, ast.Name):
            raise self._refusal("a comprehension that binds more than one name")
        wanted = ast.BoolOp(ast.And(), [ast.Constant(True), ast.Constant(True), *over.ifs])
        functions = (_lambda(over.target.id, self.visit(x)) for x in (node.elt, wanted))
        return _call("each", self.visit(over.iter), *functions)

    def visit_ListComp(self, node: ast.ListComp) -> ast.expr:
        return _call("listed", self._each(node))

    def visit_List(self, node: ast.List) -> ast.expr:
        items = ast.Tuple([self.visit(x) for x in node.elts], node.ctx)
        return _call("listed", items) if isinstance(node.ctx, ast.Load) else items

    def visit_Dict(self, node: ast.Dict) -> ast.expr:
        if any(x is None for x in node.keys):
            raise self._refusal("a dict that is made with **")
        parts = (
            ast.Tuple([self.visit(x) for x in y], ast.Load()) for y in (node.keys, node.values)
        )
        return _call("mapping", *parts)

    def visit_JoinedStr(self, node: ast.JoinedStr) -> ast.expr:
        if any(isinstance(x, ast.Call | ast.NamedExpr) for x in ast.walk(node)):
            raise self._refusal("an f-string that does more than show values")
        return _call("unknown", ast.Constant("an f-string"))

    def visit_AugAssign(self, node: ast.AugAssign) -> Any:
        return self._parts(node)

    def visit_AnnAssign(self, node: ast.AnnAssign) -> ast.stmt:
        if node.value is None:
            return ast.Pass()
        return ast.Assign([self.visit(node.target)], self.visit(node.value), lineno=node.lineno)

    def visit_Raise(self, node: ast.Raise) -> ast.stmt:
        return ast.Expr(_call("raises"))

    def visit_While(self, node: ast.While) -> ast.stmt:
        return self._loop(node, ast.Name("item@", ast.Store()), ast.Constant(None), node.test)

    def visit_For(self, node: ast.For) -> ast.stmt:
        return self._loop(node, node.target, node.iter, ast.Name("more@", ast.Load()))

    def _loop(
        self, node: ast.While | ast.For, item: ast.expr, items: ast.expr, test: ast.expr
    ) -> ast.stmt:
        """Each turn starts by setting every local that the loop assigns, as the reader says."""
        if node.orelse:
            raise self._refusal("a loop with an else")
        names = [x for x in _assigned(test, *node.body) if x not in _assigned(item)]
        stored = [ast.Name(x, ast.Store()) for x in ("more@", *names)]
        target = ast.Tuple([self.visit(item), *stored], ast.Store())
        listed = ast.Tuple([ast.Constant(x) for x in names], ast.Load())
        turns = _call("turns", ast.Constant(self._name), listed, self.visit(items))
        leave = ast.If(self.visit(test), [ast.Pass()], [ast.Break()])
        return ast.For(target, turns, [leave, *map(self.visit, node.body)], [], lineno=node.lineno)


@cache
def _rewritten(code: CodeType, file: str) -> CodeType:
    definition = _definition(code)
    rewriter, arguments = _Rewriter(code.co_name), definition.args
    if arguments.kwarg:
        raise UnreadableError(f"{code.co_name} takes **{arguments.kwarg.arg}")
    arguments.defaults, arguments.kw_defaults = [], [None] * len(arguments.kwonlyargs)
    if isinstance(definition, ast.Lambda):
        body = [ast.copy_location(ast.Return(rewriter.visit(definition.body)), definition.body)]
    else:
        body = [rewriter.visit(x) for x in definition.body]
    module: Any = ast.parse("def rewritten(): pass")
    made = module.body[0]
    made.name, made.args, made.body = _REWRITTEN, arguments, body
    compiled = compile(ast.fix_missing_locations(module), file, "exec", dont_inherit=True)
    return next(x for x in reversed(compiled.co_consts) if isinstance(x, CodeType))


def rewritten(code: CodeType) -> CodeType:
    """What was in its closure is global in the result."""
    return _rewritten(code, code.co_filename)
