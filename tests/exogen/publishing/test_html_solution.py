"""The worked solution as HTML."""

import pytest

from exogen.assignment.settings import Settings
from exogen.assignment.sheet import Sheet
from exogen.authoring.catalogue import catalogue_folders
from exogen.authoring.exercise import Exercise
from exogen.authoring.fair_draws import part_from
from exogen.publishing.html_markup import Html
from exogen.publishing.html_solution import solved
from exogen.publishing.working import WorkedSolution

PH = [10.1, 10.0, 9.7, 9.7, 9.7, 10.0, 10.2, 9.9, 9.8, 10.3]


@pytest.fixture(scope="module")
def measured():
    settings = Settings(exercises=["acid-base-titration"], language="fr")
    exercise = Exercise(catalogue_folders()["acid-base-titration"], settings.rules)
    return Sheet("", [], settings, [part_from(exercise, {"V_pH": PH})]).find("acid-base-titration.measured")


def test_each_step_is_worked_with_the_readings(measured):
    solution = solved(measured, WorkedSolution("fr"), Html("fr"))
    for figure in ("99,4", "0,2171", "0,06864"):
        assert f"<mn>{figure}</mn>" in solution.steps
    assert "<mn>9,940</mn><mo>±</mo><mn>0,069</mn>" in solution.expected
    assert solution.pictures.count("<img") == 1
    assert "§" not in solution.__html__()


def test_steps_that_were_shown_are_left_out_and_pictures_may_be(measured):
    worked = WorkedSolution("fr")
    assert not solved(measured, worked, Html("fr"), pictures=False).pictures
    assert "99,4" not in solved(measured, worked, Html("fr")).steps
