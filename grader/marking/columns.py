"""A column of numbers. Each row is judged by the rules for a number, and all rows in one unit and one context."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from exogen.graph.node import Mistake
from exogen.graph.steps import FixedColumn
from exogen.metrology.units import Unit
from exogen.questions.column import MOST_ROWS, Column
from exogen.questions.quantity import digits_phrase
from grader.marking.asked import Asked
from grader.marking.attempts import Attempt, attempts
from grader.marking.comparing import Comparison
from grader.marking.contexts import Context, Way
from grader.marking.follow_through import Trail
from grader.marking.judgement import Judgement
from grader.marking.numbers import apply_rules, credit
from grader.notation.column import Cells, read_column

# Mistakes are looked for in so many wrong rows, and named if one gives this part of them.
_ROWS_SEARCHED, _EXPLAINED = 12, 2 / 3
# A mistake that gives fewer rows than this is only suggested.
_SURE_FROM = 3
_ROWS_NAMED = 12


@dataclass
class _Tried:
    """One reading of the list, held against one evaluation of the graph."""

    context: Context
    rows: dict[int, Comparison]  # by the index of the row that each value is taken for
    given: int  # the count of values
    wanted: int
    credit: float

    @property
    def wrong(self) -> dict[int, Comparison]:
        return {index: row for index, row in self.rows.items() if not row.value.earns}

    @property
    def follows(self) -> list[str]:
        return [number for row in self.rows.values() for number in row.follows]


def mark_column(question: Column, item: Asked, text: str, trail: Trail) -> Judgement:
    if question.count(trail.solution) > MOST_ROWS:
        return Judgement(item.lang, status="review").tell("for-teacher", "too-long")
    lists = read_column(text, expect=str(question.node.unit))
    best = _best(question, lists, trail)
    judgement = Judgement(item.lang, best.credit)
    _give_feedback(judgement, question, best)
    mistakes, rows = _mistakes(best, trail)
    sure = len(mistakes) == 1 and rows >= _SURE_FROM
    judgement.name_mistakes(item, [(mistake.code, mistake.about) for mistake in mistakes[:2]], sure=sure)
    is_scaled = best.follows and trail.policy.follow_through < 1
    unaided = _best(question, lists, replace(trail, carried=[], unit_slips=[])).credit if is_scaled else 0
    trail.credit(judgement, best.follows, unaided)
    judgement.amiss = question.nodes if best.wrong else ()
    _carry(question, item, best, mistakes, trail)
    return judgement


def _best(question: Column, lists: list[Cells], trail: Trail) -> _Tried:
    """Of those that earn as much, the first with the right count."""
    wanted, tried = question.count(trail.solution), []
    written = [column for cells in lists for column in _in_each_unit(question, cells, trail)]
    # Where one way to cut the list gives the right count, the others are not what was meant.
    written = [column for column in written if len(column) == wanted] or written
    for context in trail.contexts(question.nodes):
        if context.taken and not (question.is_fair(context.solution) and question.count(context.solution) == wanted):
            continue
        for column in written:
            tried.append(_compared(question, column, context, trail))
            if tried[-1].credit == 1:
                return tried[-1]
    return max(tried, key=lambda one: one.credit)


def _in_each_unit(question: Column, cells: Cells, trail: Trail) -> Iterator[list[list[Attempt]]]:
    """The attempts at each value, once for each unit that bare numbers may be in. The hint names the key's."""
    node, size = question.row(0).node, trail.solution.number(question.row(0).node)
    ways = [
        [
            replace(way, unit_state="right") if way.unit_state == "missing" and way.unit == node.unit else way
            for way in attempts(cell, node, size, trail.unit_slips)
        ]
        for cell in cells
    ]
    bare = [way.unit for cell in ways for way in cell if way.written_unit is None]
    units: list[Unit] = sorted(dict.fromkeys(bare), key=lambda unit: unit != node.unit) or [node.unit]
    for unit in units:
        yield [[way for way in cell if way.written_unit or way.unit == unit] or cell for cell in ways]


def _compared(question: Column, column: list[list[Attempt]], context: Context, trail: Trail) -> _Tried:
    def judged(index: int, ways: list[Attempt]) -> Comparison:
        row = question.row(index)
        found = (Comparison(row, way, context, row.expected(context.solution, way.unit)) for way in ways)
        return max((_with_rules(one, trail) for one in found), key=lambda one: credit(one, trail.policy))

    wanted = question.count(trail.solution)
    pairs = [*enumerate(column)] if len(column) == wanted else _aligned(question, column, context)
    rows = {index: judged(index, ways) for index, ways in pairs}
    earned = sum(credit(row, trail.policy) for row in rows.values())
    return _Tried(context, rows, len(column), wanted, earned / max(wanted, len(column)))


