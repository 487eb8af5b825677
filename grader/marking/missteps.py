"""Wrong steps that anyone may take in any model, derived from the shape of its formulas."""

import itertools
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
import sympy

from exogen.graph.algebra import Expr
from exogen.graph.formulas import has_dimension
from exogen.graph.node import Evaluation, Mistake, Node, Role, Step
from exogen.graph.steps import Calculation, Expression
from exogen.graph.values import Span, Value
from exogen.uncertainty.monte_carlo import SimulatedMean

CONVERSION = "conversion-forgotten"
_FITTED = (Role.SLOPE, Role.INTERCEPT, Role.PARAMETER)
# A smaller whole number in a formula is a coefficient, not a count.
_SMALLEST_COUNT = 5
_MOST_RENAMED = 4


@dataclass(eq=False)
class Misstep(Mistake):
    other_dimension: bool = False  # whether it gives another kind of quantity, as c/A does for A/c


@cache
def missteps(node: Node) -> list[Misstep]:
    """The wrong ways to this node from its inputs."""
    step, found = node.step, []
    if not isinstance(step, Calculation):
        return []
    for code, wrong in _wrong_steps(node, step):
        differs = isinstance(wrong, Expression) and not has_dimension(node.graph, wrong.expr, node.unit)
        found.append(Misstep(code, with_consequences(node, wrong), other_dimension=differs))
    return found


def missteps_to(node: Node, *, shows_model: bool) -> list[Misstep]:
    """Those of every step that leads to this node, the nearest first. Unless it `shows_model`, only of counts."""
    steps = [step for step in reversed(node.lineage) if shows_model or step.role is Role.COUNT]
    return [misstep for step in steps for misstep in missteps(step)]


def is_model_step(node: Node) -> bool:
    """Whether the student works it out by a formula or a fit of their own making."""
    return node.role in _FITTED or (node.role is Role.DERIVED and isinstance(node.step, Expression))


def with_consequences(node: Node, step: Calculation) -> dict[Node, Step]:
    """A wrong model also gives the other quantities that have the same formula, and the uncertainty of each."""
    models = {node: step} | {other: _on_other_inputs(step, node, other, inputs) for other, inputs in _siblings(node)}
    changes: dict[Node, Step] = {**models}
    for changed, wrong in models.items():
        u = changed.known_u
        if means := tuple(method for method in changed.methods if isinstance(method, SimulatedMean)):
            changes[changed] = replace(_as_own(wrong), also=means)
        # The formula of a product's uncertainty holds the value already, and a simulation goes through the model.
        # An error of its own, such as a stated half-width, is the same whatever the value.
        is_propagated = changed.propagates and not changed.sources
        if u and is_propagated and isinstance(u.step, Calculation) and changed not in u.inputs and changed.step:
            changes[u] = _InProportion(u.step, changed, changed.step)
    return changes


def stretched(step: Calculation, factor: float, slack: float = 0) -> Calculation:
    """The step times a factor, which is known to within that part of itself."""
    return _OwnStep(step.inputs, _times(step.function, factor), step.many and _times(step.many, factor), slack=slack)


def is_power_of_ten(ratio: float) -> bool:
    return 0 < ratio < math.inf and math.isclose(math.log10(ratio), round(math.log10(ratio)), abs_tol=1e-9)


def _wrong_steps(node: Node, step: Calculation) -> Iterator[tuple[str, Calculation]]:
    if node.role is Role.COUNT:
        yield "count-off-by-one", Calculation(step.inputs, lambda values: np.float64(values.size - 1))
    if node.role is Role.MEAN:
        for more in (-1, 1):
            yield "count-off-by-one", Calculation(step.inputs, _mean_with_count(more))
    if node.role in (Role.MEAN, Role.WEIGHTED_MEAN, Role.SUM) or is_model_step(node):
        yield "sign-lost", stretched(step, -1)
    if not is_model_step(node):
        return
    yield from ((CONVERSION, wrong) for wrong in _unconverted(node, step))
    if isinstance(step, Expression):
        yield from (("factor-of-two", stretched(step, factor)) for factor in (2, 1 / 2))
        for code, expr in _wrong_formulas(node, step.expr):
            yield code, Expression(node.graph, expr, node.unit)
            if not has_dimension(node.graph, expr, node.unit):
                # Units no longer cancel, so the result depends on those that the numbers went in with.
                yield code, Expression(node.graph, expr, None)


def _wrong_formulas(node: Node, expr: Expr) -> Iterator[tuple[str, Expr]]:
    powers = {} if expr.is_Add else expr.as_powers_dict()
    above = [source for source in node.inputs if powers.get(source.sympy) == 1]
    below = [source for source in node.inputs if powers.get(source.sympy) == -1]
    inverted = [1 / expr] if powers and expr.as_numer_denom()[1].free_symbols else []
    inverted += [expr.xreplace({b.sympy: 1 / b.sympy}) for b in below]
    for a, b in itertools.product(above, below):
        if a.unit.dimension == b.unit.dimension:
            inverted.append(expr.xreplace({a.sympy: b.sympy, b.sympy: a.sympy}))
    yield from (("ratio-inverted", one) for one in dict.fromkeys(inverted))

    # All at once: SymPy may hold one root of a product as a root of each factor.
    roots = [power for power in expr.atoms(sympy.Pow) if abs(power.exp) == sympy.S.Half]
    if any(root.free_symbols for root in roots):
        yield "root-forgotten", expr.xreplace({root: root.base ** (2 * root.exp) for root in roots})

    coefficient, rest = expr.as_coeff_Mul(rational=True)
    top, bottom = coefficient.as_numer_denom()
    counts = [source.sympy for source in node.inputs if source.leaf and not (source.unit.factors or source.sources)]
    for more in (-1, 1):
        if top >= _SMALLEST_COUNT:
            yield "count-off-by-one", (top + more) * rest / bottom
        if bottom >= _SMALLEST_COUNT:
            yield "count-off-by-one", top * rest / (bottom + more)
        yield from (("count-off-by-one", expr.xreplace({count: count + more})) for count in counts)

    yield from (("step-skipped", source.sympy) for source in node.inputs if source.is_series)


