"""The law of propagation of uncertainty (GUM 5.1.2 and 5.2.2), derived by SymPy and written as a teacher would."""

import itertools
from collections.abc import Mapping

import numpy as np
import sympy

from exogen.graph.algebra import Expr, quadrature, square
from exogen.graph.node import Evaluation, Graph, Node, Role
from exogen.graph.steps import Calculation, Expression
from exogen.graph.symbols import Symbol
from exogen.graph.values import Math, Value
from exogen.metrology.rounding import round_digits, to_decimal
from exogen.metrology.units import ONE, Unit
from exogen.uncertainty import correlation, rows
from exogen.uncertainty.combining import Quadrature, add_uncertainty
from exogen.uncertainty.type_b import PERCENT

# The standard uncertainty of each uncertain input of a formula.
Uncertainties = Mapping[Node, Node]
# Operations that a line of the key holds, once each symbol is a number with its unit.
_LONGEST_LINE = 15


def independent(node: Node, model: Expr, inputs: Uncertainties, name: str, symbol: Symbol) -> Node:
    """For inputs that share no error. A product of powers takes the relative form (GUM 5.1.6)."""
    graph, unit = node.graph, node.unit.difference
    slopes = {parent: sympy.diff(model, parent.sympy) for parent in inputs}
    linear = not any(parent in inputs for slope in slopes.values() for parent in graph.nodes_in(slope))
    exponents = None if linear or node.unit.offset else _exponents(model, list(inputs))
    if exponents:
        front, note = node.sympy, "product"
        terms = {parent: power * inputs[parent].sympy / parent.sympy for parent, power in exponents.items()}
    else:
        front, note = sympy.S.One, "sum" if linear else "partial-derivatives"
        terms = {parent: _unsigned(slope) * inputs[parent].sympy for parent, slope in slopes.items()}
    if len(terms) > 1 and sum(sympy.count_ops(term) + 1 for term in terms.values()) > _LONGEST_LINE:
        own_unit = ONE if exponents else unit
        terms = {parent: _term(node, parent, term, own_unit, absolute=True) for parent, term in terms.items()}
    step = Quadrature(graph, terms, unit, front)
    step.note = note if len(terms) > 1 else ""
    u = add_uncertainty(node, name, symbol, step, Role.PROPAGATED)
    _add_mistakes_of_combining(u, step, inputs, linear)
    if exponents:
        _add_ways_of_a_product(u, node, step, inputs, exponents)
    else:
        _add_mistakes_of_coefficients(u, step, inputs)
    _add_mistakes_of_counts(u, node, inputs)
    return u


def correlated(node: Node, model: Expr, inputs: Uncertainties, name: str, symbol: Symbol) -> Node:
    """GUM equation 16: each pair of correlated inputs adds twice the product of its terms, times r."""
    graph, unit = node.graph, node.unit.difference
    terms = {p: _term(node, p, _tidy(sympy.diff(model, p.sympy)) * u.sympy, unit) for p, u in inputs.items()}
    squares = sympy.Add(*map(square, terms.values()))
    pairs = [pair for pair in itertools.combinations(inputs, 2) if correlation.are_linked(*pair)]
    products = sympy.Add(*(correlation.coefficient(a, b).sympy * terms[a] * terms[b] for a, b in pairs))

    def with_products_counted(times: int) -> Expression:
        kind = Expression if len(pairs) == 1 else _SumOverPairs
        return kind(graph, sympy.sqrt(squares + times * products), unit, note="correlated")

    u = add_uncertainty(node, name, symbol, with_products_counted(2), Role.PROPAGATED)
    one_fit = all(a.inputs == b.inputs and a.inputs[0].role is Role.FIT for a, b in pairs)
    u.can_be_mistaken("fit-correlation-ignored" if one_fit else "correlation-ignored", with_products_counted(0))
    u.can_be_mistaken("correlation-sign", with_products_counted(-2))
    u.can_be_mistaken("correlation-once", with_products_counted(1))
    return u


class _SumOverPairs(Expression):
    """Written out, several pairs would not fit on a line."""

    def working(self, solution: Evaluation) -> list[Math]:
        return [Math(r"\sqrt{\sum_{i} u_{i}^{2} + 2 \sum_{i < j} r(i, j)\,u_{i}\,u_{j}}")]


