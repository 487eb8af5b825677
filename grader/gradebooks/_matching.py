"""Which row of a gradebook is which student."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from exogen.assignment.names import name_key
from exogen.assignment.students import Student
from exogen.errors import ExogenError
from exogen.notices import Notice
from grader.gradebooks._book import label, listed


@dataclass(frozen=True)
class Row:
    """What a gradebook's row says of its student."""

    name: str
    email: str = ""
    number: str = ""


def match_rows(
    rows: Mapping[int, Row],
    students: Sequence[Student],
    file: Path,
    senders: Mapping[str, str] | None = None,
    place: str = "line",
) -> tuple[dict[int, Student], list[str]]:
    """The student of each row, by the row's index, and warnings for all that is left or doubtful.

    The clues are the platform's number, the number that the submission came under (`senders`, by student
    id), the e-mail and the name. One counts only if a single row and a single student share it. Where
    clues disagree, the pair with the most wins, and a tie leaves everyone in it unmatched. `place` is what
    an index counts, for the warnings.
    """
    numbers = {index: row.number for index, row in rows.items()}
    votes = Counter(
        _pairs(numbers, {s.id: s.platform_id for s in students})
        + _pairs(numbers, {s.id: (senders or {}).get(s.id, "") for s in students})
        + _pairs({i: r.email.casefold() for i, r in rows.items()}, {s.id: s.email.casefold() for s in students})
        + _pairs({i: name_key(r.name) for i, r in rows.items()}, {s.id: name_key(s.name) for s in students})
    )
    rivals: dict[int | str, list[tuple[int, str]]] = defaultdict(list)
    for pair in votes:
        rivals[pair[0]].append(pair)
        rivals[pair[1]].append(pair)
    by_id = {student.id: student for student in students}
    matched = {
        pair[0]: by_id[pair[1]]
        for pair, count in sorted(votes.items())
        if all(other == pair or votes[other] < count for other in rivals[pair[0]] + rivals[pair[1]])
    }
    if not matched:
        raise ExogenError.at(file, "gradebooks.no-match")

    def where(index: int) -> Notice:
        return Notice(f"gradebooks.{place}", file=file.name, number=index + 1)

    warnings: list[str] = [
        Notice("gradebooks.doubtful", where=where(index), student=label(student), row=_describe(rows[index]))
        for index, student in matched.items()
        if votes[index, student.id] == 1 and _disagree(rows[index], student)
    ]
    names = Counter(name_key(student.name) for student in students)
    for index, row in rows.items():
        if index in matched:
            continue
        why = "gradebooks.stranger"
        if index in rivals:
            why = "gradebooks.clues-disagree"
        elif name_key(row.name) in names:
            why = "gradebooks.namesake"
        warnings.append(Notice(why, where=where(index), row=_describe(row)))
    placed = {student.id for student in matched.values()}
    warnings += listed("gradebooks.no-row", (s for s in students if s.id not in placed), file=file.name)
    return matched, warnings


def _pairs(rows: Mapping[int, str], students: Mapping[str, str]) -> list[tuple[int, str]]:
    in_rows, in_class = Counter(rows.values()), Counter(students.values())
    owners = {clue: owner for owner, clue in students.items()}
    return [(i, owners[clue]) for i, clue in rows.items() if clue and in_rows[clue] == in_class[clue] == 1]


def _disagree(row: Row, student: Student) -> bool:
    other_name = row.name and name_key(row.name) != name_key(student.name)
    other_email = row.email and student.email and row.email.casefold() != student.email.casefold()
    return bool(other_name or other_email)


def _describe(row: Row) -> str:
    return ", ".join(filter(None, (row.name, row.email))) or row.number
