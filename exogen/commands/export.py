"""`exogen export`: the marks, as a platform takes them."""

from dataclasses import replace
from pathlib import Path

from exogen.assignment.folder import opened
from exogen.commands.keys import write_keys
from exogen.commands.results import current_results
from exogen.errors import ExogenError
from exogen.workers import Progress, quietly
from grader.gradebooks import Exported, Gradebook, export_marks
from grader.reporting.reminders import few
from grader.submissions.store import Store


def export(
    folder: str | Path,
    *,
    to: str,
    into: str | Path | None = None,
    provisional: bool = False,
    progress: Progress = quietly,
) -> Exported:
    """`into` is the platform's own file to fill in. `provisional` lets out marks that still await review."""
    with opened(folder) as assignment:
        assignment.need_graded()
        graded = current_results(assignment, progress)
        assert graded is not None
        results = graded.results
        waiting = [result.name for result in results.students.values() if result.provisional]
        if waiting and not provisional:
            raise ExogenError.at(
                assignment.results / "review.csv", "commands.provisional", count=len(waiting), names=few(waiting)
            )
        keys = {student.id: assignment.keys / f"{student.id}.pdf" for student in assignment.students}
        if any(key.exists() for key in keys.values()):
            # A key that goes out must show the mark that goes out.
            write_keys(assignment, True, progress)
        index = Store(assignment.private).index
        files = {entry.head.file: entry.head.sender for entry in index.entries}
        senders = {
            id_: files.get(result.file.partition(", ")[0]) or files.get(result.file)
            for id_, result in results.students.items()
        }
        alone = {members[0].id for members in assignment.owners.values() if len(members) == 1}
        book = Gradebook(
            students=assignment.students,
            results=results,
            keys={id_: key for id_, key in keys.items() if key.exists()},
            folders={
                id_: sender.folder for id_, sender in senders.items() if sender and sender.folder and id_ in alone
            },
            into=None if into is None else Path(into),
            out=assignment.results,
        )
        exported = export_marks(to, book)
        return replace(exported, warnings=exported.warnings + graded.warnings)
