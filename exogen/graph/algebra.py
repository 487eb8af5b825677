"""SymPy expressions over nodes: their dimension, their NumPy function, and how they are printed."""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any

import numpy as np
import sympy
from sympy.codegen.cfunctions import log10 as log10

from exogen.graph.errors import ModelError
from exogen.metrology.units import Dimension, si_unit
from exogen.notices import Notice

Expr = sympy.Expr

# (u/x)² as a teacher writes it: SymPy would turn a real power into u²/x².
square = sympy.Function("square")


def quadrature(terms: Sequence[Expr]) -> Expr:
    return terms[0] if len(terms) == 1 else sympy.sqrt(sympy.Add(*(square(term) for term in terms)))


def compile_expression(expr: Expr, symbols: Sequence[Expr]) -> Callable[..., Any]:
    return _compiled(expr, tuple(symbols))


@lru_cache(maxsize=2048)
def _compiled(expr: Expr, symbols: tuple[Expr, ...]) -> Callable[..., Any]:
    function: Callable[..., Any] = sympy.lambdify(symbols, expr, [{"square": np.square}, np], docstring_limit=0)
    return function


def dimension_of(expr: sympy.Basic, dimensions: Mapping[sympy.Basic, Dimension]) -> Dimension:
    """Raises ModelError where a sum or a function is not homogeneous."""
    if expr.is_Symbol:
        return dimensions[expr]
    if not expr.free_symbols:
        return ()
    parts = [dimension_of(part, dimensions) for part in expr.args]
    if expr.is_Mul:
        return _product([(part, Fraction(1)) for part in parts])
    if expr.func == square:
        return _product([(parts[0], Fraction(2))])
    if isinstance(expr, sympy.Pow) and expr.exp.is_number:
        return _product([(parts[0], Fraction(float(expr.exp)).limit_denominator(1000))])
    if expr.is_Add or expr.func in (sympy.Abs, sympy.Max, sympy.Min):
        other = next((part for part in parts if part != parts[0]), None)
        if other is not None:
            raise ModelError.of("sum-units", first=describe(parts[0]), second=describe(other))
        return parts[0]
    if any(parts) and expr.func != sympy.sign:
        name = Notice("model.an-exponent") if expr.is_Pow else f"{expr.func}()"
        raise ModelError.of("function-units", function=name, found=describe(max(parts)))
    return ()


def converts_degrees(expr: Expr) -> bool:
    """Whether it holds a factor π/180 or 180/π, even one that is halved or doubled."""
    for product in expr.atoms(sympy.Mul):
        factor = abs(product.as_independent(*expr.free_symbols)[0])
        if any(abs(float(factor) / k - 1) < 1e-3 for x in (np.pi / 180, 180 / np.pi) for k in (x / 2, x, 2 * x)):
            return True
    return False


def describe(dimension: Dimension) -> Notice:
    return Notice("model.quantity-in", unit=str(si_unit(dimension))) if dimension else Notice("model.pure-number")


def _product(powers: Sequence[tuple[Dimension, Fraction]]) -> Dimension:
    total: dict[str, Fraction] = {}
    for dimension, power in powers:
        for name, exponent in dimension:
            total[name] = total.get(name, Fraction(0)) + exponent * power
    return tuple(sorted(item for item in total.items() if item[1]))


def over_root(numerator: Expr, radicand: int) -> Expr:
    """x/√12, kept from becoming √3·x/6."""
    return sympy.Mul(
        numerator,
        sympy.Pow(sympy.Pow(radicand, sympy.S.Half, evaluate=False), -1, evaluate=False),
        evaluate=False,
    )
