"""The worksheet as a notebook, which needs nothing but NumPy and Matplotlib."""

import json
import textwrap
from collections.abc import Iterator, Sequence
from typing import Any, Literal, NamedTuple

import numpy as np

from exogen.assignment.sheet import Item, Sheet
from exogen.authoring.part import Part
from exogen.authoring.statement import Passage
from exogen.graph.node import Node
from exogen.graph.symbols import python_name
from exogen.messages import say
from exogen.metrology.rounding import place_of
from exogen.publishing import instructions, pdf
from exogen.publishing import notebook_markdown as markdown
from exogen.questions.function import Function


class Cell(NamedTuple):
    kind: Literal["markdown", "code", "data", "folded"]
    source: str


def notebook(sheet: Sheet) -> str:
    names = markdown.escape(", ".join(sheet.names))
    identity = f"**{names}** · {say(sheet.lang, 'worksheet.sheet-code')} `{sheet.code}`"
    setup = first_cell(sheet.code, say(sheet.lang, "worksheet.notebook-keep"))
    return notebook_json([heading(sheet, identity), setup, *statement_cells(sheet)])


def heading(sheet: Sheet, identity: str) -> Cell:
    lang = sheet.lang
    how = say(lang, "worksheet.notebook-how", example=instructions.example(sheet.settings.rules, lang))
    paragraphs = [f"# {markdown.escape(sheet.title)}", identity, instructions.how_to_write(sheet), how]
    return Cell("markdown", "\n\n".join(filter(None, paragraphs)))


def first_cell(code: str, comment: str) -> Cell:
    return Cell("code", pdf.templates().get_template("notebook.py.j2").render(code=code, comment=comment).strip())


def statement_cells(sheet: Sheet) -> Iterator[Cell]:
    lang = sheet.lang
    for number, part in enumerate(sheet.parts, 1):
        statement, items = part.statement(lang), sheet.items_of(part)
        title = markdown.passage(Passage(statement.title), lang)
        yield Cell("markdown", f"## {say(lang, 'worksheet.exercise', number=number)}. {title}")
        has_data = False
        for block in statement.blocks:
            if isinstance(block, Passage):
                yield Cell("markdown", markdown.passage(block, lang))
            elif item := items.get(block.question.name):
                if not has_data:
                    has_data = True
                    yield Cell("data", _data(part, lang))
                yield Cell("markdown", markdown.question(item))
                yield Cell("code", _answer_cell(item))


def notebook_json(cells: Sequence[Cell]) -> str:
    """Format 4.5, written directly: validating each of a thousand notebooks would cost more than making it."""
    written = []
    for index, cell in enumerate(cell for cell in cells if cell.source):
        fields: dict[str, Any] = {
            "id": f"cell-{index}",
            "metadata": {},
            "source": cell.source.splitlines(True),
        }
        if cell.kind == "folded":
            fields["metadata"] = {"jupyter": {"source_hidden": True}, "cellView": "form"}
        if cell.kind == "markdown":
            written.append({"cell_type": "markdown", **fields})
        else:
            written.append({"cell_type": "code", "execution_count": None, "outputs": [], **fields})
    kernel = {"display_name": "Python 3", "language": "python", "name": "python3"}
    metadata = {"kernelspec": kernel, "language_info": {"name": "python"}}
    whole = {"cells": written, "metadata": metadata, "nbformat": 4, "nbformat_minor": 5}
    return json.dumps(whole, ensure_ascii=False, indent=1) + "\n"


def _answer_cell(item: Item) -> str:
    if not isinstance(item.question, Function):
        return f'answer("{item.id}", "")'
    words = item.prompt.docstring or item.prompt.body.plain(item.lang)
    docstring = "\n    ".join(textwrap.wrap(words.replace("\\", "\\\\").replace('"', "'"), 84))
    return f'{item.question.def_line}\n    """{docstring}"""\n    ...  # {say(item.lang, "worksheet.notebook-code")}'


def _data(part: Part, lang: str) -> str:
    lines = [_assignment(node, part) for node in part.model.data]
    return "\n".join([f"# {say(lang, 'worksheet.notebook-data')}", *lines]) if lines else ""


def _assignment(node: Node, part: Part) -> str:
    def literal(value: float) -> str:
        number = part.solution.digits(node, value)
        return f"{number:f}" if place_of(number) <= 0 and -5 < number.adjusted() < 9 else f"{number:e}"

    name, value = python_name(node.name), part.solution.array(node)
    unit = f"  # {node.unit}" if node.unit.factors else ""
    if not node.is_series:
        return f"{name} = {literal(float(value))}{unit}"
    # Whole numbers would make an array of integers, which refuses `d /= 100`.
    end = "], dtype=float)" if np.all(value == np.round(value)) else "])"
    lines = textwrap.wrap(", ".join(map(literal, value)), 84)
    if len(lines) == 1:
        return f"{name} = np.array([{lines[0]}{end}{unit}"
    return "\n".join([f"{name} = np.array([{unit}", *(f"    {line}" for line in lines), end])
