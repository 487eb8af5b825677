"""Who works with whom: the column `team` of students.csv."""

from flask import request
from flask.typing import ResponseReturnValue

from exogen.app.editing import set_teams
from exogen.app.office import here
from exogen.app.pages.frame import go, page, start, wait_for_work
from exogen.app.pages.handouts import reprinting
from exogen.app.words import told
from exogen.assignment.folder import Assignment
from exogen.errors import ExogenError


def show() -> ResponseReturnValue:
    wait_for_work()
    return _page({})


def save() -> ResponseReturnValue:
    wait_for_work()
    assignment, form = Assignment(here().folder), request.form
    typed = {s.id: " ".join(form[f"team:{s.id}"].split()) for s in assignment.students if f"team:{s.id}" in form}
    changed = {id_: team for id_, team in typed.items() if team != form.get(f"shown:{id_}")}
    if changed:
        try:
            with here().turn:
                set_teams(here().folder, changed)
        except ExogenError as error:
            return _page({"teams": told(error)}), 422
    return start("teams", reprinting(), "handouts.show") if changed and assignment.codes else go("handouts.show")


def _page(errors: dict[str, str]) -> str:
    assignment = Assignment(here().folder)
    return page("teams", students=assignment.students, drawn=bool(assignment.codes), typed=request.form, errors=errors)
