"""`init` takes the catalogue's questions from a list, which must say what the models say."""

import shutil
import subprocess
import sys

import pytest

import exogen
from exogen.authoring.catalogue import catalogue_folders
from exogen.authoring.exercise import Exercise
from exogen.commands.outlines import Outline, listed_outline


@pytest.mark.parametrize("name", catalogue_folders())
def test_the_list_agrees_with_the_model(name):
    exercise = Exercise(catalogue_folders()[name], own_readings=True)
    model, listed = exercise.model(), listed_outline(exercise)
    assert listed, "The exercise has changed. Run: python -m tests.exercises.list_outlines"
    points = {name: question.points for name, question in model.questions.items()}
    kinds = {question.kind for question in model.questions.values()}
    assert listed == Outline(points, "function" in kinds, bool(model.own_readings), model.warnings)
    assert list(listed.points) == list(points)


@pytest.mark.parametrize(
    ("file", "old", "new", "told"),
    [
        ("model.py", "lab.ask(", "lab.asq(", "asq"),
        ("fr.md", "::: question", "$\\nonsense$\n\n::: question", "nonsense"),
    ],
)
def test_an_edited_copy_is_proofed_whatever_its_name(tmp_path, file, old, new, told):
    copy = shutil.copytree(catalogue_folders()["average-speed"], tmp_path / "average-speed")
    (copy / file).write_text((copy / file).read_text(encoding="utf-8").replace(old, new, 1), encoding="utf-8")
    with pytest.raises(exogen.ExogenError, match=told):
        exogen.init(tmp_path / "class", exercises=[copy], count=1)


def test_init_loads_no_model_for_the_catalogue(tmp_path):
    script = "import exogen, sys; exogen.init('class', exercises=['glassware'], count=2); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True, check=True)
    assert {"numpy", "sympy", "pint", "typst"}.isdisjoint(loaded.stdout.split())
