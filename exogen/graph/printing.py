"""A formula as a teacher writes it, in LaTeX, and as a student types it."""

from collections.abc import Mapping

import sympy
from sympy.printing.latex import LatexPrinter
from sympy.printing.str import StrPrinter

from exogen.graph.algebra import Expr, log10, square
from exogen.metrology.units import Unit


def _teacher_order(expr: Expr) -> list[Expr]:
    """Terms in the order in which the model named their quantities, the negative ones last.

    In a sum of squares, the products of correlated terms come after the squares.
    """

    def rank(term: Expr) -> tuple[bool, bool, bool, list[str]]:
        return term.func != square, term.could_extract_minus_sign(), term.is_number, sorted(map(str, term.free_symbols))

    return sorted(sympy.Add.make_args(expr), key=rank)


class _Latex(LatexPrinter):
    def __init__(self, names: Mapping[Expr, str], numeric: bool) -> None:
        times = {"mul_symbol": "times"} if numeric else {"mul_symbol": r"\,"}
        super().__init__({"ln_notation": True, "inv_trig_style": "full", "full_prec": False, **times})
        self.names, self.numeric = names, numeric

    def _print_Symbol(self, expr: Expr, style: str = "plain") -> str:
        return self.names[expr]

    def _as_ordered_terms(self, expr: Expr, order: object = None) -> list[Expr]:
        return _teacher_order(expr)

    def _print_Function(self, expr: sympy.Function, exp: str | None = None) -> str:
        if expr.func == log10:
            body = rf"\log_{{10}}\left({self._print(expr.args[0])}\right)"
            return body if exp is None else f"{body}^{{{exp}}}"
        if expr.func != square:
            return str(super()._print_Function(expr, exp))
        return self._power(expr.args[0], "2")

    def _print_ExpBase(self, expr: Expr, exp: str | None = None) -> str:
        body = rf"\exp\left({self._print(expr.args[0])}\right)"
        return body if exp is None else f"{body}^{{{exp}}}"

    def _print_Pow(self, expr: sympy.Pow) -> str:
        if expr.base.is_Symbol and expr.exp.is_Integer and expr.exp > 0:
            return self._power(expr.base, str(expr.exp))
        return str(super()._print_Pow(expr))

    def _print_Mul(self, expr: Expr) -> str:
        # SymPy takes numbers out of a root: √2·√(h/g) goes back to √(2h/g).
        factors = sympy.Mul.make_args(expr)
        halves = [f for f in factors if isinstance(f, sympy.Pow) and f.exp == sympy.S.Half]
        if len(halves) == len(expr.args) and not any(f.base.is_Add for f in halves):
            return rf"\sqrt{{{self._print(sympy.Mul(*(f.base for f in halves)))}}}"
        # A root stands after the fraction, not on top of it.
        roots = [f for f in halves if f.base.is_Add]
        rest = sympy.Mul(*(factor for factor in factors if factor not in roots))
        if len(roots) == 1 and not rest.is_Add and rest != -1:
            return f"{self._print(rest)}{self._settings['mul_symbol_latex']}{self._print(roots[0])}"
        return str(super()._print_Mul(expr))

    def _power(self, base: sympy.Basic, exponent: str) -> str:
        inner = self._print(base)
        bare = base.is_Symbol and not self.numeric and not set(inner) & set("^' ")
        return f"{inner}^{{{exponent}}}" if bare else rf"\left({inner}\right)^{{{exponent}}}"


class _Typed(StrPrinter):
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


def as_displayed(expr: Expr, inputs: Mapping[Expr, Unit], result: Unit | None) -> Expr:
    """Without the 273.15 by which a formula in SI takes or gives the number on a Celsius thermometer."""
    shown: Expr = expr.xreplace({symbol - unit.offset: symbol for symbol, unit in inputs.items() if unit.offset})
    constant, rest = shown.as_coeff_Add()
    return rest if result and result.offset and abs(float(constant) - result.offset) < 1e-9 else shown


def to_latex(expr: Expr, names: Mapping[Expr, str], numeric: bool = False) -> str:
    """With `numeric`, the names stand for numbers with units: products get a ×, and powers get brackets."""
    return str(_Latex(names, numeric).doprint(expr))


def to_typed(expr: Expr, names: Mapping[Expr, str]) -> str:
    """As a student would type it."""
    return str(_Typed(names).doprint(expr)).replace("**", "^")
