"""Adding the files given to `grade` to what was handed in before."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from exogen.assignment.folder import Assignment
from exogen.assignment.results import RunMode
from exogen.commands.outcomes import Graded
from exogen.commands.results import update_results
from exogen.errors import ExogenError, quoted
from exogen.files import read_bytes
from exogen.notices import Notice
from exogen.workers import Progress
from grader.reporting.decision_words import file_label
from grader.reporting.decisions import load_decisions
from grader.reporting.reminders import few, reminders
from grader.submissions import collect
from grader.submissions.attributing import class_matcher, sort_entries
from grader.submissions.moodle_folders import by_number
from grader.submissions.store import Store
from grader.submissions.table_kinds import TableKind, is_table, table_kind
from grader.submissions.times import read_times

_LARGEST_TABLE = 50 * 2**20


def take_in(
    assignment: Assignment,
    paths: Sequence[Path],
    run: RunMode | None,
    trust: bool,
    times: Path | None,
    progress: Progress,
) -> tuple[Graded, bool]:
    """Also returns whether the same call again would mark nothing, and give the same warnings."""
    tables = {path: kind for path in paths if (kind := _own_table(path))}
    # The review tables of results/ are read in any case, and the rest of it is nobody's work.
    work = [path for path in paths if path not in tables and path.resolve() != assignment.results.resolve()]
    reviews = [path for path, kind in tables.items() if kind == "review"]
    if not work and not reviews and not assignment.is_graded:
        raise ExogenError.at(assignment.folder, "commands.nothing-handed-in", folder=quoted(assignment.folder))
    warnings: list[str] = [
        Notice(f"commands.{kind}-table-given", file=path.name) for path, kind in tables.items() if kind != "review"
    ]
    store = Store(assignment.private)
    given = store.add(
        progress(Notice("progress.reading"), None, collect(work, assignment.settings.limits)), run or "auto"
    )
    if times:
        warnings += _take_times(assignment, store, times)
    if run and not work:
        for entry in store.index.entries:
            entry.run = run
    assignment.freeze_convention()
    store.save()
    graded = update_results(
        assignment, store, progress, tables=reviews, may_run=run != "never", trust=trust, hidden=paths
    )
    warnings += graded.warnings + _not_counted(assignment, store, given)
    # results.json has the reasons for unmatched files in one language, and the terminal may need the other.
    is_open = reviews or graded.waits_for_runs or graded.results.unmatched
    is_final = not is_open and warnings == reminders(assignment, graded.results, store.index)
    return replace(graded, warnings=warnings), is_final


def _own_table(path: Path) -> TableKind | None:
    """The kind of a table that holds no student's answers. Any fault of the file is for `collect` to tell."""
    with suppress(ExogenError, OSError):
        if is_table(path.name) and path.is_file() and path.stat().st_size <= _LARGEST_TABLE:
            return table_kind(read_bytes(path), str(path))
    return None


def _take_times(assignment: Assignment, store: Store, file: Path) -> list[str]:
    files = sort_entries(assignment, store.index.entries, load_decisions(assignment).files)
    handed, strangers = read_times(file, class_matcher(assignment), by_number(assignment, files))
    store.index.times |= handed
    return [Notice("commands.stranger", file=file, name=name) for name in strangers]


def _not_counted(assignment: Assignment, store: Store, given: set[str]) -> list[str]:
    """The files of this call that the teacher may believe to count."""
    said, entries = load_decisions(assignment).files, [e for e in store.index.entries if e.reference in given]
    warnings: list[str] = [
        Notice("commands.review-within", file=entry.head.file)
        for entry in entries
        if entry.refusal == "review.review-table"
    ]
    if aside := [file_label(e) for e in entries if not e.refusal and e.reference in said and said[e.reference].ignore]:
        warnings.append(Notice("commands.still-set-aside", files=few(aside)))
    return warnings
