"""The kinds of student in a simulated class, and what each hands in."""

from dataclasses import dataclass, field
from decimal import Decimal
from random import Random
from typing import Any

from tests.simulation.handout import Handout
from tests.simulation.methods import EXERCISES
from tests.simulation.pen import UNITS, at_place, figures, in_sentence, place, write
from tests.simulation.student import Student

# The class, twenty-five at a time.
ROLES = [
    *["careful", "wrong-method", "slip"] * 4,
    *["chain"] * 3,
    *["sentences", "unasked-step"] * 2,
    *["wrong-method", "inventor", "parrot", "lists", "copies-all", "copies-one"],
]
_ROUNDINGS_TRIED = 60
_LUCK = 2  # standard errors; the chance of twenty runs adds about as many


@dataclass
class Copy:
    """What one student hands in, and what the study knows about it."""

    role: str
    answers: dict[str, str] = field(default_factory=dict)
    # By question: the code of the wrong method, or "slip".
    faults: dict[str, str] = field(default_factory=dict)
    missteps: dict[str, str] = field(default_factory=dict)  # by exercise: the code of the error in an unasked step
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
            me = _work(own, exercise, **habits, faults=dict([rng.choice(me.open_to)]))
        elif role == "slip":
            me = _work(own, exercise, **habits, faults={rng.choice(list(me.numbers)[:-1]): "slip"})
        elif role == "chain":
            me = _work(own, exercise, **habits, faults=_several_faults(me, rng))
        elif role == "unasked-step":
            me = _work(own, exercise, **habits, misstep=rng.choice(me.steps_open_to))
            copy.missteps[exercise] = me.misstep[1]
        elif role == "sentences":
            me.answers = {
                question: in_sentence(rng, text, question in me.numbers) for question, text in me.answers.items()
            }
        elif role == "lists":
            me.answers = {question: _among_guesses(me, question, rng) for question in me.answers}
        elif role in ("inventor", "parrot"):
            copy.guessed |= {f"{exercise}.{question}" for question in me.answers if me.page.options(question)}
            me.answers = {question: _without_working(role, me, question, rng) for question in me.answers}
        for question, fault in me.faults.items():
            copy.faults[f"{exercise}.{question}"] = fault
            if role != "chain" and question in me.numbers and _is_hidden(own, exercise, me, question):
                copy.hidden.add(f"{exercise}.{question}")
        copy.answers |= {f"{exercise}.{question}": text for question, text in me.answers.items()}
    return copy


def _work(handout: Handout, exercise: str, **habits: Any) -> Student:
    me = Student(handout.pages[exercise], **habits)
    EXERCISES[exercise](me)
    return me


def _several_faults(me: Student, rng: Random) -> dict[str, str]:
    """A wrong method wherever it can be used, another one once, and a slip."""
    _, habit = rng.choice(me.open_to)
    once, code = rng.choice(me.open_to)
    faults = {rng.choice(list(me.numbers)[:-1]): "slip", once: code}
    faults |= {question: habit for question, open_to in me.open_to if open_to == habit}
    # After a wrong formula, they work out their result with it.
    return {q: fault for q, fault in faults.items() if "formula" not in faults or q not in ("expected", "speed")}


def _among_guesses(me: Student, question: str, rng: Random) -> str:
    """The right answer, hedged with others."""
    joint = rng.choice((" or ", " ou ", " or maybe ", " / "))
    if options := me.page.options(question):
        return joint.join(rng.sample(list(options), len(options)))
    if question not in me.numbers:
        return f"{me.answers[question]} or 2*a"
    value, *spread = me.numbers[question]
    guesses = [at_place(value * factor, place(value)) for factor in rng.sample([1, 2, 3], 3)]
    return joint.join(f"{x:f}{f' ± {spread[0]:f}' if spread else ''} {me.units[question]}".strip() for x in guesses)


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
