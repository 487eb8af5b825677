"""The worksheet as a notebook, which needs nothing but NumPy and Matplotlib."""

import json
import textwrap
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any, Literal, NamedTuple

import numpy as np

from exogen.assignment.sheet import Item, Sheet
from exogen.authoring.part import Part
from exogen.authoring.statement import Passage
from exogen.graph.node import Node
from exogen.graph.symbols import python_name
from exogen.messages import say
from exogen.metrology.angles import Angle
from exogen.metrology.rounding import place_of
from exogen.publishing import instructions, reading_calls
from exogen.publishing import notebook_markdown as markdown
from exogen.publishing.notebook_helpers import first_cell_source, last_cell_source, readings_note
from exogen.publishing.trials import trial_call, trial_cell
from exogen.questions.function import Function
from exogen.questions.plot import Plot


class Cell(NamedTuple):
    kind: Literal["markdown", "code", "data", "folded"]
    source: str


def notebook(sheet: Sheet) -> str:
    setup = first_cell(sheet, sheet.code, say(sheet.lang, "worksheet.notebook-keep"))
    start = [heading(sheet, _identity(sheet)), setup, Cell("folded", trial_cell(sheet))]
    return notebook_json([*start, *statement_cells(sheet), last_cell(sheet)])


def _identity(sheet: Sheet) -> str:
    names = markdown.escape(", ".join(sheet.names))
    return f"**{names}** · {say(sheet.lang, 'worksheet.sheet-code')} `{sheet.code}`"


def heading(sheet: Sheet, identity: str) -> Cell:
    lang = sheet.lang
    how = say(lang, "worksheet.notebook-how", example=instructions.example(sheet.settings.rules, lang))
    paragraphs = [f"# {markdown.escape(sheet.title)}", identity, instructions.how_to_write(sheet), how]
    if sheet.own_readings:
        paragraphs.append(say(lang, "bench.notebook-how"))
    if any(isinstance(item.question, Function) for item in sheet.items):
        paragraphs.append(say(lang, "functions.notebook-how"))
    return Cell("markdown", "\n\n".join(filter(None, paragraphs)))


def first_cell(sheet: Sheet, code: str, comment: str, checks: reading_calls.Checks | None = None) -> Cell:
    helpers = reading_calls.helper_lines(sheet, reading_calls.checks(sheet) if checks is None else checks)
    return Cell("code", "\n\n\n".join(filter(None, [first_cell_source(sheet, code, comment), "\n".join(helpers)])))


def last_cell(sheet: Sheet) -> Cell:
    return Cell("code", last_cell_source(sheet))


def text_cells(sheet: Sheet) -> list[Cell]:
    """What the hand-out says, without its pictures, which are slow to draw."""
    return [
        heading(sheet, _identity(sheet)),
        first_cell(sheet, sheet.code, say(sheet.lang, "worksheet.notebook-keep")),
        Cell("code", say(sheet.lang, "functions.keep-cell")),
        *statement_cells(sheet, pictures=False),
        last_cell(sheet),
    ]


def statement_cells(sheet: Sheet, pictures: bool = True) -> Iterator[Cell]:
    lang = sheet.lang
    for number, part in enumerate(sheet.parts, 1):
        statement, items = part.statement(lang), sheet.items_of(part)
        title = markdown.passage(Passage(statement.title), lang)
        yield Cell("markdown", f"## {say(lang, 'worksheet.exercise', number=number)}. {title}")
        has_data = False
        for block in statement.blocks:
            if isinstance(block, Passage):
                yield Cell("markdown", markdown.passage(block, lang, pictures))
            elif item := items.get(block.question.name):
                if not has_data:
                    has_data = True
                    given = [assignment_line(node, part) for node in part.variables(lang) if node not in part.own]
                    yield data_cell(sheet, part, given, list(reading_calls.calls(part, lang).values()))
                yield Cell("markdown", markdown.question(item, pictures))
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


def validate(text: bytes) -> None:
    """Raises if nbformat would refuse the notebook, which is a fault of ours. It is slow to import."""
    import nbformat

    nbformat.validate(json.loads(text))


def _answer_cell(item: Item) -> str:
    if isinstance(item.question, Plot):
        return f"# Figure {item.number} – {say(item.lang, 'figures.cell')}\n"
    if not isinstance(item.question, Function):
        return f'answer("{item.id}", "")'
    words = item.prompt.docstring or item.prompt.body.plain(item.lang)
    docstring = "\n    ".join(textwrap.wrap(words.replace("\\", "\\\\").replace('"', "'"), 84))
    stub = f'{item.question.def_line}\n    """{docstring}"""\n    ...  # {say(item.lang, "worksheet.notebook-code")}'
    return f"{stub}\n\n\n{trial_call(item.question, item.lang)}"


def data_cell(sheet: Sheet, part: Part, given: list[str], calls: list[str]) -> Cell:
    """`given` sets the values of the statement, and `calls` takes the student's own readings."""
    title = say(sheet.lang, "bench.cell-given" if calls else "worksheet.notebook-data")
    lines = [f"# {title}", *given] if given else []
    if calls:
        lines += [*([""] if given else []), *reading_calls.heading(part, sheet.lang), *calls]
    return Cell("data", "\n".join([*lines, *readings_note(sheet, part.exercise.name)]) if lines else "")


def assignment_line(node: Node, part: Part) -> str:
    def literal(number: Decimal) -> str:
        if isinstance(number, Angle):
            return number.python()
        return f"{number:f}" if place_of(number) <= 0 and -5 < number.adjusted() < 9 else f"{number:e}"

    name, value = python_name(node.name), part.solution.array(node)
    unit = f"  # {node.unit}" if node.unit.factors else ""
    if not node.is_series:
        return f"{name} = {literal(part.solution.written(node).value)}{unit}"
    # Whole numbers would make an array of integers, which refuses `d /= 100`.
    end = "], dtype=float)" if np.all(value == np.round(value)) else "])"
    lines = textwrap.wrap(", ".join(map(literal, part.solution.column(node))), 84)
    if len(lines) == 1:
        return f"{name} = np.array([{lines[0]}{end}{unit}"
    return "\n".join([f"{name} = np.array([{unit}", *(f"    {line}" for line in lines), end])
