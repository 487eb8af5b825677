"""A value, its uncertainty and their unit."""

from decimal import Decimal

import sympy

from exogen.graph import roundings
from exogen.graph.node import Graph, Mistake, Node
from exogen.graph.odd_steps import angle_field
from exogen.graph.solution import Solution
from exogen.graph.steps import Expression, Scaled
from exogen.messages import say
from exogen.metrology.angles import is_arc
from exogen.metrology.conventions import NORMAL_FACTORS
from exogen.metrology.ranges import Accepted
from exogen.metrology.rounding import round_digits, to_decimal
from exogen.metrology.statistics import student_t
from exogen.metrology.units import Unit
from exogen.metrology.writing import Written, write_number, write_result
from exogen.questions.base import need_quantity
from exogen.questions.numeric import Expected, Numeric
from exogen.questions.quantity import digits_phrase
from exogen.uncertainty import expansion, type_a
from exogen.uncertainty.handle import Handle
from exogen.uncertainty.propagation import uncertainty as standard_uncertainty

_OTHER_COUNTS = 3


class Result(Numeric):
    """The uncertainty is the convention's, u or U, unless `confidence` (in percent) or `k` pins it."""

    kind = "result"
    default_points = 2
    uncertainty: Node

    def __init__(self, quantity: Handle, *, confidence: int | None = None, k: float | None = None) -> None:
        self.node = need_quantity(quantity, type(self).__name__)
        self.confidence, self.k = confidence, k

    def bind(self, graph: Graph) -> None:
        node, u, self.convention = self.node, standard_uncertainty(self.node), graph.convention
        need_quantity(Handle(u), type(self).__name__)
        if not (self.confidence or self.k):
            self.confidence, self.k = graph.convention.confidence, graph.convention.k
        if self.k != 1 and (self.confidence or self.k):
            self.uncertainty = expansion.expanded(node, self.confidence, self.k)
            roundings.allow_through(u, self.uncertainty)
        else:
            self.uncertainty = u
            self.own_mistakes = tuple(self._expanded_by_mistake(graph))
        self.nodes = (node, self.uncertainty)
        graph.asked |= {node, u, self.uncertainty}
        roundings.allow_convention(self.uncertainty)
        roundings.allow_place_of(node, self.uncertainty)

    def wanted_digits(self) -> tuple[int, ...]:
        return self.convention.digits

    def written(self, solution: Solution) -> Written:
        value, uncertainty = solution.number(self.node), solution.number(self.uncertainty)
        resolution, field = solution.resolution(self.node), angle_field(self.node, solution)
        return write_result(value, uncertainty, self.node.unit, self.convention, resolution, field)

    def resolution(self, solution: Solution, unit: Unit) -> int | None:
        place = solution.resolution(self.node) if self.convention.instrument_decimals else None
        if place is not None and is_arc(unit) and (field := angle_field(self.node, solution)):
            return to_decimal(round(self.node.unit.scale / unit.scale) / field).adjusted()
        return None if place is None else place + to_decimal(self.node.unit.scale / unit.scale).adjusted()

    def expected(self, solution: Solution, unit: Unit) -> Expected:
        resolution = self.resolution(solution, unit)

        def rounding(number: Decimal) -> Decimal:
            return self.convention.round_uncertainty(number, resolution)

        span = self.span_in(solution, self.uncertainty, unit)
        uncertainty = Accepted.rounded_by(span, rounding, self.convention.rounding)
        return Expected(Accepted.rounded_at(self.span_in(solution, self.node, unit), uncertainty.places), uncertainty)

    def hint(self, solution: Solution, lang: str) -> str:
        series = expansion.lone_series(self.node)
        if self.uncertainty is self.node.known_u:
            which = say(lang, "worksheet.which-standard")
        elif series and not self.k and self.confidence and series.follows_own:
            which = say(lang, "bench.student-factors", level=self.confidence, factors=self._factors(solution, lang))
        elif series and not self.k and self.confidence:
            t = round_digits(to_decimal(solution.number(expansion.student_factor(series, self.confidence))), 4)
            which = say(lang, "worksheet.which-student", level=self.confidence, t=write_number(t, lang))
        else:
            k = self.k or NORMAL_FACTORS[self.confidence or 0]
            which = say(lang, "worksheet.which-factor", k=write_number(k, lang))
        digits = digits_phrase(self.convention.digits, self.convention.rounding, lang)
        name = "hint-result-unit" if self.node.unit.factors else "hint-result"
        return say(lang, f"worksheet.{name}", which=which, digits=digits) + self.method_hint(lang)

    def _factors(self, solution: Solution, lang: str) -> str:
        """Student's, for every count that the notebook does not warn of. Above 30, it hardly changes."""
        series = expansion.lone_series(self.node)
        assert series and self.confidence
        advised = (solution.simulated or solution).array(series).size
        least, most = min(advised - _OTHER_COUNTS, int(0.7 * advised)), max(advised + _OTHER_COUNTS, int(1.5 * advised))
        step = 10 * (advised // 100 + 1)
        near = (n for n in range(max(2, least), most + 1) if n <= 30 or not n % step)
        counts = sorted({*near, advised})
        factors = (round_digits(to_decimal(student_t(count, self.confidence)), 4) for count in counts)
        return " · ".join(f"$t_{{{n}}}$ = {write_number(t, lang)}" for n, t in zip(counts, factors, strict=True))

    def _expanded_by_mistake(self, graph: Graph) -> list[Mistake]:
        u, about = self.uncertainty, self.node.symbol.typed
        if u.step is None:
            return []
        found = [Mistake("expanded-for-standard", {u: Scaled(u.step, 2)}, about)]
        series = self.node.sample
        if series:
            t, s, n = expansion.student_factor(series, 95), type_a.deviation(series), type_a.count(series)
            student = Expression(graph, t.sympy * s.sympy / sympy.sqrt(n.sympy), u.unit)
            found.append(Mistake("expanded-for-standard", {u: student}, about))
        return found
