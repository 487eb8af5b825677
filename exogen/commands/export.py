"""`exogen export`: the marks, as a platform takes them."""

from collections import defaultdict
from dataclasses import replace
from pathlib import Path

from exogen.assignment.folder import Assignment, opened
from exogen.assignment.own_files import OwnFiles, keep_copy
from exogen.assignment.results import Results
from exogen.commands.key_files import short_keys_file, write_keys
from exogen.commands.results import current_results
from exogen.errors import ExogenError
from exogen.files import read_bytes
from exogen.notices import Notice
from exogen.workers import Progress, quietly
from grader.gradebooks import Exported, Gradebook, export_marks
from grader.reporting.decisions import WHOLE, Decision, Decisions, load_decisions
from grader.reporting.reminders import few
from grader.submissions.attributing import sort_entries
from grader.submissions.moodle_folders import moodle_senders, own_senders, with_numbers
from grader.submissions.store import Store


def export(
    folder: str | Path,
    *,
    to: str,
    into: str | Path | None = None,
    provisional: bool = False,
    all_keys: bool = False,
    progress: Progress = quietly,
) -> Exported:
    """`into` is the platform's own file to fill in. `provisional` lets out marks that still await review.

    With `all_keys`, Moodle's feedback zip also holds the keys of the students whose work is not in.
    """
    with opened(folder) as assignment:
        assignment.need_graded()
        graded = current_results(assignment, progress)
        assert graded is not None
        waiting = [result.name for result in graded.results.students.values() if result.provisional]
        if waiting and not provisional:
            review = assignment.results / "review.csv"
            raise ExogenError.at(review, "commands.provisional", count=len(waiting), names=few(waiting))
        whole_keys = any((assignment.keys / f"{student.id}.pdf").exists() for student in assignment.students)
        if whole_keys or short_keys_file(assignment).exists():
            # A key that goes out must show the mark that goes out.
            write_keys(assignment, True, progress, short=not whole_keys)
        own, told = OwnFiles(assignment.private), len(assignment.news)

        def keep_if_edited(file: Path) -> None:
            if own.knows(file) and (saved := own.foreign_content(file)):
                assignment.news.append(Notice("gradebooks.edited", file=file.name, copy=keep_copy(file, saved)))

        book = _gradebook(assignment, graded.results, None if into is None else Path(into))
        exported = export_marks(to, replace(book, all_keys=all_keys, before_writing=keep_if_edited))
        own.remember({file: read_bytes(file) for file in exported.files})
        return replace(exported, warnings=exported.warnings + assignment.news[told:] + graded.warnings)


def _gradebook(assignment: Assignment, results: Results, into: Path | None) -> Gradebook:
    entries, decisions = Store(assignment.private).index.entries, load_decisions(assignment)
    keys = {student.id: assignment.keys / f"{student.id}.pdf" for student in assignment.students}
    senders = own_senders(assignment, sort_entries(assignment, entries, decisions.files))
    # A zip that has been withdrawn may be another course's, whose groups have the same names.
    counted = [e for e in entries if not (e.reference in decisions.files and decisions.files[e.reference].ignore)]
    return Gradebook(
        students=with_numbers(assignment),
        results=results,
        keys={id_: key for id_, key in keys.items() if key.exists()},
        folders={id_: sender.folder for id_, sender in senders.items()},
        into=into,
        out=assignment.results,
        all_folders={sender.name: sender.folder for sender in moodle_senders(counted)},
        former_comments=_former_comments(assignment, decisions),
    )


def _former_comments(assignment: Assignment, decisions: Decisions) -> dict[str, list[str]]:
    comments = defaultdict(list)
    for change in decisions.history:
        if change.subject.question == WHOLE and isinstance(change.before, Decision):
            for student in assignment.owners.get(change.subject.name, []):
                comments[student.id].append(change.before.comment)
    return comments
