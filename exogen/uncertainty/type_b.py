"""Uncertainties that come from what is stated about an instrument, and the mistakes made with them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, TypedDict

import numpy as np
import sympy

from exogen.graph import roundings
from exogen.graph.algebra import Expr, over_root
from exogen.graph.errors import ModelError
from exogen.graph.node import Evaluation, Node, Source, Step
from exogen.graph.steps import Expression
from exogen.graph.symbols import Symbol
from exogen.graph.values import Span, Value
from exogen.metrology.statistics import HALF_WIDTH_DIVISORS, Law
from exogen.metrology.units import ONE, Unit, parse_unit
from exogen.uncertainty.combining import add_uncertainty

PERCENT = parse_unit("%")

# Makes the node of a stated figure, from its name, its symbol, its unit and what the author wrote.
State = Callable[[str, Symbol, Unit, Any], Node]


class Sources(TypedDict, total=False):
    """What is stated about a value, in its own unit. Each figure may be random. They add in quadrature."""

    u: Any
    relative_u: Any  # 0.01 for 1 %
    expanded_u: Any  # with k = 2
    half_width: Any  # or several, by name: {"burette": 0.05, "drop": 0.05}
    relative_half_width: Any
    graduation: Any
    double_reading: bool  # the graduation is read twice
    digital: tuple[Any, Any]  # percent of the reading, and digits
    analogue: tuple[Any, Any]  # class, and range
    last_digit: bool  # nothing is stated: Δ is half the last digit
    poisson: bool  # it is a count of random events: u = √N
    law: Law  # of the half-widths, or "normal" for a stated uncertainty


@dataclass
class _Term:
    name: str
    expr: Expr
    law: Law
    kind: Literal["half-width", "stated", "count"]
    mistakes: Mapping[str, Expr]


def attach(node: Node, sources: Sources, state: State) -> None:
    """Give `node` its sources of uncertainty. `propagation` combines them when `u` is asked for."""
    unknown = sorted(set(sources) - set(Sources.__annotations__))
    if unknown:
        raise ModelError.of("unknown-source", keyword=unknown[0], known=", ".join(Sources.__annotations__))
    terms = _Terms(node, sources, state).all()
    alone = len(terms) == 1 and not (node.propagates and node.is_uncertain)
    for term in terms:
        u = _add(node, term, alone)
        node.sources.append(Source(u, term.law, term.kind))
        if alone:
            node.known_u = u


def displayed(node: Node) -> Expr:
    """What a percentage is a percentage of: for a Celsius temperature, the number of degrees."""
    return node.sympy - node.unit.offset if node.unit.offset else node.sympy


def _add(node: Node, term: _Term, alone: bool) -> Node:
    graph, unit = node.graph, node.unit.difference
    if term.name == "u" and graph[term.expr].leaf:
        return graph[term.expr]
    note = "poisson" if term.kind == "count" else ""
    name, symbol = f"u({node.name})", node.symbol.inside("u")
    if not alone:
        tag = _TAGS.get(term.name, term.name)
        name, symbol = (
            f"u_{term.name}({node.name})",
            node.symbol.inside(f"u_{tag}", rf"u_{{\mathrm{{{tag}}}}}"),
        )
    u = add_uncertainty(node, name, symbol, Expression(graph, term.expr, unit, absolute=True, note=note))
    for code, expr in term.mistakes.items():
        # A percentage taken for the uncertainty itself is a bare number, whatever the unit.
        step = Expression(graph, expr, None if code == "absolute-for-relative" else unit, absolute=True)
        u.can_be_mistaken(code, step)
    return u


# Subscripts that read the same in French and in English.
_TAGS = {
    "half_width": "tol",
    "relative_half_width": "rel",
    "relative_u": "rel",
    "expanded_u": "U",
    "graduation": "grad",
    "poisson": "P",
}


class _Terms:
    """Turns each keyword into a term."""

    def __init__(self, node: Node, sources: Sources, state: State) -> None:
        self.node, self.sources, self._state = node, sources, state
        self.law = sources.get("law", "uniform")
        if self.law != "normal" and self.law not in HALF_WIDTH_DIVISORS:
            raise ModelError.of("unknown-law", law=self.law)
        self.reading = displayed(node)

    def all(self) -> list[_Term]:
        terms = self._stated() + self._half_widths() + self._meters() + self._count()
        if "graduation" in self.sources:
            terms.append(self._graduation())
        elif self.sources.get("double_reading"):
            raise ModelError.of("double-reading")
        return terms

    def state(self, name: str, symbol: Symbol, value: Any, unit: Unit | None = None) -> Expr:
        figure = self._state(f"{self.node.name}.{name}", symbol, unit or self.node.unit.difference, value)
        self.node.stated[name] = figure
        return figure.sympy

    def percent(self, name: str, value: Any, latex: str = "p") -> Expr:
        return self.state(name, Symbol("p", latex, "p"), 100 * value, PERCENT)

    def _stated(self) -> list[_Term]:
        node, sources, terms = self.node, self.sources, []
        if "u" in sources:
            u = self.state("u", node.symbol.inside("u"), sources["u"])
            if node.stated["u"].leaf:
                node.stated["u"].owner = node
            terms.append(_Term("u", u, self.law, "stated", {}))
        if "relative_u" in sources:
            share = self.percent("relative_u", sources["relative_u"], rf"u_{{\mathrm{{r}}}}({node.symbol.latex})")
            wrong = {"absolute-for-relative": share / 100}
            terms.append(_Term("relative_u", share * self.reading, self.law, "stated", wrong))
        if "expanded_u" in sources:
            big = self.state("expanded_u", node.symbol.inside("U"), sources["expanded_u"])
            terms.append(_Term("expanded_u", big / 2, self.law, "stated", {"expanded-for-standard": big}))
        return terms

    def _count(self) -> list[_Term]:
        """The variance of Poisson's law is its mean."""
        if not self.sources.get("poisson"):
            return []
        node = self.node
        if node.unit.dimension or node.unit.scale != 1:
            raise ModelError.of("count-unit", name=node.name, unit=str(node.unit))
        wrong = {"variance-for-deviation": node.sympy, "relative-for-absolute": 1 / sympy.sqrt(node.sympy)}
        return [_Term("poisson", sympy.sqrt(node.sympy), "normal", "count", wrong)]

    def _half_widths(self) -> list[_Term]:
        node, sources, terms = self.node, self.sources, []
        widths: Any = sources.get("half_width", {})
        for name, value in (widths if isinstance(widths, Mapping) else {"half_width": widths}).items():
            latex = r"\Delta" if name == "half_width" else rf"\Delta_{{\mathrm{{{name}}}}}"
            typed = "Delta" if name == "half_width" else f"Delta_{name}"
            terms.append(self._half_width(name, self.state(name, Symbol(typed, latex, "Δ"), value)))
        if "relative_half_width" in sources:
            share = self.percent("relative_half_width", sources["relative_half_width"])
            terms.append(self._half_width("relative_half_width", share * self.reading))
        if sources.get("last_digit"):
            terms.append(self._half_width("digit", self._derived_half_width(LastDigit(node))))
        return terms

    def _meters(self) -> list[_Term]:
        node, graph, terms = self.node, self.node.graph, []
        unit = node.unit.difference
        if "digital" in self.sources:
            if node.leaf is None or node.leaf.resolution is None:
                raise ModelError.of("digital-step")
            percent, counts = self.sources["digital"]
            share = self.state("percent", Symbol("p", "p", "p"), percent, PERCENT) * self.reading
            digits = self.state("counts", Symbol("N", "N", "N"), counts, ONE) * node.leaf.resolution.sympy
            size = sympy.Abs(self.reading) * node.stated["percent"].sympy
            width = self._derived_half_width(Expression(graph, size + digits, unit))
            width.can_be_mistaken("meter-digits-left-out", Expression(graph, share, unit, absolute=True))
            width.can_be_mistaken("meter-percent-left-out", Expression(graph, digits, unit))
            width.can_be_mistaken("percent-not-divided", Expression(graph, 100 * size + digits, unit))
            whole_units = node.stated["counts"].sympy * unit.scale
            width.can_be_mistaken("meter-digits-as-units", Expression(graph, size + whole_units, unit))
            terms.append(self._half_width("meter", width))
        if "analogue" in self.sources:
            grade, full_scale = self.sources["analogue"]
            share = self.state("accuracy_class", Symbol("p", "p", "p"), grade, PERCENT)
            top = Symbol(
                f"{node.symbol.typed}_max",
                rf"{node.symbol.latex.partition('_')[0]}_{{\mathrm{{max}}}}",
                "max",
            )
            width = self._derived_half_width(Expression(graph, share * self.state("full_scale", top, full_scale), unit))
            width.can_be_mistaken("class-of-reading", Expression(graph, share * self.reading, unit, absolute=True))
            terms.append(self._half_width("meter", width))
        return terms

    def _derived_half_width(self, step: Step) -> Node:
        node = self.node
        symbol = Symbol("Delta", rf"\Delta({node.symbol.latex})", "Δ")
        width = add_uncertainty(node, f"Delta({node.name})", symbol, step)
        # Not to one digit, rounded up: that is for uncertainties, and would hide a forgotten √3.
        for mode in dict.fromkeys(("nearest", node.graph.convention.rounding)):
            roundings.allow_digits(width, 2, mode)
        node.stated.setdefault("half_width", width)
        return width

    def _half_width(self, name: str, width: Any) -> _Term:
        law: Law = "uniform" if self.law == "normal" else self.law
        expr, divisor = sympy.sympify(width, strict=True), HALF_WIDTH_DIVISORS[law]
        wrong = {"forgot-sqrt-3": expr, "full-width": over_root(2 * expr, divisor)}
        if law == "uniform":
            wrong["halved-width"] = over_root(expr, 12)
        return _Term(name, over_root(expr, divisor), law, "half-width", wrong)

    def _graduation(self) -> _Term:
        node = self.node
        step = self.state("graduation", Symbol("delta", r"\delta", "δ"), self.sources["graduation"])
        wrong = {"forgot-sqrt-3": step / 2, "full-width": over_root(step, 3)}
        once = _Term("graduation", over_root(step, 12), "uniform", "half-width", wrong)
        if not self.sources.get("double_reading"):
            return once
        single = _add(node, _Term("1", once.expr, "uniform", "half-width", wrong), alone=False).sympy
        wrong = {"forgot-sqrt-2": single, "linear-sum": 2 * single}
        return _Term("graduation", sympy.sqrt(2) * single, "triangular", "half-width", wrong)


class LastDigit(Step):
    """Half the last digit that a value shows."""

    note = "last-digit"

    def __init__(self, node: Node) -> None:
        self.inputs = (node,)

    def value(self, solution: Evaluation) -> Value:
        return np.float64(solution.root.last_digit(self.inputs[0]) / 2)

    def span(self, solution: Evaluation) -> Span:
        return Span(*[self.value(solution)] * 2)
