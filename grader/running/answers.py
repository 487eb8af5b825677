"""Catching the calls of `answer`, whatever the student has done to that name."""

import ast
import builtins
from collections.abc import Callable
from typing import Any

# Names that end in two underscores are not mangled inside a class.
_ROUTE, _REPLACE = "__route_answer__", "__replace_answer__"


def install(record: Callable[[str, str], None]) -> ast.NodeTransformer:
    """Have answers passed to `record`, in cells that go through the transformer returned."""

    def answer(question: object, text: object, *more: object) -> None:
        # answer("q", 9,94) is a decimal comma outside the quotes.
        record(str(question), ",".join(str(part) for part in (text, *more)))

    def route(current: Any) -> Callable[..., object]:
        def call(*arguments: object, **keywords: object) -> object:
            target: Any = answer if _is_an_answer(arguments, keywords) else current
            return target(*arguments, **keywords)

        return call

    vars(builtins).update({"answer": answer, _ROUTE: route, _REPLACE: lambda _: answer})
    return _Rewriter()


def _is_an_answer(arguments: tuple[object, ...], keywords: dict[str, object]) -> bool:
    """Any other call is meant for a function of the student's own that has the same name."""
    if keywords.keys() != set(("question", "text")[len(arguments) :]):
        return False
    return isinstance(arguments[0] if arguments else keywords["question"], str)


class _Rewriter(ast.NodeTransformer):
    def visit_Call(self, node: ast.Call) -> ast.Call:
        self.generic_visit(node)
        if isinstance(node.func, ast.Name) and node.func.id == "answer":
            node.func = ast.copy_location(ast.Call(ast.Name(_ROUTE, ast.Load()), [node.func], []), node.func)
        return node

    def visit_Module(self, node: ast.Module) -> ast.Module:
        """Replace the notebook's own definition too, so that it counts under another name or in `map`."""
        self.generic_visit(node)
        for statement in node.body:
            match statement:
                case ast.FunctionDef(
                    name="answer", args=ast.arguments(args=[ast.arg(arg="question"), ast.arg(arg="text")])
                ):
                    statement.decorator_list.append(ast.copy_location(ast.Name(_REPLACE, ast.Load()), statement))
        return node

    def visit(self, node: ast.AST) -> Any:
        # A long sum is a deep tree, and IPython would drop for good a transformer that overflows the stack.
        try:
            return super().visit(node)
        except RecursionError:
            return node