class _TooLongForNumbers(Expression):
    def working(self, solution: Evaluation) -> list[Math]:
        return super().working(solution)[:1]


def _term(node: Node, parent: Node, expr: Expr, unit: Unit, *, absolute: bool = False) -> Expr:
    """What one input brings, as a step of its own: the whole would not fit on a line."""
    graph, name = node.graph, f"term({node.name}, {parent.name}, {expr})"
    kind = _TooLongForNumbers if sympy.count_ops(expr) > 2 * _LONGEST_LINE else Expression
    step = kind(graph, expr, unit, absolute=absolute, note="" if absolute else "term")
    symbol = Symbol(f"t_{parent.symbol.typed}", f"t_{{{parent.symbol.latex}}}", parent.symbol.label)
    if unit == node.unit.difference:
        symbol = node.symbol.inside(f"u_{parent.symbol.typed}", f"u_{{{parent.symbol.latex}}}")
    return (graph.find(name) or Node(graph, name, symbol, unit, Role.TERM, step, is_series=step.is_series)).sympy


def with_shared(node: Node, of_rows: Node, shared: Uncertainties) -> Node:
    """A statistic of a series: what comes from its rows, and from the quantities that they all share."""
    graph, unit = node.graph, node.unit.difference
    common = {parent: _sensitivity(node, parent, u) * u.sympy for parent, u in shared.items()}
    if len(common) > 1:
        common = {parent: _term(node, parent, term, unit, absolute=True) for parent, term in common.items()}
    step = Quadrature(graph, {of_rows: of_rows.sympy, **common}, unit)
    step.note = "shared"
    u = add_uncertainty(node, f"u({node.name})", node.symbol.inside("u"), step, Role.PROPAGATED)
    u.can_be_mistaken("shared-left-out", Expression(graph, of_rows.sympy, unit))
    u.can_be_mistaken("source-left-out", Quadrature(graph, common, unit), of_rows)
    u.can_be_mistaken("linear-sum", Expression(graph, _plain_sum(step.terms), unit))
    if node.sample and (count := graph.find(f"n({node.sample.name})")):
        averaged = {parent: term / sympy.sqrt(count.sympy) for parent, term in common.items()}
        u.can_be_mistaken("shared-averaged", Quadrature(graph, {of_rows: of_rows.sympy, **averaged}, unit))
    return u


def _sensitivity(node: Node, parent: Node, u: Node) -> Expr:
    """∂node/∂parent without its sign: a formula where every row is a power or a multiple of it, or else a number."""
    assert node.estimator is not None
    series = node.estimator.series
    columns = rows.columns(series)
    if node.role in (Role.MEAN, Role.ROW) and all(c.leaf or isinstance(c.step, Expression) for c in columns):
        row = series.sympy
        for column in reversed(columns):
            if isinstance(column.step, Expression):
                row = row.subs(column.sympy, column.step.expr)
        slope = sympy.diff(row, parent.sympy)
        if not any(other.is_series for other in node.graph.nodes_in(slope)):
            return _unsigned(slope)
        if not node.unit.offset and (exponents := _exponents(row, [parent])):
            return sympy.Mul(exponents[parent], node.sympy, 1 / parent.sympy)
    latex = rf"\frac{{\partial {node.symbol.latex}}}{{\partial {parent.symbol.latex}}}"
    symbol = Symbol(f"c_{parent.symbol.typed}", latex, "c")
    step, unit = correlation.Sensitivity(node, parent, u), node.unit / parent.unit
    return Node(node.graph, f"d({node.name})/d({parent.name})", symbol, unit, Role.SENSITIVITY, step).sympy


def _exponents(expr: Expr, inputs: list[Node]) -> dict[Node, Expr] | None:
    """Each input's exponent, if the model is a product of powers of them."""
    if expr.is_Add or any(p.unit.offset or (p.leaf and np.any(p.leaf.constant == 0)) for p in inputs):
        return None  # u/x means nothing for a Celsius temperature, nor at zero
    exponents = {}
    for parent in inputs:
        exponent = sympy.simplify(sympy.diff(expr, parent.sympy) * parent.sympy / expr)
        if not exponent.is_number:
            return None
        exponents[parent] = abs(exponent)
    return exponents


