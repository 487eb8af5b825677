"""Python code, checked by what it returns on inputs that the student has not seen."""

import ast
import inspect
import textwrap
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from exogen.graph.errors import ModelError
from exogen.graph.solution import Solution
from exogen.messages import say
from exogen.questions.base import Question, Words
from exogen.uncertainty.handle import Handle, node_of


class Function(Question):
    """`solution` is the model answer, which the key prints: it may use `np` and the functions asked before.

    It is called on `arguments` as they come out on other sheets. One that draws with `np.random.uniform` and
    the like is accepted within its own scatter. `mistakes` holds wrong versions, by code. `tolerance` is
    the relative gap allowed on each number returned. `used_for` names the quantities that the student then works out
    with their function: if it is wrong, the teacher judges whether their wrong results follow from it.
    """

    kind = "function"
    default_points = 2
    has_answer_call = False

    def __init__(
        self,
        solution: Callable[..., Any],
        *arguments: Handle | float,
        mistakes: Mapping[str, Callable[..., Any]] | None = None,
        tolerance: float = 1e-6,
        used_for: Iterable[Handle] = (),
    ) -> None:
        self.solution, self.arguments, self.mistakes = solution, arguments, dict(mistakes or {})
        self.tolerance, self.used_for = tolerance, tuple(node_of(result, "Function") for result in used_for)
        if not inspect.isfunction(solution) or solution.__name__ == "<lambda>":
            raise ModelError.of("function-def")
        self.function_name = solution.__name__
        try:
            inspect.signature(solution).bind(*arguments)
        except TypeError as error:
            raise ModelError.of("function-arguments", name=self.function_name, error=str(error)) from error
        if not all(isinstance(argument, Handle | int | float) for argument in arguments):
            raise ModelError.of("function-inputs")
        self.source = _plain_source(solution, self.function_name)
        # A student's loop takes more lines than the model's NumPy.
        self.answer_lines = min(len(self.source.splitlines()) + 3, 24)
        self._wrong = {code: _plain_source(wrong, self.function_name) for code, wrong in self.mistakes.items()}

    @property
    def def_line(self) -> str:
        return self.source.splitlines()[0]

    def inputs(self, solution: Solution) -> tuple[Any, ...]:
        return tuple(solution.value(x.node) if isinstance(x, Handle) else x for x in self.arguments)

    def answer(self, solution: Solution, words: Words) -> str:
        return self.source

    def wrong_answers(self, solution: Solution, words: Words) -> list[tuple[str, str]]:
        return list(self._wrong.items())

    def mistake_codes(self) -> set[str]:
        return set(self.mistakes)

    def hint(self, solution: Solution, lang: str) -> str:
        return say(lang, "worksheet.hint-function", call=self.def_line.removeprefix("def ").removesuffix(":"))

    def printed_hint(self, solution: Solution, lang: str) -> str:
        return f"{say(lang, 'worksheet.hint-function-paper')}\n\n`{self.def_line}`"


def _plain_source(function: Callable[..., Any], name: str) -> str:
    """Without annotations or docstring, so that it runs in any notebook and reads in either language."""
    definition = ast.parse(textwrap.dedent(inspect.getsource(function))).body[0]
    assert isinstance(definition, ast.FunctionDef)
    definition.name, definition.returns, definition.decorator_list = name, None, []
    if ast.get_docstring(definition) is not None:
        definition.body = definition.body[1:]
    return ast.unparse(_Unannotated().visit(definition))


class _Unannotated(ast.NodeTransformer):
    def visit_arg(self, node: ast.arg) -> ast.arg:
        node.annotation = None
        return node

    def visit_AnnAssign(self, node: ast.AnnAssign) -> ast.AST:
        assert node.value is not None
        return ast.copy_location(ast.Assign([node.target], node.value), node)
