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
from exogen.errors import ExogenError
from exogen.graph.errors import ModelError
from exogen.graph.node import Node
from exogen.graph.solution import Solution
from exogen.graph.steps import Expression
from exogen.graph.symbols import plain_name
from exogen.metrology.units import ONE, Unit, from_pint
from exogen.metrology.writing import write_result
from exogen.uncertainty import propagation
from exogen.uncertainty.monte_carlo import Simulation
from exogen.uncertainty.propagation import first_order_step
from grader import notation

DEFAULT_DRAWS = 200_000
_LAWS = {"rect": "uniform", "tri": "triangular", "arcsine": "arcsine"}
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
_INPUT_HELP = 'Write V="10.00 ± 0.02 mL", with rect, tri or arcsine after a half-width, or V="[17.1; 17.0] mL".'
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
        raise ExogenError(None, f"{draws} draws will not do", "Give --draws a number from 100 to 20000000.")
    rules = new_settings(exercises=["calc"], convention=convention, language=lang).rules
    lab = Lab(rules, {})
    try:
        nodes = {name: _input(lab, name, text) for name, text in inputs.items()}
        name, expr = _formula(formula, nodes)
        result = lab.derive(name, expr, None if unit is None else str(_unit(unit)))
        y = result.node
        if not y.is_uncertain:
            raise ModelError("no input of the formula has an uncertainty", _INPUT_HELP)
        u = result.u.node
        written = result.expanded(rules.confidence, k=rules.k).node if rules.expanded else u
    except ModelError as error:
        raise ExogenError(None, error.cause[0].upper() + error.cause[1:], error.remedy) from error
    solution = simulate_once(lab._model)
    if not np.isfinite(solution.number(u)) and (by_derivatives := first_order_step(y)):
        # The relative form divides by each input, and one of them is zero.
        solution = solution.changed({u: by_derivatives})
    value, uncertainty = float(solution.number(y)), float(solution.number(u))
    if not np.isfinite(value):
        raise ExogenError(None, "The formula has no finite value at these inputs", "Look for a division by zero.")
    if not np.isfinite(uncertainty):
        raise ExogenError(None, "The formula has no derivative at these inputs", "Move the input off that point.")
    with np.errstate(all="ignore"):
        sample = Simulation(y, draws, count=draws).sample(solution)
    finite = sample[np.isfinite(sample)]
    low, high = np.percentile(finite, [2.5, 97.5])
    simulated = MonteCarlo(float(finite.mean()), float(finite.std(ddof=1)), (float(low), float(high)))
    used = {name: node for name, node in nodes.items() if node in y.inputs}
    budget = _budget(y, used, solution)
    warnings = [f"{name} has no effect on the formula." for name in nodes if name not in used]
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


def _input(lab: Lab, name: str, text: str) -> Node:
    # The model's names are plain letters: λ is lambda.
    name = plain_name(name)
    try:
        if series := re.fullmatch(r"\s*\[(.*)\](.*)", text):
            parts = re.split(r";" if ";" in series[1] else r",\s+|\s+|,(?=[^,]*\.)", series[1].strip())
            values = [float(notation.read_quantity(part).value or 0) for part in parts if part.strip()]
            if len(values) < 2:
                raise ExogenError(None, f"The series {name} needs two values or more", _INPUT_HELP)
            return lab.given(name, values, str(_unit(series[2]))).mean.node
        law = re.search(r"\s(rect|tri|arcsine)\s*$", text)
        reading = notation.read_quantity(text[: law.start()] if law else text)
    except notation.Unreadable as why:
        raise ExogenError(None, f"The input {name} cannot be read: {why}", _INPUT_HELP) from why
    if reading.value is None or (law and reading.uncertainty is None):
        raise ExogenError(None, f"The input {name} lacks its value or its half-width", _INPUT_HELP)
    sources: Any = {}
    if reading.uncertainty:
        width = float(reading.uncertainty)
        sources = {"half_width": width, "law": _LAWS[law[1]]} if law else {"u": width, "law": "normal"}
    return lab.given(name, float(reading.value), str(from_pint(reading.unit)) if reading.unit else "", **sources).node


def _unit(text: str) -> Unit:
    try:
        return from_pint(notation.read_units(text)[0]) if text.strip() else ONE
    except notation.Unreadable as why:
        raise ExogenError(None, f"The unit {text.strip()} cannot be read: {why}", "Write it as in mol/L.") from why


def _formula(text: str, nodes: Mapping[str, Node]) -> tuple[str, Any]:
    """The result's name, and its expression. The grammar is the students', so no name is taken for SymPy's own."""
    label, _, right = text.rpartition("=")
    known = {plain_name(name): node for name, node in nodes.items()}
    try:
        # As in Python, log is the natural logarithm.
        steps = notation.read_formula(re.sub(r"\blog(?=\s*\()", "ln", right), known)[0].right.steps
    except notation.Unreadable as why:
        raise ExogenError(None, f"The formula cannot be read: {why}", "Give each of its names as NAME=INPUT.") from why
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
    return next(name for name in names if re.fullmatch(r"[A-Za-z]\w*", name, re.ASCII) and name not in known), stack[0]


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
    warnings = [
        f"{t.name} has no first-order effect here: its sensitivity is zero." for t in budget if not t.sensitivity
    ]
    if lost:
        warnings.append(f"The formula has no value in {lost:.1%} of the draws, which are left out.")
    allowed = (_AGREEMENT + 4 / np.sqrt(draws)) * max(u, run.uncertainty)
    if abs(run.uncertainty - u) > allowed / 2 or abs(run.mean - value) > allowed:
        warnings.append(
            "The two methods disagree: the formula is not linear over these uncertainties. Trust Monte-Carlo."
        )
    return warnings
