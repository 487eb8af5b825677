"""What the questions answered by a number have in common."""

import math
from abc import abstractmethod
from dataclasses import dataclass
from decimal import Decimal
from functools import cache, cached_property
from typing import Literal

from exogen.graph.node import Mistake, Node
from exogen.graph.solution import Solution
from exogen.graph.values import Math, slot
from exogen.messages import say
from exogen.metrology.ranges import Accepted
from exogen.metrology.rounding import place_of
from exogen.metrology.units import Unit
from exogen.metrology.writing import Written
from exogen.questions.base import Question, Words
from exogen.uncertainty.monte_carlo import Simulation

Standing = Literal["right", "slip", "wrong"]

POWER_OF_TEN = "power-of-ten"
# A student who makes one of these makes it wherever it can be made.
_HABITS = ("n-for-n-1", "forgot-sqrt-n", "forgot-sqrt-3", "full-width", "linear-sum", "absolute-for-relative")


@dataclass(frozen=True)
class Expected:
    value: Accepted
    uncertainty: Accepted | None = None


class Numeric(Question):
    node: Node
    uncertainty: Node | None = None  # u or U, when the answer has one
    # Whether anything short of a perfect answer earns nothing.
    form_only = False
    # Known mistakes of the answer itself, which no later step inherits.
    own_mistakes: tuple[Mistake, ...] = ()

    @abstractmethod
    def written(self, solution: Solution) -> Written:
        """The key's answer."""

    @abstractmethod
    def expected(self, solution: Solution, unit: Unit) -> Expected:
        """What is accepted, for an answer given in `unit`."""

    def wanted_digits(self) -> tuple[int, ...]:
        """The counts of significant figures accepted: of the uncertainty if there is one. Empty for any."""
        return ()

    def other_places(self, solution: Solution, unit: Unit) -> set[int]:
        """Where a lone number may also end, whatever count of figures that makes."""
        return set()

    def resolution(self, solution: Solution, unit: Unit) -> int | None:
        """The place past which the convention allows no decimal, if it has that setting."""
        return None

    def standing(self, node: Node, accepted: Accepted, number: Decimal, place: int) -> Standing:
        """Of a value or an uncertainty, written down to `place`. Fair draws and marking both go by this alone.

        A right number may be one digit short, unless it is read off a drawing or the question is on its form.
        """
        # A bare 0 keeps no figure of a number that is not 0.
        if not number and (node is self.uncertainty or not accepted.bounds[0] <= 0 <= accepted.bounds[1]):
            return "wrong"
        either = int(len(self.wanted_digits()) > 1)  # where the convention takes one digit as well as two
        if not accepted.holds(number, place, either if self.form_only or node.is_drawn else 1):
            return "slip" if accepted.slipped(number, place) else "wrong"
        # 0.10 for 0.096 shows the digits asked for, and was rounded to fewer.
        has_digits = node is self.nodes[-1] and number.adjusted() - place + 1 in self.wanted_digits()
        return "slip" if has_digits and not accepted.holds(number, place, either, by_rule=True) else "right"

    def answer(self, solution: Solution, words: Words) -> str:
        return self.written(solution).text(words.lang)

    def unrounded(self, solution: Solution) -> tuple[float, float | None, str]:
        uncertainty = float(solution.number(self.uncertainty)) if self.uncertainty else None
        return float(solution.number(self.node)), uncertainty, str(self.node.unit)

    def boxed(self, solution: Solution) -> Math:
        return Math(f"{self.node.symbol.latex} = {slot(0)}", (self.written(solution),))

    def other_answers(self, solution: Solution) -> list[Written]:
        key = self.written(solution)
        return [other for other in dict.fromkeys(map(self.written, self._by_other_methods(solution))) if other != key]

    def is_fair(self, solution: Solution) -> bool:
        ends = [(node, end) for node in self.nodes for end in solution.span(node).ends]
        return all(math.isfinite(end) and (end > 0 or not node.is_uncertainty) for node, end in ends)

    @cached_property
    def mistakes(self) -> list[Mistake]:
        """Those of every step that leads to the answer, the nearest first."""
        lineage = dict.fromkeys(step for node in self.nodes for step in node.lineage)
        single = list(dict.fromkeys(mistake for node in reversed(lineage) for mistake in node.mistakes))
        if self.node.proportional_to and not self.node.unit.dimension:
            # Here it is the relative uncertainty that is asked for.
            single = [mistake for mistake in single if mistake.code != "relative-for-absolute"]
        habits = []
        for code in _HABITS:
            changes = {node: step for m in single if m.code == code for node, step in m.changes.items()}
            if len(changes) > 1:
                habits.append(Mistake(code, changes))
        return [*self.own_mistakes, *single, *habits]

    def is_far_fetched(self, mistake: Mistake) -> bool:
        """Nobody gives U for u in an exercise that never speaks of U: a factor 2 there has some other cause."""
        return mistake.code == "expanded-for-standard" and not self._has_expanded

    def mistake_codes(self) -> set[str]:
        return {mistake.code for mistake in self.mistakes} | ({POWER_OF_TEN} if self._converts else set())

    def told_apart(self, solution: Solution, mistakes: list[Mistake]) -> list[tuple[Mistake, Written]]:
        """The mistakes whose answer lies outside what is accepted."""
        unit = self.written(solution).as_read().unit
        valid = [self.expected(one, unit) for one in (solution, *self._by_other_methods(solution))]
        found = []
        for mistake in mistakes:
            wrong = solution.mistaken(mistake)
            written = self.written(wrong) if self.is_finite(wrong) else None
            if written and not any(self._accepts(expected, written.as_read()) for expected in valid):
                found.append((mistake, written))
        return found

    def wrong_answers(self, solution: Solution, words: Words) -> list[tuple[str, str]]:
        told = self.told_apart(solution, self.mistakes)
        likely = [mistake for mistake, _ in told if not self.is_far_fetched(mistake)]
        accepted = cache(lambda mistake: self.expected(solution.mistaken(mistake), self.node.unit))
        found = [
            (mistake.code, written)
            for mistake, written in told
            if mistake in likely or not any(self._accepts(accepted(one), written, ("right", "slip")) for one in likely)
        ]
        right = self.written(solution)
        if self._converts and right.value:
            spread = right.uncertainty and right.uncertainty.scaleb(3)
            found.append((POWER_OF_TEN, Written(right.value.scaleb(3), spread, right.unit)))
        return list(dict.fromkeys((code, written.text(words.lang)) for code, written in found))

    def is_finite(self, solution: Solution) -> bool:
        values = [(node, solution.number(node)) for node in self.nodes]
        return all(math.isfinite(x) and (x > 0 or not node.is_uncertainty) for node, x in values)

    def span_in(self, solution: Solution, node: Node, unit: Unit) -> list[float]:
        unit = unit if node.unit.offset or node is self.node else unit.difference
        return [node.unit.convert(end, unit) for end in solution.span(node).ends]

    def method_hint(self, lang: str) -> str:
        """The number of draws, which the accepted range depends on."""
        for node in self.nodes:
            run = (node.proportional_to or node).step
            if isinstance(run, Simulation):
                return " " + say(lang, "worksheet.hint-draws", draws=run.draws)
        return ""

    @cached_property
    def _converts(self) -> bool:
        """Whether units with different prefixes meet on the way to the answer."""
        scales = {node.unit.scale for node in self.node.lineage if node.unit.dimension}
        return len(scales) > 1 and bool(self.node.unit.dimension)

    @cached_property
    def _has_expanded(self) -> bool:
        graph = self.node.graph
        shown = (n.proportional_to and n.unit == n.proportional_to.unit for n in graph.nodes.values())
        return graph.convention.expanded or any(shown) or any("expanded_u" in n.stated for n in graph.nodes.values())

    def _by_other_methods(self, solution: Solution) -> list[Solution]:
        return [other for other in solution.by_other_methods(self.nodes) if self.is_finite(other)]

    def _accepts(self, expected: Expected, written: Written, standings: tuple[Standing, ...] = ("right",)) -> bool:
        def holds(node: Node, accepted: Accepted, number: Decimal) -> bool:
            # The zeros that end a whole number get the benefit of the doubt.
            last = place_of(number)
            zeros = place_of(number.normalize()) if last == 0 and not written.power else last
            return any(self.standing(node, accepted, number, place) in standings for place in range(last, zeros + 1))

        halves = zip(
            self.nodes, (expected.value, expected.uncertainty), (written.value, written.uncertainty), strict=False
        )
        return all(
            holds(node, accepted, number) for node, accepted, number in halves if accepted and number is not None
        )
