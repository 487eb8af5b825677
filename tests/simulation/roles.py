"""The kinds of student in a simulated class, and what each hands in."""

from dataclasses import dataclass, field
from decimal import Decimal
from random import Random
from typing import Any

from tests.simulation.handout import Handout
from tests.simulation.methods import EXERCISES
from tests.simulation.pen import UNITS, at_place, figures, place, write
from tests.simulation.student import Student

# The class, twenty at a time.
ROLES = ["careful", "wrong-method", "slip"] * 5 + ["careful", "inventor", "parrot", "copies-all", "copies-one"]
_ROUNDINGS_TRIED = 60
_LUCK = 2  # standard errors; the chance of twenty runs adds about as many


@dataclass
class Copy:
    """What one student hands in, and what the study knows about it."""

    role: str
    answers: dict[str, str] = field(default_factory=dict)
    # By question: the code of the wrong method, or "slip".
    faults: dict[str, str] = field(default_factory=dict)
    # The faults that give a number which some careful student would give too.
    hidden: set[str] = field(default_factory=set)
    guessed: set[str] = field(default_factory=set)  # the choices answered at random


def hand_in(role: str, own: Handout, neighbour: Handout, convention: str, seed: str) -> Copy:
    copy, rng = Copy(role), Random(seed)
    copied = {"copies-all": list(EXERCISES), "copies-one": [rng.choice(list(EXERCISES))]}.get(role, [])
    for exercise in EXERCISES:
        handout = neighbour if exercise in copied else own
        habits = {"convention": convention, "seed": f"{seed} {exercise}", "rounds": rng.choice((0, 0.5, 1))}
        me = _work(handout, exercise, **habits)
        if role == "wrong-method":
            me = _work(own, exercise, **habits, wrong=rng.choice(me.open_to))
        elif role == "slip":
            me = _work(own, exercise, **habits, slip=rng.choice(list(me.numbers)[:-1]))
        elif role in ("inventor", "parrot"):
            copy.guessed |= {f"{exercise}.{question}" for question in me.answers if me.page.options(question)}
            me.answers = {question: _without_working(role, me, question, rng) for question in me.answers}
        if question := me.slip or me.wrong[0]:
            copy.faults[f"{exercise}.{question}"] = me.wrong[1] or "slip"
            if question in me.numbers and _is_hidden(own, exercise, me, question):
                copy.hidden.add(f"{exercise}.{question}")
        copy.answers |= {f"{exercise}.{question}": text for question, text in me.answers.items()}
    return copy


def _work(handout: Handout, exercise: str, **habits: Any) -> Student:
    me = Student(handout.pages[exercise], **habits)
    EXERCISES[exercise](me)
    return me


def _is_hidden(handout: Handout, exercise: str, me: Student, question: str) -> bool:
    """Whether the answer lies among those of careful students, whatever their roundings and their luck."""
    careful = []
    for i in range(_ROUNDINGS_TRIED):
        habits = {"convention": me.convention, "seed": str(i), "rounds": (i % 5) / 4, "luck": _LUCK * (i % 3 - 1)}
        careful.append(_work(handout, exercise, **habits).numbers[question])
        halves = zip(me.numbers[question], zip(*careful, strict=True), strict=True)
        ranges = [(x, min(found), max(found)) for x, found in halves]
        if all(low <= x <= high for x, low, high in ranges):
            return True
        # So far out that more tries would not reach it.
        if i >= 10 and any(abs(x - low) > 4 * (high - low + Decimal(1).scaleb(place(low))) for x, low, high in ranges):
            break
    return False


def _without_working(role: str, me: Student, question: str, rng: Random) -> str:
    if options := me.page.options(question):
        return rng.choice(list(options))
    if question not in me.numbers:
        asked = me.page.prompts[question].split("may use `")[1].split("`")[0]
        return asked if role == "parrot" else f"{rng.randint(2, 9)}*{asked}^2"
    unit, is_result = me.units[question], len(me.numbers[question]) == 2
    if role == "parrot":
        # A figure of the statement: one in a fitting unit, if there is one.
        fitting = [text for text in me.page.printed if text.split()[1] in dict(UNITS[unit])]
        return rng.choice(fitting or me.page.printed)
    # Well written, in the right unit, and anywhere between 0.01 and 1000.
    value = 10 ** rng.uniform(-2, 3)
    if not is_result:
        return write(rng, figures(value, len(me.numbers[question][0].as_tuple().digits)), None, unit)
    spread = figures(value * 10 ** rng.uniform(-2.5, -0.5), me.digits)
    one = Decimal(1)
    return write(rng, *rng.choice([(at_place(value, place(spread)), spread), (one, one)]), unit)
