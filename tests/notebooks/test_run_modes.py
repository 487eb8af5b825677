"""When a notebook is run, and what is kept of the run."""

import pytest

import exogen
from tests.notebooks.classroom import DERIVATIVE, Classroom, needs_confinement, save_output

TYPED, COMPUTED, FUNCTION = "calorimetry.formula-c", "calorimetry.formula-r", "calorimetry.derivative"
CALL = f'answer("{COMPUTED}", "b/" + "(a*P)")'


@pytest.fixture
def room(tmp_path):
    """One student has saved outputs (from before a correction), one has none, and one writes a function too."""
    room = Classroom(tmp_path, ["calorimetry"], 3)
    places = {TYPED: f'answer("{TYPED}", "P/b")', COMPUTED: CALL}
    saved, cleared, coder = room.ids
    room.hand_in(saved, save_output(room.filled(saved, places), CALL, f"[{COMPUTED}] a/b\n"))
    room.hand_in(cleared, room.filled(cleared, places))
    room.hand_in(coder, room.filled(coder, places | {"derivative": DERIVATIVE}))
    return room


def statuses(room):
    return [" ".join(room.marks(s)[question]["status"] for question in (TYPED, COMPUTED, FUNCTION)) for s in room.ids]


RUN = ["correct correct blank", "correct correct blank", "correct correct correct"]
NOT_RUN = ["correct wrong blank", "correct review blank", "correct review review"]


@needs_confinement
def test_never_auto_always(room):
    graded = room.grade(run="never")
    assert (graded.ran, statuses(room), len(graded.warnings)) == (0, NOT_RUN, 1)
    assert [student.provisional for student in graded.results.students.values()] == [False, True, True]
    graded = exogen.grade(room.folder, run="auto")
    assert (graded.ran, statuses(room), graded.warnings) == (3, RUN, [])
    assert room.marks(room.ids[0])[COMPUTED]["reasons"] == ["run-again"]


@needs_confinement
def test_a_right_saved_output_is_run_only_on_request(tmp_path):
    room = Classroom(tmp_path, ["calorimetry"], 1)
    (student,), call = room.ids, f'answer("{COMPUTED}", "a" + "/b")'
    room.hand_in(student, save_output(room.filled(student, {COMPUTED: call}), call, f"[{COMPUTED}] b/(a*P)\n"))
    assert (room.grade().ran, room.marks(student)[COMPUTED]["status"]) == (0, "correct")
    assert (exogen.grade(room.folder, run="always").ran, room.marks(student)[COMPUTED]["status"]) == (1, "wrong")


def test_without_confinement_code_runs_only_on_trust_and_the_run_is_kept(room, monkeypatch):
    monkeypatch.setenv("EXOGEN_NO_CONFINEMENT", "1")
    graded = room.grade()
    assert (graded.ran, statuses(room)) == (0, NOT_RUN)
    (warning,) = graded.warnings
    assert "cannot be confined" in warning and "--trust" in warning
    assert (room.grade(trust=True).ran, statuses(room)) == (3, RUN)

    room.set(f'"{FUNCTION}"', 5)
    room.set("answer_characters", 400)
    room.set("cell_seconds", 20)
    room.set("drop", ["calorimetry.moving-average"])
    exogen.keys(room.folder, pdf=False)
    assert statuses(room) == RUN
    graded = room.grade()
    assert (graded.ran, graded.warnings, statuses(room)) == (0, [], RUN)
    assert room.marks(room.ids[2])[FUNCTION]["points"] == 5


def test_raising_a_limit_runs_again_what_it_had_stopped(room):
    student = room.ids[1]
    room.hand_in(student, room.filled(student, {COMPUTED: f"print('x' * 50_000)\n{CALL}"}))
    room.set("output_mb", 0.01)
    room.grade(trust=True)
    assert room.marks(student)[COMPUTED]["points"] == 0
    room.set("output_mb", 1)
    exogen.keys(room.folder, pdf=False)
    assert room.grade(trust=True).ran == 1
    assert room.marks(student)[COMPUTED]["points"] == 1


def test_init_warns_only_of_functions_that_cannot_be_confined(tmp_path, monkeypatch):
    monkeypatch.setenv("EXOGEN_NO_CONFINEMENT", "1")
    (warning,) = exogen.init(tmp_path / "a", exercises=["calorimetry"], count=1).warnings
    assert "--trust" in warning
    assert exogen.init(tmp_path / "b", exercises=["glassware"], count=1).warnings == []
