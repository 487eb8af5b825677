"""A part as private/ keeps it, and how it comes back."""

import numpy as np

from exogen.assignment.frozen import FrozenPart, FrozenReading
from exogen.authoring.exercise import Exercise
from exogen.authoring.option_order import Lettering
from exogen.authoring.part import Part
from exogen.errors import ExogenError
from exogen.graph.node import Node
from exogen.graph.solution import Solution
from exogen.graph.values import Value
from exogen.metrology.units import parse_unit
from exogen.notices import Notice

_REDRAW = Notice("assignment.undo-or-redraw")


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
