"""Which way a quantity gets its uncertainty: from its sources, from the rows of a series, by a formula, or by a run."""

import itertools
from collections.abc import Callable

import numpy as np
import sympy

from exogen.graph.algebra import Expr, quadrature
from exogen.graph.errors import ModelError
from exogen.graph.node import Estimator, Method, Node, Role, Source
from exogen.graph.steps import Calculation, Expression
from exogen.graph.symbols import Symbol
from exogen.graph.values import Value
from exogen.uncertainty import correlation, first_order, joint, monte_carlo, rows
from exogen.uncertainty.combining import Quadrature, add_standard_uncertainty, add_uncertainty, combine
from exogen.uncertainty.sampling import uncertain_lineage
from exogen.uncertainty.type_b import PERCENT


def uncertainty(node: Node) -> Node:
    """The node of its standard uncertainty, made when it is first needed."""
    u = node.known_u or node.graph.find(f"u({node.name})") or _new_uncertainty(node)
    if not node.graph.closed:
        node.known_u = u
    return u


def row_uncertainty(series: Node) -> Node:
    """What each row has of its own, without the inputs that all share: the error bars, and the weights of a fit."""
    graph, name = series.graph, f"u_row({series.name})"
    if not rows.is_row_by_row(series):
        raise ModelError.of("u-of-computed-series", name=series.name)
    if not rows.shared_inputs(series):
        return uncertainty(series)
    symbol = series.symbol.inside("u_i", "u_{i}")
    return graph.find(name) or _of_series(series, name, symbol, row_uncertainty)


def _new_uncertainty(node: Node) -> Node:
    name, symbol = f"u({node.name})", node.symbol.inside("u")
    if node.is_series:
        if not (node.sources or rows.has_stated_rows(node)) or not rows.is_row_by_row(node):
            raise ModelError.of("u-of-series", name=node.name)
        return _of_series(node, name, symbol, uncertainty)
    if not node.is_uncertain:
        raise ModelError.of("no-uncertainty", name=node.name)
    if node.draws and node.uncertain_inputs:
        return _by_monte_carlo(node)
    if node.estimator:
        return _of_statistic(node, node.estimator)
    model = _opened(node, _is_uncertain)
    if node.uncertain_inputs and (model is None or _needs_a_run(node, model)):
        return _by_monte_carlo(node)
    return _of_formula(node, model, name, symbol, _is_uncertain, uncertainty)


def _is_uncertain(node: Node) -> bool:
    return node.is_uncertain


def _of_series(series: Node, name: str, symbol: Symbol, u_of: Callable[[Node], Node]) -> Node:
    """Row by row. With `row_uncertainty` for `u_of`, single quantities count as exact."""

    def counts(parent: Node) -> bool:
        return rows.has_stated_rows(parent) if parent.is_series else u_of is uncertainty and parent.is_uncertain

    if series.role is not Role.SELECTION:
        return _of_formula(series, _opened(series, counts), name, symbol, counts, u_of)
    # The same row is set aside from the uncertainties, or added to them.
    step, (before, other) = series.step, series.inputs
    assert isinstance(step, Calculation)
    if other.role is not Role.RANK and not other.is_uncertain:
        raise ModelError.of("no-uncertainty", name=other.name)
    extra = other if other.role is Role.RANK else uncertainty(other)
    scale = 1 if other.role is Role.RANK else extra.unit.scale / series.unit.scale

    def selected(values: Value, u: Value, last: Value) -> Value:
        each = np.broadcast_to(u, np.shape(values))
        return step.function(each, last) if other.role is Role.RANK else np.append(each, last * scale)

    selection = Calculation((before, u_of(before), extra), selected)
    return Node(
        series.graph, name, symbol, series.unit.difference, Role.UNCERTAINTY, selection, owner=series, is_series=True
    )


def _of_formula(
    node: Node,
    model: Expr | None,
    name: str,
    symbol: Symbol,
    counts: Callable[[Node], bool],
    u_of: Callable[[Node], Node],
) -> Node:
    """What its inputs bring, together with its own sources."""
    own = [source.u for source in node.sources]
    inputs = [] if model is None else list(filter(counts, node.graph.nodes_in(model)))
    if model is None or not inputs:
        if not own:
            raise ModelError.of("errors-cancel", name=node.name)
        return combine(node, own, name, symbol)
    propagated = (f"propagated {name}", node.symbol.inside("u_prop", r"u_{\mathrm{prop}}")) if own else (name, symbol)
    uncertainties = {parent: u_of(parent) for parent in inputs}
    if not _linked(inputs):
        u = first_order.independent(node, model, uncertainties, *propagated)
    elif node.is_series:
        raise ModelError.of("rows-correlated", name=node.name)
    else:
        correlation.check_knowable(node, _linked(inputs))
        u = first_order.correlated(node, model, uncertainties, *propagated)
    whole = combine(node, [u, *own], name, symbol) if own else u
    if _linked(inputs):
        _accept_a_run(node, whole)
    return whole


