"""A small class, whose notebooks are filled in as a student would and handed in."""

import json
import re
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell

import exogen
from grader.running import confinement_problem

needs_confinement = pytest.mark.skipif(bool(confinement_problem()), reason="students' code cannot be confined here")

DERIVATIVE = "def derivative(t, f):\n    return (f[2:] - f[:-2]) / (t[2:] - t[:-2])"
AVERAGE = """def moving_average(f, window):
    sums = np.cumsum(np.concatenate([[0], f]))
    return (sums[window:] - sums[:-window]) / window"""
MEASURE = """def measure(t, T, P, T_ext, window):
    ts, Ts = moving_average(t, window), moving_average(T, window)
    a, b = np.polyfit(T_ext - Ts[1:-1], derivative(ts, Ts), 1)
    C = P / b
    return 1 / (a * C), C"""


class Classroom:
    def __init__(self, root: Path, exercises, count, *, lang="en", whole=False, **limits):
        self.folder, self.inbox = root / "assignment", root / "inbox"
        exogen.init(self.folder, exercises=exercises, count=count, lang=lang, secret="notebooks")
        if not whole:
            _lighten(self.folder / "exercises" / "calorimetry")
        exogen.generate(self.folder, pdf=False)
        self.ids = sorted(file.stem for file in (self.folder / "handouts").glob("*.ipynb"))
        self.inbox.mkdir()
        for name, limit in limits.items():
            self.set(name, limit)

    def set(self, name, value):
        """Change a line of assignment.toml, or take it out of its comment."""
        file = self.folder / "assignment.toml"
        line = rf"^(# )?{re.escape(name)} = .*"
        text, count = re.subn(line, f"{name} = {json.dumps(value)}", file.read_text(encoding="utf-8"), flags=re.M)
        assert count == 1
        file.write_text(text, encoding="utf-8")

    def handout(self, student):
        return nbformat.read(self.folder / "handouts" / f"{student}.ipynb", as_version=4)

    def filled(self, student, places=None, before=(), after=()):
        """`places` gives the code that replaces a cell, by its question's id or its function's name.

        The cells `before` come just after the first one, and those `after` at the end.
        """
        notebook, places = self.handout(student), dict(places or {})
        for cell in notebook.cells:
            if cell.cell_type == "code" and (found := re.match(r'answer\("(.*?)"|def (\w+)', cell.source)):
                cell.source = places.pop(found[1] or found[2], cell.source)
        assert not places
        notebook.cells[2:2] = map(new_code_cell, before)
        notebook.cells += map(new_code_cell, after)
        return notebook

    def hand_in(self, student, notebook):
        nbformat.write(notebook, self.inbox / f"{student}.ipynb")

    def grade(self, **options):
        return exogen.grade(self.folder, [self.inbox], **options)

    def marks(self, student):
        """From results.json, by the question's id."""
        results = json.loads((self.folder / "results" / "results.json").read_text(encoding="utf-8"))
        return results["students"][student]["questions"]


def _lighten(calorimetry):
    """Take out its two Monte-Carlo results, which cost most of the time of a sheet."""
    asked = r'^    lab\.ask\("(capacity|resistance)"[^\n]*\n|^::: question (capacity|resistance)\n.*?^:::\n'
    for file in (*calorimetry.glob("*.py"), *calorimetry.glob("*.md")):
        file.write_text(re.sub(asked, "", file.read_text(encoding="utf-8"), flags=re.M | re.S), encoding="utf-8")


def save_output(notebook, source, printed):
    """As if the cell with that source had been run."""
    (cell,) = (cell for cell in notebook.cells if cell.source == source)
    cell.outputs = [nbformat.v4.new_output("stream", name="stdout", text=printed)]
    return notebook
