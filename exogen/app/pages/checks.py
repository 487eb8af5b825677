"""Stray files and flags, and a suspected copy beside its source."""

from flask import abort, request
from flask.typing import ResponseReturnValue

from exogen.app.desk import Desk
from exogen.app.pages.frame import go_back
from exogen.app.pages.marking import Refused, current_desk, key_answer, marking_page, owner_of, record
from exogen.app.words import t
from grader.reporting.decision_words import file_label
from grader.reporting.decisions import Edit, Part, Subject, flag_reference
from grader.submissions.attributing import Attribution


def show() -> ResponseReturnValue:
    return _page(current_desk(), {})


def decide() -> ResponseReturnValue:
    """About a file or a flag, from any page."""
    desk, form = current_desk(), request.form
    reference, action, seen = form.get("reference", ""), form.get("action"), form.get("seen", 0, type=int)
    flags = {flag_reference(owner, flag) for owner, r in desk.results.items() for flag in (*r.flags, *r.dismissed)}
    try:
        if reference not in flags and all(entry.reference != reference for entry in desk.marked.index.entries):
            raise Refused(t("work-changed"))
        if action == "sheet":
            sheets = {code: owner for owner, code in desk.assignment.all_codes.items()}
            said = Attribution(sheet=sheets.get(form.get("sheet", "")) or abort(400))
        elif action == "assign":
            if all(student.id != form.get("student") for student in desk.assignment.students):
                raise Refused(t("choose-student"))
            said = Attribution(student=form["student"])
        else:
            said = Attribution(ignore=action == "ignore")
        parts: list[Part] = ["sheet"] if action == "sheet" else ["student"]
        if action == "restore":
            parts += ["sheet", "note"]
        record(desk, [Edit(Subject(reference), part, said, seen) for part in parts])
    except Refused as refusal:
        return _page(current_desk(), {reference: str(refusal)}), 422
    return go_back()


def compare(code: str) -> ResponseReturnValue:
    desk = current_desk()
    owner = owner_of(desk, code)
    copy = desk.marked.findings.copies.get(owner) or abort(404)
    # The source may have handed nothing in: their key is still what the answers fit.
    source_key = {item.id: key_answer(item) for item in desk.sheet(copy.source).items if item.id in copy.questions}
    flag = next((flag for flag in desk.results[owner].flags if flag.code == "copied"), None)
    reference = flag_reference(owner, flag) if flag else None
    return marking_page("copy", desk, owner=owner, copy=copy, source_key=source_key, reference=reference)


def _page(desk: Desk, errors: dict[str, str]) -> str:
    listed = {entry.reference for entry, _ in desk.marked.files.unmatched}
    settled = [
        e for e in desk.marked.index.entries if e.reference in desk.decisions.files and e.reference not in listed
    ]
    return marking_page(
        "checks",
        desk,
        settled=settled,
        listed=listed | {flag_reference(owner, flag) for owner, r in desk.results.items() for flag in r.flags},
        students={student.id: student.name for student in desk.assignment.students},
        file_label=file_label,
        flag_reference=flag_reference,
        errors=errors,
    )
