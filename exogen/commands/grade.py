"""`exogen grade`: take in what has come back, mark the class, and write results/."""

from collections.abc import Sequence
from pathlib import Path
from typing import get_args

from exogen.assignment.results import Results, RunMode
from exogen.commands.outcomes import Graded
from exogen.commands.settled import Settled, digest
from exogen.errors import ExogenError
from exogen.files import read_bytes
from exogen.workers import Progress, Workers, quietly
from grader.running import confinement_problem

_WORTH_HELP = 80  # sheets to mark, from which other processes start at once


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

    A review table among them is read as review.csv is. `run` is "auto" by default. It holds for the submissions
    given, or for all if none is.
    """
    if run not in (None, *get_args(RunMode)):
        raise ExogenError.at(None, "commands.unknown-run", run=run)
    folder = Path(folder)
    paths = [Path(path) for path in ([submissions] if isinstance(submissions, str | Path) else submissions)]
    holders = [path for path in paths if folder.resolve().is_relative_to(path.resolve())]
    # A call that is about to be refused does not wait for a home folder to be read.
    is_sound = (folder / "assignment.toml").exists() and not holders
    settled = Settled(folder, "grade", (run, trust, confinement_problem()), ["private/cache/marks"])
    given = repr([digest(paths), *(str(path.absolute()) for path in paths)]) if is_sound else ""
    noted = None if times or not is_sound else settled.recall()
    if noted and (noted.get("given") == given or not (paths or run)):
        results = Results.model_validate_json(read_bytes(folder / "results" / "results.json"))
        return Graded(folder / "results", results, 0, 0, noted["warnings"])

    with Workers() as workers:
        if paths and settled.sheets_without("private/cache/marks") >= _WORTH_HELP:
            workers.start_ahead("grader.grading.mark_class")
        from exogen.assignment.folder import opened
        from exogen.commands.results import results_are_current
        from exogen.commands.taking_in import take_in

        with opened(folder, change_convention=change_convention) as assignment:
            assignment.need_sheets()
            if holders:
                raise ExogenError.at(holders[0], "commands.holds-assignment")
            graded, is_final = take_in(assignment, paths, run, trust, Path(times) if times else None, progress)
            # In this order: a table that the teacher has just saved must not pass for one that was read.
            if is_final and (state := settled.state()) and results_are_current(assignment):
                settled.note(state, graded.warnings, given=given)
            return graded
