"""Bringing results/ up to date with the work, the settings and the teacher's decisions. Several commands do."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from exogen.assignment.folder import Assignment, stamp
from exogen.assignment.frozen import load
from exogen.assignment.own_files import OwnFiles, content_digest
from exogen.assignment.results import Results
from exogen.assignment.sheet import Sheet
from exogen.assignment.stamps import stamps
from exogen.commands.outcomes import Graded
from exogen.errors import ExogenError, quoted
from exogen.files import read_bytes, write_atomic
from exogen.notices import Notice
from exogen.workers import Progress
from grader.grading.mark_class import ClassMarking
from grader.reporting.class_results import class_results
from grader.reporting.corrected_readings import own_sheets
from grader.reporting.decision_words import DecisionWords
from grader.reporting.decisions import Decisions, load_decisions, save_decisions
from grader.reporting.grades import write_grades
from grader.reporting.reminders import moved_marks, reminders
from grader.reporting.report import report_html
from grader.reporting.review import review_csv
from grader.reporting.review_intake import REVIEW, Intake, tables_beside_review
from grader.reporting.review_reader import Context
from grader.running import confinement_problem
from grader.submissions.attributing import sort_entries
from grader.submissions.store import Store


def results_are_current(assignment: Assignment) -> bool:
    with stamps(assignment.cache, assignment.results) as record:
        return not record.stale({"results.json": _inputs(assignment, {})})


def current_results(assignment: Assignment, progress: Progress) -> Graded | None:
    """The results, if the class has been graded. They are made again only if they are out of date."""
    if not assignment.is_graded:
        return None
    store = Store(assignment.private)
    results = _former_results(assignment) if results_are_current(assignment) else None
    if results is None:
        return update_results(assignment, store, progress)
    return Graded(assignment.results, results, 0, 0, reminders(assignment, results, store.index))


def update_results(
    assignment: Assignment,
    store: Store,
    progress: Progress,
    *,
    tables: Sequence[Path] = (),
    decide: Callable[[Decisions], object] | None = None,
    may_run: bool = False,
    trust: bool = False,
    hidden: Sequence[Path] = (),
) -> Graded:
    """Take in review.csv and the other review `tables`, let `decide` record more decisions, mark, and write results/.

    Students' code runs only if it `may_run`, and cannot read the paths that are `hidden`.
    """
    entries, sheet = store.index.entries, any_sheet(assignment)
    review = assignment.results / REVIEW
    as_read, before = _content(review), _former_results(assignment)
    unaided = sort_entries(assignment, entries, {})
    decisions, context = load_decisions(assignment), Context(assignment, sheet, unaided.owners, before)
    intake = Intake(context, decisions, DecisionWords(assignment, sheet, entries))
    intake.take_all(as_read, tables)
    if decide:
        decide(decisions)
    decisions.rescale(context.maxima)

    files = sort_entries(assignment, entries, decisions.files) if decisions.files else unaided
    marking = ClassMarking(assignment, own_sheets(assignment, decisions, files.works), may_run, trust, hidden, progress)
    results = class_results(assignment, sheet, files, marking.records(), decisions, store.index.times)

    # The files that Excel may hold come first, so that a run that stops there has decided nothing.
    written = write_grades(assignment, results, before)
    written[review] = review_csv(assignment, results, files, decisions, entries)
    _commit(assignment, decisions, as_read, written[review])
    assignment.news += intake.warnings
    # After review.csv: it tells the next run what the rows of that file were written from.
    write_atomic(assignment.results / "results.json", results.model_dump_json(indent=1))
    assignment.news += moved_marks(before, results)
    write_atomic(assignment.results / "report.html", report_html(results))
    # A table that was not read is pointed out by every command, so the results do not count as settled.
    if not intake.left_unread:
        with stamps(assignment.cache, assignment.results) as record:
            record.done("results.json", _inputs(assignment, written))
    marked = len(files.works.keys() & set(marking.redone))
    warnings = assignment.news + _not_run(assignment, marking) + reminders(assignment, results, store.index)
    return Graded(assignment.results, results, marked, len(marking.ran), warnings, bool(marking.left_open))


def any_sheet(assignment: Assignment) -> Sheet:
    """For the questions and their numbers, which all the sheets share."""
    assignment.need_sheets()
    return assignment.sheet(next(iter(assignment.codes)))


def _commit(assignment: Assignment, decisions: Decisions, as_read: bytes, table: bytes) -> None:
    """Save the decisions, and review.csv with them."""
    review, former = assignment.results / REVIEW, load_decisions(assignment)
    if _content(review) != as_read:
        raise ExogenError.at(review, "commands.saved-meanwhile")
    OwnFiles(assignment.private).remember({review: table})
    decisions.versioned = True
    save_decisions(assignment, decisions)
    try:
        write_atomic(review, table)
    except ExogenError:
        # The teacher may go on typing in the file that Excel holds, which must not count as older than itself.
        with suppress(ExogenError):
            save_decisions(assignment, former)
        raise


def _former_results(assignment: Assignment) -> Results | None:
    try:
        return load(Results, assignment.results / "results.json")
    except ExogenError:
        return None


def _inputs(assignment: Assignment, written: Mapping[Path, bytes]) -> str:
    """A digest of all that the results come from, and of the files that the teacher may type in.

    Those just `written` count as they were written, in case one has been saved since.
    """
    files = [
        *(assignment.private / name for name in ("submissions.json", "decisions.json")),
        *(assignment.results / name for name in (REVIEW, "grades.csv", "grades.xlsx")),
        *tables_beside_review(assignment),
    ]
    contents = (content_digest(written[file] if file in written else _content(file)) for file in files)
    return stamp(*map(assignment.sheet_stamp, assignment.codes), repr(assignment.students), *contents)


def _content(file: Path) -> bytes:
    return read_bytes(file) if file.exists() else b""


def _not_run(assignment: Assignment, marking: ClassMarking) -> list[str]:
    if not marking.not_run:
        return []
    count, folder = len(marking.not_run), quoted(assignment.folder)
    if not marking.trust and (problem := confinement_problem()):
        return [Notice("commands.not-confined", count=count, problem=problem, folder=folder)]
    return [Notice("commands.not-run", count=count, folder=folder)]
