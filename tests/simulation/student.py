"""A student at work on one exercise. Nothing here, or in `methods`, comes from the engine."""

from dataclasses import dataclass, field
from decimal import Decimal
from random import Random
from typing import Any

import numpy as np
from scipy.special import stdtrit

from tests.simulation.handout import Page
from tests.simulation.pen import at_place, figures, place, write

# The digits of an uncertainty, whether it is rounded up, and whether it is expanded.
CONVENTIONS = {"standard": (2, False, False), "one-digit": (1, True, False), "expanded": (2, True, True)}


@dataclass
class Student:
    page: Page
    convention: str
    seed: str
    rounds: float = 0  # how often they go on with a rounded number, and not with the calculator's
    # By question: the code of the wrong method used there, or "slip" where they mistype a number and go on with it.
    faults: dict[str, str] = field(default_factory=dict)
    misstep: tuple[str, str] = ("", "")  # a step that no question asks for, and how they get it wrong
    luck: float = 0  # in standard errors, added to the chance of a Monte-Carlo run
    answers: dict[str, str] = field(default_factory=dict)
    numbers: dict[str, tuple[Decimal, ...]] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    open_to: list[tuple[str, str]] = field(default_factory=list)  # every wrong method met on the way
    steps_open_to: list[tuple[str, str]] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.rng = Random(self.seed)
        self.chance = np.random.default_rng(self.rng.getrandbits(64))
        self.digits, self.up, self.expands = CONVENTIONS[self.convention]

    def method(self, question: str, right: float, **wrong: float) -> float:
        """The right number, or what this student's wrong method gives. Each is named by its code."""
        by_code = {code.replace("_", "-"): number for code, number in wrong.items()}
        self.open_to += [(question, code) for code in by_code]
        return by_code.get(self.faults.get(question), right)

    def step(self, name: str, right: Any, **wrong: Any) -> Any:
        """The same, for a step that no question asks for."""
        by_code = {code.replace("_", "-"): number for code, number in wrong.items()}
        self.steps_open_to += [(name, code) for code in by_code]
        return by_code[self.misstep[1]] if self.misstep[0] == name else right

    def kept(self, exact: float, rounded: Decimal | float) -> float:
        return (float(rounded) or exact) if self.rng.random() < self.rounds else exact

    def noted(self, u: float) -> float:
        """An uncertainty that no question asks for, jotted down on the way with two figures at least."""
        return self.kept(u, figures(u, *self.rng.choice([(2, False), (3, False), (2, self.up)])))

    def column(self, values: np.ndarray, last: int) -> np.ndarray:
        """A computed column of a table, written down to that decimal place."""
        return np.array([float(at_place(x, last)) for x in values]) if self.rng.random() < self.rounds else values

    def simulated(self, draws: np.ndarray) -> tuple[float, float]:
        u = float(draws.std(ddof=1))
        error = self.luck / np.sqrt(draws.size)
        return float(draws.mean()) + self.rng.choice((-1, 1)) * error * u, u * (1 + error / np.sqrt(2))

    def quantity(self, question: str, value: float, unit: str, digits: int, up: bool = False) -> float:
        value *= self._slip(question)
        rounded = figures(value, digits, up)
        self._answer(question, write(self.rng, rounded, None, unit), unit, rounded)
        return self.kept(value, rounded)

    def uncertainty(self, question: str, u: float, unit: str) -> float:
        return self.quantity(question, u, unit, self.digits, self.up)

    def result(self, question: str, value: float, u: float, unit: str, n: int = 0) -> tuple[float, float]:
        """`n` counts the readings of a lone series. Returns the value and the u that they go on with."""
        t = float(stdtrit(n - 1, 0.975)) if n else 2
        k = self.kept(t, figures(t, self.rng.choice((3, 4)))) if self.expands else 1
        if self.rng.random() < 0.5:
            u *= self._slip(question)
        elif self.faults.get(question) == "slip":
            value += self.rng.choice((-1, 1)) * self.rng.uniform(0.8, 3) * min(u, value / 8)
        if self.expands:
            u = self.noted(u)
            big = self.method(question, k * u, standard_for_expanded=u, **({"k_for_t": 2 * u} if n else {}))
        else:
            big = self.method(question, u, expanded_for_standard=2 * u)
        spread = figures(big, self.digits, self.up)
        rounded = at_place(value, place(spread))
        percent = figures(100 * big / value, self.digits, self.up) if value > 5 * big else None
        text = write(self.rng, rounded, spread, unit, None if set(self.faults.values()) - {"slip"} else percent)
        self._answer(question, text, unit, rounded, spread)
        return self.kept(value, rounded), self.kept(u, float(spread) * u / big)

    def z_score(self, question: str, a: tuple[float, float], b: tuple[float, float]) -> float:
        gap, u = abs(a[0] - b[0]), float(np.hypot(a[1], b[1]))
        wrong = {"z_one_uncertainty": gap / a[1], "linear_sum": gap / (a[1] + b[1])} if b[1] else {}
        z = self.method(question, gap / u, expanded_for_standard=gap / u / 2, **wrong)
        self.quantity(question, z, "", 2)
        return float(self.numbers[question][0])

    def choose(self, question: str, words: str) -> None:
        letter, label = next(option for option in self.page.options(question).items() if words in option[1])
        forms = (letter, letter.upper(), f"{letter})", *([] if "$" in label else [label, f"{letter}) {label}"]))
        self.answers[question] = self.rng.choice(forms)

    def verdict(self, question: str, yes: bool) -> None:
        self.answers[question] = self.rng.choice(("yes", "Yes.", "oui", "a") if yes else ("no", "NO", "non", "b)"))

    def formula(self, question: str, *writings: str, **wrong: str) -> str:
        """Returns the code of the wrong formula that they gave, if any, as they then compute with it."""
        rank = int(self.method(question, 0, **{code: rank for rank, code in enumerate(wrong, 1)}))
        self.answers[question] = list(wrong.values())[rank - 1] if rank else self.rng.choice(writings)
        return list(wrong)[rank - 1] if rank else ""

    def _slip(self, question: str) -> float:
        return self.rng.uniform(1.3, 2) ** self.rng.choice((-1, 1)) if self.faults.get(question) == "slip" else 1

    def _answer(self, question: str, text: str, unit: str, *numbers: Decimal) -> None:
        self.answers[question], self.units[question], self.numbers[question] = text, unit, numbers
