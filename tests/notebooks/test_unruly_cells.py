"""Through `grade`: what a cell that goes wrong costs, and which of several answers counts."""

import pytest

from tests.notebooks.classroom import DERIVATIVE, Classroom, needs_confinement, save_output

FIRST, SECOND, TYPED = "calorimetry.formula-c", "calorimetry.formula-r", "calorimetry.impossible"
RIGHT, WRONG = f'answer("{FIRST}", "P" + "/b")', f'answer("{FIRST}", "P" + "*b")'
TYPED_RIGHT, TYPED_WRONG = f'answer("{FIRST}", "P/b")', f'answer("{FIRST}", "P*b")'

# The code before the first answer, and some words of the feedback.
UNRULY = {
    "loop": ("while True: pass", "too long"),
    "hog": ("kept = []\nwhile True: kept.append(bytearray(50_000_000))", "too much memory"),
    "sys.exit": ("import sys\nsys.exit()", "ends the Python process"),
    "os._exit": ("import os\nos._exit(0)", "ends the Python process"),
    "flood": ("while True: print('x' * 1000)", "wrote too much"),
}
# The cells that answer the first question; its status, the answer that counts, and some words of the feedback.
SEVERAL = {
    "pip": ([f"!pip install uncertainties\n%pip install pint\n{RIGHT}"], "correct", "P/b", ""),
    "computed last": ([TYPED_WRONG, RIGHT], "correct", "P/b", "2 different answers"),
    "typed last": ([RIGHT, TYPED_WRONG], "wrong", "P*b", "2 different answers"),
    "in one cell": ([f"{RIGHT}\n{WRONG}"], "wrong", "P*b", "2 different answers"),
    "back to the first": ([f"{TYPED_RIGHT}\n{TYPED_WRONG}\n{RIGHT}"], "correct", "P/b", "2 different answers"),
    "blank last": ([RIGHT, f'answer("{FIRST}", "")', f'answer("{FIRST}", str())'], "correct", "P/b", ""),
    "last fails": ([RIGHT, f'answer("{FIRST}", str(1 / 0))'], "correct", "P/b", "the one before it counts"),
    "variable reused": ([f'x = "P/b"\nanswer("{FIRST}", x)\nx = "P*b"'], "correct", "P/b", ""),
    "in a function": ([f'def give(x):\n    answer("{FIRST}", x)', 'give("P/b")'], "correct", "P/b", ""),
    "old value for want of a library": (
        ['x = "P*b"', 'import not_installed_here\nx = "P/b"', f'answer("{FIRST}", x)'],
        "review",
        "P*b",
        "not_installed_here",
    ),
    "input": ([f"x = float(input('x? '))\n{RIGHT}"], "review", "", "EOFError"),
    "library not needed": (["import not_installed_here", RIGHT], "correct", "P/b", ""),
}
CELLS = {name: [f"{code}\n{RIGHT}"] for name, (code, _) in UNRULY.items()} | {n: s[0] for n, s in SEVERAL.items()}


@pytest.fixture(scope="module")
def marks(tmp_path_factory):
    limits = {"cell_seconds": 2, "memory_mb": 200, "output_mb": 0.05}
    room = Classroom(tmp_path_factory.mktemp("unruly"), ["calorimetry"], len(CELLS), **limits)
    for student, (name, cells) in zip(room.ids, CELLS.items(), strict=True):
        typed = f'\nanswer("{TYPED}", "1")' if name in UNRULY else ""
        places = {SECOND: f'answer("{SECOND}", early + "/(a*P)")', "derivative": DERIVATIVE}
        room.hand_in(student, room.filled(student, places, before=['early = "b"', *cells[:-1], cells[-1] + typed]))
    room.grade(trust=True)
    return dict(zip(CELLS, map(room.marks, room.ids), strict=True))


@pytest.mark.parametrize("name", UNRULY)
def test_costs_only_the_computed_answers_of_its_cell(marks, name):
    own = marks[name]
    assert (own[FIRST]["status"], own[FIRST]["points"]) == ("wrong", 0)
    assert UNRULY[name][1] in own[FIRST]["feedback"][0]
    assert (own[TYPED]["given"], own[SECOND]["points"], own["calorimetry.derivative"]["points"]) == ("1", 1, 2)


@pytest.mark.parametrize("name", SEVERAL)
def test_which_answer_counts(marks, name):
    mark, (_, status, text, words) = marks[name][FIRST], SEVERAL[name]
    assert (mark["status"], mark["given"]) == (status, text)
    assert words in " ".join(mark["feedback"])


def test_saved_answer_stands_when_this_computer_lacks_a_library(tmp_path):
    room = Classroom(tmp_path, ["calorimetry"], 1)
    (student,) = room.ids
    call = f'answer("{FIRST}", x)'
    notebook = room.filled(student, {FIRST: call}, before=['x = "P*b"', 'import not_installed_here\nx = "P/b"'])
    room.hand_in(student, save_output(notebook, call, f"[{FIRST}] P/b\n"))
    room.grade(run="always", trust=True)
    assert room.marks(student)[FIRST]["points"] == 1


@needs_confinement
def test_code_reads_neither_the_assignment_nor_other_submissions(tmp_path, monkeypatch):
    room = Classroom(tmp_path, ["calorimetry"], 2)
    reader, other = room.ids
    files = {FIRST: room.folder / "assignment.toml", SECOND: room.inbox / f"{other}.ipynb"}
    places = {id_: f'answer("{id_}", open({str(file)!r}, "rb").read(9))' for id_, file in files.items()}
    room.hand_in(other, room.handout(other))
    room.hand_in(reader, room.filled(reader, places))
    room.grade(trust=True)
    for question in files:
        mark = room.marks(reader)[question]
        assert (mark["given"], mark["points"]) == ("", 0)
        assert "PermissionError" in mark["feedback"][0]

    monkeypatch.setenv("EXOGEN_NO_CONFINEMENT", "1")
    room.hand_in(reader, room.filled(reader, places, after=["# again"]))
    room.grade(trust=True)
    assert all(room.marks(reader)[question]["given"] for question in files)
