"""`exogen generate`: draw the sheets that are missing, and write the hand-outs that are out of date."""

import shutil
from collections.abc import Container, Mapping
from dataclasses import dataclass
from pathlib import Path

from exogen.assignment import frozen
from exogen.assignment.codes import sheet_code
from exogen.assignment.folder import Assignment, opened, sheet_id, stamp
from exogen.assignment.frozen import FrozenSheet
from exogen.assignment.stamps import Stamps, stamps
from exogen.assignment.tables import csv_bytes
from exogen.authoring.fair_draws import draw_part
from exogen.commands.printing import join_if_stale, print_sheets
from exogen.errors import ExogenError
from exogen.files import write_atomic
from exogen.messages import say
from exogen.publishing.notebook import notebook
from exogen.publishing.proofing import blamed
from exogen.publishing.shared_notebook import shared_notebook
from exogen.publishing.worksheet import worksheet_pdf
from exogen.workers import Progress, Workers, quietly
from grader.gradebooks.moodle import feedback_zip


@dataclass(frozen=True)
class Generated:
    folder: Path  # handouts/
    students: int
    drawn: int  # sheets that did not exist
    written: list[str]  # names in the folder
    warnings: list[str]


def generate(
    folder: str | Path,
    *,
    pdf: bool = True,
    shared: bool = False,
    moodle: bool = False,
    redraw: bool = False,
    change_convention: bool = False,
    progress: Progress = quietly,
) -> Generated:
    """`shared` adds one notebook for the whole class, and `moodle` a zip to upload. `redraw` forgets the sheets."""
    with opened(folder, change_convention=change_convention or redraw) as assignment, Workers() as workers:
        if redraw:
            _forget_sheets(assignment)
        assignment.freeze_convention()
        drawn = _draw_sheets(assignment, workers, progress)
        wanted = {
            owner: assignment.sheet_stamp(owner, *(student.name for student in students))
            for owner, students in assignment.owners.items()
        }
        with stamps(assignment.cache, assignment.handouts) as record:
            suffixes = {".ipynb": True, ".pdf": pdf}
            tasks = dict.fromkeys(wanted, ())
            written = print_sheets(assignment, record, wanted, suffixes, _handout, tasks, workers, progress)
            written += join_if_stale(assignment, record, wanted, pdf)
            # Once written, these are kept up to date: a late arrival must be in them too.
            if shared or (assignment.handouts / "class.ipynb").exists():
                written += _write_shared(assignment, record, stamp(*wanted.values()))
        warnings = []
        if moodle or (assignment.handouts / "moodle.zip").exists():
            warnings = _write_moodle_zip(assignment)
            written.append("moodle.zip")
        return Generated(assignment.handouts, len(assignment.students), drawn, written, warnings)


def _forget_sheets(assignment: Assignment) -> None:
    if (assignment.private / "submissions.json").exists():
        remedy = "Start a new assignment with `exogen init`."
        raise ExogenError(assignment.folder, "Work has been graded against these sheets, so they are kept", remedy)
    shutil.rmtree(assignment.private / "sheets", ignore_errors=True)


def _draw_sheets(assignment: Assignment, workers: Workers, progress: Progress) -> int:
    """Returns how many sheets are new. A sheet that exists is never drawn again."""
    kept = [question for question in assignment.question_ids if question not in assignment.settings.drop]
    taken: dict[str, set[str]] = {name: set() for name in assignment.exercises}
    codes, lacking, new = set(), [], 0
    for file in (assignment.private / "sheets").glob("*.json"):
        sheet = frozen.load(FrozenSheet, file)
        codes.add(sheet.code)
        for name in taken.keys() & sheet.parts.keys():
            taken[name].add(sheet.parts[name].signature)
    for owner in assignment.owners:
        stored = assignment.frozen_sheet(owner)
        parts = [(name, stored.parts.get(name)) for name in assignment.exercises] if stored else []
        if [f"{name}.{q}" for name, part in parts for q in (part.questions if part else ["?"])] != kept:
            lacking.append(owner)
    sheets = workers.map(_complete, [(assignment, owner, {}) for owner in lacking])
    for sheet, owner in zip(progress("Drawing sheets", len(lacking), sheets), lacking, strict=True):
        before = assignment.frozen_sheet(owner)
        fresh = [name for name in assignment.exercises if not before or name not in before.parts]
        if any(sheet.parts[name].signature in taken[name] for name in fresh):
            sheet = _complete(assignment, owner, taken)
        attempt = 0
        while not before and sheet.code in codes:
            attempt += 1
            sheet.code = sheet_code(assignment.frozen.secret, owner, attempt)
        codes.add(sheet.code)
        for name in fresh:
            taken[name].add(sheet.parts[name].signature)
        write_atomic(assignment.sheet_file(owner), sheet.model_dump_json(), durable=True)
        new += not before
    return new


def _complete(assignment: Assignment, owner: str, taken: Mapping[str, Container[str]]) -> FrozenSheet:
    """The sheet, with the exercises that it lacks and today's list of questions."""
    secret, settings = assignment.frozen.secret, assignment.settings
    sheet = assignment.frozen_sheet(owner) or FrozenSheet(code=sheet_code(secret, owner), parts={})
    for name, exercise in assignment.exercises.items():
        if before := sheet.parts.get(name):
            part = frozen.thaw(before, exercise, settings.language)
            before.questions = frozen.freeze(part, settings.language, settings.drop).questions
        else:
            part = draw_part(exercise, f"{secret}\0{owner}", taken.get(name, ()))
            sheet.parts[name] = frozen.freeze(part, settings.language, settings.drop)
    return sheet


def _handout(assignment: Assignment, owner: str, suffixes: set[str]) -> dict[str, bytes]:
    sheet = assignment.sheet(owner)
    with blamed(sheet):
        return {s: worksheet_pdf(sheet) if s == ".pdf" else notebook(sheet).encode() for s in suffixes}


def _write_shared(assignment: Assignment, record: Stamps, wanted: str) -> list[str]:
    lang, names = assignment.settings.language, ["class.ipynb", "codes.csv"]
    wanted = stamp(wanted, repr(assignment.students))
    if not record.stale(dict.fromkeys(names, wanted)):
        return []
    write_atomic(assignment.handouts / "class.ipynb", shared_notebook(map(assignment.sheet, assignment.owners)))
    header = ["id", *(say(lang, f"worksheet.{name}") for name in ("codes-name", "codes-group", "sheet-code"))]
    rows = [[s.id, s.name, s.group, assignment.codes[sheet_id(s)]] for s in assignment.students]
    write_atomic(assignment.handouts / "codes.csv", csv_bytes([header, *rows], lang))
    for name in names:
        record.done(name, wanted)
    return names


def _write_moodle_zip(assignment: Assignment) -> list[str]:
    students = assignment.students
    if not any(student.platform_id for student in students):
        remedy = "Make the assignment with Moodle's grading worksheet as its roster. The other hand-outs are written."
        raise ExogenError(assignment.students_file, "The class has no Moodle participant numbers", remedy)
    own = {s.id: [assignment.handouts / f"{s.id}{suffix}" for suffix in (".ipynb", ".pdf")] for s in students}
    files = {id_: [path for path in paths if path.exists()] for id_, paths in own.items()}
    left_out = feedback_zip(students, files, {}, assignment.handouts / "moodle.zip")
    return [f"{student.name} has no participant number, and is not in moodle.zip." for student in left_out]
