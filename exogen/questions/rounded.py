"""How to write a number or a result that the statement gives: marked on form alone."""

from exogen.graph.solution import Solution
from exogen.messages import say
from exogen.questions.quantity import Quantity, digits_phrase
from exogen.questions.result import Result
from exogen.uncertainty.handle import Handle


class Rounded(Quantity):
    """Round a given number to `digits` significant figures."""

    form_only = True

    def __init__(self, quantity: Handle, *, digits: int) -> None:
        super().__init__(quantity, digits=digits)

    def is_fair(self, solution: Solution) -> bool:
        # Copying the statement must not be an answer.
        given, wanted = solution.written(self.node), self.written(solution)
        return super().is_fair(solution) and given.value != wanted.value


class Rewritten(Result):
    """Write by the convention a result that is given with its uncertainty, which is taken as it is."""

    default_points = 1
    form_only = True

    def __init__(self, quantity: Handle) -> None:
        super().__init__(quantity, k=1)

    def hint(self, solution: Solution, lang: str) -> str:
        digits = digits_phrase(self.convention.digits, self.convention.rounding, lang)
        return say(lang, "worksheet.hint-rewritten", digits=digits)

    def is_fair(self, solution: Solution) -> bool:
        given = (solution.written(node).value.as_tuple() for node in self.nodes)
        wanted = self.written(solution)
        assert wanted.uncertainty is not None
        return super().is_fair(solution) and list(given) != [
            wanted.value.as_tuple(),
            wanted.uncertainty.as_tuple(),
        ]
