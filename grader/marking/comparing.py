"""One way of reading an answer, held against one evaluation of the graph."""

from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property
from typing import Literal

from exogen.graph.node import Mistake, Node
from exogen.graph.solution import Solution
from exogen.metrology.ranges import Accepted
from exogen.metrology.units import Unit
from exogen.questions.numeric import Expected, Numeric
from exogen.questions.result import Result
from grader.marking.attempts import Attempt, Number

State = Literal["right", "slip", "wrong", "missing"]

# A value rounded as its own wrong uncertainty says is still right, if it keeps this many figures.
_FEWEST_FIGURES = 3
_POWERS = (3, -3, 6, -6, 2, -2, 1, -1, 9, -9, 4, -4, 5, -5, 12, -12)
_MOST_NAMED = 2
_APART = Decimal("0.1")


@dataclass
class Finding:
    """What is made of the value, or of the uncertainty."""

    state: State
    mistakes: list[Mistake] = field(default_factory=list)
    power_of_ten: bool = False
    # What else can be said of a number that is not right: each has its sentence.
    manner: Literal["", "nearest", "coarse", "in-proportion"] = ""

    @property
    def earns(self) -> bool:
        return self.state in ("right", "slip")

    @property
    def is_explained(self) -> bool:
        return self.earns or bool(self.mistakes) or self.power_of_ten


