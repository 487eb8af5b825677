"""A function that draws at random is told right or wrong whatever its luck."""

import shutil

import numpy as np
import pytest
from nbformat.v4 import new_markdown_cell

from exogen.assignment.folder import Assignment
from grader.grading import functions
from grader.running import Returned
from tests.notebooks.classroom import Classroom

QUESTION = "titration-budget.simulate"
RIGHT = """def simulate(c, u_c, V_0, d_0, V_eq, d_1, d_2, N):
    rng = np.random.default_rng()
    base = c + u_c * rng.standard_normal(N)
    sample = rng.uniform(V_0 - d_0, V_0 + d_0, N)
    added = V_eq + rng.uniform(-d_1, d_1, N) + rng.uniform(-d_2, d_2, N)
    found = base * added / sample
    return found.mean(), found.std()"""
LOOP = """import random, statistics
def simulate(c, u_c, V_0, d_0, V_eq, d_1, d_2, N):
    found = []
    for _ in range(N):
        added = V_eq + random.uniform(-d_1, d_1) + random.uniform(-d_2, d_2)
        found.append(random.gauss(c, u_c) * added / random.uniform(V_0 - d_0, V_0 + d_0))
    return [statistics.fmean(found), np.std(found, ddof=1)]"""
WRONG = {
    "uniform for the concentration": RIGHT.replace("standard_normal(N)", "uniform(-1, 1, N)"),
    "normal for the pipette": RIGHT.replace("uniform(V_0 - d_0, V_0 + d_0, N)", "normal(V_0, d_0, N)"),
    "drop left out": RIGHT.replace(" + rng.uniform(-d_2, d_2, N)", ""),
    "half-widths added": RIGHT.replace("-d_1, d_1, N) + rng.uniform(-d_2, d_2", "-d_1 - d_2, d_1 + d_2"),
    "one-sided": RIGHT.replace("-d_2, d_2", "0, d_2"),
    "deviation of the mean": RIGHT.replace("std()", "std() / N**0.5"),
}


@pytest.fixture(scope="module")
def room(tmp_path_factory):
    return Classroom(tmp_path_factory.mktemp("simulation"), ["titration-budget"], 3)


@pytest.mark.parametrize("secret", ["one", "two", "three"])
def test_right_law_is_always_accepted_and_a_wrong_one_never(room, secret, monkeypatch):
    item = Assignment(room.folder).sheet(room.ids[0]).find(QUESTION)
    cases = functions.cases(item, secret)
    rng = np.random.default_rng(0)
    monkeypatch.setattr(np.random, "default_rng", lambda: rng)

    def credits(source, count):
        exec(source, namespace := {"np": np})
        runs = ([Returned(namespace["simulate"](*case.call.arguments)) for case in cases] for _ in range(count))
        return {functions.mark_returns(item, cases, returns).credit for returns in runs}

    assert credits(RIGHT, 30) == {1}
    assert {name: credits(source, 2) for name, source in WRONG.items()} == {name: {0} for name in WRONG}


def test_unseeded_draws_give_the_same_marks_twice(room):
    call = 'answer("titration-budget.monte-carlo", f"{np.random.rand()} ± {np.random.default_rng().random()} mol/L")'
    for student, source in zip(room.ids, (RIGHT, LOOP, WRONG["drop left out"]), strict=True):
        room.hand_in(student, room.filled(student, {"simulate": source}, after=[call]))
    room.grade(trust=True)
    first = [room.marks(student) for student in room.ids]
    assert [marks[QUESTION]["points"] for marks in first] == [2, 2, 0]
    assert "distribution" in first[2][QUESTION]["feedback"][1]

    shutil.rmtree(room.folder / "private" / "runs")
    shutil.rmtree(Assignment(room.folder).cache)
    assert room.grade(trust=True).ran == 3
    assert [room.marks(student) for student in room.ids] == first


FORMULA = """def simulate(c, u_c, V_0, d_0, V_eq, d_1, d_2, N):
    # No need for np.random
    c_0 = c * V_eq / V_0
    return c_0, c_0 * np.sqrt((u_c / c) ** 2 + (d_0 / V_0) ** 2 / 3 + (d_1**2 + d_2**2) / V_eq**2 / 3)"""
THROUGH_A_HELPER = """rng = np.random.default_rng(1)
def around(x, d, N):
    return x + d * (2 * rng.random(N) - 1)
def bell(x, u, N):
    return rng.normal(x, u, N)
def simulate(c, u_c, V_0, d_0, V_eq, d_1, d_2, N):
    found = bell(c, u_c, N) * (around(V_eq, d_1, N) + around(0, d_2, N)) / around(V_0, d_0, N)
    return found.mean(), found.std()"""


def test_a_formula_in_place_of_draws_and_a_markdown_cell_go_to_the_teacher(tmp_path):
    room = Classroom(tmp_path, ["titration-budget"], 4)
    for student, source in zip(room.ids, (FORMULA, THROUGH_A_HELPER, RIGHT, None), strict=True):
        notebook = room.filled(student, {"simulate": source} if source else {})
        if source in (RIGHT, None):
            (place,) = (i for i, cell in enumerate(notebook.cells) if cell.source.startswith("def simulate"))
            notebook.cells[place] = new_markdown_cell(notebook.cells[place].source)
        room.hand_in(student, notebook)
    room.grade(trust=True)
    marks = [room.marks(student)[QUESTION] for student in room.ids]
    assert [(mark["status"], mark["reasons"]) for mark in marks] == [
        ("review", ["no-draws"]),
        ("correct", []),
        ("review", ["not-code"]),
        ("blank", []),
    ]
    assert marks[2]["given"] == RIGHT


def test_a_wrong_result_is_for_the_teacher_only_after_a_wrong_function(tmp_path):
    room, result = Classroom(tmp_path, ["titration-budget"], 2), "titration-budget.monte-carlo"
    for student, source in zip(room.ids, (WRONG["one-sided"], RIGHT), strict=True):
        places = {"simulate": source, result: f'answer("{result}", "(0.0800 ± 0.0090) mol/L")'}
        room.hand_in(student, room.filled(student, places))
    room.grade(trust=True)
    marks = [room.marks(student)[result] for student in room.ids]
    assert [(mark["status"], mark["points"]) for mark in marks] == [("review", 0), ("wrong", 0)]
    assert "your function in 1.6" in marks[0]["feedback"][0]
