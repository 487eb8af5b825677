"""The teacher's say in marking: all that `grader.marking` knows of an assignment's settings."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Weights:
    """Of the parts of a numeric answer. Only their proportions count."""

    value: float
    uncertainty: float
    unit: float
    digits: float

    def but_for_digits(self, *, has_unit: bool) -> float:
        """The credit of an answer that loses that share alone."""
        others = self.value + self.uncertainty + (self.unit if has_unit else 0)
        return others / (others + self.digits)


@dataclass(frozen=True)
class Policy:
    result: Weights = Weights(value=40, uncertainty=30, unit=10, digits=20)
    quantity: Weights = Weights(value=70, uncertainty=0, unit=10, digits=20)
    follow_through: float = 1  # the part of its marks that an answer earns by following from an earlier error
    plausible_factor: float = 3  # a wrong answer within it is carried without evidence
    repeated_mistake: float = 0  # the part earned back from the second time that a known mistake is made
    answer_characters: int = 500
    text_characters: int = 10_000
