"""One notebook for the whole class. It holds every sheet, and shows the one whose code the student types."""

import hashlib
import json
import re
from collections.abc import Iterable
from typing import Any

import numpy as np

from exogen.assignment.sheet import Sheet
from exogen.authoring.part import Part
from exogen.graph.symbols import python_name
from exogen.messages import say
from exogen.publishing import pdf, reading_calls
from exogen.publishing.notebook import Cell, data_cell, first_cell, heading, last_cell, notebook_json, statement_cells
from exogen.publishing.trials import trial_cell


def shared_notebook(sheets: Iterable[Sheet]) -> str:
    # Paragraphs are stored once and named by their rank: most are the same on every sheet.
    paragraphs: dict[str, int] = {}
    stored: dict[str, dict[str, Any]] = {}
    variables: dict[str, dict[str, str]] = {}
    calls: dict[str, dict[str, str]] = {}
    checks: reading_calls.Checks = {}
    for sheet in sheets:
        for id_, check in reading_calls.checks(sheet).items():
            # What depends on the variant is not checked.
            checks[id_] = check if checks.get(id_, check) == check else {}
        cells = list(statement_cells(sheet))
        texts = [_paragraphs(cell) for cell in cells]
        readings = {}
        for part in sheet.parts:
            _add_calls(calls.setdefault(part.exercise.name, {}), part, sheet.lang)
            nodes = [node for node in part.variables(sheet.lang) if node not in part.own]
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
    asked = {part.exercise.name: part for part in sheet.parts if sheet.items_of(part)}
    # At the bench, `reading` is the student's own call.
    getter = "_given" if checks else "reading"
    data = (
        data_cell(sheet, part, _assignments(getter, name, variables[name]), list(calls[name].values()))
        for name, part in asked.items()
    )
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
    loader = pdf.templates().get_template("shared.py.j2").render(lang=lang, content=literal, getter=getter).strip()
    start = [
        heading(sheet, say(lang, "worksheet.shared-how")),
        first_cell(sheet, "", say(lang, "worksheet.shared-type"), checks),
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


def _add_calls(calls: dict[str, str], part: Part, lang: str) -> None:
    """Blank ones, by name. A unit that depends on the variant is left to the student."""
    for name, line in reading_calls.calls(part, lang, blank=True).items():
        known = calls.setdefault(name, line)
        if known.partition("  # ")[0] != line.partition("  # ")[0]:
            calls[name] = reading_calls.call(part.exercise.name, name, "None", "", say(lang, "bench.write-unit"))
        elif known != line:
            calls[name] = line.partition("  # ")[0]


def _assignments(getter: str, exercise: str, units: dict[str, str]) -> list[str]:
    return [
        f'{python_name(name)} = {getter}("{exercise}", "{name}"){f"  # {unit}" if unit else ""}'
        for name, unit in units.items()
    ]
