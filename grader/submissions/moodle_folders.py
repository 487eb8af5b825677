"""The folders that Moodle put the work in. Their names hold the numbers that it wants feedback under."""

from collections.abc import Sequence
from dataclasses import replace

from exogen.assignment.folder import Assignment
from exogen.assignment.moodle import MoodleClass
from exogen.assignment.names import fold
from exogen.assignment.students import Student
from grader.submissions.attributing import Sorted
from grader.submissions.models import Sender
from grader.submissions.store import Entry


def moodle_senders(entries: Sequence[Entry]) -> list[Sender]:
    """The latest download last."""
    senders = (entry.head.sender for entry in sorted(entries, key=lambda entry: entry.seen))
    return [sender for sender in senders if sender and sender.platform == "moodle" and sender.number]


def own_senders(assignment: Assignment, files: Sorted) -> dict[str, Sender]:
    """By student id, the folder of a student who works alone, unless it is named after their group."""
    senders = {}
    for owner, (student, *partners) in assignment.owners.items():
        entries = files.works[owner].entries if owner in files.works else []
        entries = entries or ([files.unreadable[owner]] if owner in files.unreadable else [])
        for sender in moodle_senders(entries):
            if not partners and fold(sender.name) not in {fold(student.team), fold(student.group)} - {""}:
                senders[student.id] = sender
    return senders


def with_numbers(assignment: Assignment) -> list[Student]:
    """The class, with the participant numbers of the worksheet that was last given to `init` or `generate`."""
    known = MoodleClass.load(assignment.private)
    if known is None or known.numbers is None:
        return assignment.students
    return [replace(student, platform_id=known.numbers.get(student.id, "")) for student in assignment.students]


def by_number(assignment: Assignment, files: Sorted) -> dict[str, Student]:
    """The number that a student's work came under is this assignment's: that of the class list may be another's."""
    students, senders = with_numbers(assignment), own_senders(assignment, files)
    listed = {s.platform_id: s for s in students if s.platform_id and s.id not in senders}
    return listed | {senders[s.id].number: s for s in students if s.id in senders}
