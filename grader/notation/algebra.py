"""From the tokens of a formula to its fair readings, each a sequence of steps."""

import math
from functools import cache
from itertools import islice, product
from typing import Any, NamedTuple, cast

from lark import Lark, Token, Transformer, v_args

from grader.notation import grammar
from grader.notation.expression import Step, Steps

MOST_READINGS = 16
_MOST_MIXED_LOGS = 3

Choices = list[Steps]
_TIMES: Step = ("operator", "*")


class _Function(NamedTuple):
    name: str
    exponent: Choices | None


class _Applied(NamedTuple):
    """Functions with no brackets, outermost first, and the factor that follows them."""

    functions: tuple[_Function, ...]
    argument: Choices


class _Run(NamedTuple):
    """Factors side by side: for each reading, the first factor and the others."""

    readings: list[tuple[Steps, ...]]


def _join(left: Choices, operator: str, right: Choices) -> Choices:
    step: Step = ("operator", operator)
    if len(left) == len(right) == 1:
        return [(*left[0], *right[0], step)]
    return [(*one, *other, step) for one, other in islice(product(left, right), MOST_READINGS)]


def _multiply(factors: tuple[Steps, ...]) -> Steps:
    steps = factors[0]
    for factor in factors[1:]:
        steps = (*steps, *factor, _TIMES)
    return steps


def _apply(name: str, argument: Choices) -> Choices:
    return [(*steps, ("function", name)) for steps in argument]


def _call(function: _Function, argument: Choices) -> Choices:
    if function.exponent is None:
        return _apply(function.name, argument)
    if function.name in ("sin", "cos", "tan") and function.exponent == [(("number", "1"), ("function", "neg"))]:
        return _apply(f"a{function.name}", argument)
    return _join(_apply(function.name, argument), "^", function.exponent)


def _call_all(functions: tuple[_Function, ...], argument: Choices) -> Choices:
    for function in reversed(functions):
        argument = _call(function, argument)
    return argument


def _is_number(steps: Steps) -> bool:
    return all(kind != "name" for kind, _ in steps)


@v_args(inline=True)
class _Builder(Transformer[Any, Any]):
    def name(self, token: str) -> Choices:
        return [(("name", token[1:]),)]

    def constant(self, token: str) -> Choices:
        return [(("number", repr(math.pi if token == "#pi" else math.e)),)]

    def number(self, token: str, suffix: str | None) -> Choices:
        mantissa = token.lower().partition("e")[0]
        rounded = "." in mantissa and len(mantissa.replace(".", "").lstrip("0")) >= 3
        found: Choices = [(("rounded" if rounded else "number", str(token)),)]
        if suffix == "%":
            return _join(found, "/", [(("number", "100"),)])
        return _apply("radians", found) if suffix else found

    def raised(self, base: Choices, exponent: Choices) -> Choices:
        return _join(base, "^", exponent)

    def signed_exponent(self, sign: str, operand: Choices) -> Choices:
        return _apply("neg", operand) if sign == "-" else operand

    def absolute(self, operand: Choices) -> Choices:
        return _apply("abs", operand)

    def function(self, token: str, exponent: Choices | None) -> _Function:
        return _Function(token[1:], exponent)

    def call(self, function: _Function, argument: Choices) -> Choices:
        return _call(function, argument)

    def applied(self, function: _Function, argument: Choices | _Applied) -> _Applied:
        if isinstance(argument, _Applied):
            return _Applied((function, *argument.functions), argument.argument)
        return _Applied((function,), argument)

    def run(self, *factors: Choices | _Applied) -> _Run:
        """A function with no brackets takes the next factor, or all of them up to the next such function."""
        done: list[tuple[Steps, ...]] = [()]
        plain: list[Choices] = []
        for factor in reversed(factors):
            if not isinstance(factor, _Applied):
                plain.insert(0, factor)
                continue
            heads = _spread([_call_all(factor.functions, factor.argument), *plain])
            if plain:
                whole = [_multiply(each) for each in _spread([factor.argument, *plain])]
                wide = [(steps,) for steps in _call_all(factor.functions, whole)]
                heads = heads + wide if factor.functions[0].name == "sqrt" else wide + heads
            done, plain = [head + tail for head, tail in islice(product(heads, done), MOST_READINGS)], []
        return _Run([head + tail for head, tail in islice(product(_spread(plain), done), MOST_READINGS)])

    def sign(self, sign: str, run: _Run) -> _Run:
        if sign == "+":
            return run
        return _Run([(_apply("neg", [first])[0], *others) for first, *others in run.readings])

    def product(self, first: _Run, *rest: Token | _Run) -> Choices:
        found = [_multiply(factors) for factors in first.readings]
        for operator, run in zip(rest[::2], cast(tuple[_Run, ...], rest[1::2]), strict=True):
            if operator == "*":
                found = _join(found, "*", [_multiply(factors) for factors in run.readings])
            else:
                found = [steps for top, factors in product(found, run.readings) for steps in _divide(top, factors)][
                    :MOST_READINGS
                ]
        return found

    def add(self, left: Choices, operator: str, right: Choices) -> Choices:
        return _join(left, str(operator), right)


def _spread(factors: list[Choices]) -> list[tuple[Steps, ...]]:
    return list(islice(product(*factors), MOST_READINGS))


def _divide(top: Steps, factors: tuple[Steps, ...]) -> Choices:
    """a/bc is likelier a/(bc), but 1/2 x is likelier half of x."""
    below = _join([top], "/", [_multiply(factors)])
    if len(factors) == 1:
        return below
    beside = [_multiply((_join([top], "/", [factors[0]])[0], *factors[1:]))]
    is_fraction = len(top) == 1 and _is_number(top + factors[0]) and not _is_number(factors[1])
    return beside + below if is_fraction else below + beside


@cache
def _parser() -> Lark:
    return grammar.load("formula", _Builder(), start="sum")


def _bases(tokens: tuple[str, ...]) -> list[list[str]]:
    """On paper log is decimal, and in Python it is natural. One base throughout comes first, then mixtures."""
    count = tokens.count("@log")
    mixtures = product(("@log10", "@ln"), repeat=count) if count <= _MOST_MIXED_LOGS else ()
    ways = dict.fromkeys([("@log10",) * count, ("@ln",) * count, *mixtures])
    return [[next(bases) if token == "@log" else token for token in tokens] for bases in map(iter, ways)]


def parse(tokens: tuple[str, ...], names: tuple[str, ...]) -> Choices:
    """The readings of these tokens, likeliest first. Raises Lark's error if they make no formula."""
    found = [steps for way in _bases(tokens) for steps in cast(Choices, _parser().parse(" ".join(way)))]
    return [tuple((kind, names[int(text)] if kind == "name" else text) for kind, text in steps) for steps in found]
