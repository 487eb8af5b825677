"""A unit, in SI base units."""

from exogen.graph.errors import ModelError
from exogen.graph.solution import Solution
from exogen.graph.values import Math
from exogen.messages import say
from exogen.metrology.units import BASE_UNITS, parse_unit, si_unit
from exogen.notices import Notice
from exogen.questions.base import Question, Words
from exogen.uncertainty.handle import Handle


class BaseUnits(Question):
    """The unit of a quantity, or a unit given by its spelling, with base units only."""

    kind = "unit"

    def __init__(self, of: Handle | str) -> None:
        self.given = of.unit if isinstance(of, Handle) else parse_unit(of)
        self.unit = si_unit(self.given.dimension)
        if not self.unit.factors:
            raise ModelError.of(
                "no-dimension", unit=str(self.given) if self.given.factors else Notice("model.pure-number")
            )

    def answer(self, solution: Solution, words: Words) -> str:
        return str(self.unit)

    def boxed(self, solution: Solution) -> Math:
        same = self.given.factors == self.unit.factors or self.given.scale != 1
        return Math(self.unit.latex if same else f"{self.given.latex} = {self.unit.latex}")

    def hint(self, solution: Solution, lang: str) -> str:
        return say(lang, "worksheet.hint-base-units", units=", ".join(BASE_UNITS.values()))
