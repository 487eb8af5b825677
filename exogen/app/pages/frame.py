"""What every page does: show a template, wait for the job under way, go back to where a form was."""

from collections.abc import Callable
from typing import Any

from flask import g, redirect, render_template, request, url_for
from werkzeug import Response

from exogen.app.jobs import Job, Outcome
from exogen.app.office import here, office
from exogen.app.words import t, told

_PATIENCE_SECONDS = 1.0  # work that is this short needs no page of its own


class StillWorking(Exception):
    """The page cannot be shown yet: the job's progress is, in its place."""

    def __init__(self, job: Job) -> None:
        self.job = job


def page(template: str, **values: Any) -> str:
    defaults = {"place": g.get("place"), "lang": office().language, "errors": {}, "this_page": _this_page()}
    return render_template(f"{template}.html.j2", **defaults | values)


def progress_page(job: Job) -> str:
    return page("progress", job=job, doing=progress_words(job))


def progress_words(job: Job) -> str:
    if not job.label:
        return t("starting")
    return t("progress-of", label=told(job.label), done=job.done, total=job.total) if job.total else told(job.label)


def wait_for_work() -> None:
    """A form waits its turn, so that nothing typed is lost. A page shows the progress instead."""
    job = here().running
    if job and not job.finished.wait(_PATIENCE_SECONDS if request.method == "GET" else None):
        raise StillWorking(job)
    if here().exists:
        office().preferences.visit(here().folder)


def start(name: str, work: Callable[[Job], Outcome], endpoint: str) -> Response:
    """Start a job, and go to the page that will show how it went."""
    here().start(name, work)
    return go(endpoint)


def go(endpoint: str, **values: Any) -> Response:
    return redirect(url_for(endpoint, **values), 303)


def go_back() -> Response:
    """To the page that the form names, which can only be one of ours."""
    back = request.form.get("back", "")
    ours = back.startswith(f"{request.script_root}/") and back.isprintable()
    return redirect(back if ours else url_for("home.show"), 303)


def _this_page() -> str:
    if request.method == "GET":
        return request.script_root + request.full_path.rstrip("?")
    return request.form.get("back", "") if request.__dict__.get("form") else url_for("home.show")
