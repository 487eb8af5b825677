"""Function questions, through `grade`: one student for each way of writing them."""

import json

import pytest

import exogen
from tests.notebooks.classroom import AVERAGE, DERIVATIVE, MEASURE, Classroom

QUESTIONS = ("calorimetry.derivative", "calorimetry.moving-average", "calorimetry.measure")
SOUND = {"derivative": DERIVATIVE, "moving_average": AVERAGE, "measure": MEASURE}
STUB = 'def derivative(t, f):\n    """Return the derivatives."""\n    ...  # Your code here'
LOOP = '''def derivative(t, f):
    """Return the array of centred derivatives."""
    ...  # Your code here
#################################################################
    derivative = []
    for i in range(1, len(t) - 1):

        derivative.append((f[i + 1] - f[i - 1]) / (t[i + 1] - t[i - 1]))
    return derivative'''
ANNOTATED = """def moving_average(
    f: np.ndarray,  # the values (any unit
    window: int = 3,
) -> "list[float]":
\treturn [sum(f[i : i + window]) / window for i in range(len(f) - window + 1)]"""
PADDED = "def moving_average(f, window):\n    return np.convolve(f, np.ones(window) / window, mode='same')"
HALVED = "def derivative(t, f):\n    return (f[2:] - f[:-2]) / (t[1:-1] - t[:-2])"
INDIRECT = MEASURE.replace("derivative(", "slope(")


def written(before=(), after=(), **functions):
    return {"places": SOUND | functions, "before": before, "after": after}


RIGHT = {
    "arrays": written(),
    "loops, lists and annotations": written(
        derivative=LOOP, moving_average=ANNOTATED, measure=MEASURE.replace("Ts[1:-1]", "np.array(Ts[1:-1])")
    ),
    "gradient on one line": written(derivative="def derivative(t, f): return np.gradient(f, t)[1:-1]"),
    "lambda": written(derivative="derivative = lambda x, y: (y[2:] - y[:-2]) / (x[2:] - x[:-2])"),
    "another name": written(derivative=DERIVATIVE.replace("derivative", "mine") + "\nderivative = mine"),
    "stub above": written(derivative=STUB, after=[DERIVATIVE]),
    "stub below": written(derivative=STUB, before=[DERIVATIVE]),
    "stub below, in its cell": written(derivative=f"{DERIVATIVE}\n\n{STUB}"),
    "name reused for the result": written(derivative=DERIVATIVE + "\nderivative = derivative(t, T)"),
    "wrong at first": written(derivative=HALVED, after=[DERIVATIVE]),
    "error after it": written(derivative=DERIVATIVE + "\nprint(undefined)"),
    "changes its arguments": written(measure=MEASURE.replace("    ts,", "    T -= T_ext\n    T_ext = 0\n    ts,")),
}
# The statuses of the three questions, and some words of the feedback on the first that is not correct.
FAULTY = {
    "wrong step": (written(derivative=HALVED), "wrong correct follows", "at index 0, where"),
    "ends kept": (
        written(derivative="def derivative(t, f): return np.gradient(f, t)"),
        "wrong correct follows",
        "is 300, where 298 is expected",
    ),
    "prints": (written(derivative="def derivative(t, f): print(f)"), "wrong correct follows", "returns nothing"),
    "own data": (
        written(derivative=DERIVATIVE.replace("f[", "T[")),
        "wrong correct follows",
        "On other data",
    ),
    "error": (
        written(derivative="def derivative(t, f):\n    n = len(f)\n    return f[n]"),
        "wrong correct follows",
        "IndexError: index 300 is out of bounds for axis 0 with size 300 Line 3: return f[n]",
    ),
    "syntax error": (
        written(derivative="def derivative(t, f)\n    return f", before=["x = (1"]),
        "wrong correct follows",
        "SyntaxError: expected ':' Line 1: def derivative(t, f)",
    ),
    "syntax error under the stub": (
        written(derivative=STUB, after=["def derivative(t, f):\n    return f[2:] -"]),
        "wrong correct follows",
        "Line 2: return f[2:] -",
    ),
    "error before it": (written(derivative="1 / 0\n" + DERIVATIVE), "wrong correct follows", "Line 1: 1 / 0"),
    "endless": (
        written(derivative="def derivative(t, f):\n    while True: pass"),
        "wrong correct follows",
        "too long. Line 2",
    ),
    "blank helper": (written(derivative=STUB), "blank correct follows", ""),
    "commented out": (written(derivative=f"'''\n{DERIVATIVE}\n'''"), "blank correct follows", ""),
    "zero padding": (written(moving_average=PADDED), "correct wrong follows", "ends padded with zeros"),
    "two faulty helpers": (written(derivative=HALVED, moving_average=PADDED), "wrong wrong follows", ""),
    "one fault made up for": (
        written(derivative=HALVED, moving_average=PADDED, measure=MEASURE.replace("(ts, Ts), 1", "(ts, Ts) / 2, 1")),
        "wrong wrong follows",
        "",
    ),
    "helper of a helper": (
        written(derivative=HALVED, measure=INDIRECT, before=["def slope(t, f): return derivative(t, f)"]),
        "wrong correct follows",
        "",
    ),
    "wrong as well as its helper": (
        written(derivative=HALVED, measure=MEASURE.replace("P / b", "P * b")),
        "wrong correct wrong",
        "",
    ),
    "no numpy": (written(derivative=STUB, before=["del np"]), "blank wrong wrong", ""),
    "library not installed": (
        written(derivative="import not_installed_here\n" + DERIVATIVE),
        "review correct follows",
        "not_installed_here",
    ),
}
WAYS = RIGHT | {name: way for name, (way, *_) in FAULTY.items()}


