"""Code that worked on the student's computer gets no silent zero on ours, even with no trial saved."""

import sys

import pytest
from nbformat.v4 import new_output

from tests.notebooks.classroom import AVERAGE, DERIVATIVE, MEASURE, Classroom

COMPUTED, FUNCTION = "calorimetry.formula-c", "calorimetry.derivative"
CALL = f'answer("{COMPUTED}", "P" + "/b")'
NEWER = "print(f'{dict(a=1)['a']}')" if sys.version_info < (3, 12) else "print(t'{1}' 2)"

# Each stops here, and runs with some other Python or library, or with someone at the keyboard.
FOREIGN = {
    "newer syntax": NEWER,
    "function removed": "plt.cm.no_longer_here('viridis')",
    "keyword removed": "np.histogram([1, 2], normed=True)",
    "method removed": "np.ones(2).newbyteorder()",
    "style renamed": "plt.style.use('seaborn')",
    "library of a library": "raise RuntimeError(\"Pint requires the 'uncertainties' package to create a Measurement\")",
    "input": "n = input('How many? ')",
    "name that a star no longer brings": "from numpy import *\nalltrue([1])",
}
OWN = {"division": "1 / 0", "list": "[1].mean()", "array": "np.ones(2).append(1)", "undefined": "undefined"}
DIFFERENCES = DERIVATIVE.replace("(f[2:] - f[:-2])", "subtract(f[2:], f[:-2])")
# The function, and the cells after it.
REUSED = {
    "import": ("from numpy import subtract\n" + DIFFERENCES, ["subtract, rest = 1, 2"]),
    "in its cell": ("from numpy import subtract\n" + DIFFERENCES + "\nfor subtract in range(3):\n    pass", []),
    "builtin": (DERIVATIVE.replace("f[:-2]", "f[: len(f) - 2]"), ["if True:\n    len = 3"]),
    "constant": ("k = 1\n" + DERIVATIVE + " * k", ["k = 9.81"]),
    "star": ("from numpy import fabs\n" + DERIVATIVE.replace("/ (", "/ fabs("), ["from math import *"]),
    "helper": ("def subtract(a, b): return a - b\n" + DIFFERENCES, ["def subtract(x): return x"]),
    "constant corrected": ("k = 2\n" + DERIVATIVE + " * k", ["k = 1"]),
}


def inside(code):
    *imports, last = code.splitlines()
    return "\n".join([*imports, DERIVATIVE.replace("    return", f"    {last}\n    return")])


WAYS = {
    **{
        f"{name} before": ({COMPUTED: f"{c}\n{CALL}", "derivative": f"{c}\n{DERIVATIVE}"}, [])
        for name, c in FOREIGN.items()
    },
    **{f"{name} inside": ({"derivative": inside(code)}, []) for name, code in FOREIGN.items()},
    **{name: ({COMPUTED: f"{code}\n{CALL}", "derivative": inside(code)}, []) for name, code in OWN.items()},
    **{name: ({"derivative": code}, after) for name, (code, after) in REUSED.items()},
    "ran there": ({"derivative": inside("deleted_since") + "\nderivative(t, T)"}, []),
    "slow here": ({"derivative": f"while True: pass\n{DERIVATIVE}"}, []),
    "failed there too": ({"derivative": inside("np.gradiant") + "\nderivative(t, T)"}, []),
}
MODELS = {
    "same error": ("P*b", MEASURE.replace("P / b", "P * b")),
    "right formula": ("P/b", MEASURE.replace("P / b", "P * b")),
    "right function": ("P*b", MEASURE),
    "returns nothing": ("P*b", MEASURE.replace("return", "R, C =")),
}
for _name, (_formula, _code) in MODELS.items():
    _helpers = {"derivative": DERIVATIVE, "moving_average": AVERAGE}
    WAYS[_name] = (_helpers | {COMPUTED: f'answer("{COMPUTED}", "{_formula}")', "measure": _code}, [])
WAYS["unrelated function"] = ({COMPUTED: f'answer("{COMPUTED}", "P*b")', "derivative": DERIVATIVE + " * 2"}, [])


@pytest.fixture(scope="module")
def marks(tmp_path_factory):
    room = Classroom(tmp_path_factory.mktemp("computers"), ["calorimetry"], len(WAYS), lang="fr", cell_seconds=3)
    for student, (name, (places, after)) in zip(room.ids, WAYS.items(), strict=True):
        notebook = room.filled(student, places, after=after)
        for cell in notebook.cells:
            if cell.source == places["derivative"] and name in ("ran there", "slow here", "failed there too"):
                cell.execution_count = 3
                cell.outputs = [new_output("error", ename="AttributeError", evalue="")] if "failed" in name else []
        room.hand_in(student, notebook)
    room.grade(trust=True)
    return dict(zip(WAYS, map(room.marks, room.ids), strict=True))


@pytest.mark.parametrize("name", FOREIGN)
def test_what_stops_here_alone_is_right_or_for_the_teacher(marks, name):
    before, within = marks[f"{name} before"], marks[f"{name} inside"]
    assert before[COMPUTED]["status"] == within[FUNCTION]["status"] == "review"
    # A notebook that lacks a library is left as it is, to be run again once that is installed.
    assert before[FUNCTION]["status"] == ("review" if name == "library of a library" else "correct")


@pytest.mark.parametrize("name", OWN)
def test_an_error_on_every_computer_still_costs(marks, name):
    assert [marks[name][question]["status"] for question in (COMPUTED, FUNCTION)] == ["wrong", "wrong"]


@pytest.mark.parametrize("name", REUSED)
def test_name_reused_after_a_right_function(marks, name):
    assert (marks[name][FUNCTION]["points"], marks[name][FUNCTION]["feedback"]) == (2, [])


def test_saved_outputs_tell_whose_fault_it_is(marks):
    statuses = [marks[name][FUNCTION]["status"] for name in ("ran there", "slow here", "failed there too")]
    assert statuses == ["review", "correct", "wrong"]


def test_function_that_may_repeat_a_wrong_formula_goes_to_review(marks):
    measured = {name: marks[name]["calorimetry.measure"] for name in MODELS}
    assert [mark["status"] for mark in measured.values()] == ["review", "wrong", "correct", "wrong"]
    assert "votre formule en 1.1" in measured["same error"]["feedback"][-1]
    assert marks["unrelated function"][FUNCTION]["status"] == "wrong"
