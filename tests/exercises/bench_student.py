"""A simulated student at the bench, who works out their answers with NumPy, SciPy and `uncertainties` alone."""

from string import ascii_lowercase

import numpy as np
from uncertainties import ufloat

from exogen.assignment.settings import Settings
from exogen.assignment.sheet import Sheet
from exogen.authoring.catalogue import find_exercise
from exogen.authoring.exercise import Exercise
from exogen.authoring.fair_draws import part_from
from exogen.own_readings.parts import with_readings
from exogen.own_readings.taken import from_text
from exogen.questions.choice import Choice
from grader.marking.follow_through import Trail
from grader.marking.judge import judge

_NOT_A_TEXT = ("plot", "text", "function")


class Bench:
    """A sheet on these readings, each typed as a teacher would: "1.98 2.01 s". `printed` fixes the other figures."""

    def __init__(self, name, printed=None, **typed):
        settings = Settings(exercises=[name], language="en")
        drawn = part_from(Exercise(find_exercise(name), settings.rules, own_readings=True), printed or {})
        self.typed = typed
        self.part = with_readings(drawn, {key: from_text(text, "paper") for key, text in typed.items()}, "en")
        self.sheet = Sheet("AAA-AAAA", [], settings, [self.part])
        self.items = self.sheet.items_of(self.part)
        problems = {node.name: own.problem for node, own in self.part.own.items() if own.problem}
        assert not problems, problems

    def __getitem__(self, name):
        """The numbers as they were typed."""
        return np.array([float(word) for word in self.typed[name].split() if word[-1].isdigit()]).squeeze()[()]

    def marks(self, answers):
        """A choice is answered by its option's key."""
        trail, marks = Trail(self.part.solution, self.sheet.settings.policy), {}
        for name, item in self.items.items():
            if name in answers:
                text = answers[name]
                if isinstance(item.question, Choice):
                    text = ascii_lowercase[list(item.words.options).index(text)]
                marks[name] = judge(item, text, trail)
        return marks

    def lost(self, answers):
        """The questions without full marks, of all those that are marked on a written answer."""
        assert set(answers) == {name for name, i in self.items.items() if i.question.kind not in _NOT_A_TEXT}
        marks = self.marks(answers)
        return {name: (answers[name], mark.feedback) for name, mark in marks.items() if mark.credit != 1}


def mean(values):
    return ufloat(np.mean(values), np.std(values, ddof=1) / np.sqrt(len(values)))


def uniform(value, half_width):
    return ufloat(value, half_width / np.sqrt(3))


def z_score(a, b):
    return abs((a - b).n) / (a - b).s


def result(x, unit=""):
    return f"{x:.2u} {unit}".replace("+/-", " ± ")


def figures(x, digits, unit=""):
    return f"{x:.{digits - 1}e} {unit}"


def verdict(z):
    return "yes" if z < 2 else "no"


def column(values, decimals):
    return "[" + "; ".join(f"{value:.{decimals}f}" for value in values) + "]"
