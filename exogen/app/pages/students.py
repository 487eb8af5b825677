"""The class's marks, and one student's whole work."""

from flask import request
from flask.typing import ResponseReturnValue

from exogen.app.desk import Desk
from exogen.app.office import office
from exogen.app.pages.frame import go
from exogen.app.pages.marking import Refused, current_desk, mark_edits, marking_page, owner_of, record
from exogen.assignment.tables import write_number
from grader.reporting.decision_words import file_label
from grader.reporting.decisions import WHOLE, Decision, flag_reference


def show() -> ResponseReturnValue:
    desk = current_desk()
    return marking_page("students", desk, owners=_in_order(desk))


def one(code: str) -> ResponseReturnValue:
    desk = current_desk()
    return _page(desk, owner_of(desk, code), {})


def decide(code: str) -> ResponseReturnValue:
    """The final mark, and the comment on the whole work."""
    desk = current_desk()
    owner = owner_of(desk, code)
    try:
        recorded = record(desk, mark_edits(desk, [owner], WHOLE))
    except Refused as refusal:
        return _page(current_desk(), owner, {"decision": str(refusal)}), 422
    return go("students.one", code=code, saved=1 if recorded.changes else None)


def _in_order(desk: Desk) -> list[str]:
    """The order of the class list would give hidden names away."""
    return list(desk.by_code.values() if office().preferences.hide_names else desk.assignment.codes)


def _page(desk: Desk, owner: str, errors: dict[str, str]) -> str:
    said, work = desk.decisions.marks.get(owner, {}).get(WHOLE, Decision()), desk.marked.files.works.get(owner)
    shown = {"points": write_number(said.points, office().language), "comment": said.comment}
    return marking_page(
        "student",
        desk,
        owner=owner,
        owners=_in_order(desk),
        result=desk.results[owner],
        entries=work.entries if work else [],
        shown=shown,
        typed={name: request.form.get(name, "") for name in shown} if "decision" in errors else shown,
        file_label=file_label,
        flag_reference=flag_reference,
        errors=errors,
    )
