"""The code in a hand-out that catches slips: a changed id, another exercise's readings, a question left out."""

import json
import textwrap
from collections import defaultdict
from collections.abc import Mapping
from functools import partial

import numpy as np

from exogen.assignment.sheet import Sheet
from exogen.graph.symbols import python_name
from exogen.messages import say
from exogen.publishing import pdf
from exogen.questions.function import Function

# By this name the grader knows the last cell, which holds nothing of the student's.
LAST_CELL_NAME = "_unanswered"


def first_cell_source(sheet: Sheet, code: str, comment: str) -> str:
    names: dict[str, list[str]] = defaultdict(list)
    for item in sheet.items:
        if item.question.has_answer_call:
            names[item.part.exercise.name].append(item.question.name)
    questions = {
        exercise: textwrap.wrap(" ".join(own), 70, break_on_hyphens=False, break_long_words=False)
        for exercise, own in names.items()
    }
    shared = {exercise: ", ".join(own) for exercise, own in shared_names(sheet).items()}
    values = {"code": code, "comment": comment, "questions": questions, "shared_names": shared and _literal(shared)}
    return _render("notebook.py.j2", sheet.lang, values)


def last_cell_source(sheet: Sheet) -> str:
    numbers = [item.number for item in sheet.items if item.question.has_answer_call]
    functions = [[i.number, i.question.function_name] for i in sheet.items if isinstance(i.question, Function)]
    values = {
        "comment": say(sheet.lang, "worksheet.notebook-last"),
        "numbers": _literal(" ".join(numbers)),
        "functions": functions and _literal(functions),
    }
    return _render("last_cell.py.j2", sheet.lang, values)


def shared_names(sheet: Sheet) -> dict[str, list[str]]:
    """By exercise, its variables that another exercise sets too.

    They keep the names that the statements show. So `answer` warns when the readings run last are another exercise's.
    """
    users: dict[str, list[tuple[str, object]]] = defaultdict(list)
    for part in sheet.parts:
        for node in part.variables(sheet.lang) if sheet.items_of(part) else ():
            constant = node.leaf.constant if node.leaf and node not in part.own else None
            # The same constant twice is no clash.
            meaning = (
                part.exercise.name if constant is None else (np.asarray(constant, float).tobytes(), str(node.unit))
            )
            users[python_name(node.name)].append((part.exercise.name, meaning))
    shared: dict[str, list[str]] = defaultdict(list)
    for name, uses in users.items():
        if len({meaning for _, meaning in uses}) > 1:
            for exercise, _ in uses:
                shared[exercise].append(name)
    return dict(shared)


def readings_note(sheet: Sheet, exercise: str) -> list[str]:
    """The last lines of an exercise's readings, if it shares a name."""
    if names := shared_names(sheet).get(exercise):
        note = say(sheet.lang, "worksheet.notebook-shared-names", names=", ".join(names))
        return [f"# {note}", f"_readings = {_literal(exercise)}"]
    return []


def _literal(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def _words(lang: str, name: str) -> str:
    return _literal(say(lang, f"worksheet.notebook-{name}"))


def _render(template: str, lang: str, values: Mapping[str, object]) -> str:
    return pdf.templates().get_template(template).render(values, words=partial(_words, lang)).strip()
