"""`exogen readings`: see a student's own readings, correct one, or give simulated ones."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from exogen.assignment.folder import Assignment, opened, sheet_id
from exogen.assignment.names import fold
from exogen.assignment.results import ReadingInfo
from exogen.commands.outcomes import Graded
from exogen.commands.results import update_results
from exogen.errors import ExogenError, quoted
from exogen.messages import Explained
from exogen.notices import Notice
from exogen.workers import Progress, quietly
from grader.grading.own_sheets import reading_infos
from grader.reporting.corrected_readings import class_sheets, correction, simulation
from grader.reporting.decisions import Decision, Decisions, Edit, Subject, load_decisions, save_decisions
from grader.submissions.attributing import class_matcher
from grader.submissions.store import Store

_SUGGESTED = 5


@dataclass(frozen=True)
class Readings:
    """A student's or a team's, as they now count."""

    names: list[str]
    readings: dict[str, ReadingInfo]  # by id
    revision: int | None  # the one that `undo` takes, if this call changed something
    graded: Graded | None  # None if nothing was marked again
    warnings: list[str]


def readings(folder: str | Path, student: str) -> Readings:
    """`student` is an id or a name."""
    with opened(folder) as assignment:
        return _as_they_stand(assignment, _owner(assignment, student), None, None, [])


def correct_reading(
    folder: str | Path,
    student: str,
    reading: str,
    values: str | float | Sequence[float] | None,
    unit: str = "",
    *,
    progress: Progress = quietly,
) -> Readings:
    """Replace one reading, such as "pendulum.T", and mark again. None takes the correction back.

    A text keeps its zeros, and may end with its unit: "1.98; 2.00 s". With no unit, it is the worksheet's.
    """
    if not (values is None or isinstance(values, str)):
        values = "; ".join(f"{x:.15g}" for x in ([values] if isinstance(values, int | float) else values))
    with opened(folder) as assignment:
        owner = _owner(assignment, student)
        said = correction(assignment.sheet(owner), owner, reading, f"{values} {unit}" if values else "")
        return _decide(assignment, owner, [said], progress)


def simulate_readings(
    folder: str | Path, student: str, exercise: str | None = None, *, progress: Progress = quietly
) -> Readings:
    """Give simulated readings for one exercise, or for all, in place of the student's own and of any correction.

    It works before anything is handed in. `generate` then puts them in the student's hand-out.
    """
    with opened(folder) as assignment:
        owner = _owner(assignment, student)
        known = sorted({id_.partition(".")[0] for id_ in assignment.sheet(owner).own_readings})
        if exercise not in (None, *known):
            raise ExogenError.at(assignment.folder, "bench.no-exercise", name=exercise, known=", ".join(known))
        said = simulation(load_decisions(assignment), owner, [exercise] if exercise else known)
        again = Notice(
            "bench.generate-again", folder=quoted(assignment.folder), names=", ".join(assignment.holders(owner))
        )
        return _decide(assignment, owner, said, progress, again)


def _owner(assignment: Assignment, student: str) -> str:
    if not assignment.frozen.own_readings:
        raise ExogenError.at(assignment.folder, "bench.not-at-bench")
    try:
        owner = sheet_id(class_matcher(assignment).meant(student))
    except Explained as why:
        if near := [one.id for one in assignment.students if fold(student) in fold(one.name)][:_SUGGESTED]:
            raise ExogenError.at(None, "bench.which-student", name=student, ids=", ".join(near)) from why
        raise ExogenError.at(assignment.students_file, "review.stranger", name=student) from why
    if owner not in assignment.codes:
        raise ExogenError.at(assignment.folder, "bench.no-sheet", name=student)
    return owner


def _decide(
    assignment: Assignment, owner: str, said: list[tuple[Subject, Decision]], progress: Progress, *warnings: str
) -> Readings:
    revisions: list[int] = []

    def record(decisions: Decisions) -> None:
        edits = [Edit(subject, "reading", value, decisions.revision) for subject, value in said]
        revisions.extend(change.revision for change in decisions.record(edits, "readings").changes)

    graded = None
    if assignment.is_graded:
        graded = update_results(assignment, Store(assignment.private), progress, decide=record)
    else:
        record(decisions := load_decisions(assignment))
        save_decisions(assignment, decisions)
    told = [*warnings, *(graded.warnings if graded else [])]
    return _as_they_stand(assignment, owner, max(revisions, default=None), graded, told)


def _as_they_stand(
    assignment: Assignment, owner: str, revision: int | None, graded: Graded | None, warnings: list[str]
) -> Readings:
    sheet = class_sheets(assignment, load_decisions(assignment))[owner].sheet(assignment)
    return Readings(list(sheet.names), reading_infos(sheet), revision, graded, warnings)
