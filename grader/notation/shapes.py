"""The parts of a result as they are written, before any is interpreted."""

import re
from decimal import Decimal
from functools import cache
from typing import Any, Literal, NamedTuple, cast

from lark import Lark, LarkError, Transformer, v_args

from grader.notation import grammar
from grader.notation.errors import Unreadable, unreadable
from grader.notation.numerals import EXACT


class Term(NamedTuple):
    numeral: str
    power: int | None = None
    unit: str | None = None


class Shape(NamedTuple):
    """One or two terms, and the power and the unit that follow their brackets."""

    kind: Literal["alone", "margin", "pair", "stated", "concise", "interval"]
    first: Term
    second: Term | None = None
    power: int | None = None
    unit: str | None = None


@v_args(inline=True)
class _Builder(Transformer[Any, Any]):
    def term(self, numeral: str, power: str | None, unit: str | None) -> Term:
        return Term(str(numeral), _power(power), _unit(unit))

    def ten(self, power: str, unit: str | None) -> Term:
        return Term("-1" if power.startswith("-") else "1", _power(power), _unit(unit))

    def fraction(self, text: str, unit: str | None) -> Term:
        top, bottom = (int(part) for part in text.replace(" ", "").split("/"))
        # A fraction with no end in decimals has no count of digits to mark.
        if not bottom or top * 10**20 % bottom:
            raise unreadable("calculation")
        return Term(f"{EXACT.divide(Decimal(top), bottom):f}", None, _unit(unit))

    def alone(self, term: Term) -> Shape:
        return Shape("alone", term)

    def margin(self, term: Term) -> Shape:
        return Shape("margin", term)

    def pair(self, value: Term, uncertainty: Term) -> Shape:
        return Shape("pair", value, uncertainty)

    def aside(self, value: Term, uncertainty: Term, power: str | None, unit: str | None) -> Shape:
        return Shape("pair", value, uncertainty, _power(power), _unit(unit))

    def concise(self, numeral: str, last_digits: str, power: str | None, unit: str | None) -> Shape:
        return Shape("concise", Term(str(numeral)), Term(last_digits.strip("( )")), _power(power), _unit(unit))

    def interval(self, low: Term, high: Term, power: str | None, unit: str | None) -> Shape:
        return Shape("interval", low, high, _power(power), _unit(unit))

    def bracket(self, opening: str, inner: Shape, power: str | None, unit: str | None) -> Shape:
        if (power and inner.power is not None) or (unit and inner.unit):
            raise unreadable("result")
        if opening.startswith("-"):
            if inner.kind == "interval" or inner.first.numeral[0] in "+-":
                raise unreadable("result")
            inner = inner._replace(first=inner.first._replace(numeral="-" + inner.first.numeral))
        return inner._replace(power=_power(power) if power else inner.power, unit=_unit(unit) or inner.unit)


_EXPONENT = re.compile(r"([-+]?) ?(\d+) ?\)?$")


def _power(text: str | None) -> int | None:
    found = _EXPONENT.search(text) if text else None
    return int(found[1] + found[2]) if found else None


def _unit(text: str | None) -> str | None:
    return text.strip() if text else None


@cache
def _parser() -> Lark:
    return grammar.load("quantity", _Builder(), start="result")


_SEXAGESIMAL = re.compile(
    r"(?<![\d.,])(?=\d+ ?(?:°|deg\w*|'(?!')) ?\d)(?:(?P<degrees>\d{1,3}) ?(?:°|deg(?:r[ée]e?s?)?) ?)?"
    r"(?:(?P<minutes>\d{1,2}(?:[.,]\d+)?) ?(?:'(?!')"
    r"|min(?:utes?)?\b))?(?: ?(?P<seconds>\d{1,2}(?:[.,]\d+)?) ?'')?(?!\d)"
)


def _in_last_field(angle: re.Match[str]) -> str:
    """`120°08'` is 7208 minutes of arc: its last digit is then the one that the student wrote."""
    fields = [Decimal((angle[name] or "0").replace(",", ".")) for name in ("degrees", "minutes", "seconds")]
    if not (angle["seconds"] or (angle["degrees"] and angle["minutes"])):
        return angle[0]
    if max(fields[1:]) >= 60 or (angle["seconds"] and fields[1] % 1):
        raise unreadable("sexagesimal")
    minutes = EXACT.add(EXACT.multiply(fields[0], 60), fields[1])
    return (
        f"{EXACT.add(EXACT.multiply(minutes, 60), fields[2]):f} arcsec" if angle["seconds"] else f"{minutes:f} arcmin"
    )


def shape_of(body: str) -> Shape:
    try:
        return cast(Shape, _parser().parse(_SEXAGESIMAL.sub(_in_last_field, body)))
    except LarkError:
        raise _diagnosis(body) from None


def _diagnosis(body: str) -> Unreadable:
    if re.search(r"\b(?:nan|inf|infinity)\b|∞", body, re.IGNORECASE):
        return unreadable("not-finite")
    if not re.search(r"\d", body):
        return unreadable("no-number")
    if re.fullmatch(r"\(?[-\d.,]+(?:[,;] [-\d.,]+)+\)?", body):
        return unreadable("several")
    if re.search(r"√|sqrt|[\d)] ?[-+*/^] ?\(?\d|^[^\W\d]\S* ?[*/]", re.sub(r"\*? ?10 ?\^", " ", body)):
        return unreadable("calculation")
    return unreadable("result")
