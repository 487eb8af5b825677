"""`exogen generate`: draw the sheets that are missing, and write the hand-outs that are out of date."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from exogen.assignment.folder import Assignment, opened, sheet_id, stamp
from exogen.assignment.moodle import MoodleClass, Worksheet
from exogen.assignment.new_sheets import draw_sheets, forget_sheets, relabelled_teams, rename_sheets
from exogen.assignment.sheet import Sheet
from exogen.assignment.stamps import Stamps, stamps
from exogen.assignment.tables import csv_bytes
from exogen.commands.printing import join_if_stale, print_sheets
from exogen.errors import ExogenError, quoted
from exogen.files import write_atomic
from exogen.messages import say
from exogen.notices import Notice
from exogen.publishing.notebook import notebook, validate
from exogen.publishing.pdf import unprintable
from exogen.publishing.proofing import locating_errors
from exogen.publishing.shared_notebook import shared_notebook
from exogen.publishing.trials import keep_trials
from exogen.publishing.web_worksheet import web_worksheet
from exogen.publishing.worksheet import worksheet_pdf
from exogen.workers import Progress, Workers, quietly
from grader.gradebooks.moodle import handout_zip, match_participants
from grader.grading.own_sheets import OwnSheet
from grader.reporting.corrected_readings import own_sheets
from grader.reporting.decisions import load_decisions, save_decisions
from grader.submissions.moodle_folders import with_numbers
from grader.submissions.store import Store

_SUFFIXES = (".ipynb", ".pdf", ".html")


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
    web: bool = False,
    moodle: bool = False,
    worksheet: str | Path | None = None,
    redraw: bool = False,
    change_convention: bool = False,
    progress: Progress = quietly,
) -> Generated:
    """`shared` adds one notebook for the whole class, `web` a page for each student, and `moodle` a zip to upload.

    Once written, each of those is kept up to date. `redraw` forgets the sheets.
    `worksheet` is Moodle's grading worksheet, for a class that was made from another list. It implies `moodle`.
    """
    with opened(folder, change_convention=change_convention or redraw) as assignment, Workers() as workers:
        unmatched = _take_worksheet(assignment, Path(worksheet)) if worksheet else []
        in_use = _sheets_in_use(assignment)
        web = web or any((assignment.handouts / f"{student.id}.html").exists() for student in assignment.students)
        if redraw:
            forget_sheets(assignment, in_use=in_use)
        assignment.freeze_convention()
        _follow_teams(assignment)
        drawn, warnings = draw_sheets(assignment, workers, progress, in_use=in_use)
        keep_trials(assignment)
        sheets = own_sheets(assignment, load_decisions(assignment), {})
        wanted = {
            owner: assignment.sheet_stamp(owner, *(s.name for s in students), *sheets[owner].simulated_exercises)
            for owner, students in assignment.owners.items()
        }
        with stamps(assignment.cache, assignment.handouts) as record:
            suffixes = {".ipynb": True, ".pdf": pdf, ".html": web}
            tasks = {owner: (sheets[owner],) for owner in wanted}
            written = print_sheets(assignment, record, wanted, suffixes, _handout, tasks, workers, progress)
            written += join_if_stale(assignment, record, wanted, pdf)
            # Once written, these are kept up to date: a late arrival must be in them too.
            if shared or (assignment.handouts / "class.ipynb").exists():
                written += _write_shared(assignment, sheets, record, stamp(*wanted.values()))
        if pdf and written:
            warnings += [
                Notice("commands.no-font", name=name)
                for name in unprintable(student.name for student in assignment.students)
            ]
        if moodle or worksheet or (assignment.handouts / "moodle.zip").exists():
            warnings += unmatched + _write_moodle_zip(assignment)
            if (assignment.handouts / "moodle.zip").exists():
                written.append("moodle.zip")
        return Generated(assignment.handouts, len(assignment.students), drawn, written, warnings)


def _follow_teams(assignment: Assignment) -> None:
    """A team whose label has changed keeps its sheet and its marks."""
    if relabelled := relabelled_teams(assignment):
        if assignment.is_graded:
            decisions = load_decisions(assignment)
            for old, new in relabelled.items():
                decisions.rename_sheet(old, new)
            save_decisions(assignment, decisions)
        rename_sheets(assignment, relabelled)


def _sheets_in_use(assignment: Assignment) -> bool:
    """A file that was refused or withdrawn ties nothing to the sheets."""
    decisions = load_decisions(assignment)
    if any(said.points is not None for own in decisions.marks.values() for said in own.values()):
        return True
    withdrawn = {reference for reference, said in decisions.files.items() if said.ignore}
    return any(not e.refusal and e.reference not in withdrawn for e in Store(assignment.private).index.entries)


def _handout(assignment: Assignment, owner: str, suffixes: set[str], own: OwnSheet) -> dict[str, bytes]:
    sheet = own.hand_out(assignment)
    with locating_errors(sheet):
        made = {suffix: _document(assignment, sheet, suffix) for suffix in suffixes}
    # The others differ from it only by their text.
    if ".ipynb" in made and owner == next(iter(assignment.owners)):
        validate(made[".ipynb"])
    return made


def _document(assignment: Assignment, sheet: Sheet, suffix: str) -> bytes:
    if suffix == ".pdf":
        return worksheet_pdf(sheet)
    return (web_worksheet(sheet, assignment.frozen.secret) if suffix == ".html" else notebook(sheet)).encode()


def _write_shared(assignment: Assignment, sheets: Mapping[str, OwnSheet], record: Stamps, wanted: str) -> list[str]:
    lang, names = assignment.settings.language, ["class.ipynb", "codes.csv"]
    wanted = stamp(wanted, repr(assignment.students))
    if not record.stale(dict.fromkeys(names, wanted)):
        return []
    hand_outs = (sheets[owner].hand_out(assignment) for owner in assignment.owners)
    write_atomic(assignment.handouts / "class.ipynb", shared_notebook(hand_outs))
    header = ["id", *(say(lang, f"worksheet.{name}") for name in ("codes-name", "codes-group", "sheet-code"))]
    rows = [[s.id, s.name, s.group, assignment.codes[sheet_id(s)]] for s in assignment.students]
    write_atomic(assignment.handouts / "codes.csv", csv_bytes([header, *rows], lang))
    for name in names:
        record.done(name, wanted)
    return names


def _take_worksheet(assignment: Assignment, file: Path) -> list[str]:
    """Note the participant numbers, which differ from one Moodle assignment to the next. Returns warnings."""
    worksheet = Worksheet.read(file)
    matched, _ = match_participants(worksheet, assignment.students, {})
    numbers = {student.id: worksheet.participants[y].number for y, student in matched.items()}
    known = MoodleClass(in_groups=worksheet.in_groups, has_workflow=worksheet.has_workflow, numbers=numbers)
    known.save(assignment.private)
    others = [one.name or one.number for y, one in worksheet.participants.items() if y not in matched]
    return [Notice("commands.stranger", file=file, name=name) for name in others]


def _write_moodle_zip(assignment: Assignment) -> list[str]:
    students, known = with_numbers(assignment), MoodleClass.load(assignment.private)
    target = assignment.handouts / "moodle.zip"
    if known and known.in_groups:
        target.unlink(missing_ok=True)
        return [Notice("commands.moodle-groups", folder=quoted(assignment.folder))]
    if not any(student.platform_id for student in students):
        raise ExogenError.at(assignment.students_file, "commands.no-participants", folder=quoted(assignment.folder))
    own = {s.id: [assignment.handouts / f"{s.id}{suffix}" for suffix in _SUFFIXES] for s in students}
    files = {id_: [path for path in paths if path.exists()] for id_, paths in own.items()}
    warnings: list[str] = [Notice("commands.not-in-zip", name=s.name) for s in handout_zip(students, files, target)]
    if known and known.has_workflow:
        warnings.append(Notice("commands.moodle-workflow"))
    if known is None and any(student.group for student in students):
        warnings.append(Notice("commands.moodle-maybe-groups"))
    return warnings
