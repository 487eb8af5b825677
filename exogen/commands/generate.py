"""`exogen generate`: draw the sheets that are missing, and write the hand-outs that are out of date."""

from dataclasses import dataclass
from pathlib import Path

from exogen.assignment.folder import Assignment, opened, sheet_id, stamp
from exogen.assignment.new_sheets import draw_sheets, forget_sheets
from exogen.assignment.stamps import Stamps, stamps
from exogen.assignment.tables import csv_bytes
from exogen.commands.printing import join_if_stale, print_sheets
from exogen.errors import ExogenError
from exogen.files import write_atomic
from exogen.messages import say
from exogen.notices import Notice
from exogen.publishing.notebook import notebook, validate
from exogen.publishing.pdf import unprintable
from exogen.publishing.proofing import locating_errors
from exogen.publishing.shared_notebook import shared_notebook
from exogen.publishing.worksheet import worksheet_pdf
from exogen.workers import Progress, Workers, quietly
from grader.gradebooks.moodle import feedback_zip
from grader.reporting.decisions import load_decisions
from grader.submissions.store import Store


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
        in_use = _sheets_in_use(assignment)
        if redraw:
            forget_sheets(assignment, in_use=in_use)
        assignment.freeze_convention()
        drawn, warnings = draw_sheets(assignment, workers, progress, in_use=in_use)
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
        if pdf and written:
            warnings += [
                Notice("commands.no-font", name=name)
                for name in unprintable(student.name for student in assignment.students)
            ]
        if moodle or (assignment.handouts / "moodle.zip").exists():
            warnings += _write_moodle_zip(assignment)
            written.append("moodle.zip")
        return Generated(assignment.handouts, len(assignment.students), drawn, written, warnings)


def _sheets_in_use(assignment: Assignment) -> bool:
    """A file that was refused or withdrawn ties nothing to the sheets."""
    decisions = load_decisions(assignment)
    if any(said.points is not None for own in decisions.marks.values() for said in own.values()):
        return True
    withdrawn = {reference for reference, said in decisions.files.items() if said.ignore}
    return any(not e.refusal and e.reference not in withdrawn for e in Store(assignment.private).index.entries)


def _handout(assignment: Assignment, owner: str, suffixes: set[str]) -> dict[str, bytes]:
    sheet = assignment.sheet(owner)
    with locating_errors(sheet):
        made = {s: worksheet_pdf(sheet) if s == ".pdf" else notebook(sheet).encode() for s in suffixes}
    # The others differ from it only by their text.
    if ".ipynb" in made and owner == next(iter(assignment.owners)):
        validate(made[".ipynb"])
    return made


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
        raise ExogenError.at(assignment.students_file, "commands.no-participants")
    own = {s.id: [assignment.handouts / f"{s.id}{suffix}" for suffix in (".ipynb", ".pdf")] for s in students}
    files = {id_: [path for path in paths if path.exists()] for id_, paths in own.items()}
    left_out = feedback_zip(students, files, {}, assignment.handouts / "moodle.zip")
    return [Notice("commands.not-in-zip", name=student.name) for student in left_out]
