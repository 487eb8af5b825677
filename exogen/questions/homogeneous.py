"""Which of several expressions has the right dimension."""

import string
from typing import Any

from exogen.graph.algebra import describe
from exogen.graph.errors import ModelError
from exogen.graph.formulas import as_formula, dimension
from exogen.graph.node import Graph
from exogen.graph.solution import Solution
from exogen.graph.steps import Expression
from exogen.messages import say
from exogen.metrology.units import Unit, si_unit
from exogen.questions.choice import Choice
from exogen.uncertainty.handle import Handle, node_of


class Homogeneous(Choice):
    """`Homogeneous(T, sqrt(L / g), sqrt(g / L), L / g)`: the options label themselves."""

    def __init__(self, quantity: Handle, *candidates: Any) -> None:
        self.quantity = node_of(quantity, "Homogeneous")
        self.candidates = dict(zip(string.ascii_lowercase, candidates, strict=False))

    def bind(self, graph: Graph) -> None:
        self.formulas = {key: Expression(graph, as_formula(graph, expr), None) for key, expr in self.candidates.items()}
        self.units = {key: _unit(graph, formula.expr) for key, formula in self.formulas.items()}
        wanted = self.quantity.unit.dimension
        right = [key for key, unit in self.units.items() if unit and unit.dimension == wanted]
        if len(right) != 1:
            raise ModelError.of("homogeneous-count", count=len(right), wanted=describe(wanted))
        self._given = {right[0]: True}
        super().bind(graph)

    def keys(self, solution: Solution) -> list[str]:
        return list(self.formulas)

    def default_label(self, key: str, lang: str) -> str:
        return rf"$\displaystyle {self.quantity.symbol.latex} = {self.formulas[key].latex}$"

    def option_notes(self, solution: Solution, lang: str) -> dict[str, str]:
        notes = {}
        for key, unit in self.units.items():
            formula = rf"$\displaystyle {self.formulas[key].latex}$"
            name = "inhomogeneous" if unit is None else "has-unit" if unit.factors else "has-no-unit"
            notes[key] = say(lang, f"key.{name}", formula=formula, unit=f"${unit.latex}$" if unit else "")
        return notes


def _unit(graph: Graph, expr: Any) -> Unit | None:
    try:
        return si_unit(dimension(graph, expr))
    except ModelError:
        return None
