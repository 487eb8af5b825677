"""A small class, whose notebooks are filled in as a student would and handed in."""

import contextlib
import io
import json
import linecache
import re
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_output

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

    def filled(self, student, places=None, before=(), after=(), trials=False):
        """`places` gives the code that replaces a cell, by its question's id or its function's name.

        The cells `before` come just after the first one, and those `after` at the end. With `trials`, a function's
        cell keeps its last line.
        """
        notebook, places = self.handout(student), dict(places or {})
        for cell in notebook.cells:
            found = re.match(r'answer\("(.*?)"|def (\w+)', cell.source) if cell.cell_type == "code" else None
            if found and (code := places.pop(found[1] or found[2], None)) is not None:
                cell.source = f"{code}\n{cell.source.splitlines()[-1]}" if found[2] and trials else code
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


def run_in_order(notebook):
    """Save outputs as Jupyter would, in a fraction of a kernel's time. A cell that fails does not stop the next."""
    namespace = {}
    for count, cell in enumerate((cell for cell in notebook.cells if cell.cell_type == "code"), 1):
        name, errors = f"<{hash(cell.source)}>", []
        linecache.cache[name] = (len(cell.source), None, (cell.source + "\n").splitlines(True), name)
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            try:
                exec(compile(cell.source, name, "exec"), namespace)
            except Exception as error:
                errors.append(new_output("error", ename=type(error).__name__, evalue=str(error)))
        streams = [new_output("stream", name="stdout", text=printed.getvalue())] if printed.getvalue() else []
        cell.execution_count, cell.outputs = count, streams + errors
    return notebook


def edited(notebook, old, new):
    """Without running anything again."""
    (cell,) = (cell for cell in notebook.cells if old in cell.source)
    cell.source = cell.source.replace(old, new)
    return notebook


def save_output(notebook, source, printed):
    """As if the cell with that source had been run."""
    (cell,) = (cell for cell in notebook.cells if cell.source == source)
    cell.outputs = [new_output("stream", name="stdout", text=printed)]
    return notebook
