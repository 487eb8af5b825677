"""A student's own readings: seeing them, correcting one, or giving simulated ones."""

from dataclasses import dataclass

from flask import abort, request
from flask.typing import ResponseReturnValue

from exogen.app.desk import Desk
from exogen.app.office import here, office
from exogen.app.pages.frame import go
from exogen.app.pages.handouts import labs, reprinting
from exogen.app.pages.marking import Refused, current_desk, marking_page, owner_of, record
from exogen.app.words import told
from exogen.assignment.sheet import Sheet
from exogen.authoring.own_readings import OwnReading
from exogen.authoring.plain_text import plain_text
from exogen.errors import ExogenError
from grader.grading.own_sheets import SIMULATED
from grader.reporting.corrected_readings import correction, corrections, simulation
from grader.reporting.decisions import Decision, Edit, Subject, flag_reference

_EDITABLE = 200  # values: a longer series comes from a file, and is not retyped


@dataclass(frozen=True)
class Row:
    id: str
    name: str
    unit: str
    origin: str | None
    text: str  # in a form that `correction` reads back; empty for a long series
    count: int
    trouble: str


def rows(sheet: Sheet, exercise: str) -> list[Row]:
    return [_row(id_, own) for id_, own in sheet.own_readings.items() if id_.partition(".")[0] == exercise]


def show(code: str) -> ResponseReturnValue:
    desk = current_desk()
    return _page(desk, owner_of(desk, code), {})


def decide(code: str) -> ResponseReturnValue:
    desk, form = current_desk(), request.form
    owner = owner_of(desk, code)
    exercise = form.get("simulate") or form.get("restore", "")
    said, errors = _corrections(desk, owner, but=exercise)
    if exercise:
        if not rows(desk.sheet(owner), exercise):
            abort(400)
        said += simulation(desk.decisions, owner, [exercise], "simulate" in form)
    if errors:
        return _page(desk, owner, errors), 422
    try:
        recorded = record(desk, [Edit(subject, "reading", value, form.get("seen", 0, int)) for subject, value in said])
    except Refused as refusal:
        return _page(current_desk(), owner, {"decision": str(refusal)}), 422
    if exercise or any(value.reading == SIMULATED for _, value in said):
        # The student's hand-out holds the simulated readings.
        here().start("readings", reprinting())
    return go("readings.show", code=code, saved=1 if recorded.changes else None)


def _corrections(desk: Desk, owner: str, but: str) -> tuple[list[tuple[Subject, Decision]], dict[str, str]]:
    """The fields that the teacher has changed, `but` for one exercise, and why some cannot be used."""
    sheet, said, errors = desk.sheet(owner), [], {}
    for id_ in sheet.own_readings:
        typed = request.form.get(f"reading:{id_}", "").strip()
        if typed != request.form.get(f"shown:{id_}", "").strip() and id_.partition(".")[0] != but:
            try:
                said.append(correction(sheet, owner, id_, typed))
            except ExogenError as error:
                errors[id_] = told(error)
    return said, errors


def _row(id_: str, own: OwnReading) -> Row:
    lang, unit = office().language, str(own.node.unit)
    values = " ; ".join(f"{number:f}" for number in own.numbers) if len(own.numbers) <= _EDITABLE else ""
    values = values.replace(".", ",") if lang == "fr" else values.replace(" ;", ";")
    text = f"{values} {unit}".strip() if values else "" if own.numbers else own.given
    trouble = own.problem or own.doubt
    name = plain_text(f"${own.node.symbol.latex}$", lang)
    return Row(id_, name, unit, own.origin, text, len(own.numbers), trouble.text(lang) if trouble else "")


def _page(desk: Desk, owner: str, errors: dict[str, str]) -> str:
    sheet, result = desk.sheet(owner), desk.results[owner]
    if not sheet.own_readings:
        abort(404)
    # For each reading, the other teams that have the same.
    twins: dict[str, list[tuple[str, Row]]] = {}
    for twin in desk.marked.findings.data.twins.get(owner, [])[:3]:
        for id_ in twin.readings:
            twins.setdefault(id_, []).append((twin.team, _row(id_, desk.sheet(twin.team).own_readings[id_])))
    return marking_page(
        "readings",
        desk,
        owner=owner,
        result=result,
        exercises=[(name, title, rows(sheet, name)) for name, title in labs(sheet).items()],
        changed={name.partition(".")[0] for name in corrections(desk.decisions, owner)},
        twins=twins,
        typed=request.form,
        flag_reference=flag_reference,
        errors=errors,
    )
