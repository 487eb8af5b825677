"""The graph evaluated on one student's readings."""

from __future__ import annotations

import itertools
import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal

import numpy as np

from exogen.graph import odd_steps
from exogen.graph.node import Evaluation, Method, Mistake, Node, Role, Step
from exogen.graph.steps import Fixed
from exogen.graph.values import Span, Value, as_number
from exogen.metrology import angles
from exogen.metrology.rounding import place_of, round_at, round_digits, to_decimal
from exogen.metrology.statistics import Array
from exogen.metrology.writing import Written

# Figures shown in the working of a key: more than any final answer has, so that the reader can redo it.
_SHOWN_DIGITS = 5
_SHORT_DIGITS = 4  # of an uncertainty or a pure number
_ROUNDED_ROWS = 200  # nobody rounds a longer column by hand
_LONGEST_WHOLE = 6  # the zeros that end a longer whole number are only its power of ten


class Typed:
    """A reading of the student's own, with the digits that they wrote."""

    def __init__(self, numbers: Sequence[Decimal], step: float | None) -> None:
        self.numbers, self.step = numbers, step
        self.by_value = {float(number): number for number in numbers}


class Solution(Evaluation):
    """Values are computed when first asked for. `rough` makes Monte-Carlo runs short.

    `earlier_sheet` marks readings that were drawn when keys took all results as independent: see `Method`.
    """

    def __init__(self, readings: dict[Node, Value], *, rough: bool = False, earlier_sheet: bool = False) -> None:
        self.readings, self.rough, self.earlier_sheet = readings, rough, earlier_sheet
        self.changes: Mapping[Node, Step] = {}
        self._root = self
        self._parent = self
        self._own_changes: frozenset[Node] = frozenset()
        self._values: dict[Node, Value] = {}
        self._spans: dict[Node, Span] = {}
        self._used: dict[Node, Span] = {}
        self._mistaken: dict[Mistake, Solution] = {}
        self._by_methods: dict[tuple[Method, ...], Solution] = {}
        self.samples: dict[Hashable, Array] = {}
        # Only a root on the student's own readings has these: the fair draw that they replace, their digits, and the
        # methods that those digits leave open.
        self.simulated: Solution | None = None
        self.typed: dict[Node, Typed] = {}
        self.own_methods: list[Method] = []

    @property
    def root(self) -> Solution:
        """The key itself, with no change."""
        return self._root

    def changed(self, changes: Mapping[Node, Step], *, rough: bool = False) -> Solution:
        """The graph again, with some nodes computed another way. What they do not reach is shared."""
        child = Solution(self.readings, rough=rough or self.rough)
        child.changes, child._own_changes = {**self.changes, **changes}, frozenset(changes)
        child._root, child._parent = self.root, self
        return child

    def mistaken(self, mistake: Mistake) -> Solution:
        if mistake not in self._mistaken:
            self._mistaken[mistake] = self.changed(mistake.changes, rough=True)
        return self._mistaken[mistake]

    def by_other_methods(self, nodes: Sequence[Node]) -> list[Solution]:
        """The graph by each other valid method that bears on these nodes, and by each pair of them."""
        methods = [
            method
            for method in (nodes[0].graph.methods if nodes else ())
            if (self.root.earlier_sheet or not method.earlier_sheets)
            and any(not node.reads.isdisjoint(method.changes) for node in nodes)
        ]
        methods += [method for method in self.root.own_methods if _bears_on(method, nodes)]
        chosen = [subset for size in (1, 2) for subset in itertools.combinations(methods, size)]
        for subset in chosen:
            if subset not in self._by_methods:
                self._by_methods[subset] = self.changed({n: s for method in subset for n, s in method.changes.items()})
        return [self._by_methods[subset] for subset in chosen]

    def forget(self) -> None:
        """Drop the Monte-Carlo draws. A solution refers to itself, so they would wait for a full collection."""
        self.samples.clear()
        self._mistaken.clear()
        self._by_methods.clear()

    def step(self, node: Node) -> Step | None:
        return self.changes.get(node, node.step)

    def holder(self, *nodes: Node) -> Solution:
        """The nearest solution in which one of these nodes differs."""
        reads = nodes[0].reads if len(nodes) == 1 else frozenset().union(*(node.reads for node in nodes))
        solution = self
        while solution._parent is not solution and solution._own_changes.isdisjoint(reads):
            solution = solution._parent
        return solution

    def value(self, node: Node) -> Value:
        """The exact result, in the node's unit."""
        if node not in self._values:
            holder, step = self.holder(node), self.step(node)
            if holder is not self:
                self._values[node] = holder.value(node)
            elif step is None:
                self._values[node] = self.readings[node]
            else:
                with np.errstate(all="ignore"):
                    self._values[node] = step.value(self)
        return self._values[node]

    def number(self, node: Node) -> float:
        """The value of a single quantity."""
        return as_number(self.value(node))

    def array(self, node: Node) -> Array:
        """The values of a series."""
        return np.asarray(self.value(node), np.float64)

    def in_si(self, node: Node) -> float:
        return np.float64(self.value(node) * node.unit.scale + node.unit.offset)

    def span(self, node: Node) -> Span:
        """All that a careful student may find for it, by any valid method and rounding of earlier steps."""
        if node not in self._spans:
            holder = self.holder(node)
            with np.errstate(all="ignore"):
                self._spans[node] = holder.span(node) if holder is not self else self._find_span(node)
        return self._spans[node]

    def used(self, node: Node) -> Span:
        """The same, with the roundings that it may get before a later step uses it."""
        if node not in self._used:
            span = self.span(node)
            if node.roundings and not np.ndim(span.low):
                span = self._rounded(node, span)
            elif node.roundings and np.size(span.low) <= _ROUNDED_ROWS:
                each = [self._rounded(node, Span(*ends)) for ends in np.column_stack(span)]
                span = Span(*np.array(each).T)
            self._used[node] = span
        return self._used[node]

    def _rounded(self, node: Node, span: Span) -> Span:
        """The span of one number, widened by the roundings of its node."""
        if not (math.isfinite(span.low) and math.isfinite(span.high)):
            return span
        try:
            # Each end is nudged outwards, so that a tie gives both its neighbours.
            ends = [to_decimal(end) for end in span.ends]
            if _ties(ends):
                ends += [ends[0] - abs(ends[0]) * _NUDGE, ends[1] + abs(ends[1]) * _NUDGE]
            return Span.over([*span, *(np.float64(rounding(self, end)) for rounding in node.roundings for end in ends)])
        except ArithmeticError:
            return span  # a student's own numbers gave an uncertainty that is not finite

    def _find_span(self, node: Node) -> Span:
        step, value = self.step(node), self.value(node)
        if step is None:
            if node.leaf and node.leaf.reading_error:
                half = node.leaf.reading_error(self)
                return Span(value - half, value + half)
            return Span(value, value)
        span = step.span(self)
        if node not in self.changes and node.methods:
            span = Span.over([*span, *(end for method in node.methods for end in method.span(self))])
        if node.tolerance and not isinstance(step, Fixed):
            span = Span.over([*span, value * (1 - node.tolerance), value * (1 + node.tolerance)])
        return span

    def written(self, node: Node) -> Written:
        """A reading as the sheet shows it, or a step with a few figures to spare."""
        original = node.subject[0] if node.role is Role.COPY and node.subject else None
        if original and original.leaf and not original.is_series and original.unit.factors == node.unit.factors:
            return replace(self.written(original), unit=node.unit)
        return Written(self.digits(node, self.number(node)), None, node.unit)

    def column(self, node: Node) -> list[Decimal]:
        """The values of a series, each with the digits that it shows."""
        if node in self.root.typed:
            return list(self.root.typed[node].numbers)
        typed = dict(enumerate(node.leaf.typed if node.leaf else ()))
        return [
            text if (text := typed.get(row)) is not None and float(text) == value else self.digits(node, value)
            for row, value in enumerate(self.array(node))
        ]

    def digits(self, node: Node, value: float) -> Decimal:
        """One number of that node, with the digits that it shows."""
        number = to_decimal(value)
        reading = node.subject[0] if node.role is Role.ROW else node
        leaf, own = reading.leaf, self.root.typed.get(reading)
        if own and value in own.by_value and not odd_steps.angle_field(node, self):
            return own.by_value[value]
        for text in leaf.typed if leaf else ():
            if text is not None and float(text) == value:
                return text
        if (odd := odd_steps.shown(node, value, self)) is not None:
            return odd
        if node.leaf and node.leaf.resolution:
            return round_at(number, min(0, self.resolution(node) or 0))
        if node.leaf and node.leaf.digits:
            return round_digits(number, node.leaf.digits)
        if node.leaf or node.exact:
            whole = place_of(number) == 0 and number.adjusted() >= _LONGEST_WHOLE
            return number.normalize() if whole or place_of(number) > 0 else number
        if not number.is_finite():
            return number
        if node.is_series:
            return round_at(number, self._series_place(node))
        short = node.is_uncertainty or not node.unit.dimension
        place = place_of(round_digits(number, _SHORT_DIGITS if short else _SHOWN_DIGITS))
        if node.known_u and math.isfinite(self.number(node.known_u)) and self.number(node.known_u):
            place = place_of(round_digits(to_decimal(self.number(node.known_u)), 3))
        # A last digit of 5 would look like a tie, and seem to contradict the final rounding.
        while place > place_of(number) and round_at(number, place).as_tuple().digits[-1] == 5:
            place -= 1
        return round_at(number, max(place, place_of(number)))

    def last_digit(self, node: Node) -> float:
        """One unit of the last digit that a reading shows. A series is read on one display: the finest of its rows."""
        own = self.root.typed.get(node)
        if own and own.step:
            return own.step
        return min(map(angles.last_digit, self.column(node) if node.is_series else [self.written(node).value]))

    def _series_place(self, node: Node) -> int:
        """One last place for a whole row: two figures of its scatter, unless its values end sooner."""
        values = self.array(node)
        ending = min(place_of(to_decimal(value).normalize()) for value in values)
        return max(ending, place_of(round_digits(to_decimal(values.std() or values.max()), 3)))

    def resolution(self, node: Node) -> int | None:
        """The place of the last digit that the instrument displays, for a reading or a mean of readings."""
        leaf = (node.sample or node).leaf
        if leaf is None or leaf.resolution is None:
            return None
        return odd_steps.step_place(self.number(leaf.resolution))


_NUDGE = Decimal("1e-11")


def _as_numpy(number: Value) -> Value:
    """An end that has not moved stays the same object, which tells that a span has no width."""
    return np.float64(number) if type(number) is float else number


def _bears_on(method: Method, nodes: Sequence[Node]) -> bool:
    """A resolution also ends a result, under a convention that says so."""
    return any(node.graph.convention.instrument_decimals or not node.reads.isdisjoint(method.changes) for node in nodes)


def _ties(ends: list[Decimal]) -> bool:
    """Only a short number that ends in 5 can be a tie."""
    return any(len(digits := end.as_tuple().digits) < 11 and digits[-1] == 5 for end in ends)
