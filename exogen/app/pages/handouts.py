"""Writing the hand-outs, and getting them."""

from flask import request
from flask.typing import ResponseReturnValue

import exogen
from exogen.app import editing
from exogen.app.jobs import Job, Outcome
from exogen.app.office import here
from exogen.app.pages.frame import go, page, start, wait_for_work
from exogen.app.uploads import save_one
from exogen.assignment.folder import Assignment, sheet_id
from exogen.assignment.moodle import MoodleClass


def show() -> ResponseReturnValue:
    wait_for_work()
    assignment = Assignment(here().folder)
    return page(
        "handouts",
        assignment=assignment,
        students=[(student, assignment.codes.get(sheet_id(student), "")) for student in assignment.students],
        files={file.name for file in assignment.handouts.glob("*")},
    )


def write() -> ResponseReturnValue:
    """With all that the class can use, so that the teacher need not choose before they have seen it."""
    wait_for_work()
    folder, worksheet, redraw = here().folder, save_one("worksheet"), "redraw" in request.form

    def generate(job: Job) -> Outcome:
        moodle = MoodleClass.load(folder / "private") is not None
        done = exogen.generate(
            folder, shared=True, moodle=moodle, worksheet=worksheet, redraw=redraw, progress=job.progress
        )
        return Outcome(done.warnings)

    return start("worksheet" if worksheet else "redraw" if redraw else "handouts", generate, "handouts.show")


def add_student() -> ResponseReturnValue:
    wait_for_work()
    folder, name = here().folder, " ".join(request.form.get("name", "").split())

    def add(job: Job) -> Outcome:
        editing.add_student(folder, name)
        return Outcome(exogen.generate(folder, progress=job.progress).warnings if Assignment(folder).codes else [])

    return start("student", add, "handouts.show") if name else go("handouts.show")
