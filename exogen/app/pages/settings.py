"""The title, the questions and their points, the convention and the due date: assignment.toml."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime

from flask import abort, request
from flask.typing import ResponseReturnValue

from exogen.app.editing import edit_settings
from exogen.app.office import here, office
from exogen.app.pages.frame import go, page, start, wait_for_work
from exogen.app.pages.handouts import reprinting
from exogen.app.words import t, told
from exogen.assignment.folder import Assignment
from exogen.assignment.tables import read_number, write_number
from exogen.authoring.exercise import Exercise
from exogen.authoring.fair_draws import draw_part
from exogen.errors import ExogenError
from exogen.messages import typeset
from exogen.metrology.conventions import PRESETS
from exogen.publishing.instructions import example

_prompts: dict[tuple[str, str], dict[str, str]] = {}  # by an exercise's digest and a language: a draw takes time


@dataclass(frozen=True)
class Row:
    id: str
    number: str  # empty if it is not on the sheets
    prompt: str
    points: float
    can_keep: bool  # False if the sheets were drawn without it


def conventions() -> dict[str, str]:
    """Each with a result written its way."""
    return {name: example(convention, office().language) for name, convention in PRESETS.items()}


def show() -> ResponseReturnValue:
    wait_for_work()
    return _form(None, {})


def save() -> ResponseReturnValue:
    """Only the fields that the teacher has changed are written: the file may have been edited since it was shown."""
    wait_for_work()
    try:
        shown = dict(json.loads(request.form["shown"]))
    except (ValueError, TypeError):
        abort(400)
    typed = {name: request.form.get(name, "").strip() for name in shown}
    values, points, kept, errors = dict[str, object](), dict[str, float](), dict[str, bool](), dict[str, str]()
    for name, text in typed.items():
        kind, _, question = name.partition(":")
        if text == shown[name]:
            continue
        try:
            if kind == "keep":
                kept[question] = bool(text)
            elif kind == "points":
                points[question] = _amount(text)
            else:
                values[name] = _value(name, text)
        except ValueError:
            errors[name] = t({"due": "bad-date", "out_of": "bad-positive"}.get(name, "bad-number"))
    if not errors and (values or points or kept):
        try:
            with here().turn:
                edit_settings(here().folder, values, points, kept)
        except ExogenError as error:
            errors["save"] = told(error)
        else:
            if Assignment(here().folder).codes:
                # The hand-outs must not show the former points.
                return start("settings", reprinting("convention" in values), "settings.show")
    if errors:
        return _form(typed, errors, shown), 422
    # The teacher stays, to read why a penalty just typed would not apply.
    stays = "late_penalty" in values and _penalty_without_date(Assignment(here().folder))
    return go("settings.show" if stays else "handouts.show")


def _penalty_without_date(assignment: Assignment) -> bool:
    return bool(assignment.settings.late_penalty and not assignment.settings.due)


def _value(name: str, text: str) -> object:
    if name == "due":
        return datetime.fromisoformat(text) if text else None
    if name in ("title", "convention"):
        return " ".join(text.split())
    if name not in ("out_of", "late_penalty"):
        abort(400)
    amount = _amount(text or "0")
    if name == "out_of" and not amount:
        raise ValueError(text)
    return amount


def _amount(text: str) -> float:
    amount = read_number(text)
    if amount is None or not 0 <= amount < 1e6:
        raise ValueError(text)
    return amount


def _form(typed: Mapping[str, str] | None, errors: dict[str, str], shown: Mapping[str, str] | None = None) -> str:
    assignment, lang = Assignment(here().folder), office().language
    settings = assignment.settings
    exercises = [
        (typeset(exercise.text(settings.language).title, settings.language), _rows(assignment, rank, exercise))
        for rank, exercise in enumerate(assignment.exercises.values(), 1)
    ]
    current = {
        "title": settings.title,
        "out_of": write_number(settings.out_of, lang),
        "due": settings.due.isoformat(timespec="minutes") if settings.due else "",
        "late_penalty": write_number(settings.late_penalty, lang),
        "convention": settings.convention,
    }
    for row in (row for _, rows in exercises for row in rows):
        current[f"keep:{row.id}"] = "" if row.id in settings.drop else "on"
        current[f"points:{row.id}"] = write_number(row.points, lang)
    return page(
        "settings",
        values=current | dict(typed or {}),
        shown=json.dumps(current | dict(shown or {})),
        exercises=exercises,
        conventions=conventions(),
        drawn=bool(assignment.codes),
        penalty_without_date=_penalty_without_date(assignment),
        graded=assignment.is_graded,
        errors=errors,
    )


def _rows(assignment: Assignment, rank: int, exercise: Exercise) -> list[Row]:
    settings, questions = assignment.settings, exercise.model().questions
    if (key := (exercise.digest, settings.language)) not in _prompts:
        prompts = draw_part(exercise, "init").statement(settings.language).prompts
        _prompts[key] = {name: prompt.body.plain(settings.language, numbers=False) for name, prompt in prompts.items()}
    sheet = assignment.frozen_sheet(next(iter(assignment.codes))) if assignment.codes else None
    part = sheet.parts.get(exercise.name) if sheet else None
    printed = list(part.questions) if part else [q for q in questions if f"{exercise.name}.{q}" not in settings.drop]
    rows = []
    for name, question in questions.items():
        id_ = f"{exercise.name}.{name}"
        number = f"{rank}.{printed.index(name) + 1}" if name in printed else ""
        points = settings.points.get(id_, question.points)
        rows.append(Row(id_, number, _prompts[key].get(name, name), points, not part or name in printed))
    return rows
