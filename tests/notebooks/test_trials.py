"""Functions marked from the trial that the notebook saved, where no code can be run; then beside our own run."""

import json
import re

import nbformat
import numpy as np
import pytest

import exogen
from exogen.assignment.folder import Assignment
from exogen.publishing.trial_helper import fingerprint, printed_numbers, stand_in, summary
from tests.notebooks.classroom import AVERAGE, DERIVATIVE, MEASURE, Classroom, edited, run_in_order
from tests.notebooks.test_functions import ANNOTATED, HALVED, INDIRECT, LOOP, PADDED, QUESTIONS, SOUND, STUB
from tests.notebooks.test_simulation import FORMULA, QUESTION, RIGHT, WRONG

SWAPPED = MEASURE.replace("1 / (a * C), C", "C, 1 / (a * C)")
CONSTANT = "two = 2\ndef derivative(t, f):\n    return (f[2:] - f[:-2]) / (two * (t[1] - t[0]))"
REUSED = "from numpy import polyfit\n" + MEASURE.replace("np.polyfit", "polyfit")
SPOILT = "def derivative(t, f):\n    d = (f[2:] - f[:-2]) / (t[2:] - t[:-2])\n    d[7] = 0\n    return d"
NOISY = DERIVATIVE.replace(
    "    return", "    print('working')\n    f *= 1\n    plt.plot(f)\n    plt.show()\n    return"
)


def way(edit=(), before=(), after=(), **functions):
    return {"places": SOUND | functions, "before": before, "after": after, "edit": edit}


# The outcomes of the three questions from the trial alone, then with our run; some words of the former's feedback.
WAYS = {
    "right": (way(), "right right right", "right right right", "from the trial"),
    "loops and lists": (
        way(derivative=LOOP, moving_average=ANNOTATED, measure=MEASURE.replace("Ts[1:-1]", "np.array(Ts[1:-1])")),
        "right right right",
        "right right right",
        "",
    ),
    "lambda and alias": (
        way(
            derivative="derivative = lambda t, f: np.gradient(f, t)[1:-1]",
            moving_average=AVERAGE.replace("moving_average", "mine") + "\nmoving_average = mine",
        ),
        "right right right",
        "right right right",
        "",
    ),
    "builtins reused": (
        way(derivative=NOISY, before=["sum = type = zip = json = random = summary = 0"]),
        "right right right",
        "right right right",
        "",
    ),
    "comment added since": (
        way(edit=("(f[2:] - f[:-2]) / (t[2:] - t[:-2])", "(f[2:]-f[:-2]) / (t[2:]-t[:-2])  # centred\n\nprint(1)")),
        "right right right",
        "right right right",
        "",
    ),
    "wrong step": (way(derivative=HALVED), "wrong right follows", "wrong right follows", "at index 0, where"),
    "one value wrong": (way(derivative=SPOILT), "wrong right follows", "wrong right follows", "not all those between"),
    "known mistake": (way(moving_average=PADDED), "right wrong follows", "right wrong follows", "padded with zeros"),
    "own data": (
        way(derivative=DERIVATIVE.replace("f[", "T[")),
        "wrong right follows",
        "wrong right follows",
        "It reads T from the notebook",
    ),
    "error": (
        way(derivative="def derivative(t, f):\n    return f[len(f)]"),
        "wrong right follows",
        "wrong right follows",
        "size 300 On the line: return f[len(f)]",
    ),
    "misspelt": (
        way(derivative="def derivative(t, f):\n    return np.gradiant(f)"),
        "wrong right follows",
        "wrong right follows",
        "gradiant",
    ),
    "blank helper": (way(derivative=STUB), "blank right follows", "blank right follows", ""),
    "two faulty helpers, one through another": (
        way(derivative=HALVED, moving_average=PADDED, measure="def slope(t, f): return derivative(t, f)\n" + INDIRECT),
        "wrong wrong follows",
        "wrong wrong follows",
        "your own answer to 1.4, 1.5",
    ),
    "wrong as well as its helper": (
        way(derivative=HALVED, measure=MEASURE.replace("P / b", "P * b")),
        "wrong right review",
        "wrong right wrong",
        "your own derivative",
    ),
    "other order": (way(measure=SWAPPED), "right right half", "right right half", "another order"),
    "other order after a faulty helper": (
        way(derivative=HALVED, measure=SWAPPED),
        "wrong right half",
        "wrong right half",
        "another order",
    ),
    "array printed": (
        way(derivative=DERIVATIVE.replace("return ", "print(") + ")"),
        "half right follows",
        "half right follows",
        "does not return them",
    ),
    "results printed": (
        way(measure=MEASURE.replace("return 1 / (a * C), C", "print(f'R_1 = {1 / a / C:.2f} K.W-1, C = {C:.0f}')")),
        "right right half",
        "right right half",
        "does not return them",
    ),
    "something else printed": (
        way(measure=MEASURE.replace("return 1 / (a * C), C", "print(a, b)")),
        "right right wrong",
        "right right wrong",
        "returns nothing",
    ),
    "last missing": (
        way(moving_average=AVERAGE.replace("/ window", "[:-1] / window")),
        "right half follows",
        "right half follows",
        "one is missing at an end",
    ),
    "first missing": (
        way(derivative=DERIVATIVE.replace("return ", "return (") + ")[1:]"),
        *["half right follows"] * 2,
        "",
    ),
    "two missing": (
        way(derivative=DERIVATIVE.replace("return ", "return (") + ")[2:]"),
        *["wrong right follows"] * 2,
        "",
    ),
    "corrected since": (
        way(derivative=HALVED, edit=("t[1:-1] - t[:-2]", "t[2:] - t[:-2]")),
        "review right review",
        "right right right",
        "not that of this version",
    ),
    "spoilt since": (way(edit=("t[2:] - t[:-2]", "t[2:] + t[:-2]")), "review right review", "wrong right follows", ""),
    "constant corrected since": (
        way(derivative=CONSTANT.replace("two = 2", "two = 1"), edit=("two = 1", "two = 2")),
        "review right review",
        "right right right",
        "",
    ),
    "import corrected since": (
        way(
            derivative="from math import fabs\n" + DERIVATIVE.replace("/ (", "/ fabs("),
            edit=("from math import", "from numpy import"),
        ),
        "review right follows",
        "right right right",
        "not that of this version",
    ),
    "written under the stub": (
        way(derivative=STUB, after=[DERIVATIVE]),
        "review right review",
        "right right right",
        "",
    ),
    "name reused after": (way(measure=REUSED, after=["polyfit, _ = 1, 2"]), *["right right right"] * 2, ""),
    "name reused before the trial": (
        way(measure=REUSED + "\npolyfit = polyfit(t, T, 1)"),
        "right right review",
        "right right right",
        "the rest of the notebook",
    ),
    "library of the student's alone": (
        way(edit=("import os\n", "import not_here\n"), derivative="import os\n" + DERIVATIVE),
        *["right right right"] * 2,
        "",
    ),
    "fails here alone": (
        way(measure="import os\n" + MEASURE.replace("    C =", "    1 / ('PYTEST_VERSION' in os.environ)\n    C =")),
        "right right right",
        "right right review",
        "",
    ),
    "other numbers here": (
        way(measure="import os\n" + MEASURE.replace("P / b", "P / b * (2 - ('PYTEST_VERSION' in os.environ))")),
        "right right right",
        "right right review",
        "",
    ),
}


