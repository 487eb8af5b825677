"""Decisions and their changes, in words for the teacher."""

from collections.abc import Sequence

from exogen.assignment.folder import Assignment
from exogen.assignment.sheet import Sheet
from exogen.notices import Notice
from grader.grading.own_sheets import SIMULATED
from grader.reporting.decisions import FLAG, READING, WHOLE, Decision, Part, Said, Subject, is_empty
from grader.submissions.store import Entry


class DecisionWords:
    def __init__(self, assignment: Assignment, sheet: Sheet, entries: Sequence[Entry]) -> None:
        self._assignment = assignment
        self._numbers = {item.id: f"Q{item.number}" for item in sheet.printed_items}
        self._files = {entry.reference: file_label(entry) for entry in entries}

    def subject(self, subject: Subject) -> str:
        name, question = subject
        if question is None:
            return Notice("review.a-flag", reference=name) if name.startswith(FLAG) else self._files.get(name, name)
        if question.startswith(READING):
            key = "bench.a-reading" if "." in question else "bench.all-readings"
            return Notice(key, names=self._holders(name), name=question.removeprefix(READING))
        if question == WHOLE:
            return Notice("review.whole-work", names=self._holders(name))
        return Notice("review.an-answer", names=self._holders(name), question=self._numbers.get(question, question))

    def value(self, said: Said, part: Part) -> str:
        if is_empty(said, part):
            return Notice("review.nothing")
        if isinstance(said, Decision):
            if part == "reading":
                return (
                    Notice("bench.simulated")
                    if said.reading == SIMULATED
                    else Notice("bench.values", text=said.reading)
                )
            if part == "points":
                return Notice("review.points", points=said.points, maximum=said.maximum or 0)
            return Notice("review.comment", text=said.comment)
        if part == "note":
            return Notice("review.comment", text=said.note)
        if part == "sheet":
            return Notice("review.sheet-of", names=self._holders(said.sheet))
        return Notice("review.ignored") if said.ignore else Notice("review.work-of", student=said.student)

    def standing(self, subject: Subject, said: Said, part: Part) -> str:
        return Notice("review.standing", subject=self.subject(subject), value=self.value(said, part))

    def _holders(self, sheet: str) -> str:
        known = sheet in self._assignment.owners or sheet in self._assignment.former
        return ", ".join(self._assignment.holders(sheet)) if known else sheet


def file_label(entry: Entry) -> str:
    """A table of answers is one entry for each of its students."""
    return f"{entry.head.file} ({entry.head.student})" if entry.head.student else entry.head.file
