"""`exogen grade`: take in what has come back, mark the class, and write results/."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import get_args

from exogen.assignment.folder import Assignment, opened, stamp
from exogen.assignment.frozen import load
from exogen.assignment.results import Results
from exogen.assignment.stamps import stamps
from exogen.assignment.tables import csv_bytes, xlsx_bytes
from exogen.errors import ExogenError, quoted
from exogen.files import read_bytes, write_atomic
from exogen.messages import say
from exogen.notices import Notice
from exogen.workers import Progress, quietly
from grader.grading.mark_class import ClassMarking
from grader.reporting.class_results import class_results
from grader.reporting.decisions import save_decisions
from grader.reporting.grades import grade_rows
from grader.reporting.reminders import moved_marks, reminders
from grader.reporting.report import report_html
from grader.reporting.review import review_csv
from grader.reporting.review_reader import read_decisions
from grader.reporting.review_rows import set_aside_own_columns
from grader.running import confinement_problem
from grader.submissions import collect
from grader.submissions.attributing import class_matcher, sort_entries
from grader.submissions.store import RunMode, Store
from grader.submissions.times import read_times


@dataclass(frozen=True)
class Graded:
    folder: Path  # results/
    results: Results
    marked: int  # works that were new or had changed
    ran: int  # notebooks
    warnings: list[str]


def grade(
    folder: str | Path,
    submissions: Sequence[str | Path] = (),
    *,
    run: RunMode | None = None,
    trust: bool = False,
    times: str | Path | None = None,
    change_convention: bool = False,
    progress: Progress = quietly,
) -> Graded:
    """Add notebooks, folders, zips or tables of answers to what was handed in before, and mark it all.

    `run` is "auto" by default. It holds for the submissions given, or for all if none is.
    """
    if run not in (None, *get_args(RunMode)):
        raise ExogenError.at(None, "commands.unknown-run", run=run)
    paths = [Path(path) for path in ([submissions] if isinstance(submissions, str | Path) else submissions)]
    with opened(folder, change_convention=change_convention) as assignment:
        assignment.need_sheets()
        for path in paths:
            if assignment.folder.resolve().is_relative_to(path.resolve()):
                raise ExogenError.at(path, "commands.holds-assignment")
        store, warnings = Store(assignment.private), list[str]()
        if not paths and not assignment.is_graded:
            raise ExogenError.at(assignment.folder, "commands.nothing-handed-in", folder=quoted(assignment.folder))
        if times:
            handed, strangers = read_times(Path(times), class_matcher(assignment))
            store.index.times |= handed
            warnings += [Notice("commands.stranger", file=times, name=name) for name in strangers]
        store.add(progress("Reading submissions", None, collect(paths, assignment.settings.limits)), run or "auto")
        if run and not paths:
            for entry in store.index.entries:
                entry.run = run
        store.save()
        graded = _settle(assignment, store, run != "never", trust, paths, progress)
        return Graded(graded.folder, graded.results, graded.marked, graded.ran, warnings + graded.warnings)


def current_results(assignment: Assignment, progress: Progress) -> Graded | None:
    """The results, brought up to date with review.csv and the settings. No student's code runs for this."""
    if not assignment.is_graded:
        return None
    with stamps(assignment.cache, assignment.results) as record:
        stale = record.stale({"results.json": _inputs(assignment)})
    store = Store(assignment.private)
    if stale:
        return _settle(assignment, store, False, False, [], progress)
    results = load(Results, assignment.results / "results.json")
    return Graded(assignment.results, results, 0, 0, reminders(assignment, results, store.index))


def _settle(
    assignment: Assignment, store: Store, may_run: bool, trust: bool, hidden: list[Path], progress: Progress
) -> Graded:
    entries, sheet = store.index.entries, assignment.sheet(next(iter(assignment.codes)))
    unaided = sort_entries(assignment, entries, {})
    review = assignment.results / "review.csv"
    as_read = _content(review)
    before = _former_results(assignment)
    decisions = read_decisions(assignment, sheet, unaided.owners, before)
    files = sort_entries(assignment, entries, decisions.files) if decisions.files else unaided
    marking = ClassMarking(assignment, files.works, may_run, trust, hidden, progress)
    results = class_results(assignment, sheet, files, marking.records(), decisions, store.index.times)
    save_decisions(assignment, decisions)

    rows, lang = grade_rows(assignment.students, results), results.language
    table = review_csv(assignment, results, files, decisions, entries)
    if _content(review) != as_read:
        raise ExogenError.at(review, "commands.saved-meanwhile")
    warnings = set_aside_own_columns(review)
    # Before results.json, which tells the next run what the rows of review.csv were written from.
    write_atomic(review, table)
    inputs = _inputs(assignment)
    write_atomic(assignment.results / "results.json", results.model_dump_json(indent=1))
    write_atomic(assignment.results / "report.html", report_html(results))
    write_atomic(assignment.results / "grades.csv", csv_bytes(rows, lang))
    write_atomic(assignment.results / "grades.xlsx", xlsx_bytes(rows, say(lang, "review.grades")))
    with stamps(assignment.cache, assignment.results) as record:
        record.done("results.json", inputs)
    marked = len(files.works.keys() & set(marking.redone))
    warnings += _warnings(assignment, marking) + moved_marks(before, results)
    warnings += reminders(assignment, results, store.index)
    return Graded(assignment.results, results, marked, len(marking.ran), warnings)


def _former_results(assignment: Assignment) -> Results | None:
    try:
        return load(Results, assignment.results / "results.json")
    except ExogenError:
        return None


def _inputs(assignment: Assignment) -> str:
    """A digest of all that the results come from."""
    files = [assignment.results / "review.csv", assignment.private / "submissions.json"]
    return stamp(*map(assignment.sheet_stamp, assignment.codes), repr(assignment.students), *map(_content, files))


def _content(file: Path) -> str:
    return read_bytes(file).decode("latin-1") if file.exists() else ""


def _warnings(assignment: Assignment, marking: ClassMarking) -> list[str]:
    if not marking.not_run:
        return []
    count, folder = len(marking.not_run), quoted(assignment.folder)
    if not marking.trust and (problem := confinement_problem()):
        return [Notice("commands.not-confined", count=count, problem=problem, folder=folder)]
    return [Notice("commands.not-run", count=count, folder=folder)]