def outcome(mark):
    if mark["status"] == "correct":
        return "follows" if "follow-through" in mark["reasons"] else "right"
    return "half" if mark["points"] == 1 else mark["status"]


def outcomes(marks):
    return " ".join(outcome(marks[question]) for question in QUESTIONS)


@pytest.fixture(autouse=True, scope="module")
def as_on_windows():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("EXOGEN_NO_CONFINEMENT", "1")
        yield


@pytest.fixture(scope="module")
def graded(tmp_path_factory, as_on_windows):
    """By way: the marks with no run, then with one."""
    room = Classroom(tmp_path_factory.mktemp("trials"), ["calorimetry"], len(WAYS))
    for student, (work, *_) in zip(room.ids, WAYS.values(), strict=True):
        notebook = run_in_order(room.filled(student, work["places"], work["before"], work["after"], trials=True))
        room.hand_in(student, edited(notebook, *work["edit"]) if work["edit"] else notebook)
    assert room.grade().ran == 0
    alone = [room.marks(student) for student in room.ids]
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("EXOGEN_NO_CONFINEMENT")
        assert room.grade(trust=True).ran == len(WAYS)
    return dict(zip(WAYS, zip(alone, map(room.marks, room.ids), strict=True), strict=True))


@pytest.mark.parametrize("name", WAYS)
def test_marks_from_the_trial_and_from_the_run(graded, name):
    (alone, run), (_, without, with_run, words) = graded[name], WAYS[name]
    assert (outcomes(alone), outcomes(run)) == (without, with_run)
    assert words in " ".join(line for question in QUESTIONS for line in alone[question]["feedback"])


def test_simulations_are_marked_from_their_trials_with_no_warning(tmp_path):
    room = Classroom(tmp_path, ["titration-budget"], 1 + len(WRONG))
    for student, source in zip(room.ids, (RIGHT, *WRONG.values()), strict=True):
        seeded = source.replace("default_rng()", "default_rng(int(V_eq * 100))")
        room.hand_in(student, run_in_order(room.filled(student, {"simulate": seeded}, trials=True)))
    first = room.grade()
    assert [room.marks(student)[QUESTION]["status"] for student in room.ids] == ["correct"] + ["wrong"] * len(WRONG)
    assert (first.ran, first.warnings) == (0, [])
    assert room.grade().marked == 0


