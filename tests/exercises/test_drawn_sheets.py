"""What a teacher expects of the catalogue's simulated readings, over a few sheets."""

import numpy as np
import pytest

from exogen.authoring.catalogue import find_exercise
from exogen.authoring.exercise import Exercise
from exogen.authoring.fair_draws import draw_part, part_from
from exogen.graph.node import Role
from exogen.metrology.conventions import PRESETS
from exogen.metrology.rounding import place_of


def sheets(name, convention="standard", count=8):
    exercise = Exercise(find_exercise(name), PRESETS[convention])
    return [draw_part(exercise, f"class {rank}") for rank in range(count)]


def test_a_strong_acid_is_titrated_to_a_few_drops():
    for part in sheets("acid-base-titration"):
        colour, ph = part.data["V_col"], part.data["V_pH"]
        assert max(np.std(colour, ddof=1), np.std(ph, ddof=1), abs(colour.mean() - ph.mean())) < 0.35


def test_the_repeated_timings_of_the_pendulum_are_those_of_its_greatest_length():
    exercise = Exercise(find_exercise("simple-pendulum"))
    for rank in range(20):
        data = part_from(exercise, {}, seed=str(rank)).data
        assert abs(data["t"][-1] - data["t_r"].mean()) < 0.8  # half a period is 1.1 s


def test_a_distance_and_a_time_end_where_their_uncertainties_do():
    for part in sheets("average-speed"):
        for name in "dt":
            reading, stated = (part.solution.written(part.node(node)).value for node in (name, f"{name}.expanded_u"))
            assert place_of(reading) == place_of(stated)


@pytest.mark.parametrize(
    ("name", "questions"),
    [
        ("titration-budget", ["u-pipette", "u-burette"]),
        ("water-hardness", ["u-edta", "u-volume"]),
        ("sound-velocity", ["u-position", "u-period"]),
        ("instrument-reading", ["pipette", "burette"]),
    ],
)
def test_a_type_b_uncertainty_varies_and_cannot_be_copied_from_the_statement(name, questions):
    parts = sheets(name, "one-digit")
    for asked in questions:
        answers = set()
        for part in parts:
            question = part.model.questions[asked]
            written = question.written(part.solution)
            stated = [node for node in question.nodes[-1].lineage if node.role is Role.SPECIFICATION]
            assert (written.uncertainty or written.value) not in [part.solution.written(n).value for n in stated]
            answers.add(written.uncertainty or written.value)
        assert len(answers) > 1


@pytest.mark.parametrize(("name", "asked"), [("absorbance", "agrees"), ("acid-base-titration", "colour-agrees")])
def test_a_disagreement_is_explained_where_there_is_one(name, asked):
    found = {
        (part.model.questions[asked].right(part.solution), bool(part.statement(lang).prompts[asked].remark))
        for part in sheets(name)
        for lang in ("fr", "en")
    }
    assert found == {("yes", False), ("no", True)}
