"""One reading of a numeric answer, held against one evaluation of the graph. The rules fill it in."""

from dataclasses import dataclass, field
from typing import Literal

from exogen.graph.node import Mistake, Node
from exogen.graph.solution import Solution
from exogen.metrology.ranges import Accepted
from exogen.metrology.units import Unit
from exogen.questions.numeric import Expected, Numeric, Standing
from grader.marking.attempts import Attempt, Number
from grader.marking.coincidence import TOO_WELL
from grader.marking.contexts import Context


@dataclass(eq=False)
class Match:
    """A mistake that gives the number written."""

    mistake: Mistake
    chance: float  # the odds that it does so by coincidence
    is_derived: bool = False  # from the shape of the model, where the others are attached to its nodes
    both_halves: bool = False  # whether it gives the uncertainty beside the value too
    meant: Unit | None = None  # for a slip of unit: the one that the numbers are right in
    is_suspect: bool = False  # whether something speaks against it, however well it matches


@dataclass(eq=False)
class Half:
    """The value of an answer, or its uncertainty."""

    node: Node
    written: Number | None
    standing: Standing | Literal["missing"] = "missing"
    earns: bool = False  # its share
    remark: str = ""  # the sentence about it, where its standing does not say enough
    matches: list[Match] = field(default_factory=list)  # the likeliest first
    ignores_own: bool = False  # whether it is held against other numbers than the student's earlier answers lead to
    is_repeated: bool = False  # whether its mistake has cost marks already

    @property
    def is_close(self) -> bool:
        return self.standing in ("right", "slip")

    @property
    def is_explained(self) -> bool:
        """Whether it is right, nearly so, or shows some work by the mistake that it matches."""
        return self.is_close or any(not match.is_derived or match.chance <= TOO_WELL for match in self.matches)

    @property
    def likely_mistakes(self) -> list[str]:
        return [match.mistake.code for match in self.matches if not match.is_suspect]

    def settle(self, standing: Standing, remark: str = "") -> None:
        self.standing, self.remark, self.earns = standing, remark, standing != "wrong"


@dataclass(eq=False)
class Comparison:
    question: Numeric
    attempt: Attempt
    context: Context
    expected: Expected
    # Mistakes are costly to look for, so a first pass over all the comparisons leaves them out.
    thorough: bool = False

    # What the rules conclude, beside what they note on each half.
    is_void: bool = False  # nothing shows that the student went this way, so no further rule applies
    is_copied: bool = False
    is_guess: bool = False  # it shows no calculation, so it follows from nothing
    keeps_form: bool = False  # unit and digits earn, though neither number does
    unit_fault: str = ""
    digits_fault: str = ""
    part: float = 1  # of what its shares add up to

    def __post_init__(self) -> None:
        question, attempt = self.question, self.attempt
        self.value = Half(question.node, attempt.value)
        spread = attempt.percent or attempt.uncertainty
        self.uncertainty = Half(question.uncertainty, spread) if question.uncertainty else None
        self.halves = [self.value, self.uncertainty] if self.uncertainty else [self.value]

    @property
    def solution(self) -> Solution:
        return self.context.solution

    @property
    def follows(self) -> list[str]:
        """The numbers of the questions whose errors it rests on."""
        return [*self.context.follows, *filter(None, [self.attempt.follows])]

    @property
    def is_misread(self) -> bool:
        """Whether it takes a unit of another dimension at its word, with no earlier step that gives such a quantity."""
        return self.attempt.unit_state == "own" and not self.context.other_dimension

    def reject(self) -> None:
        """The answer is not to be read this way."""
        for half in self.halves:
            if half.written:
                half.settle("wrong")

    def accepted(self, half: Half, expected: Expected | None = None) -> Accepted:
        """The range of that half, in the terms that it is written in: a percentage is judged on its own digits."""
        expected, value = expected or self.expected, self.attempt.value
        if half is self.value:
            return expected.value
        assert expected.uncertainty is not None
        if not self.attempt.percent or value is None or not value.number:
            return expected.uncertainty
        sizes = [value.number, *expected.value.exact] if self.value.is_close else [value.number]
        shares = [float(100 * end / abs(size)) for end in expected.uncertainty.bounds for size in sizes if size]
        convention = half.node.graph.convention
        return Accepted.rounded_by((min(shares), max(shares)), convention.round_uncertainty, convention.rounding)

    def in_key_unit(self, half: Half) -> float | None:
        written = half.written if half is self.value else self.attempt.uncertainty
        unit = self.attempt.unit if half is self.value else self.attempt.unit.difference
        return None if written is None else float(unit.convert(float(written.number), half.node.unit))

    def has_all_digits(self, half: Half) -> bool:
        return half.written is not None and half.written.digits >= min(self.question.wanted_digits(), default=0)

    def is_rounded_like_uncertainty(self) -> bool:
        """Whether the value is right once rounded where the student's own uncertainty ends."""
        value, own = self.value.written, self.attempt.uncertainty
        if self.question.form_only or not (self.uncertainty and value and own and value.place == own.place):
            return False
        accepted = Accepted.rounded_at(self.expected.value.exact, range(own.place, own.place + 1))
        return accepted.holds(value.number, value.place, 0)
