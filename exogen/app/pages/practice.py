"""Work that is not marked here, and needs no class: a practice page, or a question bank for Moodle."""

import shutil

from flask import abort, g, request, send_file
from flask.typing import ResponseReturnValue
from werkzeug.datastructures import MultiDict

import exogen
from exogen.app.jobs import Job, Outcome
from exogen.app.office import here, office
from exogen.app.pages.catalogue import levels_of, offered
from exogen.app.pages.frame import go, page, wait_for_work
from exogen.app.pages.settings import conventions
from exogen.app.words import t
from exogen.notices import Notice

_KINDS = {"page": ".html", "bank": ".xml"}


def show() -> ResponseReturnValue:
    g.place = office().workshop
    wait_for_work()
    return _form(MultiDict(request.args), {})


def write() -> ResponseReturnValue:
    g.place, form, known = office().workshop, request.form, offered()
    wait_for_work()
    kind, count = form.get("kind", ""), form.get("count", 0, int)
    exercises = [known[name].folder for name in form.getlist("exercise") if name in known]
    if kind not in _KINDS:
        abort(400)
    if not exercises:
        return _form(form, {"exercises": t("no-exercise")}), 422
    if count < 1:
        return _form(form, {"count": t("bad-positive")}), 422
    out = here().folder / kind / (t(f"practice-{kind}-file") + _KINDS[kind])
    lang, convention = form.get("language"), form.get("convention", "standard")
    shutil.rmtree(out.parent, ignore_errors=True)

    def practice(job: Job) -> Outcome:
        done = exogen.practice(exercises, out=out, count=count, lang=lang, convention=convention, progress=job.progress)
        unjudged: list[str] = [Notice("practice.unjudged", ids=done.unjudged)] if done.unjudged else []
        return Outcome(done.warnings + unjudged, [done.file])

    def bank(job: Job) -> Outcome:
        done = exogen.bank(exercises, out=out, count=count, lang=lang, convention=convention, progress=job.progress)
        unmarked = (question for one in done.exercises for question in one.unmarked)
        told: list[str] = [Notice("bank.unmarked", id=q.id, number=q.number, reason=q.reason) for q in unmarked]
        return Outcome(done.warnings + told, [done.file])

    here().start(kind, practice if kind == "page" else bank)
    return go("practice.show", **{name: form.getlist(name) for name in ("exercise", "count", "language", "convention")})


def download(kind: str) -> ResponseReturnValue:
    job = office().workshop.last(kind)
    return send_file(job.outcome.files[0], as_attachment=True) if job and job.outcome.files else abort(404)


def _form(form: MultiDict[str, str], errors: dict[str, str]) -> str:
    exercises = offered()
    return page(
        "practice",
        form=form,
        exercises=exercises.values(),
        levels=levels_of(exercises),
        conventions=conventions(),
        errors=errors,
    )
