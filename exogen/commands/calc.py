"""`exogen calc`: one formula's uncertainty, to first order and by Monte-Carlo."""

import operator
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import sympy

from exogen.assignment.settings import new_settings
from exogen.authoring.fair_draws import simulate_once
from exogen.authoring.lab import Lab
from exogen.commands.calc_inputs import read_input, read_unit
from exogen.errors import ExogenError
from exogen.graph.errors import ModelError
from exogen.graph.node import Node
from exogen.graph.solution import Solution
from exogen.graph.steps import Expression
from exogen.graph.symbols import plain_name
from exogen.metrology.writing import write_result
from exogen.notices import Notice
from exogen.uncertainty import propagation
from exogen.uncertainty.monte_carlo import Simulation
from exogen.uncertainty.propagation import first_order_step
from grader import notation

DEFAULT_DRAWS = 200_000
_OPERATIONS = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
}
_FUNCTIONS = {
    **{name: getattr(sympy, name) for name in ("sqrt", "cbrt", "exp", "sin", "cos", "tan", "asin", "acos", "atan")},
    **{"abs": sympy.Abs, "neg": operator.neg, "ln": sympy.log, "log10": lambda x: sympy.log(x, 10)},
    "radians": lambda x: x * sympy.pi / 180,
}
# The two methods disagree beyond this, in units of the uncertainty.
_AGREEMENT = 0.1


@dataclass(frozen=True)
class Term:
    name: str
    sensitivity: float  # the partial derivative: the result's unit over the input's
    contribution: float  # |sensitivity| × u, in the result's unit
    share: float  # of the variance, from 0 to 1


@dataclass(frozen=True)
class MonteCarlo:
    mean: float
    uncertainty: float
    interval_95: tuple[float, float]


@dataclass(frozen=True)
class Calculated:
    value: float
    uncertainty: float  # standard, to first order
    unit: str
    formula: str
    result: str  # written by the convention
    budget: list[Term]
    monte_carlo: MonteCarlo
    warnings: list[str]


def calc(
    formula: str,
    inputs: Mapping[str, str],
    *,
    unit: str | None = None,
    draws: int = DEFAULT_DRAWS,
    convention: str = "standard",
    lang: str = "en",
) -> Calculated:
    """`inputs` are written as on the command line: {"V": "10.00 ± 0.02 mL rect"}."""
    if not 100 <= draws <= 20_000_000:
        raise ExogenError.at(None, "calc.draws", draws=draws)
    rules = new_settings(exercises=["calc"], convention=convention, language=lang).rules
    lab = Lab(rules, {})
    try:
        nodes = {name: read_input(lab, name, text) for name, text in inputs.items()}
        name, expr, has_bare_log = _formula(formula, nodes)
        result = lab.derive(name, expr, None if unit is None else str(read_unit(unit)))
        y = result.node
        if not y.is_uncertain:
            raise ExogenError.at(None, "calc.exact")
        u = result.u.node
        written = result.expanded(rules.confidence, k=rules.k).node if rules.expanded else u
    except ModelError as error:
        raise ExogenError.at(None, "calc.model", cause=error.cause, remedy=error.remedy) from error
    solution = simulate_once(lab._model)
    if not np.isfinite(solution.number(u)) and (by_derivatives := first_order_step(y)):
        # The relative form divides by each input, and one of them is zero.
        solution = solution.changed({u: by_derivatives})
    value, uncertainty = float(solution.number(y)), float(solution.number(u))
    if not np.isfinite(value):
        raise ExogenError.at(None, "calc.not-finite")
    if not np.isfinite(uncertainty):
        raise ExogenError.at(None, "calc.no-derivative")
    with np.errstate(all="ignore"):
        sample = Simulation(y, draws, count=draws).sample(solution)
    finite = sample[np.isfinite(sample)]
    low, high = np.percentile(finite, [2.5, 97.5])
    simulated = MonteCarlo(float(finite.mean()), float(finite.std(ddof=1)), (float(low), float(high)))
    used = {name: node for name, node in nodes.items() if node in y.inputs}
    budget = _budget(y, used, solution)
    warnings: list[str] = [Notice("calc.unused", name=name) for name in nodes if name not in used]
    if has_bare_log:
        warnings.append(Notice("calc.natural-log"))
    step = solution.step(u)
    assert isinstance(step, Expression)
    return Calculated(
        value=value,
        uncertainty=uncertainty,
        unit=str(y.unit),
        formula=f"{u.symbol.typed} = {step.typed}",
        result=write_result(value, solution.number(written), y.unit, rules).text(lang),
        budget=budget,
        monte_carlo=simulated,
        warnings=warnings + _warnings(value, uncertainty, simulated, budget, 1 - finite.size / sample.size, draws),
    )


def _formula(text: str, nodes: Mapping[str, Node]) -> tuple[str, Any, bool]:
    """The result's name, its expression, and whether it has a `log` with no base.

    The grammar is the students', so no name is taken for SymPy's own.
    """
    label, _, right = text.rpartition("=")
    known = {plain_name(name): node for name, node in nodes.items()}
    try:
        readings = [equation.right.steps for equation in notation.read_formula(right, known)]
    except notation.Unreadable as why:
        raise ExogenError.at(None, "calc.formula-unreadable", why=why) from why
    # As in Python, log is the natural logarithm: of the readings of both bases, that with the fewest log10.
    steps = min(readings, key=lambda reading: reading.count(("function", "log10")))
    has_bare_log = steps != readings[0]
    stack: list[Any] = []
    for kind, word in steps:
        if kind == "operator":
            last = stack.pop()
            stack.append(_OPERATIONS[word](stack.pop(), last))
        elif kind == "function":
            stack.append(_FUNCTIONS[word](stack.pop()))
        else:
            stack.append(known[word].sympy if kind == "name" else _number(word))
    names = (plain_name(label.strip()), "y", "f", "result")
    name = next(name for name in names if re.fullmatch(r"[A-Za-z]\w*", name, re.ASCII) and name not in known)
    return name, stack[0], has_bare_log


def _number(word: str) -> Any:
    constants = {float(constant): constant for constant in (sympy.pi, sympy.E)}
    exact = sympy.Rational(word)
    return constants.get(float(word), exact if exact.q <= 4 and abs(exact) < 1e6 else sympy.Float(word, 15))


def _budget(y: Node, nodes: Mapping[str, Node], solution: Solution) -> list[Term]:
    assert isinstance(y.step, Expression)
    found = []
    for name, node in nodes.items():
        if node.is_uncertain:
            slope = Expression(y.graph, sympy.diff(y.step.expr, node.sympy), None).in_si(solution)
            sensitivity = float(slope) * node.unit.scale / y.unit.scale + 0.0
            found.append((name, sensitivity, abs(sensitivity) * float(solution.number(propagation.uncertainty(node)))))
    variance = sum(contribution**2 for _, _, contribution in found)
    return [Term(*term, term[2] ** 2 / variance if variance else 0) for term in found]


def _warnings(value: float, u: float, run: MonteCarlo, budget: list[Term], lost: float, draws: int) -> list[str]:
    warnings: list[str] = [Notice("calc.insensitive", name=term.name) for term in budget if not term.sensitivity]
    if lost:
        warnings.append(Notice("calc.draws-lost", share=lost))
    allowed = (_AGREEMENT + 4 / np.sqrt(draws)) * max(u, run.uncertainty)
    if abs(run.uncertainty - u) > allowed / 2 or abs(run.mean - value) > allowed:
        warnings.append(Notice("calc.disagree"))
    return warnings
