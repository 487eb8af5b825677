"""The worked solution of a question: the steps that no earlier question has shown."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

import numpy as np

from exogen.assignment.sheet import Item
from exogen.authoring.statement import Table
from exogen.graph.node import Node, Role
from exogen.graph.solution import Solution
from exogen.graph.values import Math, slot
from exogen.messages import catalogue, say
from exogen.metrology.rounding import to_decimal
from exogen.metrology.units import Unit
from exogen.metrology.writing import Written
from exogen.publishing.conversions import Converted, conversions, equality
from exogen.publishing.operands import precise_enough
from exogen.publishing.pictures import Picture, picture_asked, picture_of
from exogen.questions.choice import Choice
from exogen.questions.column import Column
from exogen.questions.formula import Formula
from exogen.questions.plot import Plot

_LONGEST_TABLE = 24
_SHORTEST_HISTOGRAM = 6


@dataclass(frozen=True)
class Line:
    """`symbol = formula = the same in numbers = result`."""

    note: str  # Markdown
    members: list[Math]
    table: Table | None = None
    factors: list[list[Math]] = field(default_factory=list)  # the members of each equality between two units


@dataclass
class Working:
    lines: list[Line] = field(default_factory=list)
    pictures: list[Picture] = field(default_factory=list)


class WorkedSolution:
    """Goes through one student's questions in order, and remembers what it has shown."""

    def __init__(self, lang: str) -> None:
        self.lang = lang
        self._shown: set[object] = set()
        self._converted: set[tuple[Unit, Unit]] = set()

    def working(self, item: Item) -> Working:
        question, solution, working = item.question, item.part.solution, Working()
        self._converted.clear()
        if item.obstacle:
            return Working(self._formulas(question.nodes, solution.simulated or solution))
        if isinstance(question, Formula):
            solution = solution.simulated or solution  # no number is shown
            owner = question.node.owner
            if owner and owner.step and (formula := owner.step.working(solution)):
                working.lines.append(Line("", [Math(owner.symbol.latex), formula[0]]))
            working.lines.append(Line(self._note(question.node, solution), []))
            return working
        if isinstance(question, Plot):
            # It stands as the expected answer, and needs no numbers.
            asked = picture_asked(question)
            self._shown.add((asked.caption, asked.subject))
            return working
        for node in dict.fromkeys(step for sought in question.nodes for step in sought.lineage):
            if node not in self._shown and (node.step or node.is_drawn):
                self._shown.add(node)
                working.lines += self._lines(node, solution)
                working.pictures += self._pictures(node, solution)
            elif node in question.nodes and not node.is_series and (node.step or isinstance(question, Choice)):
                working.lines.append(Line("", [Math(node.symbol.latex), _result(node, solution)]))
        if isinstance(question, Column) and working.lines:
            # Its table stands as the expected answer.
            working.lines[-1] = replace(working.lines[-1], table=None)
        return working

    def pass_over(self, item: Item) -> None:
        """Later questions then use this one's results without working them out. Explanations are still to give."""
        if not (item.obstacle or isinstance(item.question, (Formula, Plot))):
            self._shown.update(step for sought in item.question.nodes for step in sought.lineage)

    def _formulas(self, asked: Iterable[Node], simulated: Solution) -> list[Line]:
        """The steps in symbols alone, for a student whose readings give them no value."""
        lines = []
        for node in dict.fromkeys(step for one in asked for step in one.lineage):
            if node.step and node.follows_own and self._shown.isdisjoint([node, (node, "in symbols")]):
                self._shown.add((node, "in symbols"))
                formulas = [member for member in node.step.working(simulated)[:1] if not member.numbers]
                if formulas and node.role is not Role.COPY:
                    lines.append(Line("", [Math(node.symbol.latex), *formulas]))
        return lines

    def _lines(self, node: Node, solution: Solution) -> list[Line]:
        name = Math(node.symbol.latex)
        if node.step is None:
            low, high = (Written(to_decimal(end), None, node.unit).text(self.lang) for end in solution.span(node).ends)
            return [Line(say(self.lang, "key.note-reading", low=low, high=high), [name, _result(node, solution)])]
        if node.role in (Role.COUNT, Role.RANK, Role.FIT, Role.COPY):
            return []
        note, members = self._note(node, solution), node.step.working(solution)
        converted = conversions(node, solution)
        # Once for each question is enough.
        factors = [equality(*change) for change in converted.units.items() if change not in self._converted]
        self._converted.update(converted.units.items())
        lines = [Line(say(self.lang, "key.note-units"), [], factors=factors)] if factors else []
        if not node.is_series:
            if len(members) == 2 and len(members[1].numbers) == 1 and members[1].latex == slot(0):
                members = members[:1]
            members = [_in_new_units(precise_enough(member, node, solution), node, converted) for member in members]
            if node in converted.nodes:
                members.append(Math(slot(0), (converted.written(node, solution.written(node)),)))
            return [*lines, Line(note, [name, *members, _result(node, solution)])]
        values, table = solution.array(node), None
        if np.size(values) <= _LONGEST_TABLE:
            table = Table(((node, solution.column(node)),))
        members = [member for member in members if _bare(member) != _bare(name)]
        return [*lines, Line(note, [name, *members] if members else [], table)]

    def _note(self, node: Node, solution: Solution) -> str:
        """Each explanation stands once in an exercise."""
        step = node.step
        if (
            step is None
            or f"note-{step.note}" not in catalogue("key", self.lang)
            or (node.graph, step.note) in self._shown
        ):
            return ""
        self._shown.add((node.graph, step.note))
        return say(self.lang, f"key.note-{step.note}", **step.note_values(solution))

    def _pictures(self, node: Node, solution: Solution) -> list[Picture]:
        picture = picture_of(node)
        if picture is None or (picture.caption, picture.subject) in self._shown:
            return []
        self._shown.add((picture.caption, picture.subject))
        short = picture.caption == "histogram" and np.size(solution.value(picture.subject[0])) < _SHORTEST_HISTOGRAM
        return [] if short else [picture]


def _in_new_units(member: Math, node: Node, converted: Converted) -> Math:
    """A formula in numbers has one for each input."""
    if len(member.numbers) != len(node.inputs):
        return member
    return Math(member.latex, tuple(map(converted.written, node.inputs, member.numbers)))


def _bare(formula: Math) -> str:
    """So that ln A = ln(A) is not written."""
    return re.sub(r"\\left|\\right|[(){} ]", "", formula.latex)


def _result(node: Node, solution: Solution) -> Math:
    return Math(slot(0), (solution.written(node),))
