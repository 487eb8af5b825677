"""results/review.csv: what needs the teacher, and what the teacher has already said."""

from collections.abc import Iterator

from exogen.assignment.folder import Assignment
from exogen.assignment.results import Results, StudentResult
from exogen.assignment.tables import Cell, csv_bytes
from exogen.messages import say
from grader.reporting.decisions import IGNORE, WHOLE, Decision, Decisions
from grader.submissions.sorting import Attribution, Sorted
from grader.submissions.store import Entry

_COLUMNS = (
    *("what", "student", "name", "question", "prompt", "given", "expected", "automatic", "maximum"),
    *("points", "comment", "detail", "sheet", "file", "reference"),
)
# The flags that the teacher settles by saying something of the file.
_ABOUT_THE_FILE = ("other-sheet", "unknown-code", "resubmitted")
Row = dict[str, Cell]


def review_csv(
    assignment: Assignment, results: Results, files: Sorted, decisions: Decisions, entries: list[Entry]
) -> bytes:
    lang, rows = results.language, list[Row]()
    for owner, students in assignment.owners.items():
        who: Row = {"student": students[0].id, "name": ", ".join(student.name for student in students)}
        notebook = files.works[owner].notebook if owner in files.works else None
        about_file = _file_cells(notebook, decisions, assignment) if notebook else {}
        own = _student_rows(results.students[students[0].id], results, decisions.marks.get(owner, {}), about_file)
        rows += [who | row for row in own]
    rows += [
        {"what": "file", "detail": why} | _file_cells(entry, decisions, assignment) for entry, why in files.unmatched
    ]
    listed = {row.get("reference") for row in rows}
    settled = (entry for entry in entries if entry.reference in decisions.files and entry.reference not in listed)
    rows += [{"what": "settled"} | _file_cells(entry, decisions, assignment) for entry in settled]
    rows.sort(key=lambda row: ["file", "flag", "answer", "settled"].index(str(row["what"])))
    table = [[say(lang, f"review.what-{row['what']}"), *(row.get(name) for name in _COLUMNS[1:])] for row in rows]
    return csv_bytes([[say(lang, f"review.{name}") for name in _COLUMNS], *table], lang)


def _student_rows(result: StudentResult, results: Results, said: dict[str, Decision], about_file: Row) -> Iterator[Row]:
    whole: list[Row] = [
        {"what": "flag", "detail": flag.detail} | (about_file if flag.code in _ABOUT_THE_FILE else {})
        for flag in result.flags
    ]
    if WHOLE in said:
        whole = whole or [{"what": "settled"}]
        whole[0] |= {"points": said[WHOLE].points, "comment": said[WHOLE].comment}
    yield from (row | {"maximum": results.out_of} for row in whole)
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
                "points": decision.points if decision else None,
                "comment": mark.comment,
                "detail": " ".join(mark.feedback),
            }


def _file_cells(entry: Entry, decisions: Decisions, assignment: Assignment) -> Row:
    said = decisions.files.get(entry.reference, Attribution())
    cells: Row = {
        "file": entry.head.file,
        "reference": entry.reference,
        "sheet": assignment.codes.get(said.sheet),
    }
    if said.ignore or said.student:
        cells["student"] = IGNORE[assignment.settings.language == "fr"] if said.ignore else said.student
    return cells
