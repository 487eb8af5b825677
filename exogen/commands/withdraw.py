"""`exogen withdraw`: take back something that was handed in. It is set aside, and never deleted."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from unicodedata import normalize

from exogen.assignment.folder import Assignment, opened, sheet_id
from exogen.commands.outcomes import Graded
from exogen.commands.results import update_results
from exogen.errors import ExogenError
from exogen.messages import Explained
from exogen.workers import Progress, quietly
from grader.reporting.decision_words import file_label
from grader.reporting.decisions import Decisions, Edit, Subject
from grader.reporting.reminders import few
from grader.submissions.attributing import Attribution, class_matcher, sort_entries
from grader.submissions.store import Entry, Store


@dataclass(frozen=True)
class Withdrawn:
    files: list[str]
    revision: int | None  # the one that `undo` takes to put them back
    graded: Graded


def withdraw(
    folder: str | Path,
    names: Sequence[str | Path] = (),
    *,
    student: str | None = None,
    last: bool = False,
    times: bool = False,
    progress: Progress = quietly,
) -> Withdrawn:
    """Set aside the files, folders or zips of these `names`, or references, and mark the class without them.

    `student` keeps to that student's files, and `last` to the latest call of `grade` that brought any of them. Either
    is enough alone. `times` forgets all that `grade` has read from its `times`.
    """
    wanted = [str(name) for name in ([names] if isinstance(names, str | Path) else names)]
    if not (wanted or student or last or times):
        raise ExogenError.at(None, "commands.withdraw-what")
    with opened(folder) as assignment:
        assignment.need_graded()
        store, files, revisions = Store(assignment.private), list[str](), list[int]()

        def set_aside(decisions: Decisions) -> None:
            entries = _chosen(assignment, store.index.entries, decisions, wanted, student, last)
            edits = [
                Edit(Subject(e.reference), "student", Attribution(ignore=True), decisions.revision) for e in entries
            ]
            decisions.record(edits, "withdraw")
            files.extend(map(file_label, entries))
            revisions.append(decisions.revision)

        if times:
            store.index.times = {}
            store.save()
        graded = update_results(assignment, store, progress, decide=set_aside if wanted or student or last else None)
        return Withdrawn(files, revisions[0] if revisions else None, graded)


def _chosen(
    assignment: Assignment,
    entries: list[Entry],
    decisions: Decisions,
    names: list[str],
    student: str | None,
    last: bool,
) -> list[Entry]:
    counted = [e for e in entries if not e.harmless and not decisions.files.get(e.reference, Attribution()).ignore]
    if student:
        try:
            owner = sheet_id(class_matcher(assignment).meant(student))
        except Explained as why:
            raise ExogenError.at(assignment.students_file, "review.stranger", name=student) from why
        found = sort_entries(assignment, entries, decisions.files)
        unreadable = found.unreadable.get(owner)
        counted = [entry for entry in counted if found.owners.get(entry.reference) == owner or entry is unreadable]
    if names:
        named = {entry.reference for name in names for entry in _named(name, counted, assignment)}
        counted = [entry for entry in counted if entry.reference in named]
    if not counted:
        raise ExogenError.at(assignment.folder, "commands.nothing-to-withdraw")
    latest = max(entry.batch for entry in counted)
    return [entry for entry in counted if entry.batch == latest or not last]


def _named(name: str, entries: list[Entry], assignment: Assignment) -> list[Entry]:
    """`name` may be a path as it was given to `grade`, which keeps only its last part, or as the results show it."""
    if by_reference := [entry for entry in entries if name in (entry.reference, file_label(entry))]:
        return by_reference
    parts = _parts(name)
    for start in range(len(parts)):
        end = parts[start:]
        if within := [entry for entry in entries if _parts(entry.head.file)[: len(end)] == end]:
            return within
    called = [entry for entry in entries if parts and _parts(entry.head.file)[-len(parts) :] == parts]
    files = sorted({entry.head.file for entry in called})
    if len(files) > 1:
        raise ExogenError.at(assignment.folder, "commands.withdraw-which", name=name, files=few(files))
    if not files:
        known = few(sorted({entry.head.file.partition("/")[0] for entry in entries}))
        raise ExogenError.at(assignment.folder, "commands.not-handed-in", name=name, files=known or "-")
    return called


def _parts(path: str) -> list[str]:
    return [part for part in normalize("NFC", path).casefold().replace("\\", "/").split("/") if part not in ("", ".")]
