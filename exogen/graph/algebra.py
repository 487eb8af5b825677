"""SymPy expressions over nodes: their dimension, their NumPy function, and how they are printed."""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import Any

import numpy as np
import sympy
from sympy.printing.latex import LatexPrinter
from sympy.printing.str import StrPrinter

from exogen.graph.errors import ModelError
from exogen.metrology.units import Dimension, si_unit

Expr = Any  # SymPy ships no types

# (u/x)² as a teacher writes it: SymPy would turn a real power into u²/x².
square = sympy.Function("square")


def quadrature(terms: Sequence[Expr]) -> Expr:
    return terms[0] if len(terms) == 1 else sympy.sqrt(sympy.Add(*(square(term) for term in terms)))


def compile_expression(expr: Expr, symbols: Sequence[Expr]) -> Callable[..., Any]:
    function: Callable[..., Any] = sympy.lambdify(symbols, expr, [{"square": np.square}, np], docstring_limit=0)
    return function


def dimension_of(expr: Expr, dimensions: Mapping[Expr, Dimension]) -> Dimension:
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
    if expr.is_Pow and expr.exp.is_number:
        return _product([(parts[0], Fraction(float(expr.exp)).limit_denominator(1000))])
    if expr.is_Add or expr.func in (sympy.Abs, sympy.Max, sympy.Min):
        other = next((part for part in parts if part != parts[0]), None)
        if other is not None:
            raise ModelError(
                f"the units do not agree: {describe(parts[0])} is added to {describe(other)}",
                "Check the formula. A constant with a unit needs lab.given(), a random one needs unit=.",
            )
        return parts[0]
    if any(parts) and expr.func != sympy.sign:
        name = "an exponent" if expr.is_Pow else f"{expr.func}()"
        raise ModelError(
            f"the units do not agree: {name} needs a pure number, and gets {describe(max(parts))}",
            "Divide by a quantity of the same dimension.",
        )
    return ()


def converts_degrees(expr: Expr) -> bool:
    """Whether it holds a factor π/180 or 180/π, even one that is halved or doubled."""
    for product in expr.atoms(sympy.Mul):
        factor = abs(product.as_independent(*expr.free_symbols)[0])
        if any(abs(float(factor) / k - 1) < 1e-3 for x in (np.pi / 180, 180 / np.pi) for k in (x / 2, x, 2 * x)):
            return True
    return False


def describe(dimension: Dimension) -> str:
    return f"a quantity in {si_unit(dimension)}" if dimension else "a pure number"


def _product(powers: Sequence[tuple[Dimension, Fraction]]) -> Dimension:
    total: dict[str, Fraction] = {}
    for dimension, power in powers:
        for name, exponent in dimension:
            total[name] = total.get(name, Fraction(0)) + exponent * power
    return tuple(sorted(item for item in total.items() if item[1]))


def _teacher_order(expr: Expr) -> list[Expr]:
    """Terms in the order in which the model named their quantities, the negative ones last."""

    def rank(term: Expr) -> tuple[bool, bool, list[str]]:
        return term.could_extract_minus_sign(), term.is_number, sorted(map(str, term.free_symbols))

    return sorted(expr.args, key=rank)


class _Latex(LatexPrinter):  # type: ignore[misc]
    def __init__(self, names: Mapping[Expr, str], numeric: bool) -> None:
        times = {"mul_symbol": "times"} if numeric else {"mul_symbol": r"\,"}
        super().__init__({"ln_notation": True, "inv_trig_style": "full", "full_prec": False, **times})
        self.names, self.numeric = names, numeric

    def _print_Symbol(self, expr: Expr, style: str = "plain") -> str:
        return self.names[expr]

    def _as_ordered_terms(self, expr: Expr, order: object = None) -> list[Expr]:
        return _teacher_order(expr)

    def _print_Function(self, expr: Expr, exp: str | None = None) -> str:
        if expr.func != square:
            return str(super()._print_Function(expr, exp))
        return self._power(expr.args[0], "2")

    def _print_ExpBase(self, expr: Expr, exp: str | None = None) -> str:
        body = rf"\exp\left({self._print(expr.args[0])}\right)"
        return body if exp is None else f"{body}^{{{exp}}}"

    def _print_Pow(self, expr: Expr) -> str:
        if expr.base.is_Symbol and expr.exp.is_Integer and expr.exp > 0:
            return self._power(expr.base, str(expr.exp))
        return str(super()._print_Pow(expr))

    def _print_Mul(self, expr: Expr) -> str:
        # SymPy takes numbers out of a root: √2·√(h/g) goes back to √(2h/g).
        halves = [f for f in expr.args if f.is_Pow and f.exp == sympy.S.Half]
        if len(halves) == len(expr.args) and not any(f.base.is_Add for f in halves):
            return rf"\sqrt{{{self._print(sympy.Mul(*(f.base for f in halves)))}}}"
        # A root stands after the fraction, not on top of it.
        roots = [f for f in expr.args if f.is_Pow and f.exp == sympy.S.Half and f.base.is_Add]
        rest = sympy.Mul(*(factor for factor in expr.args if factor not in roots))
        if len(roots) == 1 and not rest.is_Add and rest != -1:
            return f"{self._print(rest)}{self._settings['mul_symbol_latex']}{self._print(roots[0])}"
        return str(super()._print_Mul(expr))

    def _power(self, base: Expr, exponent: str) -> str:
        inner = self._print(base)
        bare = base.is_Symbol and not self.numeric and not set(inner) & set("^' ")
        return f"{inner}^{{{exponent}}}" if bare else rf"\left({inner}\right)^{{{exponent}}}"


class _Typed(StrPrinter):  # type: ignore[misc]
    def __init__(self, names: Mapping[Expr, str]) -> None:
        super().__init__({"full_prec": False})
        self.names = names

    def _print_Symbol(self, expr: Expr) -> str:
        return self.names[expr]

    def _as_ordered_terms(self, expr: Expr, order: object = None) -> list[Expr]:
        return _teacher_order(expr)

    def _print_Function(self, expr: Expr) -> str:
        inner = self.stringify(expr.args, ", ")
        if expr.func == square:
            return f"{inner}^2" if expr.args[0].is_Symbol else f"({inner})^2"
        name = {"log": "ln", "Abs": "abs"}.get(str(expr.func), str(expr.func))
        return f"{name}({inner})"

    def _print_Exp1(self, expr: Expr) -> str:
        return "exp(1)"


def to_latex(expr: Expr, names: Mapping[Expr, str], numeric: bool = False) -> str:
    """With `numeric`, the names stand for numbers with units: products get a ×, and powers get brackets."""
    return str(_Latex(names, numeric).doprint(expr))


def to_typed(expr: Expr, names: Mapping[Expr, str]) -> str:
    """As a student would type it."""
    return str(_Typed(names).doprint(expr)).replace("**", "^")


def over_root(numerator: Expr, radicand: int) -> Expr:
    """x/√12, kept from becoming √3·x/6."""
    return sympy.Mul(
        numerator,
        sympy.Pow(sympy.Pow(radicand, sympy.S.Half, evaluate=False), -1, evaluate=False),
        evaluate=False,
    )
