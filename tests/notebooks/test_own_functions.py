"""Trials in an exercise of a teacher's own: single numbers, a helper that returns a pair, and one that draws."""

import pytest

from tests.notebooks.classroom import Classroom, run_in_order

MODEL = """
import numpy as np
from exogen import Formula, Function

def speed(d, t):
    return d / t

def bounds(x, width):
    return x - width, x + width

def shaken(x, width, N):
    low, high = bounds(x, width)
    return np.random.uniform(low, high, N)

def scatter(d, t, N):
    return np.std(speed(shaken(d, 0.5, N), t))

def build(lab):
    d = lab.given("d", (10, 20), "m", step=0.1)
    t = lab.given("t", (2, 3), "s", step=0.01)
    lab.ask("formula", Formula(lab.derive("v", d / t, "m/s")))
    lab.ask("speed", Function(speed, d, t))
    lab.ask("bounds", Function(bounds, d, 0.5))
    lab.ask("shaken", Function(shaken, d, 0.5, 2000))
    lab.ask("scatter", Function(scatter, d, t, 2000))
"""
NAMES = ("formula", "speed", "bounds", "shaken", "scatter")
TEXT = "# Run\n\n{{ d }} in {{ t }}.\n\n" + "".join(f"::: question {name}\nWrite it.\n:::\n\n" for name in NAMES)
RIGHT = {
    "speed": "def speed(d, t):\n    return d * t**-1",
    "bounds": "def bounds(x, width):\n    return [x - width, x + width]",
    "shaken": "rng = np.random.default_rng(0)\ndef shaken(x, width, N):\n    return rng.uniform(*bounds(x, width), N)",
    "scatter": "def scatter(d, t, N):\n    return speed(t=t, d=shaken(d, 0.5, N)).std(ddof=1)",
}
INVERTED = {"speed": "def speed(d, t):\n    return t / d"}
# What differs from the above, and the shares earned by the four functions. None is for review.
WAYS = {
    "right": ({}, [1, 1, 1, 1]),
    "inverted": (INVERTED, [0, 1, 1, 1]),
    "inverted as the formula is": (INVERTED | {"run.formula": 'answer("run.formula", "t/d")'}, [None, 1, 1, 1]),
    "printed": ({"speed": "def speed(d, t):\n    print('v =', np.round(d / t, 2), 'm/s')"}, [0.5, 1, 1, 1]),
    "one-sided": ({"bounds": "def bounds(x, width):\n    return x, x + width"}, [1, 0, 1, 1]),
}


@pytest.fixture(scope="module")
def marks(tmp_path_factory):
    root = tmp_path_factory.mktemp("own")
    (root / "run").mkdir()
    (root / "run" / "model.py").write_text(MODEL, encoding="utf-8")
    (root / "run" / "en.md").write_text(TEXT, encoding="utf-8")
    room = Classroom(root, [str(root / "run")], len(WAYS))
    for student, (places, _) in zip(room.ids, WAYS.values(), strict=True):
        room.hand_in(student, run_in_order(room.filled(student, RIGHT | places, trials=True)))
    room.grade(run="never")
    return dict(zip(WAYS, map(room.marks, room.ids), strict=True))


@pytest.mark.parametrize("name", WAYS)
def test_shares_from_the_trials(marks, name):
    own = [marks[name][f"run.{question}"] for question in NAMES[1:]]
    assert [None if mark["status"] == "review" else mark["points"] / 2 for mark in own] == WAYS[name][1]
