"""What the teacher has decided, and every change that led there. It is kept in private/, and outlives every `grade`.

Whatever shows decisions (a review table, a page) notes `Decisions.revision`, and gives it back as `Edit.seen`. So an
old copy of a table, or a page left open, can add decisions and never undoes one that it did not show.
"""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal, NamedTuple

from pydantic import BaseModel, ConfigDict

from exogen.assignment.folder import Assignment, stamp
from exogen.assignment.frozen import load
from exogen.assignment.results import Flag, StudentResult
from exogen.files import write_atomic
from grader.submissions.attributing import Attribution

WHOLE = ""  # in place of a question: the final mark, and a comment on the whole work
IGNORE = ("ignore", "ignorer")
READING = "reading "  # in place of a question, opens the id of a student's own reading, or the name of its exercise
FLAG = "s"  # opens a flag's reference, as f does a file's


class Decision(BaseModel):
    # Which tells it from an attribution, in the history.
    model_config = ConfigDict(extra="forbid")

    points: float | None = None
    maximum: float | None = None  # what the points are out of
    comment: str = ""
    given: str | None = None  # the answer that the points were given for; for the whole work, a digest
    # What replaces an own reading: values as text, or "simulated". `given` is then the reading that it replaced.
    reading: str = ""


# Of an answer or a whole work, the teacher says a Decision. Of a file, an Attribution. Of a flag, only `ignore`.
Said = Decision | Attribution
# What is decided in one stroke. Points and a comment on the same answer are two decisions.
Part = Literal["points", "comment", "student", "sheet", "note", "reading"]
_FIELDS: dict[Part, tuple[str, ...]] = {
    "points": ("points", "maximum", "given"),
    "comment": ("comment",),
    "student": ("student", "ignore"),
    "sheet": ("sheet",),
    "note": ("note",),
    "reading": ("reading", "given"),
}


class Subject(NamedTuple):
    """A sheet and one of its questions, or WHOLE; or the reference of a file or a flag, with no question."""

    name: str
    question: str | None = None


@dataclass(frozen=True)
class Edit:
    """A wish that this part of what is said of the subject become that of `value`. An empty value undoes it."""

    subject: Subject
    part: Part
    value: Said
    seen: int | None  # the revision that the teacher had before them, if that is known


class Change(BaseModel):
    revision: int
    at: datetime
    source: str  # the name of a table, or of a command
    subject: Subject
    part: Part
    before: Said
    after: Said


@dataclass(frozen=True)
class Recorded:
    changes: list[Change] = field(default_factory=list)
    # Edits that were not made, as the teacher has decided otherwise since they saw the subject.
    outdated: list[Edit] = field(default_factory=list)  # they only repeat an earlier state
    conflicts: list[Edit] = field(default_factory=list)  # they say something new


