"""One notebook for the whole class. It holds every sheet, and shows the one whose code the student types."""

import hashlib
import json
import re
from collections.abc import Iterable
from typing import Any

import numpy as np

from exogen.assignment.sheet import Sheet
from exogen.graph.symbols import python_name
from exogen.messages import say
from exogen.publishing import pdf
from exogen.publishing.notebook import Cell, data_cell, first_cell, heading, last_cell, notebook_json, statement_cells
from exogen.publishing.trials import trial_cell


def shared_notebook(sheets: Iterable[Sheet]) -> str:
    # Paragraphs are stored once and named by their rank: most are the same on every sheet.
    paragraphs: dict[str, int] = {}
    stored: dict[str, dict[str, Any]] = {}
    variables: dict[str, dict[str, str]] = {}
    for sheet in sheets:
        cells = list(statement_cells(sheet))
        texts = [_paragraphs(cell) for cell in cells]
        readings = {}
        for part in sheet.parts:
            nodes = part.variables(sheet.lang)
            readings[part.exercise.name] = {n.name: np.asarray(part.solution.value(n)).tolist() for n in nodes}
            units = variables.setdefault(part.exercise.name, {})
            for node in nodes:
                # A unit that depends on the variant is left to the statement.
                units[node.name] = str(node.unit) if units.get(node.name, str(node.unit)) == str(node.unit) else ""
        # Only a digest of the code, so that nobody can look up a classmate's.
        stored[hashlib.sha256(sheet.code.replace("-", "").encode()).hexdigest()[:16]] = {
            "texts": [[paragraphs.setdefault(text, len(paragraphs)) for text in cell] for cell in texts],
            "readings": readings,
        }

    lang = sheet.lang
    asked = [part.exercise.name for part in sheet.parts if sheet.items_of(part)]
    data = (data_cell(sheet, name, _assignments(name, variables[name])) for name in asked)
    body = []
    for index, cell in enumerate(cells):
        if cell.kind == "data":
            cell = next(data)
        elif any(other["texts"][index] != next(iter(stored.values()))["texts"][index] for other in stored.values()):
            # The number stays in sight, for the grader too, while the cell is not run.
            label = re.match(r"\*\*(Question\s[\d.]+)\*\*", cell.source)
            comment = (f"{label[1]}. " if label else "") + say(lang, "worksheet.shared-show")
            body.append(Cell("code", f"statement({index})  # {comment}"))
            if cell.kind == "markdown":
                continue
            # This function's docstring holds one sheet's numbers.
            def_line, rest = cell.source.partition("\n")[0], cell.source.rpartition('"""')[2]
            cell = Cell("code", def_line + rest)
        body.append(cell)
    content = {"paragraphs": list(paragraphs), "sheets": dict(sorted(stored.items()))}
    literal = repr(json.dumps(content, ensure_ascii=False, separators=(",", ":")))
    loader = pdf.templates().get_template("shared.py.j2").render(lang=lang, content=literal).strip()
    start = [
        heading(sheet, say(lang, "worksheet.shared-how")),
        first_cell(sheet, "", say(lang, "worksheet.shared-type")),
        Cell("folded", loader),
        Cell("folded", trial_cell(sheet)),
    ]
    return notebook_json([*start, *body, last_cell(sheet)])


def _paragraphs(cell: Cell) -> list[str]:
    """What may read differently from one sheet to the next."""
    if cell.kind == "markdown":
        return cell.source.split("\n\n")
    if not cell.source.startswith("def "):
        return []
    up_to_docstring = "".join(cell.source.rpartition('"""')[:2])
    return [f"```python\n{up_to_docstring}\n```"]


def _assignments(exercise: str, units: dict[str, str]) -> list[str]:
    return [
        f'{python_name(name)} = reading("{exercise}", "{name}"){f"  # {unit}" if unit else ""}'
        for name, unit in units.items()
    ]
