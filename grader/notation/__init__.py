"""Reading what students write: numbers, results, units, formulas and choices. Nothing is ever evaluated."""

from grader.notation.choice import read_choice
from grader.notation.errors import Unreadable
from grader.notation.expression import Equation, Expression
from grader.notation.formula import read_formula
from grader.notation.labels import Sought
from grader.notation.quantity import read_bare_quantity, read_quantity, readings
from grader.notation.reading import Reading
from grader.notation.units import read_units

__all__ = [
    "Equation",
    "Expression",
    "Reading",
    "Sought",
    "Unreadable",
    "read_bare_quantity",
    "read_choice",
    "read_formula",
    "read_quantity",
    "read_units",
    "readings",
]