def test_numbers_without_the_draws_asked_for_go_to_the_teacher(tmp_path):
    room = Classroom(tmp_path, ["titration-budget"], 2)
    normal = re.sub(r"uniform\((V_0 )?- ?(d_\d), [^,]*,", lambda m: f"normal({m[1] or 0}, {m[2]} / 3**0.5,", RIGHT)
    for student, source in zip(room.ids, (FORMULA, normal.replace("_rng()", "_rng(0)")), strict=True):
        room.hand_in(student, run_in_order(room.filled(student, {"simulate": source}, trials=True)))
    room.grade()
    marks = [room.marks(student)[QUESTION] for student in room.ids]
    assert [(mark["status"], mark["reasons"]) for mark in marks] == [
        ("review", ["no-draws"]),
        ("review", ["other-law"]),
    ]


@pytest.fixture
def room(tmp_path):
    return Classroom(tmp_path, ["calorimetry"], 2)


def test_shared_notebook_has_its_trials(room):
    exogen.generate(room.folder, pdf=False, shared=True)
    student = room.ids[0]
    notebook = nbformat.read(room.folder / "handouts" / "class.ipynb", as_version=4)
    edited(notebook, 'SHEET = ""', f'SHEET = "{Assignment(room.folder).codes[student]}"')
    for cell in notebook.cells:
        if found := re.match(r"def (\w+)", cell.source):
            cell.source = cell.source.replace("    ...", (SOUND | {"derivative": HALVED})[found[1]].partition("\n")[2])
    room.hand_in(student, run_in_order(notebook))
    room.grade()
    assert outcomes(room.marks(student)) == "wrong right follows"


def test_trials_outlive_an_edit_of_the_model(room):
    student = room.ids[0]
    room.hand_in(student, run_in_order(room.filled(student, SOUND, trials=True)))
    model = room.folder / "exercises" / "calorimetry" / "model.py"
    model.write_text(model.read_text(encoding="utf-8").replace("(0.6, 0.9)", "(0.3, 0.5)"), encoding="utf-8")
    room.grade()
    assert outcomes(room.marks(student)) == "right right right"


@pytest.mark.parametrize(
    "damage",
    [
        lambda text: text[:-30],
        lambda text: text.replace('"count":298', '"count":3'),
        lambda text: re.sub('"inputs":"..', '"inputs":"zz', text),
        lambda text: re.sub(r'"results":\[\{.*?\},', '"results":[', text),
        lambda text: "[trial derivative] {" + '"a":[' * 3000,
    ],
)
def test_damaged_record_goes_to_review(room, damage):
    student = room.ids[0]
    notebook = run_in_order(room.filled(student, {"derivative": DERIVATIVE}, trials=True))
    (cell,) = (cell for cell in notebook.cells if cell.source.startswith("def derivative"))
    cell.outputs[0].text = damage(cell.outputs[0].text)
    room.hand_in(student, notebook)
    assert "--trust" in room.grade().warnings[0]
    assert outcomes(room.marks(student)) == "review blank blank"


def test_notebook_holds_nothing_that_should_come_out(room):
    handout = "\n".join(cell.source for cell in room.handout(room.ids[0]).cells)
    notebook = run_in_order(room.filled(room.ids[0], SOUND, trials=True))
    printed = "".join(output.text for cell in notebook.cells for output in cell.get("outputs", ()))
    records = [json.loads(line) for line in re.findall(r"^\[trial \w+\] (.*)", printed, re.M)]
    values = np.array([value for record in records for result in record["results"] for value in result["values"]])
    # A mean of a few readings may well be a reading itself.
    unround = values[np.abs(values * 100 - np.round(values * 100)) > 1e-4]
    assert len(unround) > 30
    assert not np.isclose(printed_numbers(handout)[:, None], unround, rtol=1e-7, atol=0).any()
    assert "polyfit" not in handout and "convolve" not in handout


def test_trial_leaves_a_seed_as_it_was(tmp_path):
    room = Classroom(tmp_path, ["titration-budget"], 1)
    source = RIGHT.replace("np.random.default_rng()", "np.random")
    before, after = ["np.random.seed(0)"], ["print(np.random.rand())"]
    notebook = run_in_order(room.filled(room.ids[0], {"simulate": source}, before, after, trials=True))
    assert float(notebook.cells[-1].outputs[0].text) == np.random.RandomState(0).rand()


def test_what_hand_outs_compute_never_changes():
    """Worked out by hand, and with sha256sum."""
    assert summary(np.arange(7.0)) == pytest.approx([0, 1, 3, 6, 3, 110 / 32])
    assert fingerprint("@cache\ndef f(x):  # twice\n\n    return 2 * x\n") == "7cfb6b54"
    replaced = stand_in(lambda x, n: None, {"3 1": [[2]]})
    assert replaced([1, 2, 3], n=100) == pytest.approx([138 * 1.084147, 139 * 1.090930])
