"""A hand-out that a student fills in anywhere but where they should."""

import copy
import re
from pathlib import Path

from nbformat.v4 import new_code_cell, new_markdown_cell, new_output

from exogen.assignment.folder import Assignment
from grader.grading.mark_sheet import mark_sheet
from grader.grading.runs import Runs
from grader.submissions.placing import place_answers
from tests.notebooks.classroom import Classroom

# Their readings are fixed. By hand: the beaker's 101, 103, 105 and 107 mL have s = √(20/3), the cylinder's √(1.74/3).
EXERCISES = [str(Path(__file__).parent / "exercises" / name) for name in ("vessels", "titration")]
S_BEAKER, S_CYLINDER, MEAN_BEAKER = "2.6 mL", "0.76 mL", "(104.0 ± 1.3) mL"


def text(source):
    return new_markdown_cell(source)


def code(source, printed="", shown=""):
    outputs = [new_output("stream", name="stdout", text=printed)] if printed else []
    if shown:
        outputs.append(new_output("execute_result", data={"text/plain": shown}, execution_count=1))
    return new_code_cell(source, outputs=outputs)


class Copy:
    """Questions are named without their exercise."""

    def __init__(self, notebook):
        self.notebook = copy.deepcopy(notebook)
        self.cells = self.notebook.cells
        found = ((re.match(r'answer\("[\w-]+\.(.*?)"|def (\w+)', cell.source), cell) for cell in self.cells)
        self.own = {match[1] or match[2]: cell for match, cell in found if match}

    def _rank(self, question):
        return next(rank for rank, cell in enumerate(self.cells) if cell is self.own[question])

    def write(self, question, source, printed="", shown=""):
        """In the question's own cell, where `@` stands for the call as it was handed out."""
        cell = self.own[question]
        cell.source, cell.outputs = source.replace("@", cell.source), code("", printed, shown).outputs
        return self

    def answer(self, question, answer):
        return self.write(question, self.own[question].source.replace('""', f'"{answer}"'))

    def below(self, question, *cells):
        rank = self._rank(question) + 1
        self.cells[rank:rank] = cells
        return self

    def above(self, question, *cells):
        rank = self._rank(question)
        self.cells[rank:rank] = cells
        return self

    def prompt(self, question, change):
        cell = self.cells[self._rank(question) - 1]
        cell.source = change(cell.source)
        return self

    def at(self, rank, *cells):
        self.cells[rank:rank] = cells
        return self


class Desk:
    """Marks one student's files, with no run."""

    def __init__(self, root, lang="en", exercises=EXERCISES, count=1):
        self.room = Classroom(root, exercises, count, lang=lang)
        self.sheet = Assignment(self.room.folder).sheet("s001")
        self.handout = self.room.handout("s001")

    def copy(self):
        return Copy(self.handout)

    def marks(self, submission):
        """Those that are not blank: their status and their text."""
        placed, _ = place_answers(submission, self.sheet)
        marks = mark_sheet(self.sheet, placed, Runs("never"), "").marks
        return {id_.split(".")[1]: (mark.status, mark.given) for id_, mark in marks.items() if mark.status != "blank"}
