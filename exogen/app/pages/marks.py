"""Giving back: the keys, and the marks as each platform takes them."""

from flask import request
from flask.typing import ResponseReturnValue

import exogen
from exogen.app.jobs import Job, Outcome
from exogen.app.office import here
from exogen.app.pages.frame import page, start, wait_for_work
from exogen.app.pages.marking import current_desk, is_marked
from exogen.app.uploads import save_one
from exogen.assignment.folder import Assignment, opened
from exogen.commands.key_files import short_keys_file
from exogen.commands.results import current_results
from exogen.files import read_text


def show() -> ResponseReturnValue:
    desk = current_desk() if is_marked() else None
    pronote = here().last("pronote")
    column = next((read_text(f) for f in pronote.outcome.files if f.suffix == ".txt"), None) if pronote else None
    waiting = [desk.assignment.owners[owner] for owner, r in desk.results.items() if r.provisional] if desk else []
    provisional = sum(map(len, waiting))
    return page("marks", desk=desk, provisional=provisional, column=column)


def write_keys() -> ResponseReturnValue:
    wait_for_work()
    folder, short = here().folder, request.form.get("kind") == "short-keys"

    def keys(job: Job) -> Outcome:
        done, short_file = exogen.keys(folder, short=short, progress=job.progress), short_keys_file(Assignment(folder))
        # The other kind of key may be there from before a decision.
        files = [file for file in done.folder.glob("*.pdf") if (file.name == short_file.name) == short]
        return Outcome(done.warnings, files)

    return start("short-keys" if short else "keys", keys, "marks.show")


def write_export(platform: str) -> ResponseReturnValue:
    wait_for_work()
    folder, into, provisional = here().folder, save_one("into"), "provisional" in request.form
    with_keys = "keys" in request.form

    def table(job: Job) -> Outcome:
        with opened(folder) as assignment:
            assignment.need_graded()
            graded = current_results(assignment, job.progress)
        files = [assignment.results / name for name in ("grades.xlsx", "grades.csv")]
        return Outcome(graded.warnings if graded else [], files)

    def export(job: Job) -> Outcome:
        warnings = exogen.keys(folder, progress=job.progress).warnings if with_keys else []
        done = exogen.export(folder, to=platform, into=into, provisional=provisional, progress=job.progress)
        return Outcome(list(dict.fromkeys(warnings + done.warnings)), done.files)

    return start(platform, table if platform == "table" else export, "marks.show")
