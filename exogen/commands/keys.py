"""`exogen keys`: a corrected key for each student, all.pdf and answers.json."""

from pathlib import Path

from exogen.commands.outcomes import Keys
from exogen.commands.settled import Settled
from exogen.workers import Progress, Workers, quietly

_WORTH_HELP = 15  # keys to write, from which other processes start at once


def keys(folder: str | Path, *, pdf: bool = True, short: bool = False, progress: Progress = quietly) -> Keys:
    """Once the class is graded, each key also shows the student's answers, marks and feedback.

    With `short`, short.pdf is written in place of the whole keys. Keys of either kind that exist are kept up to date.
    """
    folder = Path(folder)
    settled = Settled(folder, "keys", (pdf, short), ["keys", "private/cache/keys.json"])
    if noted := settled.recall():
        return Keys(folder / "keys", noted["students"], [], noted["with_marks"], noted["warnings"])

    with Workers() as workers:
        if pdf and not short and settled.sheets_without("keys") >= _WORTH_HELP:
            workers.start_ahead("exogen.commands.key_files")
        from exogen.assignment.folder import opened
        from exogen.commands.key_files import write_keys
        from exogen.commands.results import results_are_current

        with opened(folder) as assignment:
            were_current = not assignment.is_graded or results_are_current(assignment)
            done = write_keys(assignment, pdf, progress, short)
            # Marking again has warnings that are told only once. And a table may have been saved in the meantime.
            if were_current and (state := settled.state()) and (not done.with_marks or results_are_current(assignment)):
                settled.note(state, done.warnings, students=done.students, with_marks=done.with_marks)
            return done
