"""Writing the hand-outs, and getting them."""

from collections.abc import Callable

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
from exogen.assignment.sheet import Sheet
from exogen.messages import typeset
from grader.reporting.corrected_readings import own_sheets
from grader.reporting.decisions import load_decisions


def show() -> ResponseReturnValue:
    wait_for_work()
    assignment = Assignment(here().folder)
    simulated = own_sheets(assignment, load_decisions(assignment), {})
    at_bench = assignment.frozen.own_readings and assignment.codes
    sheet = assignment.sheet(next(iter(assignment.codes))) if at_bench else None
    return page(
        "handouts",
        labs=labs(sheet) if sheet else {},
        simulated={assignment.codes[owner] for owner, own in simulated.items() if own.simulated_exercises},
        assignment=assignment,
        students=[(student, assignment.codes.get(sheet_id(student), "")) for student in assignment.students],
        files={file.name for file in assignment.handouts.glob("*")},
    )


def labs(sheet: Sheet) -> dict[str, str]:
    """The titles of the exercises in which students take readings, by name."""
    parts = (part for part in sheet.parts if part.own)
    return {part.exercise.name: typeset(part.statement(sheet.lang).title, sheet.lang) for part in parts}


def write() -> ResponseReturnValue:
    """With all that goes with notebooks, so that the teacher need not choose before they have seen it."""
    wait_for_work()
    folder, worksheet, redraw = here().folder, save_one("worksheet"), "redraw" in request.form
    web = "web" in request.form

    def generate(job: Job) -> Outcome:
        moodle = MoodleClass.load(folder / "private") is not None
        done = exogen.generate(
            folder, shared=True, web=web, moodle=moodle, worksheet=worksheet, redraw=redraw, progress=job.progress
        )
        return Outcome(done.warnings)

    return start("worksheet" if worksheet else "redraw" if redraw else "handouts", generate, "handouts.show")


def reprinting(change_convention: bool = False) -> Callable[[Job], Outcome]:
    """The job that brings the hand-outs up to date."""
    folder = here().folder
    return lambda job: Outcome(
        exogen.generate(folder, change_convention=change_convention, progress=job.progress).warnings
    )


def simulate() -> ResponseReturnValue:
    """For a student whose experiment has failed, before any work comes in. Or their own readings again."""
    wait_for_work()
    folder, student, exercise = here().folder, request.form.get("student", ""), request.form.get("exercise", "")
    restore, reprint = "restore" in request.form, reprinting()

    def give(job: Job) -> Outcome:
        if restore:
            exogen.correct_reading(folder, student, exercise, None, progress=job.progress)
        else:
            exogen.simulate_readings(folder, student, exercise, progress=job.progress)
        return reprint(job)

    return start("simulated", give, "handouts.show")


def add_student() -> ResponseReturnValue:
    wait_for_work()
    folder, name = here().folder, " ".join(request.form.get("name", "").split())

    def add(job: Job) -> Outcome:
        editing.add_student(folder, name)
        return Outcome(exogen.generate(folder, progress=job.progress).warnings if Assignment(folder).codes else [])

    return start("student", add, "handouts.show") if name else go("handouts.show")