def _with_rules(comparison: Comparison, trail: Trail) -> Comparison:
    """A column asks for a last place, where a number asks for a count of figures."""
    value = apply_rules(comparison, trail).value
    if value.standing == "right" and value.written:
        is_short = not comparison.expected.value.holds(value.written.number, value.written.place, spare=0)
        comparison.digits_fault = "count" if is_short else ""
    return comparison


def _aligned(question: Column, column: list[list[Attempt]], context: Context) -> list[tuple[int, list[Attempt]]]:
    """With a value left out or added, the others still count: the longest run of right ones, in their order."""
    runs: list[tuple[tuple[int, list[Attempt]], ...]] = [()] * (len(column) + 1)
    for index in range(question.count(context.solution)):
        accepted = {u: question.row(index).expected(context.solution, u).value for u in {c[0].unit for c in column}}
        before, runs = runs, [()]
        for rank, ways in enumerate(column):
            value = ways[0].value
            holds = value and accepted[ways[0].unit].holds(value.number, value.place, spare=0)
            runs.append((*before[rank], (index, ways)) if holds else max(before[rank + 1], runs[-1], key=len))
    return list(runs[-1])


def _give_feedback(judgement: Judgement, question: Column, best: _Tried) -> None:
    earning = [row for row in best.rows.values() if row.value.earns]
    if best.given != best.wanted:
        judgement.tell("column-count", "count", given=best.given, wanted=best.wanted)
    if not earning:
        judgement.tell("column-wrong", "value")
    elif missed := [index for index in range(best.wanted) if index not in best.rows or index in best.wrong]:
        judgement.tell("column-rows", "value", right=len(earning), wanted=best.wanted, rows=_listed(missed))
    if slips := [index for index, row in best.rows.items() if row.value.standing == "slip" or row.digits_fault]:
        digits = digits_phrase((question.digits,), "nearest", judgement.lang)
        judgement.tell("column-digits", "digits", rows=_listed(slips), digits=digits)
    if faulty := next((row for row in earning if row.unit_fault), None):
        message = f"unit-{faulty.unit_fault}" if question.node.unit.factors else "unit-none"
        judgement.tell(message, "unit", unit=faulty.attempt.unit)


def _listed(indices: Sequence[int]) -> str:
    named = ", ".join(str(index + 1) for index in indices[:_ROWS_NAMED])
    return f"{named}…" if len(indices) > _ROWS_NAMED else named


def _mistakes(best: _Tried, trail: Trail) -> tuple[list[Mistake], int]:
    """Those that give most of the wrong rows, and how many they give. One row alone shows no method."""
    searched = list(best.wrong.values())[:_ROWS_SEARCHED]
    rows, mistakes = Counter[object](), dict[object, Mistake]()
    for row in searched if len(searched) > 1 else ():
        thorough = apply_rules(Comparison(row.question, row.attempt, row.context, row.expected, thorough=True), trail)
        for match in thorough.value.matches:
            # A slip of unit is made anew for each row.
            mistakes[key := match.meant or match.mistake] = match.mistake
            rows[key] += 1
    most = max(rows.values(), default=0)
    if most < max(2, _EXPLAINED * len(searched)):
        return [], 0
    return list({mistakes[key].code: mistakes[key] for key, count in rows.items() if count == most}.values()), most


def _carry(question: Column, item: Asked, best: _Tried, mistakes: list[Mistake], trail: Trail) -> None:
    """The student may go on from their table as they wrote it, or from unrounded values by the same method."""
    node, solution = question.node, best.context.solution
    ways = [Way(formulas=mistake.changes, mistake=mistake) for mistake in mistakes]
    if len(best.wrong) < len(best.rows):
        trail.confirm(best.context)
    if best.given == best.wanted:
        exact = solution.array(node)
        written = np.array([row.in_key_unit(row.value) for row in best.rows.values()], float)
        is_far = [not trail.is_plausible(written[index], exact[index]) for index in best.wrong]
        is_wild = not mistakes and sum(is_far) > best.wanted / 2
        ways.append(Way({node: FixedColumn(written)}, needs_evidence=is_wild))
        if 0 < len(best.wrong) < best.wanted:
            mixed = np.where([index in best.wrong for index in best.rows], written, exact)
            ways.append(Way({node: FixedColumn(mixed)}, needs_evidence=is_wild))
    departs = bool(best.follows) or any(row.value.standing != "right" for row in best.rows.values())
    trail.carry(item, ways, departs=departs)
