"""A hand-out's whole life: filled in, run in Jupyter, and marked."""

import copy
import json
import re

import nbformat
import pytest
from nbclient import NotebookClient

import exogen
from exogen.assignment.limits import Limits
from grader.running import Job, run_jobs
from tests.notebooks import good_student
from tests.notebooks.classroom import Classroom


def executed(notebook):
    return NotebookClient(copy.deepcopy(notebook), timeout=120, kernel_name="python3").execute()


def echoes(notebook):
    printed = "".join(output.get("text", "") for cell in notebook.cells for output in cell.get("outputs", ()))
    return dict(re.findall(r"^\[(\S+)\] ?(.*)$", printed, re.M))


@pytest.fixture(scope="module")
def room(tmp_path_factory):
    return Classroom(tmp_path_factory.mktemp("kernel"), good_student.EXERCISES, 2, whole=True)


@pytest.fixture(scope="module")
def notebooks(room):
    """The first student's, before and after Jupyter has run it."""
    places, before = good_student.work(room.handout(room.ids[0]))
    filled = room.filled(room.ids[0], places, before, trials=True)
    return {"cleared": filled, "saved": executed(filled)}


@pytest.mark.parametrize(
    ("outputs", "run"), [("saved", "never"), ("saved", "auto"), ("cleared", "auto"), ("saved", "always")]
)
def test_ordinary_numpy_gets_full_marks_with_the_kernels_answers(room, notebooks, outputs, run):
    student = room.ids[0]
    room.hand_in(student, notebooks[outputs])
    exogen.grade(room.folder, [room.inbox / f"{student}.ipynb"], run=run, trust=True)
    marks, printed = room.marks(student), echoes(notebooks["saved"])
    assert {id_: mark for id_, mark in marks.items() if mark["points"] < mark["max_points"] or mark["reasons"]} == {}
    assert len(printed) == len(marks) - 3
    assert {id_: marks[id_]["given"] for id_ in printed} == printed


def test_untouched_handout_runs_holds_no_answer_and_gets_zero(room):
    student = room.ids[1]
    run = executed(room.handout(student))
    assert set(echoes(run).values()) == {""}
    for notebook, mode in ((room.handout(student), "auto"), (run, "always")):
        room.hand_in(student, notebook)
        exogen.grade(room.folder, [room.inbox / f"{student}.ipynb"], run=mode, trust=True)
        assert {(mark["status"], mark["points"]) for mark in room.marks(student).values()} == {("blank", 0)}

    exogen.keys(room.folder, pdf=False)
    key = json.loads((room.folder / "keys" / "answers.json").read_text(encoding="utf-8"))["students"][student]
    text = "\n".join(cell.source for cell in run.cells).replace(r"\pm", "±")
    for question in key["questions"]:
        if question["kind"] == "result":
            assert re.search(r"[\d.]+ ± [\d.]+", question["answer"])[0] not in text
        elif question["kind"] in ("formula", "function"):
            assert question["answer"].splitlines()[-1].strip() not in text


def test_handout_of_every_exercise_is_valid_and_runs(tmp_path):
    room = Classroom(tmp_path, [entry.name for entry in exogen.catalogue()], 1, lang="fr", whole=True)
    notebook = json.loads((room.folder / "handouts" / f"{room.ids[0]}.ipynb").read_text(encoding="utf-8"))
    assert list(nbformat.validator.iter_validate(notebook)) == []
    assert len({cell["id"] for cell in notebook["cells"]}) == len(notebook["cells"])
    cells = tuple("".join(cell["source"]) for cell in notebook["cells"] if cell["cell_type"] == "code")
    (outcome,) = run_jobs([Job(cells)], Limits(), trust=True)
    assert outcome.failures == {}
    assert {answer.text for answer in outcome.answers} == {""}
