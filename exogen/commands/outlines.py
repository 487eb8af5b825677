"""What `init` needs to know of an exercise.

Finding it out takes a second or two, so the catalogue comes with it, in exercises/outlines.json. An entry there counts
only for the very files that it was made from.
"""

import json
from dataclasses import dataclass, field
from importlib.resources import files

from exogen.authoring.exercise_folder import ExerciseFolder
from exogen.metrology.conventions import Convention


@dataclass(frozen=True)
class Outline:
    points: dict[str, float]  # by question
    has_functions: bool
    has_own_readings: bool  # at the bench
    lacks: list[str] = field(default_factory=list)  # warnings; an exercise that has some is not listed


def listed_outline(exercise: ExerciseFolder) -> Outline | None:
    listed = json.loads((files("exogen.exercises") / "outlines.json").read_bytes()).get(exercise.name, {})
    return Outline(**listed) if listed.pop("digest", None) == exercise.digest else None


def proofed_outline(folder: ExerciseFolder, lang: str, convention: Convention, own_readings: bool) -> Outline:
    """From a sheet that is drawn and compiled, so that a fault of the exercise is told at once."""
    from exogen.authoring.exercise import Exercise
    from exogen.authoring.fair_draws import draw_part
    from exogen.publishing.proofing import proof, unprinted

    exercise = Exercise(folder.folder, convention, own_readings)
    proof(part := draw_part(exercise, "init"), lang)
    questions = exercise.model().questions
    return Outline(
        {name: question.points for name, question in questions.items()},
        any(question.kind == "function" for question in questions.values()),
        bool(exercise.model().own_readings),
        [*unprinted(part, lang), *part.model.warnings],
    )
