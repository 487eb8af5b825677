"""Individual worksheets on measurement and uncertainty.

Names are imported when first used, so that the command line starts at once.
"""

from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from exogen.version import VERSION

if TYPE_CHECKING:
    from sympy import acos, asin, atan, cos, exp, ln, log, pi, sin, sqrt, tan

    from exogen.app.launcher import shortcut
    from exogen.app.server import serve
    from exogen.authoring.lab import Lab
    from exogen.commands.bank import bank
    from exogen.commands.calc import calc
    from exogen.commands.catalogue import catalogue
    from exogen.commands.check import check
    from exogen.commands.demo import demo
    from exogen.commands.export import export
    from exogen.commands.generate import generate
    from exogen.commands.grade import grade
    from exogen.commands.history import history, undo
    from exogen.commands.init import init
    from exogen.commands.keys import keys
    from exogen.commands.new import new
    from exogen.commands.practice import practice
    from exogen.commands.preview import preview
    from exogen.commands.readings import correct_reading, readings, simulate_readings
    from exogen.commands.withdraw import withdraw
    from exogen.errors import ExogenError
    from exogen.graph.algebra import log10
    from exogen.metrology.writing import format_result
    from exogen.questions.base_units import BaseUnits
    from exogen.questions.choice import Choice, Largest, Smallest
    from exogen.questions.column import Column
    from exogen.questions.compatibility import Compatibility
    from exogen.questions.formula import Formula
    from exogen.questions.function import Function
    from exogen.questions.homogeneous import Homogeneous
    from exogen.questions.plot import Histogram, Plot
    from exogen.questions.quantity import Quantity
    from exogen.questions.result import Result
    from exogen.questions.rounded import Rewritten, Rounded
    from exogen.questions.significant_figures import SignificantFigures
    from exogen.questions.text import Text
    from exogen.questions.which import Which

__version__ = VERSION

# In a checkout, templates/ and exercises/ lie beside this package; once installed, they are inside it.
if not (Path(__file__).parent / "templates").is_dir():
    __path__.append(str(Path(__file__).parent.parent))

_COMMANDS = (
    "bank",
    "calc",
    "catalogue",
    "check",
    "demo",
    "export",
    "generate",
    "grade",
    "history",
    "init",
    "keys",
    "new",
    "practice",
    "preview",
    "withdraw",
)
_HOMES = {
    **{name: f"exogen.commands.{name}" for name in _COMMANDS},
    **dict.fromkeys(("acos", "asin", "atan", "cos", "exp", "ln", "log", "pi", "sin", "sqrt", "tan"), "sympy"),
    **dict.fromkeys(("correct_reading", "readings", "simulate_readings"), "exogen.commands.readings"),
    "serve": "exogen.app.server",
    "shortcut": "exogen.app.launcher",
    "undo": "exogen.commands.history",
    "ExogenError": "exogen.errors",
    "Lab": "exogen.authoring.lab",
    "log10": "exogen.graph.algebra",
    "format_result": "exogen.metrology.writing",
}

__all__ = [
    "BaseUnits", "Choice", "Column", "Compatibility", "ExogenError", "Formula", "Function", "Histogram", "Homogeneous",
    "Lab", "Largest", "Plot", "Quantity", "Result", "Rewritten", "Rounded", "SignificantFigures", "Smallest", "Text",
    "Which", "acos", "asin", "atan", "bank", "calc", "catalogue", "check", "correct_reading", "cos", "demo", "exp",
    "export", "format_result", "generate", "grade", "history", "init", "keys", "ln", "log", "log10", "new", "pi",
    "practice", "preview", "readings", "serve", "shortcut", "simulate_readings", "sin", "sqrt", "tan", "undo",
    "withdraw",
]  # fmt: skip


def __getattr__(name: str) -> Any:
    if name in _HOMES:
        return getattr(import_module(_HOMES[name]), name)
    if name[:1].isupper() and name in (kinds := import_module("exogen.questions").question_kinds()):
        return kinds[name]
    raise AttributeError(f"module 'exogen' has no attribute {name!r}")