def _of_statistic(node: Node, estimator: Estimator) -> Node:
    """What comes from the rows, then what they share."""
    shared = {parent: uncertainty(parent) for parent in estimator.shared}
    entangled = _linked(list(shared)) or any(_holds_these_rows(parent, node) for parent in shared)
    if estimator.formula is None or (entangled and not estimator.scatter):
        return _linearised(node)
    of_rows = _of_rows(node, estimator, alone=not shared)
    if not shared:
        u = of_rows
    elif entangled:
        u = _linearised(node)
    else:
        u = first_order.with_shared(node, of_rows, shared)
    if shared and estimator.scatter and node.role in (Role.MEAN, Role.ROW) and not node.graph.closed:
        node.graph.methods.append(Method({u: Expression(node.graph, of_rows.sympy, u.unit)}, earlier_sheets=True))
    if node.inputs[0].role is Role.FIT:
        _accept_a_run(node, u)
    return u


def _of_rows(node: Node, estimator: Estimator, alone: bool) -> Node:
    assert estimator.formula is not None
    step, mistakes = estimator.formula()
    if alone:
        u = add_standard_uncertainty(node, step)
    else:
        tag = "A" if estimator.scatter else "B"
        u = add_uncertainty(
            node, f"u_{tag}({node.name})", node.symbol.inside(f"u_{tag}", rf"u_{{\mathrm{{{tag}}}}}"), step
        )
    for code, wrong in mistakes.items():
        u.can_be_mistaken(code, wrong)
    if estimator.scatter:
        node.sources.append(Source(u, "normal", "series"))
    return u


def _holds_these_rows(shared: Node, statistic: Node) -> bool:
    """As the mean of x does, in x − mean(x)."""
    columns = [column for series in statistic.subject for column in rows.columns(series)]
    return any(origin in columns or joint.share_scatter(origin, statistic) for origin in shared.origins)


def _linearised(node: Node) -> Node:
    _add_scatter_sources(node)
    return add_standard_uncertainty(node, correlation.Linearised(node))


def _by_monte_carlo(node: Node) -> Node:
    _add_scatter_sources(node)
    correlation.check_knowable(node, node.uncertain_inputs)
    return monte_carlo.uncertainty(node)


def _add_scatter_sources(node: Node) -> None:
    """A statistic gets its source along with its uncertainty."""
    for parent in uncertain_lineage(node)[:-1]:
        if joint.scatter_of(parent):
            uncertainty(parent)


def _accept_a_run(node: Node, u: Node) -> None:
    """Many courses take correlated errors through by Monte-Carlo, which needs every source to be stated."""
    if not node.graph.closed and not any(map(joint.scatter_of, node.origins)):
        monte_carlo.accept(node, u)


def _needs_a_run(node: Node, model: Expr) -> bool:
    """Inputs that are correlated through a Monte-Carlo run, as the slope and intercept of one, stay in that run."""
    inputs = _linked([parent for parent in node.graph.nodes_in(model) if parent.is_uncertain])
    return any(before.draws or before.role is Role.COMPUTED for before in uncertain_lineage(*inputs))


def _linked(inputs: list[Node]) -> list[Node]:
    """Those that share an error with another."""
    pairs = (pair for pair in itertools.combinations(inputs, 2) if correlation.are_linked(*pair))
    return list(dict.fromkeys(itertools.chain.from_iterable(pairs)))


def _opened(node: Node, counts: Callable[[Node], bool]) -> Expr | None:
    """The formula, opened only as far as it takes for an input used twice to count once. None if it has none."""
    if not (isinstance(node.step, Expression) and node.propagates):
        return None
    expr = node.step.expr
    while True:
        inputs = list(filter(counts, node.graph.nodes_in(expr)))
        # The later of two is opened first: it may be made of the earlier.
        for parent in sorted(_linked(inputs), key=inputs.index, reverse=True):
            if isinstance(parent.step, Expression) and parent.propagates and not parent.sources:
                expr = expr.subs(parent.sympy, parent.step.expr)
                break
        else:
            return expr


def first_order_step(node: Node) -> Expression | None:
    """The linear formula of an uncertainty that the model finds by Monte-Carlo, where its inputs are independent."""
    model = None if node.sources else _opened(node, _is_uncertain)
    inputs = [] if model is None else list(filter(_is_uncertain, node.graph.nodes_in(model)))
    if not inputs or _linked(inputs):
        return None
    terms = [sympy.diff(model, parent.sympy) * uncertainty(parent).sympy for parent in inputs]
    return Expression(node.graph, quadrature(terms), node.unit.difference, absolute=True)


def budget(node: Node) -> dict[str, Node]:
    """Each independent input's share of the variance."""
    u, graph = uncertainty(node), node.graph
    if not isinstance(u.step, Quadrature) or len(u.step.terms) < 2:
        raise ModelError.of("no-budget", name=node.name)
    total = sympy.Add(*(term**2 for term in u.step.terms.values()))
    shares = {}
    for part, term in u.step.terms.items():
        step = Expression(graph, term**2 / total, PERCENT)
        share = Calculation(step.inputs, step.function, note="share")
        symbol = Symbol(f"w({part.symbol.typed})", f"w({part.symbol.latex})", part.symbol.label)
        name = f"share({node.name}, {part.name})"
        shares[part.name] = graph.find(name) or Node(graph, name, symbol, PERCENT, Role.SHARE, share)
    return shares
