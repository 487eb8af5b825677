"""Hand-outs that are out of the ordinary: an odd name, and one notebook for the whole class."""

import html
import re

import nbformat
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin

import exogen
from exogen.assignment.folder import Assignment
from exogen.publishing.notebook_markdown import escape
from tests.notebooks.classroom import DERIVATIVE, Classroom


def test_name_is_shown_as_it_is_written():
    name = r"Zoé $a$ <b>De*la*Rue</b> [x](y) `z` \(x\) &amp;"
    shown = MarkdownIt().use(dollarmath_plugin).renderInline(escape(name))
    assert set(re.findall(r"<(\w+)", shown)) == {"span"}
    assert html.unescape(re.sub("</?span>", "", shown)) == name


def test_shared_notebook_runs_on_the_readings_of_its_code(tmp_path):
    room = Classroom(tmp_path, ["calorimetry"], 2)
    exogen.generate(room.folder, pdf=False, shared=True)
    student = room.ids[1]
    notebook = nbformat.read(room.folder / "handouts" / "class.ipynb", as_version=4)
    for cell in notebook.cells:
        cell.source = cell.source.replace('SHEET = ""', f'SHEET = "{Assignment(room.folder).codes[student]}"')
    rank = 'answer("calorimetry.impossible", np.argmax(C_gr < m * c / 1000) + 1)'
    notebook.cells += map(nbformat.v4.new_code_cell, [DERIVATIVE, rank])
    room.hand_in(student, notebook)
    room.grade(trust=True)
    marks = room.marks(student)
    assert [marks[f"calorimetry.{name}"]["status"] for name in ("derivative", "impossible")] == ["correct"] * 2
