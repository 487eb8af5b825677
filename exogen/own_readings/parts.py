"""A part on the student's own readings. Everything that marks or corrects at the bench starts from `with_readings`."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from exogen.authoring.option_order import Lettering
from exogen.authoring.own_readings import OwnReading, Problem
from exogen.authoring.part import Part
from exogen.graph.node import Method, Node, Role, Step
from exogen.graph.solution import Solution, Typed
from exogen.graph.steps import Fixed
from exogen.graph.values import Span
from exogen.own_readings.checking import checked, is_on_grid
from exogen.own_readings.expected import Expected, expected_readings
from exogen.own_readings.taken import Taken, shortened
from exogen.questions.which import Which
from exogen.uncertainty.type_b import LastDigit


def with_readings(drawn: Part, taken: Mapping[str, Taken], lang: str) -> Part:
    """`drawn` has simulated readings, and `taken` is by name. With none, this is the blank hand-out.

    A reading that has a problem keeps simulated values, so that the graph can be evaluated. Nothing that follows from
    them may be shown or marked: `obstacle` says which questions those are.
    """
    if not drawn.model.own_readings:
        return drawn
    with drawn.exercise.locating_errors():
        expected = expected_readings(drawn.exercise, drawn.model)
    own = {node: _reading(expected[node], taken.get(node.name), drawn.solution) for node in expected}
    own = {node: _with_its_rows(reading, own, expected, drawn.solution) for node, reading in own.items()}
    solution = Solution(dict(drawn.solution.readings), earlier_sheet=drawn.solution.earlier_sheet)
    solution.simulated = drawn.solution
    for node, reading in own.items():
        if reading.numbers:
            values = np.array(reading.numbers, float)
            solution.readings[node] = values if node.is_series else values[0]
        else:
            lengths = (len(own[other].numbers) for other in expected[node].rows if other.own)
            if length := next(filter(None, lengths), 0):
                solution.readings[node] = np.resize(drawn.solution.array(node), length)
        if reading.numbers and reading.origin != "simulated":
            _follow_digits(reading, expected[node], drawn, solution, lang)
    # The options of a rank are as many as the student's values.
    ranks = [name for name, question in drawn.model.questions.items() if isinstance(question, Which)]
    stored = {name: options for name, options in drawn.lettering.stored.items() if name not in ranks}
    return Part(drawn.exercise, drawn.model, solution, Lettering(drawn.lettering.seed, stored), own, drawn)


def _reading(expected: Expected, taken: Taken | None, simulated: Solution) -> OwnReading:
    node = expected.node
    if taken is None or taken.origin != "simulated":
        return checked(expected, taken)
    numbers = simulated.column(node) if node.is_series else [simulated.written(node).value]
    given = shortened(f"{'; '.join(map(str, numbers))} {node.unit}")
    # `taken` holds what the student has written there, if anything.
    differs = taken.text and list(checked(expected, taken).numbers) != numbers
    doubt = Problem("not-simulated", {"name": node.name}) if differs else None
    return OwnReading(node, "simulated", given, tuple(numbers), doubt=doubt)


def _with_its_rows(
    reading: OwnReading, own: Mapping[Node, OwnReading], expected: Mapping[Node, Expected], simulated: Solution
) -> OwnReading:
    """The columns of a table have one length, but for an estimate, of which one figure may stand for every row."""
    node = reading.node

    def length(column: Node) -> int:
        """0 where it says nothing of the table's."""
        if not column.own:
            return simulated.array(column).size
        count = len(own[column].numbers)
        return 0 if count == 1 else count

    if not (reading.numbers and node.is_series):
        return reading
    # An estimate of another length is at fault, and not the readings that it is about.
    others = [other for other in expected[node].rows if not (other.own and expected[other].is_estimate)]
    lengths = {other: count for other in others if (count := length(other))}
    if not length(node):
        known = [*lengths.values(), *filter(None, map(length, expected[node].rows)), simulated.array(node).size]
        agreed = len(set(lengths.values())) <= 1
        return replace(reading, numbers=reading.numbers * (known[0] if agreed else simulated.array(node).size))
    for other, count in lengths.items():
        if count != length(node):
            values = {"name": node.name, "count": length(node), "other": other.name, "other_count": count}
            return replace(reading, numbers=(), problem=Problem("lengths", values), doubt=None)
    return reading


def _follow_digits(reading: OwnReading, expected: Expected, drawn: Part, solution: Solution, lang: str) -> None:
    """The instrument's last digit is the one that the student wrote, unless the statement prints its own.

    The other is accepted too where it is possible: 4.5 may be a display of 4.50, written without its zero.
    """
    node, typed, nominal = reading.node, reading.step, expected.step
    assert node.leaf is not None
    resolution = node.leaf.resolution
    possible = is_on_grid(reading.numbers, nominal)
    # A graduation of 0.5 ends at the same digit as one of 0.1.
    agrees = typed is not None and possible and typed <= nominal * 1.001 < 10 * typed
    stated = resolution is not None and resolution in drawn.statement(lang).written
    solution.typed[node] = Typed(reading.numbers, typed)
    if typed is None or agrees or resolution is None:
        return
    key, other = (nominal, typed) if stated else (typed, nominal)
    changes: dict[Node, Step] = {}
    if resolution.role is Role.RESOLUTION and resolution.leaf and not resolution.is_series:
        solution.readings[resolution] = np.float64(f"{key:.12g}")
        changes[resolution] = Fixed(other, Span.exactly(other))
    for width in node.graph.nodes.values():
        if isinstance(width.step, LastDigit) and width.inputs == (node,):
            half = 10 ** math.floor(math.log10(nominal) + 1e-9) / 2
            changes[width] = Fixed(half, Span.exactly(half))
    if changes and (possible or stated):
        solution.own_methods.append(Method(changes))
