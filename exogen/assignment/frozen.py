"""What private/ keeps of an assignment and of each sheet, and how a sheet comes back from it."""

import json
from pathlib import Path
from typing import Literal, TypeVar

import numpy as np
from pydantic import BaseModel, ValidationError

from exogen.authoring.exercise import Exercise
from exogen.authoring.option_order import Lettering
from exogen.authoring.part import Part
from exogen.errors import ExogenError
from exogen.files import read_text
from exogen.graph.node import Node
from exogen.graph.solution import Solution
from exogen.graph.values import Value
from exogen.metrology.conventions import Convention
from exogen.metrology.units import parse_unit
from exogen.notices import Notice

FORMAT = 1
M = TypeVar("M", bound=BaseModel)

_REDRAW = Notice("assignment.undo-or-redraw")


class FrozenAssignment(BaseModel):
    """private/assignment.json"""

    format: Literal[1] = 1
    secret: str
    convention: Convention | None = None  # as the students saw it, once sheets exist
    own_readings: bool = False  # students take the readings that the models mark as own


class FrozenReading(BaseModel):
    value: int | float | list[float]
    unit: str


class FrozenPart(BaseModel):
    variants: dict[str, str]
    readings: dict[str, FrozenReading]
    # The questions as printed, each with the keys of its options in the order of their letters.
    questions: dict[str, list[str]]
    signature: str
    # False on a sheet that was drawn when keys took all results as independent, as its heading then said.
    follows_shared_errors: bool = False


class FrozenSheet(BaseModel):
    """private/sheets/<id>.json"""

    format: Literal[1] = 1
    code: str
    students: dict[str, str] = {}  # all who have been given it: their names, by id
    parts: dict[str, FrozenPart]  # in the order printed


def load(kind: type[M], file: Path) -> M:
    """One of the files that exogen keeps for itself."""
    text = read_text(file)
    try:
        return kind.model_validate_json(text)
    except ValidationError as error:
        try:
            newer = json.loads(text)["format"] > FORMAT
        except (ValueError, LookupError, TypeError):
            newer = False
        if newer:
            raise ExogenError.at(file, "assignment.later-version") from error
        raise ExogenError.at(file, "assignment.damaged") from error


def freeze(part: Part, lang: str) -> FrozenPart:
    """A constant that the sheet does not show stays with the model, where the teacher can mend it."""
    statement, readings = part.statement(lang), {}
    for node in part.model.graph.leaves:
        assert node.leaf is not None
        shown = node.leaf.in_notebook or node in statement.printed
        if not node.hidden and (shown or node.leaf.constant is None):
            value = part.solution.value(node)
            readings[node.name] = FrozenReading(value=np.asarray(value).tolist(), unit=str(node.unit))
    questions = {name: list(prompt.options) for name, prompt in statement.prompts.items()}
    return FrozenPart(
        variants=part.model.variants,
        readings=readings,
        questions=questions,
        signature=part.signature,
        follows_shared_errors=not part.solution.earlier_sheet,
    )


def thaw(frozen: FrozenPart, exercise: Exercise, lang: str) -> Part:
    """Refuses a model or a text that no longer fits what the student was given."""
    model = exercise.model(frozen.variants)
    if model.variants != frozen.variants:
        raise ExogenError(exercise.model_file, Notice("assignment.variants-changed"), _REDRAW)
    readings = {node: _reading(node, frozen, exercise) for node in model.graph.leaves if not node.hidden}
    solution = Solution(readings, earlier_sheet=not frozen.follows_shared_errors)
    part = Part(exercise, model, solution, Lettering(stored=frozen.questions))
    part.statement(lang)  # which refuses options that are no longer those printed
    return part


def _reading(node: Node, frozen: FrozenPart, exercise: Exercise) -> Value:
    assert node.leaf is not None
    stored, constant = frozen.readings.get(node.name), node.leaf.constant
    if stored is None and constant is not None:
        return constant
    if stored is None:
        cause = Notice("assignment.new-reading", name=node.name)
    elif parse_unit(stored.unit).factors != node.unit.factors:
        none = Notice("assignment.no-unit")
        cause = Notice(
            "assignment.unit-changed",
            name=node.name,
            was=stored.unit or none,
            now=str(node.unit) if node.unit else none,
        )
    elif isinstance(stored.value, list) != node.is_series:
        cause = Notice("assignment.was-single" if node.is_series else "assignment.was-series", name=node.name)
    elif constant is not None and not np.array_equal(constant, stored.value):
        cause = Notice("assignment.constant-changed", name=node.name, value=stored.value, unit=stored.unit)
    else:
        return stored.value if isinstance(stored.value, int) else np.asarray(stored.value, float)[()]
    raise ExogenError(exercise.model_file, cause, _REDRAW)
