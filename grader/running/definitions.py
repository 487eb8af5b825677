"""Keeping a function whose name is reused for its result, as in `derivative = derivative(t, T)`."""

import ast
import builtins
from collections.abc import Collection
from typing import Any

_KEEP = "__keep_function__"


class Keeper(ast.NodeTransformer):
    """Has the cells that go through it hand over the named functions as they define them, and skip their trials."""

    def __init__(self, names: Collection[str]) -> None:
        self._names = names
        self._kept: dict[str, object] = {}
        vars(builtins)[_KEEP] = self._keep

    def restore(self, namespace: dict[str, Any]) -> None:
        namespace.update({name: kept for name, kept in self._kept.items() if not callable(namespace.get(name))})

    def _keep(self, name: str, value: object) -> None:
        if callable(value):
            self._kept[name] = value

    def visit_Module(self, node: ast.Module) -> ast.Module:
        body: list[ast.stmt] = []
        for statement in node.body:
            body.append(statement)
            match statement:
                # The hand-out's trial would take the cell down with an endless function. The grader makes its own.
                case ast.Expr(ast.Call(ast.Name("try_function"), [ast.Constant()])):
                    body[-1] = ast.copy_location(ast.Pass(), statement)
                case ast.FunctionDef(name=name) | ast.Assign(targets=[ast.Name(id=name)]) if name in self._names:
                    call = ast.Call(ast.Name(_KEEP, ast.Load()), [ast.Constant(name), ast.Name(name, ast.Load())], [])
                    body.append(ast.copy_location(ast.Expr(call), statement))
        node.body = body
        return node
