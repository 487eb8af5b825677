"""The ends of an interval, x − U and x + U, told by the shape of their formulas."""

from exogen.graph.node import Node
from exogen.graph.steps import Expression


def half_width(node: Node) -> Node | None:
    """The U of a bound: its one uncertainty, or else the term that the other bound takes with the other sign."""
    step = node.step
    if node.is_uncertainty or not isinstance(step, Expression) or not step.expr.is_Add:
        return None
    widths = [source for source in node.inputs if source.is_uncertainty]
    if not widths:
        formulas = {other.step.expr for other in node.graph.nodes.values() if isinstance(other.step, Expression)}
        widths = [source for source in node.inputs if step.expr.xreplace({source.sympy: -source.sympy}) in formulas]
    return widths[0] if len(widths) == 1 and step.expr.diff(widths[0].sympy).is_number else None


def bound_side(node: Node) -> int:
    """−1 for the lower bound of an interval, 1 for its upper bound, and 0 for any other quantity."""
    width = half_width(node)
    if width is None or not isinstance(node.step, Expression):
        return 0
    return 1 if node.step.expr.diff(width.sympy) > 0 else -1
