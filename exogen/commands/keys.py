"""`exogen keys`: a corrected key for each student, all.pdf and answers.json."""

import json
from dataclasses import dataclass
from pathlib import Path

from exogen.assignment.folder import Assignment, opened, sheet_id, stamp
from exogen.assignment.results import StudentResult
from exogen.assignment.stamps import stamps
from exogen.commands.printing import join_if_stale, print_sheets
from exogen.commands.results import current_results
from exogen.files import replacing, write_atomic
from exogen.notices import Notice
from exogen.publishing.answers import answers
from exogen.publishing.key import key_pdf
from exogen.publishing.proofing import locating_errors
from exogen.workers import Progress, Workers, quietly
from grader.reporting.reminders import sheetless


@dataclass(frozen=True)
class Keys:
    folder: Path  # keys/
    students: int
    written: list[str]  # names in the folder
    with_marks: bool
    warnings: list[str]


def keys(folder: str | Path, *, pdf: bool = True, progress: Progress = quietly) -> Keys:
    """Once the class is graded, each key also shows the student's answers, marks and feedback."""
    with opened(folder) as assignment:
        return write_keys(assignment, pdf, progress)


def write_keys(assignment: Assignment, pdf: bool, progress: Progress) -> Keys:
    assignment.need_sheets()
    graded = current_results(assignment, progress)
    results = graded.results if graded else None
    sheets = {code: owner for owner, code in assignment.all_codes.items()}
    wanted, arguments = {}, {}
    for owner in assignment.codes:
        members = assignment.owners[owner]
        result = results.students[members[0].id] if results else None
        done = sheets.get(result.sheet, owner) if result else owner
        # Flags are for the teacher, and do not show in a key.
        shown = result.model_dump_json(exclude={"flags", "dismissed", "file"}) if result else ""
        wanted[owner] = assignment.sheet_stamp(done, shown, *(member.name for member in members))
        arguments[owner] = (done, result)
    with Workers() as workers, stamps(assignment.cache, assignment.keys) as record:
        written = print_sheets(assignment, record, wanted, {".pdf": pdf}, _key, arguments, workers, progress)
        written += join_if_stale(assignment, record, wanted, pdf)
        whole = stamp(*map(assignment.sheet_stamp, assignment.codes), repr(assignment.students))
        if record.stale({"answers.json": whole}):
            _write_answers(assignment, workers, progress)
            record.done("answers.json", whole)
            written.append("answers.json")
    count = sum(len(assignment.owners[owner]) for owner in assignment.codes)
    warnings = graded.warnings if graded else sheetless(assignment)
    return Keys(assignment.keys, count, written, results is not None, warnings)


def _key(assignment: Assignment, owner: str, _: set[str], done: str, result: StudentResult | None) -> dict[str, bytes]:
    sheet = assignment.sheet(done, shown_as=owner)
    with locating_errors(sheet):
        return {".pdf": key_pdf(sheet, result)}


def _answers(assignment: Assignment, owner: str) -> str:
    sheet = assignment.sheet(owner)
    with locating_errors(sheet):
        return json.dumps(answers(sheet), ensure_ascii=False)


def _write_answers(assignment: Assignment, workers: Workers, progress: Progress) -> None:
    """One student at a time, so that a year group need not fit in memory."""
    kept = assignment.cache / "answers"
    with stamps(assignment.cache, kept) as record:
        wanted = {owner: assignment.sheet_stamp(owner) for owner in assignment.codes}
        owners = sorted(record.stale(wanted))
        texts = workers.map(_answers, [(assignment, owner) for owner in owners])
        for text, owner in zip(progress(Notice("progress.listing"), len(owners), texts), owners, strict=True):
            write_atomic(kept / owner, text)
            record.done(owner, wanted[owner])
    students = [student for student in assignment.students if sheet_id(student) in assignment.codes]
    with (
        replacing(assignment.keys / "answers.json") as temporary,
        temporary.open("w", encoding="utf-8") as file,
    ):
        file.write('{"format": 1, "students": {')
        for rank, student in enumerate(students):
            id_, name = (json.dumps(text, ensure_ascii=False) for text in (student.id, student.name))
            rest = (kept / sheet_id(student)).read_text(encoding="utf-8").removeprefix("{")
            file.write(f'{"," if rank else ""}\n{id_}: {{"name": {name}, {rest}')
        file.write("\n}}\n")
