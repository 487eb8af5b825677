"""results/review.csv: what needs the teacher, and what the teacher has already said."""

from collections.abc import Iterator

from exogen.assignment.folder import Assignment
from exogen.assignment.results import Results, StudentResult
from exogen.assignment.tables import Cell, csv_bytes
from exogen.messages import say
from grader.reporting.corrected_readings import reading_rows
from grader.reporting.decision_words import file_label
from grader.reporting.decisions import IGNORE, WHOLE, Decision, Decisions, flag_reference
from grader.reporting.review_rows import KINDS
from grader.reporting.review_version import version
from grader.submissions.attributing import Attribution, Sorted
from grader.submissions.store import Entry
from grader.submissions.table_kinds import REVIEW_COLUMNS

Row = dict[str, Cell]


def review_csv(
    assignment: Assignment, results: Results, files: Sorted, decisions: Decisions, entries: list[Entry]
) -> bytes:
    lang, rows = results.language, list[Row]()
    for owner, students in assignment.owners.items():
        who: Row = {"student": students[0].id, "name": ", ".join(student.name for student in students)}
        about = files.works[owner].about if owner in files.works else {}
        about_file = {detail: _file_cells(entry, decisions, assignment) for detail, entry in about.items()}
        result = results.students[students[0].id]
        own = [
            *_flag_rows(owner, result, results, about_file),
            *reading_rows(result, decisions.marks.get(owner, {}), lang),
            *_mark_rows(result, results, decisions.marks.get(owner, {})),
        ]
        rows += [who | row for row in own]
    rows += [
        {"what": "file", "detail": why} | _file_cells(entry, decisions, assignment) for entry, why in files.unmatched
    ]
    listed = {row.get("reference") for row in rows}
    settled = (entry for entry in entries if entry.reference in decisions.files and entry.reference not in listed)
    rows += [{"what": "settled"} | _file_cells(entry, decisions, assignment) for entry in settled]
    rows.sort(key=lambda row: KINDS.index(str(row["what"])))
    columns = [name for name in REVIEW_COLUMNS if name != "correction" or assignment.frozen.own_readings]
    table: list[list[Cell]] = [[say(lang, f"review.{name}") for name in columns]]
    today = version(assignment, decisions, decisions.revision)
    for row in rows:
        cells = row | {"what": say(lang, f"review.what-{row['what']}"), "version": today}
        table.append([cells.get(name) for name in columns])
    return csv_bytes(table, lang)


def _flag_rows(owner: str, result: StudentResult, results: Results, about_file: dict[str, Row]) -> Iterator[Row]:
    lang = results.language
    for flag in result.flags:
        detail = f"{flag.detail} {say(lang, 'review.dismiss')}"
        about_work: Row = {"detail": detail, "reference": flag_reference(owner, flag)}
        yield {
            "what": "flag",
            "detail": flag.detail,
            "maximum": results.out_of,
            **about_file.get(flag.detail, about_work),
        }
    for flag in result.dismissed:
        reference = flag_reference(owner, flag)
        yield {"what": "settled", "student": IGNORE[lang == "fr"], "detail": flag.detail, "reference": reference}


def _mark_rows(result: StudentResult, results: Results, said: dict[str, Decision]) -> Iterator[Row]:
    if whole := said.get(WHOLE):
        prompt = say(results.language, "review.whole-work")
        yield {"what": "settled", "prompt": prompt, "maximum": results.out_of, **_said_cells(whole)}
    for question in results.questions:
        mark, decision = result.questions.get(question.id), said.get(question.id)
        if mark and (mark.pending or decision):
            yield {
                "what": "answer" if mark.pending else "settled",
                "question": question.id,
                "prompt": f"Q{question.number} {question.prompt}",
                "given": mark.given,
                "expected": mark.expected,
                "automatic": None if mark.pending or "teacher" in mark.reasons else mark.points,
                "maximum": mark.max_points,
                "detail": " ".join(mark.feedback),
                **_said_cells(decision or Decision()),
            }
        elif decision:
            yield {"what": "settled", "question": question.id, "maximum": question.points, **_said_cells(decision)}


def _said_cells(decision: Decision) -> Row:
    cells: Row = {"points": decision.points, "comment": decision.comment}
    # Points keep their own scale while their question is worth nothing.
    return cells | {"maximum": decision.maximum} if decision.maximum else cells


def _file_cells(entry: Entry, decisions: Decisions, assignment: Assignment) -> Row:
    said = decisions.files.get(entry.reference, Attribution())
    cells: Row = {
        "file": file_label(entry),
        "reference": entry.reference,
        "sheet": assignment.all_codes.get(said.sheet),
        "comment": said.note,
    }
    if said.ignore or said.student:
        cells["student"] = IGNORE[assignment.settings.language == "fr"] if said.ignore else said.student
    return cells
