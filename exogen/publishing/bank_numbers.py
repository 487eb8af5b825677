"""The answer table of a numeric question, as Moodle's fields: one for each number that the student types.

Moodle marks each field alone, and sees the size of a number but not how it was written.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal

from exogen.assignment.sheet import Item
from exogen.messages import say
from exogen.metrology.rounding import place_of
from exogen.metrology.writing import Written
from exogen.policy import Policy
from exogen.publishing import cloze
from exogen.publishing.answer_table import Ends, Line, Numbers, Range
from exogen.publishing.key_content import like_a_reading
from exogen.questions.quantity import digits_phrase

# Moodle's tolerance is never under 1e-28, so that 0 would pass for a tiny number. Nobody types a huge one in full.
_SMALLEST, _LARGEST = Decimal("1e-12"), Decimal("1e12")
_NEARLY_ONE = Decimal("0.9999")
# Of a result whose value the statement gives. Copying it should earn nothing, but a field must have a weight.
_PRINTED_SHARE = 1 / 14


@dataclass(frozen=True)
class _Case:
    ends: Ends
    credit: float
    feedback: str


class NumberFields:
    """The value and any uncertainty, or the rows of a column."""

    def __init__(self, item: Item, numbers: Numbers, policy: Policy) -> None:
        self.item, self.numbers, self.lang = item, numbers, item.lang
        self.key = numbers.right[0].ranges
        self.is_result = item.question.kind == "result"
        weights = policy.result if self.is_result else policy.quantity
        sizes = [weights.value, weights.uncertainty] if self.is_result else [1.0] * len(self.key)
        if numbers.is_printed and not numbers.form_only:
            sizes = [_PRINTED_SHARE, 1 - _PRINTED_SHARE]
        self.shares = [size / sum(sizes) for size in sizes]
        self.slip_credit = weights.but_for_digits(has_unit=bool(numbers.unit.factors))
        self.power = self._power()
        self._right = [list(self._right_cases(rank)) for rank in range(len(self.key))]

    def fields(self) -> list[cloze.Field]:
        kind: cloze.Kind = "SAC" if self.numbers.form_only else "NUMERICAL"
        answers = self._spellings if self.numbers.form_only else self._ranges
        return [cloze.Field(kind, self.item.points * share, answers(rank)) for rank, share in enumerate(self.shares)]

    def _power(self) -> int:
        """The power of ten that is printed after the fields: that of the key."""
        figures = [one.written for one in self.key]
        shown = Written(figures[0], figures[1]) if self.is_result else Written(max(figures, key=abs))
        return like_a_reading(shown).power

    def _name(self, rank: int) -> str:
        return "uncertainty" if self.is_result and rank else "value"

    def _spellings(self, rank: int) -> list[cloze.Answer]:
        """Only a text is checked digit for digit. A tie may be rounded either way."""
        key = self.key[rank]
        right = dict.fromkeys(number.scaleb(-self.power) for number in (key.written, *key.at[place_of(key.written)]))
        texts = [
            f"{number:f}".replace(".", point).replace("-", minus)
            for number in right
            for point in (",." if self.lang == "fr" else ".,")
            for minus in "-−"
        ]
        wrong = f"{say(self.lang, f'feedback.{self._name(rank)}-wrong')} {say(self.lang, 'feedback.form-only')}"
        return [*(cloze.Answer(text, 1) for text in dict.fromkeys(texts)), cloze.Answer(cloze.ANYTHING, 0, wrong)]

    def _ranges(self, rank: int) -> list[cloze.Answer]:
        """In the marker's order: a right number has the benefit of the doubt, and so has a slip."""
        cases = [
            *self._right[rank],
            *self._short_cases(rank),
            *self._slip_cases(rank, "nearest"),
            *self._mistake_cases(rank, filter(self._is_telling, self.numbers.wrong)),
            *self._slip_cases(rank, "slip"),
            *self._mistake_cases(rank, sorted(self.numbers.wrong, key=lambda line: bool(line.mistakes))),
            *self._power_typed(rank),
        ]
        if self.numbers.either_sign and not rank:
            cases += [replace(case, ends=(-case.ends[1], -case.ends[0])) for case in cases]
        kept: list[_Case] = []
        for case in cases:
            if not any(_holds(earlier.ends, case.ends) for earlier in kept):
                kept.append(case)
        answers = [
            cloze.Answer(cloze.between(*(end.scaleb(-self.power) for end in case.ends)), case.credit, case.feedback)
            for case in kept
        ]
        return [*answers, cloze.Answer(cloze.ANYTHING, 0, say(self.lang, f"feedback.{self._name(rank)}-wrong"))]

    def _right_cases(self, rank: int) -> Iterator[_Case]:
        # Moodle shows the first one as the right answer.
        yield _Case((self.key[rank].written,) * 2, 1, "")
        for line in self.numbers.right:
            right = line.ranges[rank]
            yield _Case(_whole(right), 1, "")
            places = range(place_of(right.written) + 1, _first_short_place(right))
            yield from (_Case((end, end), 1, "") for place in places for end in right.at.get(place, ()))

    def _short_cases(self, rank: int) -> Iterator[_Case]:
        """Right, but rounded too far: by one digit, or to the place of an uncertainty that a known mistake gives."""
        rights = [line.ranges[rank] for line in self.numbers.right]
        short = [end for one in rights for p, ends in one.at.items() if p >= _first_short_place(one) for end in ends]
        if self.is_result and not rank:
            beside = (line.ranges[0].written for line in self.numbers.wrong if "value" not in line.reasons)
            short += [number for number in beside if len(number.as_tuple().digits) > 1 and self._is_coarse(number)]
        feedback = say(self.lang, f"feedback.{self._name(rank)}-coarse")
        return (_Case((number, number), self.slip_credit, feedback) for number in short if number)

    def _is_coarse(self, value: Decimal) -> bool:
        return value in self.key[0].slips.get("coarse", {}).get(place_of(value), ())

    def _slip_cases(self, rank: int, slip: str) -> Iterator[_Case]:
        digits = digits_phrase(self.numbers.digits or (1,), self.item.part.model.graph.convention.rounding, self.lang)
        name = "uncertainty" if self.item.question.nodes[-1].is_uncertainty and not self.is_result else self._name(rank)
        for line in self.numbers.right:
            right = line.ranges[rank]
            if ends := _hull(right.slips.get(slip, {}), place_of(right.written)):
                yield _Case(ends, self.slip_credit, say(self.lang, f"feedback.{name}-{slip}", digits=digits))

    def _is_telling(self, line: Line) -> bool:
        """Whether one field is enough to tell it from a slip: a mistake of the model, which spoils no other."""
        return len(self._spoilt(line)) == 1 and not self.item.question.mistake_codes().isdisjoint(line.mistakes[:1])

    def _mistake_cases(self, rank: int, lines: Iterable[Line]) -> Iterator[_Case]:
        """What the marker takes off the whole answer is taken off the fields that the mistake spoils."""
        for line in lines:
            spoilt, ends = self._spoilt(line), _near_its_number(line.ranges[rank])
            if rank not in spoilt or not self._can_be_typed(ends):
                continue
            if line.mistakes:
                lost = (1 - line.credit) / sum(self.shares[i] for i in spoilt)
                # One field is too little evidence to state a mistake as a fact.
                yield _Case(ends, max(0, 1 - lost), " ".join(line.suggestion))
            elif "rounding" in line.reasons:
                yield _Case(ends, self.slip_credit, say(self.lang, f"feedback.{self._name(rank)}-hasty"))

    def _spoilt(self, line: Line) -> list[int]:
        def is_right(rank: int, number: Decimal) -> bool:
            # Beside a wrong uncertainty, a right value ends at another place.
            excused = self.is_result and not rank and "value" not in line.reasons and "uncertainty" in line.reasons
            return excused or any(_holds(case.ends, (number, number)) for case in self._right[rank])

        return [rank for rank, one in enumerate(line.ranges) if not is_right(rank, one.written)]

    def _power_typed(self, rank: int) -> Iterator[_Case]:
        low, high = (end.scaleb(self.power) for end in _whole(self.key[rank]))
        if self.power and self._can_be_typed((low, high)):
            yield _Case((low, high), 0, say(self.lang, "bank.power-typed"))

    def _can_be_typed(self, ends: Ends) -> bool:
        return ends[0] <= ends[1] and all(_SMALLEST < abs(end).scaleb(-self.power) < _LARGEST for end in ends)