@dataclass
class Comparison:
    question: Numeric
    attempt: Attempt
    solution: Solution
    expected: Expected

    @cached_property
    def value(self) -> Finding:
        written, question = self.attempt.value, self.question
        if written is None:
            return Finding("missing")
        # A z-score or a relative deviation may be given with its sign.
        if getattr(question.node.step, "absolute", False) and not question.node.is_uncertainty:
            written = Number(abs(written.number), written.place)
        if self._rounded_by_own(written):
            return Finding("right")
        return self._find(question.node, self.expected.value, written)

    @cached_property
    def uncertainty(self) -> Finding:
        written = self.attempt.percent or self.attempt.uncertainty
        if written is None or self.expected.uncertainty is None:
            return Finding("missing")
        if not written.number:
            return Finding("wrong")
        return self._find(self.question.nodes[-1], self._as_written(self.expected.uncertainty), written)

    def half_from(self, key: Expected) -> list["Comparison"]:
        """The value may follow from earlier answers and the uncertainty from the readings, or the reverse."""
        own = self.expected
        if own is key or own.uncertainty is None or key.uncertainty is None:
            return []
        pairs = ((own.value, key.uncertainty), (key.value, own.uncertainty))
        return [replace(self, expected=Expected(Accepted.rounded_at(x.exact, u.places), u)) for x, u in pairs]

    def digits_fault(self) -> str:
        """The name of the rule on digits that the answer breaks, if any."""
        attempt, wanted = self.attempt, self.question.wanted_digits()
        if self.expected.uncertainty is None:
            value = attempt.value
            if not wanted or value is None or not value.number or value.digits in wanted:
                return ""
            # 21.5 °C is 294.7 K: across a change of zero it is the last place that is kept.
            moved = attempt.unit.offset != self.question.node.unit.offset
            key = self.question.written(self.solution).value
            return "" if moved and value.place == key.as_tuple().exponent else "count"
        written = attempt.percent or attempt.uncertainty
        if written is None or attempt.uncertainty is None or attempt.value is None:
            return "incomplete"
        assert isinstance(self.question, Result)
        finest = self.question.resolution(self.solution, attempt.unit)
        if finest is not None and attempt.value.place < finest:
            return "instrument"
        if written.digits not in wanted and not (written.place == finest and written.digits < wanted[-1]):
            return "uncertainty-count"
        if attempt.percent:
            own = self.question.convention.round_uncertainty(attempt.uncertainty.number, finest)
            places = {*self.expected.value.places, int(own.as_tuple().exponent)}
            return "" if any(0 <= attempt.value.place - place <= self._either for place in places) else "place"
        return "" if attempt.value.place == written.place else "place"

    def explain(self) -> None:
        """Look for the known mistakes behind what is not right. A near miss that is one of them is no slip."""
        question, attempt = self.question, self.attempt
        if question.form_only:
            return
        if question.uncertainty and attempt.uncertainty and self.uncertainty.state != "right":
            self._name(self.uncertainty, question.uncertainty, attempt.uncertainty)
            if self.uncertainty.mistakes and attempt.value and self._rounded_by_own(attempt.value, fewest=1):
                self.value.state, self.value.manner = "right", ""
        if attempt.value and self.value.state != "right":
            self._name(self.value, question.node, attempt.value)
        # A bare 10 is some power of ten away from too many things: it takes the rest of the answer to agree.
        if question.uncertainty and not (self.value.is_explained and self.uncertainty.is_explained):
            self.uncertainty.power_of_ten = False
        if self.value.state == "wrong" and not self.value.is_explained and self._is_in_proportion():
            self.uncertainty.mistakes, self.uncertainty.manner = [], "in-proportion"

    def _is_in_proportion(self) -> bool:
        """Whether the uncertainty is off by the same factor as the value, and so tells of no mistake of its own."""
        value, spread, accepted = self.attempt.value, self.attempt.uncertainty, self.expected.uncertainty
        if not (value and value.number and spread and accepted) or self.uncertainty.state != "wrong":
            return False
        factor = abs(self.expected.value.exact[0] / value.number)
        half = Decimal((0, (5,), spread.place - 1))
        least, most = (spread.number - half) * factor, (spread.number + half) * factor
        return abs(factor - 1) > _APART and least <= accepted.bounds[1] and accepted.bounds[0] <= most

    @property
    def _either(self) -> int:
        """1 where the convention takes one digit as well as two."""
        return len(self.question.wanted_digits()) > 1

    def _find(self, node: Node, accepted: Accepted, written: Number) -> Finding:
        number, place = written.number, written.place
        counts = self.question.wanted_digits() if node is self.question.nodes[-1] else ()
        if not accepted.holds(number, place, max(self.question.spare_digits(node), self._either)):
            finding = Finding("slip" if accepted.slipped(number, place) else "wrong")
            if accepted.is_nearest(number, place):
                finding.manner = "nearest"
            elif accepted.is_coarse(number, place):
                finding.manner = "coarse"
            return finding
        # 0.10 for 0.096 shows the digits asked for, and was rounded to fewer.
        hasty = written.digits in counts and not accepted.holds(number, place, self._either, by_rule=True)
        return Finding("slip" if hasty else "right")

    def _name(self, finding: Finding, node: Node, written: Number) -> None:
        near, exact = [], []
        number = self.in_key_unit(node, written)
        for mistake in self.question.mistakes:
            if node.reads.isdisjoint(mistake.changes):
                continue
            wrong = self.solution.mistaken(mistake)
            if wrong.value(node) == self.solution.value(node) or not self.question.is_finite(wrong):
                continue
            if not number or not 1 / 3 < wrong.value(node) / number < 3:
                continue
            expected = self.question.expected(wrong, self.attempt.unit)
            if self._holds(expected, node, written) and not self._belied_by_value(wrong, expected):
                near.append(mistake)
                unit = self._unit_of(node)
                if abs(node.unit.convert(wrong.value(node), unit) - float(written.number)) < 10.0**written.place:
                    exact.append(mistake)
        # Those that give this very number come before those that reach it by some rounding.
        by_code: dict[str, Mistake] = {}
        for mistake in (*exact, *near):
            by_code.setdefault(mistake.code, mistake)
        finding.mistakes = list(by_code.values())[:_MOST_NAMED]
        # Rounding to nearest is likelier than any wrong method that gives the same number.
        if finding.mistakes and finding.manner != "nearest":
            finding.state, finding.manner = "wrong", ""
        elif finding.state == "wrong" and written.number and not self.attempt.percent:
            shifted = (Number(written.number.scaleb(power), written.place + power) for power in _POWERS)
            finding.power_of_ten = any(self._holds(self.expected, node, one, strictly=True) for one in shifted)

    def _belied_by_value(self, wrong: Solution, expected: Expected) -> bool:
        """A right value rules out a mistake that would have spoilt it too."""
        node, written = self.question.node, self.attempt.value
        if written is None or self.value.state != "right" or wrong.value(node) == self.solution.value(node):
            return False
        return not self._holds(expected, node, written)

    def in_key_unit(self, node: Node, written: Number) -> float:
        return float(self._unit_of(node).convert(float(written.number), node.unit))

    def _unit_of(self, node: Node) -> Unit:
        return self.attempt.unit if node is self.question.node else self.attempt.unit.difference

    def _holds(self, expected: Expected, node: Node, written: Number, strictly: bool = False) -> bool:
        if node is self.question.node:
            accepted = expected.value
        else:
            assert expected.uncertainty is not None
            accepted, written = self._as_written(expected.uncertainty), self.attempt.percent or written
        if strictly and written.place > accepted.places[-1]:
            return False
        return accepted.holds(written.number, written.place, self._either)

    def _rounded_by_own(self, written: Number, fewest: int = _FEWEST_FIGURES) -> bool:
        """Whether the value is right once rounded to the place of the student's own uncertainty."""
        own = self.attempt.uncertainty
        if self.question.form_only or not self.question.uncertainty or own is None or written.digits < fewest:
            return False
        accepted = Accepted.rounded_at(self.expected.value.exact, range(own.place, own.place + 1))
        return written.place == own.place and accepted.holds(written.number, written.place, 0)

    def _as_written(self, uncertainty: Accepted) -> Accepted:
        """An uncertainty in percent is judged on its own digits."""
        value = self.attempt.value
        if not self.attempt.percent or value is None or not value.number:
            return uncertainty
        assert isinstance(self.question, Result)
        convention = self.question.convention
        sizes = [abs(size) for size in (value.number, *self.expected.value.exact) if size]
        sizes = sizes if self.value.earns else sizes[:1]
        shares = [float(100 * end / size) for end in uncertainty.bounds for size in sizes]
        return Accepted.rounded_by((min(shares), max(shares)), convention.round_uncertainty, convention.rounding)
