"""results/grades.csv and grades.xlsx: one row for each student."""

from collections.abc import Sequence

from exogen.assignment.results import Results
from exogen.assignment.students import Student
from exogen.assignment.tables import Cell
from exogen.messages import say
from exogen.publishing.instructions import write_points


def grade_rows(students: Sequence[Student], results: Results) -> list[list[Cell]]:
    def word(name: str) -> str:
        return say(results.language, f"review.{name}", out_of=write_points(results.out_of, results.language))

    names = ("name", "group", "status", "mark", "provisional", "late", "flags", "points", "maximum")
    rows: list[list[Cell]] = [["id", *map(word, names), *(question.id for question in results.questions)]]
    for student in students:
        result = results.students[student.id]
        marks = (result.questions.get(question.id) for question in results.questions)
        rows.append(
            [
                *(student.id, student.name, student.group, word(f"status-{result.status}"), result.mark),
                *(word("yes") if fact else "" for fact in (result.provisional, result.late)),
                " ".join(flag.code for flag in result.flags),
                round(result.points, 2) if result.status == "graded" else None,
                result.max_points,
                *(None if mark is None or mark.pending else round(mark.points, 2) for mark in marks),
            ]
        )
    return rows