class Decisions(BaseModel):
    """private/decisions.json. Change it through `record` and `undo`, with the assignment locked."""

    format: Literal[1] = 1
    marks: dict[str, dict[str, Decision]] = {}  # by sheet, then by question
    files: dict[str, Attribution] = {}  # by reference
    dismissed: list[str] = []  # the references of flags
    history: list[Change] = []  # oldest first
    versioned: bool = False  # whether review.csv has been written with its column `version`
    tables: list[str] = []  # the digests of the copies of review.csv that have been read

    @property
    def revision(self) -> int:
        """How many times `record` or `undo` has changed something."""
        return self.history[-1].revision if self.history else 0

    def said(self, subject: Subject) -> Said:
        if subject.question is not None:
            return self.marks.get(subject.name, {}).get(subject.question, Decision())
        if subject.name.startswith(FLAG):
            return Attribution(ignore=subject.name in self.dismissed)
        return self.files.get(subject.name, Attribution())

    def as_of(self, revision: int) -> "Decisions":
        """A copy, without its history, of what stood then."""
        then = self.model_copy(update={"history": []}).model_copy(deep=True)
        for change in reversed(self.history):
            if change.revision > revision:
                then._put(change.subject, _with(then.said(change.subject), change.part, change.before))
        return then

    def record(self, edits: Iterable[Edit], source: str) -> Recorded:
        """Make, as one revision, the edits that go against no later decision."""
        recorded, revision, now = Recorded(), self.revision + 1, datetime.now().replace(microsecond=0)
        past: dict[tuple[Subject, Part], list[Change]] = defaultdict(list)
        for change in self.history:
            past[change.subject, change.part].append(change)
        for edit in edits:
            subject, part, before = edit.subject, edit.part, self.said(edit.subject)
            if agree(before, edit.value, part):
                continue
            unseen = [change for change in past[subject, part] if change.revision > (edit.seen or 0)]
            repeats = any(agree(change.before, edit.value, part) for change in unseen)
            # An edit of unknown age is held back only if it would bring back what has been replaced.
            too_old = bool(unseen) if edit.seen is not None else repeats and not is_empty(before, part)
            if too_old:
                (recorded.outdated if repeats else recorded.conflicts).append(edit)
                continue
            after = _with(before, part, edit.value)
            self._put(subject, after.model_copy())
            recorded.changes.append(
                Change(revision=revision, at=now, source=source, subject=subject, part=part, before=before, after=after)
            )
        self.history += recorded.changes
        return recorded

    def undo(self, revision: int, source: str = "undo") -> Recorded:
        """Take a revision back, as a new one. What has been decided otherwise since stands, and is a conflict."""
        edits, conflicts = list[Edit](), list[Edit]()
        for change in reversed(self.history):
            if change.revision == revision:
                edit, now = Edit(change.subject, change.part, change.before, self.revision), self.said(change.subject)
                unchanged_since = any(agree(now, state, change.part) for state in (change.before, change.after))
                (edits if unchanged_since else conflicts).append(edit)
        return Recorded(self.record(edits, source).changes, conflicts=conflicts)

    def rescale(self, maxima: dict[str, float]) -> None:
        """Full marks stay full marks when a question's points change. `maxima` is by question."""
        for own in self.marks.values():
            for question, decision in own.items():
                if decision.points is not None and decision.maximum and (most := maxima.get(question)):
                    decision.points = min(round(decision.points * most / decision.maximum, 4), most)
                    decision.maximum = most

    def rename_sheet(self, old: str, new: str) -> None:
        """A team keeps its marks when its label changes."""
        if old in self.marks:
            self.marks[new] = self.marks.pop(old)
        for change in self.history:
            if change.subject.name == old and change.subject.question is not None:
                change.subject = change.subject._replace(name=new)
        for said in self.files.values():
            if said.sheet == old:
                said.sheet = new

    def _put(self, subject: Subject, said: Said) -> None:
        name, question = subject
        if isinstance(said, Decision):
            assert question is not None
            own = self.marks.setdefault(name, {})
            own[question] = said
            if said == Decision():
                del own[question]
            if not own:
                del self.marks[name]
        elif name.startswith(FLAG):
            self.dismissed = sorted({*self.dismissed, name} if said.ignore else set(self.dismissed) - {name})
        elif said == Attribution():
            self.files.pop(name, None)
        else:
            self.files[name] = said


def agree(one: Said, other: Said, part: Part) -> bool:
    """Whether the two say the same in that part. 1 out of 2 is 6 out of 12."""
    if part != "points":
        return all(getattr(one, name) == getattr(other, name) for name in _FIELDS[part] if name != "given")
    assert isinstance(one, Decision) and isinstance(other, Decision)
    if one.points is None or other.points is None or not (one.maximum and other.maximum):
        return one.points == other.points
    # Rescaled points are kept to four decimals.
    slack = 1e-4 / min(one.maximum, other.maximum)
    return math.isclose(one.points / one.maximum, other.points / other.maximum, abs_tol=slack)


def is_empty(said: Said, part: Part) -> bool:
    return agree(said, type(said)(), part)


def _with(said: Said, part: Part, value: Said) -> Said:
    return said.model_copy(update={name: getattr(value, name) for name in _FIELDS[part]})


def flag_reference(owner: str, flag: Flag) -> str:
    """Names it in review.csv. New evidence makes a new flag."""
    return FLAG + stamp(owner, flag.code, flag.detail)[:11]


def answer_to(result: StudentResult, question: str) -> str:
    """What points given for that question are about."""
    if question == WHOLE:
        return stamp(*(mark.given for mark in result.questions.values() if mark.given))
    return result.questions[question].given if question in result.questions else ""


def load_decisions(assignment: Assignment) -> Decisions:
    file = assignment.private / "decisions.json"
    return load(Decisions, file) if file.exists() else Decisions()


def save_decisions(assignment: Assignment, decisions: Decisions) -> None:
    write_atomic(assignment.private / "decisions.json", decisions.model_dump_json(indent=1), durable=True)
