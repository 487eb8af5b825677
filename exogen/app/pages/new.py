"""A new assignment: its class, its exercises and its title. Or the demo."""

from itertools import count
from pathlib import Path

from flask import g, request
from flask.typing import ResponseReturnValue
from werkzeug.datastructures import MultiDict

import exogen
from exogen.app.jobs import Job, Outcome
from exogen.app.office import office
from exogen.app.pages.catalogue import levels_of, offered
from exogen.app.pages.frame import go, page
from exogen.app.pages.settings import conventions
from exogen.app.uploads import safe_name, save_one
from exogen.app.words import t, told
from exogen.assignment.limits import Limits
from exogen.assignment.roster import read_roster
from exogen.assignment.students import Student
from exogen.errors import ExogenError
from exogen.files import write_atomic

_LONGEST_FOLDER = 50  # characters: Windows limits a whole path


def demo() -> ResponseReturnValue:
    lang = office().language
    place = g.place = office().place(office().home / t("demo-folder"))

    def simulate(job: Job) -> Outcome:
        exogen.demo(place.folder, lang=lang, progress=job.progress)
        return Outcome()

    if not place.running and place.stage != "review":
        place.start("demo", simulate)
    return go("home.resume")


def show() -> ResponseReturnValue:
    return _form(MultiDict(request.args), None, [], {})


def create() -> ResponseReturnValue:
    """Also answers when a class list is dropped, to show how it was read."""
    form, errors, students = request.form, dict[str, str](), list[Student]()
    roster = _roster()
    try:
        students = read_roster(roster, Limits()) if roster else []
    except ExogenError as error:
        errors["class"], roster = told(error), None
    if form.get("action") != "create":
        return _form(form, roster, students, errors)

    size, known = form.get("count", type=int), offered()
    exercises = [known[name].folder for name in form.getlist("exercise") if name in known]
    if not roster and not (size and 1 <= size <= Limits().roster_students):
        errors.setdefault("class", t("no-class"))
    if not exercises:
        errors["exercises"] = t("no-exercise")
    if not errors:
        title = " ".join(form.get("title", "").split())
        folder = _free_folder(title or t("new-folder"))
        try:
            made = office().worker.submit(
                exogen.init,
                folder,
                exercises=exercises,
                roster=roster,
                count=None if roster else size,
                lang=form.get("language", office().language),
                convention=form.get("convention", "standard"),
                title=title or None,
                own_readings=form.get("readings") == "own",
            )
            office().place(folder).tell(made.result().warnings)
            return go("settings.show", place=office().place(folder).id)
        except ExogenError as error:
            errors["create"] = told(error)
    return _form(form, roster, students, errors), 422


def _form(form: MultiDict[str, str], roster: Path | None, students: list[Student], errors: dict[str, str]) -> str:
    exercises = offered()
    columns = [name for name in ("group", "team", "email", "platform_id") if any(getattr(s, name) for s in students)]
    return page(
        "new",
        form=form,
        roster=roster,
        students=students,
        columns=columns,
        exercises=exercises.values(),
        levels=levels_of(exercises),
        conventions=conventions(),
        errors=errors,
    )


def _roster() -> Path | None:
    """The file just dropped, or else the names just typed, or else the file dropped before."""
    if dropped := save_one("roster"):
        return dropped
    if request.form.get("action") == "forget":
        return None
    if names := request.form.get("names", "").strip():
        write_atomic(typed := office().new_scratch() / f"{t('typed-list')}.txt", names)
        return typed
    kept = (folder for folder in office().scratch.iterdir() if folder.name == request.form.get("kept"))
    return next((file for folder in kept for file in folder.iterdir() if file.is_file()), None)


def _free_folder(title: str) -> Path:
    name = safe_name(title[:_LONGEST_FOLDER].lstrip(". "))
    folders = (office().home / (name if rank == 1 else f"{name} ({rank})") for rank in count(1))
    return next(folder for folder in folders if not folder.exists() and folder.name.casefold() != "exercises")