def _whole(one: Range) -> Ends:
    """All that passes with the key's digits or more."""
    last = place_of(one.written)
    low, high = _hull(one.at, last) or one.ends
    # Where 0.0602 is to be rounded up to 0.07, 0.060 passes and 0.06 does not. To Moodle they are one number.
    for place, (least, most) in one.at.items():
        if place <= last:
            gap = _NEARLY_ONE.scaleb(place)
            low, high = max(low, least - gap), min(high, most + gap)
    return low, high


def _near_its_number(wrong: Range) -> Ends:
    """Within a factor of two. A mistake's range may reach zero or the key, and would then be suggested for anything."""
    (low, high), (least, most) = _whole(wrong), sorted((wrong.written / 2, wrong.written * 2))
    return max(low, least), min(high, most)


def _hull(by_place: Mapping[int, Ends], coarsest: int) -> Ends | None:
    ends = [end for place, pair in by_place.items() if place <= coarsest for end in pair]
    return (min(ends), max(ends)) if ends else None


def _first_short_place(one: Range) -> int:
    """Usually the place before the key's; the next, where an uncertainty may be either 0.099 or 0.10."""
    return min(one.slips.get("coarse", [place_of(one.written) + 1]))


def _holds(outer: Ends, inner: Ends) -> bool:
    return outer[0] <= inner[0] and inner[1] <= outer[1]
