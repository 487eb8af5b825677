"""keys/answers.json: every sheet's readings, answers and known mistakes."""

from typing import Any

import numpy as np

from exogen.assignment.sheet import Item, Sheet
from exogen.questions.column import Column


def answers(sheet: Sheet) -> dict[str, Any]:
    data = {
        part.exercise.name: {name: np.asarray(value).tolist() for name, value in part.data.items()}
        for part in sheet.parts
    }
    return {"code": sheet.code, "data": data, "questions": [_question(item) for item in sheet.items]}


def _question(item: Item) -> dict[str, Any]:
    question, solution = item.question, item.part.solution
    head = {"id": item.id, "number": item.number, "kind": question.kind, "points": item.points}
    if item.obstacle:
        nothing = dict.fromkeys(("answer", "value", "uncertainty", "unit"))
        return {**head, **nothing, "mistakes": [], "problem": item.obstacle.text(item.lang)}
    value, uncertainty, unit = question.unrounded(solution)
    return {
        **head,
        "answer": question.answer(solution, item.words),
        "value": value,
        "uncertainty": uncertainty,
        "unit": unit,
        **({"values": question.values(solution)} if isinstance(question, Column) else {}),
        "mistakes": [{"code": code, "answer": text} for code, text in question.wrong_answers(solution, item.words)],
    }