def _unconverted(node: Node, step: Calculation) -> Iterator[Calculation]:
    """An input taken as if it were in SI, all of them as they are written, or the result left in SI."""
    if isinstance(step, Expression):
        for rank, source in enumerate(step.inputs):
            if source.unit.scale != 1 or source.unit.offset:
                function = _taking_as_si(step.function, rank, source)
                yield Calculation(step.inputs, function, function)
        if any(source.unit.scale != 1 for source in step.inputs):
            yield Expression(node.graph, step.expr, None)
    # A parameter of a fit takes the factor of an axis, or its inverse.
    for scale in {axis.unit.scale for axis in node.subject if not is_power_of_ten(axis.unit.scale)}:
        yield from (stretched(step, factor) for factor in (scale, 1 / scale))
    if not is_power_of_ten(node.unit.scale):
        yield stretched(step, node.unit.scale)


def _taking_as_si(function: Callable[..., Value], rank: int, source: Node) -> Callable[..., Value]:
    def wrong(*values: Value) -> Value:
        own = (values[rank] - source.unit.offset) / source.unit.scale
        return function(*values[:rank], own, *values[rank + 1 :])

    return wrong


def _times(function: Callable[..., Value], factor: float) -> Callable[..., Value]:
    return lambda *values: factor * function(*values)


def _mean_with_count(more: int) -> Callable[..., Value]:
    return lambda values: values.sum() / (values.size + more)


def _siblings(node: Node) -> Iterator[tuple[Node, dict[Node, Node]]]:
    """The nodes with the same formula on other readings, as for a class's volumes and for the student's own."""
    if node.role is not Role.DERIVED or not isinstance(node.step, Expression):
        return
    for other in node.graph.nodes.values():
        if other.role is not Role.DERIVED or not isinstance(other.step, Expression) or node in other.lineage:
            continue
        for inputs in _pairings(node, other) if other.unit.dimension == node.unit.dimension else ():
            renamed = node.step.expr.xreplace({a.sympy: b.sympy for a, b in inputs.items()})
            if sympy.expand(renamed - other.step.expr) == 0:
                yield other, inputs
                break


def _pairings(node: Node, other: Node) -> Iterator[dict[Node, Node]]:
    """Each input with one of its dimension, and all but one at most with its letter: p_B with p, V_E with V."""
    mine = [source for source in node.inputs if source not in other.inputs]
    theirs = [source for source in other.inputs if source not in node.inputs]
    if len(mine) != len(theirs) or len(mine) > _MOST_RENAMED:
        return
    for order in itertools.permutations(theirs):
        pairs = dict(zip(mine, order, strict=True))
        unlike = sum(a.symbol.typed.partition("_")[0] != b.symbol.typed.partition("_")[0] for a, b in pairs.items())
        if unlike < min(2, len(node.inputs)) and all(a.unit.dimension == b.unit.dimension for a, b in pairs.items()):
            yield pairs


def _on_other_inputs(step: Calculation, node: Node, sibling: Node, inputs: dict[Node, Node]) -> Calculation:
    sources = tuple(inputs.get(source, source) for source in step.inputs)

    def function(*values: Value) -> Value:
        own = (a.unit.convert(x, b.unit) for x, a, b in zip(values, sources, step.inputs, strict=True))
        result: Value = node.unit.convert(step.function(*own), sibling.unit)
        return result

    return _OwnStep(sources, function, function if step.many else None, slack=_as_own(step).slack)


@dataclass(eq=False)
class _OwnStep(Calculation):
    """A student's model, with all that they may find by it."""

    slack: float = 0  # the part by which it is in doubt, where its factor was read off a rounded answer
    also: tuple[Step, ...] = ()  # the mean of a simulation's draws, which goes through this model

    def span(self, solution: Evaluation) -> Span:
        span = super().span(solution)
        if self.slack:
            span = Span.over(end * (1 + side * self.slack) for end in span for side in (-1, 1))
        return Span.over([*span, *(end for step in self.also for end in step.span(solution))]) if self.also else span


def _as_own(step: Calculation) -> _OwnStep:
    return step if isinstance(step, _OwnStep) else _OwnStep(step.inputs, step.function, step.many)


@dataclass(eq=False)
class _InProportion(Step):
    """An uncertainty that is off by the same factor as its value."""

    step: Step
    owner: Node
    right: Step  # how the owner should be worked out

    def __post_init__(self) -> None:
        self.inputs = (*self.step.inputs, *self.right.inputs, self.owner)

    def value(self, solution: Evaluation) -> Value:
        return self._factor(solution) * self.step.value(solution)

    def span(self, solution: Evaluation) -> Span:
        return Span.over(self._factor(solution) * end for end in self.step.span(solution))

    def _factor(self, solution: Evaluation) -> Value:
        return np.abs(np.divide(solution.value(self.owner), self.right.value(solution)))
