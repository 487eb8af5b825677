"""results/review.csv: what needs the teacher, and what the teacher has already said."""

from collections.abc import Iterator

from exogen.assignment.folder import Assignment
from exogen.assignment.results import Results, StudentResult
from exogen.assignment.tables import Cell, csv_bytes
from exogen.messages import say
from grader.reporting.decisions import IGNORE, WHOLE, Decision, Decisions, flag_reference
from grader.reporting.review_rows import COLUMNS
from grader.submissions.attributing import Attribution, Sorted
from grader.submissions.store import Entry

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
            *_mark_rows(result, results, decisions.marks.get(owner, {})),
        ]
        rows += [who | row for row in own]
    rows += [
        {"what": "file", "detail": why} | _file_cells(entry, decisions, assignment) for entry, why in files.unmatched
    ]
    listed = {row.get("reference") for row in rows}
    settled = (entry for entry in entries if entry.reference in decisions.files and entry.reference not in listed)
    rows += [{"what": "settled"} | _file_cells(entry, decisions, assignment) for entry in settled]
    rows.sort(key=lambda row: ["file", "flag", "answer", "settled"].index(str(row["what"])))
    table = [[say(lang, f"review.what-{row['what']}"), *(row.get(name) for name in COLUMNS[1:])] for row in rows]
    return csv_bytes([[say(lang, f"review.{name}") for name in COLUMNS], *table], lang)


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
    return {"points": decision.points, "comment": decision.comment}


def _file_cells(entry: Entry, decisions: Decisions, assignment: Assignment) -> Row:
    said = decisions.files.get(entry.reference, Attribution())
    cells: Row = {
        "file": entry.head.file,
        "reference": entry.reference,
        "sheet": assignment.all_codes.get(said.sheet),
        "comment": said.note,
    }
    if entry.head.student:
        cells["file"] = f"{entry.head.file} ({entry.head.student})"
    if said.ignore or said.student:
        cells["student"] = IGNORE[assignment.settings.language == "fr"] if said.ignore else said.student
    return cells