def _without(step: Quadrature, graph: Graph, parent: Node) -> Quadrature:
    assert step.unit is not None
    return Quadrature(graph, {n: term for n, term in step.terms.items() if n is not parent}, step.unit, step.front)


def _add_mistakes_of_combining(u: Node, step: Quadrature, inputs: Uncertainties, linear: bool) -> None:
    if len(inputs) < 2:
        return
    u.can_be_mistaken("linear-sum", Expression(u.graph, step.front * _plain_sum(step.terms), u.unit, absolute=True))
    if len(inputs) == 2 and linear and all(set(parent.stated) - {"step"} == {"graduation"} for parent in inputs):
        first = next(iter(inputs))
        u.can_be_mistaken("forgot-sqrt-2", _without(step, u.graph, first), inputs[first])
        return
    for parent, own in inputs.items():
        u.can_be_mistaken("source-left-out", _without(step, u.graph, parent), own)


def _add_ways_of_a_product(
    u: Node, node: Node, step: Quadrature, inputs: Uncertainties, exponents: Mapping[Node, Expr]
) -> None:
    graph, relative = u.graph, quadrature(list(step.terms.values()))
    u.can_be_mistaken("absolute-for-relative", Expression(graph, quadrature([x.sympy for x in inputs.values()]), None))
    u.can_be_mistaken("relative-for-absolute", Expression(graph, relative, None, absolute=True))
    if any(exponent != 1 for exponent in exponents.values()):
        plain = {parent: own.sympy / parent.sympy for parent, own in inputs.items()}
        u.can_be_mistaken("forgot-exponent", Quadrature(graph, plain, u.unit, step.front))
    if len(inputs) > 1 and not u.is_series:
        percent = Expression(graph, relative, PERCENT)
        u.methods += [_from_rounded_relative(node, percent, digits) for digits in (2, 3, 4)]


def _add_mistakes_of_coefficients(u: Node, step: Quadrature, inputs: Uncertainties) -> None:
    graph, bare = u.graph, {parent: own.sympy for parent, own in inputs.items()}
    if step.terms == bare:
        return
    if all(parent.unit.dimension == u.unit.dimension for parent in inputs):
        u.can_be_mistaken("forgot-coefficient", Quadrature(graph, bare, u.unit))
    else:
        u.can_be_mistaken("forgot-coefficient", Expression(graph, quadrature(list(bare.values())), None))
    # A derivative of sin holds in radians. Between two angles, degrees cancel out.
    in_degrees = {parent: step.terms[parent] * 180 / sympy.pi for parent in inputs if str(parent.unit) == "°"}
    if in_degrees and str(u.unit) != "°":
        u.can_be_mistaken("degrees-for-radians", Quadrature(graph, {**step.terms, **in_degrees}, u.unit))


def _add_mistakes_of_counts(u: Node, node: Node, inputs: Uncertainties) -> None:
    if all(any(source.kind == "count" for source in parent.sources) for parent in inputs):
        u.can_be_mistaken("root-of-result", Calculation((node,), lambda x: np.sqrt(np.abs(x))))


def _from_rounded_relative(node: Node, relative: Expression, digits: int) -> Calculation:
    """Many students write down u/x with a few figures, and then multiply by x."""

    def function(value: Value, *inputs: Value) -> Value:
        percent = float(relative.function(*inputs))
        written = float(round_digits(to_decimal(percent), digits)) if np.isfinite(percent) else percent
        return np.abs(value) * written / 100

    return Calculation((node, *relative.inputs), function)


def _plain_sum(terms: Mapping[Node, Expr]) -> Expr:
    return sympy.Add(*(term if term.is_Symbol else sympy.Abs(term, evaluate=False) for term in terms.values()))


def _tidy(expr: Expr) -> Expr:
    shortest: Expr = min((expr, sympy.factor(expr)), key=sympy.count_ops)
    return shortest


def _unsigned(expr: Expr) -> Expr:
    tidy = _tidy(expr)
    return -tidy if tidy.could_extract_minus_sign() else tidy
