"""A number and its unit."""

import math
from decimal import Decimal
from functools import cached_property

from exogen.graph import roundings
from exogen.graph.bounds import half_width
from exogen.graph.errors import ModelError
from exogen.graph.node import Graph, Mistake, Node
from exogen.graph.odd_steps import angle_field
from exogen.graph.solution import Solution
from exogen.graph.steps import Scaled
from exogen.messages import say
from exogen.metrology.angles import Angle
from exogen.metrology.ranges import Accepted
from exogen.metrology.rounding import Mode, place_of, round_digits, to_decimal
from exogen.metrology.units import Unit
from exogen.metrology.writing import Written
from exogen.questions.base import need_quantity
from exogen.questions.numeric import Expected, Numeric
from exogen.uncertainty.handle import Handle

DEFAULT_DIGITS = 3
# A number that has not ended so many figures past those asked for is taken as endless.
_MOST_EXTRA_DIGITS = 3


class Quantity(Numeric):
    """Without `digits`, an uncertainty follows the convention, a value read off a drawing may have any
    number of them, and any other value has three. With `exact`, a number that ends by itself may be given in full."""

    kind = "quantity"

    def __init__(self, quantity: Handle, *, digits: int | None = None, exact: bool = False) -> None:
        self.node = need_quantity(quantity, type(self).__name__)
        if digits is not None and not 1 <= digits <= 10:
            raise ModelError.of("digit-count", digits=digits)
        self.digits = digits or (None if self.node.is_uncertainty or self.node.is_drawn else DEFAULT_DIGITS)
        self.nodes, self.exact = (self.node,), exact

    def bind(self, graph: Graph) -> None:
        node, self.convention = self.node, graph.convention
        graph.asked.add(node)
        if self.digits:
            roundings.allow_digits(node, self.digits)
        elif node.is_uncertainty:
            roundings.allow_convention(node)
        if node.step and node.owner and node.owner.known_u is node:
            doubled = {node: Scaled(node.step, 2)}
            self.own_mistakes = (Mistake("expanded-for-standard", doubled, node.owner.symbol.typed),)

    @property
    def mode(self) -> Mode:
        return self.convention.rounding if self.node.is_uncertainty and not self.digits else "nearest"

    def wanted_digits(self) -> tuple[int, ...]:
        return (self.digits,) if self.digits else self.convention.digits if self.node.is_uncertainty else ()

    def other_places(self, solution: Solution, unit: Unit) -> set[int]:
        """An exact number may end where it does, and a bound x ± U where the result does."""
        places = set()
        if (full := self._in_full(self.node.unit.convert(solution.number(self.node), unit))) is not None:
            places |= {place_of(full), place_of(full.normalize())}
        if self._margin:
            margin = self._margin.unit.difference.convert(solution.number(self._margin), unit.difference)
            counts = self.convention.digits if 0 < margin < math.inf else ()
            places |= {place_of(round_digits(to_decimal(margin), n, self.convention.rounding)) for n in counts}
        return places

    def written(self, solution: Solution) -> Written:
        if not self.wanted_digits():
            return solution.written(self.node)
        number = solution.number(self.node)
        rounded = self._round(to_decimal(number))
        if (full := self._in_full(number)) is not None and full != rounded:
            rounded = full
        if self.node.is_uncertainty and (field := angle_field(self.node, solution)):
            rounded = Angle(rounded, self._round(to_decimal(number * field)), field)
        return Written(rounded, None, self.node.unit)

    def expected(self, solution: Solution, unit: Unit) -> Expected:
        span = self.span_in(solution, self.node, unit)
        if self.wanted_digits():
            return Expected(Accepted.rounded_by(span, self._round, self.mode))
        place = place_of(solution.written(self.node).value) + to_decimal(self.node.unit.scale / unit.scale).adjusted()
        return Expected(Accepted.rounded_at(span, range(place, place + 1)))

    def hint(self, solution: Solution, lang: str) -> str:
        unit = "" if not self.node.unit.factors else "-percent" if str(self.node.unit) == "%" else "-unit"
        return self._hint(solution, lang, unit)

    def field_hint(self, solution: Solution, lang: str) -> str:
        return self._hint(solution, lang, "")

    def _hint(self, solution: Solution, lang: str, unit: str) -> str:
        counts = self.wanted_digits()
        if not counts and (within := self._own_tolerance(solution)):
            return say(lang, f"worksheet.hint-reading-within{unit and '-unit'}", within=within.text(lang))
        if not counts:
            return say(lang, f"worksheet.hint-reading{unit}")
        digits = digits_phrase(counts, self.mode, lang)
        if self.exact or self._margin:
            digits = say(lang, f"worksheet.digits-or-{'exact' if self.exact else 'place'}", digits=digits)
        return say(lang, f"worksheet.hint-quantity{unit}", digits=digits) + self.method_hint(lang)

    def _own_tolerance(self, solution: Solution) -> Written | None:
        """How closely it is read off a figure, unless that is half a graduation."""
        leaf, stated = self.node.leaf, self.node.stated
        if leaf is None or leaf.reading_error is None or "full_scale" in stated:
            return None
        within = leaf.reading_error(solution)
        if "graduation" in stated and within == solution.number(stated["graduation"]) / 2:
            return None
        return Written(to_decimal(within), None, self.node.unit.difference)

    @cached_property
    def _margin(self) -> Node | None:
        """The uncertainty that it is a bound of."""
        width = half_width(self.node)
        return width if width and width.is_uncertainty and width.unit.dimension == self.node.unit.dimension else None

    def _in_full(self, number: float) -> Decimal | None:
        if not (self.exact and self.digits and math.isfinite(number)):
            return None
        full = to_decimal(number)
        return full if len(full.normalize().as_tuple().digits) <= self.digits + _MOST_EXTRA_DIGITS else None

    def _round(self, number: Decimal) -> Decimal:
        return round_digits(number, self.wanted_digits()[-1], self.mode)


def digits_phrase(counts: tuple[int, ...], mode: Mode, lang: str) -> str:
    """Such as "2 significant figures, rounded up"."""
    name = "digits-either" if len(counts) > 1 else "digits-one" if counts == (1,) else "digits-many"
    phrase = say(lang, f"worksheet.{name}", count=counts[-1])
    return phrase if mode == "nearest" else say(lang, f"worksheet.rounding-{mode}", digits=phrase)