@pytest.fixture(scope="module")
def room(tmp_path_factory):
    room = Classroom(tmp_path_factory.mktemp("functions"), ["calorimetry"], len(WAYS), cell_seconds=1.5)
    for student, way in zip(room.ids, WAYS.values(), strict=True):
        room.hand_in(student, room.filled(student, **way))
    room.grade(trust=True)
    return room


def marks_of(room, name):
    marks = room.marks(room.ids[list(WAYS).index(name)])
    return [marks[question] for question in QUESTIONS]


@pytest.mark.parametrize("name", RIGHT)
def test_right_however_written(room, name):
    assert [(m["status"], m["points"], m["reasons"]) for m in marks_of(room, name)] == [("correct", 2, [])] * 3


@pytest.mark.parametrize("name", FAULTY)
def test_fault_costs_once_and_is_explained(room, name):
    _, statuses, words = FAULTY[name]
    marks = marks_of(room, name)
    assert " ".join("follows" if "follow-through" in m["reasons"] else m["status"] for m in marks) == statuses
    assert [m["points"] for m in marks] == [2 * (status in ("correct", "follows")) for status in statuses.split()]
    assert words in " ".join(next(m for m in marks if m["status"] != "correct")["feedback"])


def test_teacher_sees_the_source_that_counted(room):
    for name in ("stub below", "stub below, in its cell", "name reused for the result", "wrong at first"):
        assert marks_of(room, name)[0]["given"] == DERIVATIVE
    assert [mark["given"] for mark in marks_of(room, "loops, lists and annotations")[:2]] == [LOOP, ANNOTATED]


def test_follow_through_names_only_the_helper_at_fault(room):
    assert marks_of(room, "zero padding")[1]["reasons"] == ["output", "zero-padding"]
    assert "your own answer to 1.5," in marks_of(room, "zero padding")[2]["feedback"][0]


def test_model_solutions_of_the_key_earn_full_marks(tmp_path):
    room = Classroom(tmp_path, ["calorimetry", "titration-budget"], 1)
    exogen.keys(room.folder, pdf=False)
    (student,) = room.ids
    key = json.loads((room.folder / "keys" / "answers.json").read_text(encoding="utf-8"))["students"][student]
    models = {question["id"]: question["answer"] for question in key["questions"] if question["kind"] == "function"}
    room.hand_in(student, room.filled(student, after=models.values()))
    room.grade(trust=True)
    assert [room.marks(student)[question]["points"] for question in models] == [2, 2, 2, 2]


def test_helper_dropped_after_the_handout_still_follows_through(tmp_path):
    room = Classroom(tmp_path, ["calorimetry"], 1)
    (student,) = room.ids
    room.hand_in(student, room.filled(student, **written(derivative=HALVED)))
    room.set("drop", ["calorimetry.derivative"])
    room.grade(trust=True)
    assert room.marks(student)["calorimetry.measure"]["points"] == 2
    room.set("follow_through", 0)
    room.grade(trust=True)
    assert room.marks(student)["calorimetry.measure"]["reasons"] == ["output"]
