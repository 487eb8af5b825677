"""Bringing keys/ up to date."""

import json
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

from exogen.assignment.folder import Assignment, sheet_id, stamp
from exogen.assignment.results import StudentResult
from exogen.assignment.sheet import Sheet
from exogen.assignment.stamps import stamps
from exogen.commands.outcomes import Keys
from exogen.commands.printing import join_if_stale, print_sheets
from exogen.commands.results import current_results
from exogen.files import replacing, write_atomic
from exogen.notices import Notice
from exogen.publishing.answers import answers
from exogen.publishing.key import key_pdf
from exogen.publishing.proofing import locating_errors
from exogen.publishing.short_key import short_key_pdf
from exogen.workers import Progress, Workers
from grader.grading.own_sheets import OwnSheet
from grader.reporting.corrected_readings import class_sheets
from grader.reporting.decisions import load_decisions
from grader.reporting.reminders import sheetless


def short_keys_file(assignment: Assignment) -> Path:
    # A student may have the id "short", but no id has a space.
    taken = any(student.id.casefold() == "short" for student in assignment.students)
    return assignment.keys / ("short keys.pdf" if taken else "short.pdf")


def write_keys(assignment: Assignment, pdf: bool, progress: Progress, short: bool = False) -> Keys:
    assignment.need_sheets()
    whole_pdfs = pdf and (not short or (assignment.keys / "all.pdf").exists())
    short_pdf = pdf and (short or short_keys_file(assignment).exists())
    graded = current_results(assignment, progress)
    results = graded.results if graded else None
    sheets = class_sheets(assignment, load_decisions(assignment))
    wanted, arguments = {}, {}
    for owner in assignment.codes:
        members = assignment.owners[owner]
        result = results.students[members[0].id] if results else None
        # Flags are for the teacher, and do not show in a key.
        shown = result.model_dump_json(exclude={"flags", "dismissed", "file"}) if result else ""
        wanted[owner] = stamp(sheets[owner].key_stamp(assignment), shown, *(member.name for member in members))
        arguments[owner] = (sheets[owner], result)
    # For homework, answers.json is about the sheets as they were handed out.
    listed = sheets if assignment.frozen.own_readings else {owner: OwnSheet(owner) for owner in sheets}
    short_parts = assignment.cache / "short.pdf"  # a folder, named after what the progress bar says is being written
    with Workers() as workers, stamps(assignment.cache, assignment.keys) as record:
        written = print_sheets(
            assignment, record, wanted, {".pdf": whole_pdfs}, _whole_key, arguments, workers, progress
        )
        written += join_if_stale(assignment, record, wanted, whole_pdfs)
        if short_pdf:
            with stamps(assignment.cache, short_parts) as parts:
                print_sheets(assignment, parts, wanted, {".pdf": True}, _short_key, arguments, workers, progress)
        name = short_keys_file(assignment).name
        written += join_if_stale(assignment, record, wanted, short_pdf, name, short_parts)
        whole = stamp(*(own.key_stamp(assignment) for own in listed.values()), repr(assignment.students))
        if record.stale({"answers.json": whole}):
            _write_answers(assignment, listed, workers, progress)
            record.done("answers.json", whole)
            written.append("answers.json")
    count = sum(len(assignment.owners[owner]) for owner in assignment.codes)
    warnings = graded.warnings if graded else sheetless(assignment)
    return Keys(assignment.keys, count, written, results is not None, warnings)


def _key(
    to_pdf: Callable[[Sheet, StudentResult | None], bytes],
    assignment: Assignment,
    owner: str,
    _: set[str],
    own: OwnSheet,
    result: StudentResult | None,
) -> dict[str, bytes]:
    sheet = own.sheet(assignment)
    with locating_errors(sheet):
        return {".pdf": to_pdf(sheet, result)}


_whole_key, _short_key = partial(_key, key_pdf), partial(_key, short_key_pdf)


def _answers(assignment: Assignment, own: OwnSheet) -> str:
    sheet = own.sheet(assignment)
    with locating_errors(sheet):
        return json.dumps(answers(sheet), ensure_ascii=False)


def _write_answers(
    assignment: Assignment, sheets: Mapping[str, OwnSheet], workers: Workers, progress: Progress
) -> None:
    """One student at a time, so that a year group need not fit in memory."""
    kept = assignment.cache / "answers"
    with stamps(assignment.cache, kept) as record:
        wanted = {owner: own.key_stamp(assignment) for owner, own in sheets.items()}
        owners = sorted(record.stale(wanted))
        texts = workers.map(_answers, [(assignment, sheets[owner]) for owner in owners])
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
