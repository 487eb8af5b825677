"""Taking in what the students have handed back."""

import shutil
from functools import cache

from flask import request
from flask.typing import ResponseReturnValue

import exogen
from exogen.app.jobs import Job, Outcome
from exogen.app.office import here, office
from exogen.app.pages.frame import page, start, wait_for_work
from exogen.app.pages.marking import current_desk
from exogen.app.uploads import LARGEST_UPLOAD, MEGABYTE, MOST_FILES, save_all, save_one
from exogen.app.words import t
from grader.reporting.decision_words import file_label
from grader.running import confinement_problem


def show() -> ResponseReturnValue:
    return _page({})


def take_in() -> ResponseReturnValue:
    wait_for_work()
    folder, scratch, trust = here().folder, office().new_scratch(), _trusted()
    paths, times = save_all("work", scratch), save_one("times")
    if not paths and not times:
        return _page({"work": t("no-file")}), 422

    def grade(job: Job) -> Outcome:
        try:
            return Outcome(exogen.grade(folder, paths, times=times, trust=trust, progress=job.progress).warnings)
        finally:
            shutil.rmtree(scratch, ignore_errors=True)

    return start("work", grade, "work.show")


def mark_again() -> ResponseReturnValue:
    """Runs the code that was left waiting."""
    wait_for_work()
    folder, trust = here().folder, _trusted()

    def grade(job: Job) -> Outcome:
        return Outcome(exogen.grade(folder, run="auto", trust=trust, progress=job.progress).warnings)

    return start("work", grade, "work.show")


def withdraw_last() -> ResponseReturnValue:
    wait_for_work()
    folder = here().folder

    def withdraw(job: Job) -> Outcome:
        return Outcome(exogen.withdraw(folder, last=True, progress=job.progress).graded.warnings)

    return start("withdraw", withdraw, "work.show")


def _trusted() -> bool:
    """The box is never ticked in advance, nor remembered."""
    return request.form.get("trust") == "yes"


@cache
def _is_confined() -> bool:
    return not confinement_problem()


def _page(errors: dict[str, str]) -> str:
    wait_for_work()
    desk = current_desk() if here().stage == "review" else None
    results = desk.results.values() if desk else []
    return page(
        "work",
        desk=desk,
        statuses=[result.status for result in results],
        not_run=sum(any("not-run" in mark.reasons for mark in result.questions.values()) for result in results),
        file_label=file_label,
        confined=_is_confined(),
        limit=LARGEST_UPLOAD,
        too_large=t("too-large", limit=LARGEST_UPLOAD // MEGABYTE, files=MOST_FILES),
        errors=errors,
    )
