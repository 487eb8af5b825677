"""The first page, and the small actions that every page offers. Nothing here imports the engine."""

from importlib.resources import files
from pathlib import Path

from flask import Response, request
from flask.typing import ResponseReturnValue

from exogen.app.computer import show_folder
from exogen.app.office import here, office
from exogen.app.pages.frame import go, go_back, page, progress_words, wait_for_work
from exogen.app.words import t
from exogen.messages import LANGUAGES


def show() -> ResponseReturnValue:
    return page("home", places=office().places(), typed="")


def asset(kind: str) -> ResponseReturnValue:
    content = (files("exogen.templates") / "app" / f"app.{kind}").read_bytes()
    return Response(content, mimetype="text/css" if kind == "css" else "text/javascript")


def open_folder() -> ResponseReturnValue:
    # Explorer's "Copy as path" adds the quotes.
    typed = request.form.get("folder", "").strip().strip('"')
    try:
        folder = office().home / Path(typed).expanduser()
        place = office().place(folder.parent if folder.name == "assignment.toml" else folder)
    except (OSError, ValueError, RuntimeError):
        place = None
    if place and place.exists:
        return go("home.resume", place=place.id)
    return page("home", places=office().places(), typed=typed, errors={"folder": t("no-assignment-there")}), 422


def resume() -> ResponseReturnValue:
    if not office().engine_loaded.is_set():
        return page("progress", job=None, doing=t("starting"))
    wait_for_work()
    if (demo := here().jobs.pop("demo", None)) and demo.error:
        raise demo.error
    return go(f"{here().stage}.show")


def progress() -> ResponseReturnValue:
    job = here().running
    if job:
        return {"step": progress_words(job), "done": job.done, "total": job.total}
    return {"finished": office().engine_loaded.is_set(), "step": t("starting")}


def prefer() -> ResponseReturnValue:
    preferences = office().preferences
    if (language := request.form.get("language", "")) in LANGUAGES:
        office().language = preferences.language = language
    if "names" in request.form:
        preferences.hide_names = request.form["names"] == "hide"
    preferences.save()
    return go_back()


def reveal() -> ResponseReturnValue:
    here().refresh()
    try:
        show_folder(here().folder)
    except OSError:
        here().tell([t("folder-is", folder=here().folder)])
    return go_back()


def refresh() -> ResponseReturnValue:
    here().refresh()
    return "", 204


def dismiss_news() -> ResponseReturnValue:
    here().news = []
    return go_back()


def quit_() -> ResponseReturnValue:
    office().closing.set()
    # The server will be gone before a style sheet could be asked for, so the page's script shows this in place.
    return page("closed")
