"""Everything that has been handed in so far, so that a later `grade` adds to it."""

import re
from collections.abc import Iterable
from datetime import datetime
from pathlib import Path
from typing import Literal

from pydantic import BaseModel

from exogen.assignment.folder import stamp
from exogen.assignment.frozen import load
from exogen.assignment.results import RunMode
from exogen.files import write_atomic
from exogen.messages import Explained
from grader.submissions.models import Refused, Submission

_NUMBERED = re.compile(r"""(?:\b(?:Q|Question) ?|answer\(["']?)\d+\.\d""", re.IGNORECASE)


class Entry(BaseModel):
    """One file, or one student's lines of a table."""

    head: Submission  # without its cells and answers, which are stored apart
    batch: int  # which call of `grade` brought it
    seen: int = 0  # the last call that was given it
    run: RunMode = "auto"
    answered: int = 0
    exercises: list[str] = []  # those that its questions belong to
    numbered: bool = False  # whether it names questions by their numbers, and is no hand-out
    # For a file that could not be read: the message that says why.
    refusal: str = ""
    details: dict[str, str] = {}
    harmless: bool = False

    @property
    def place(self) -> str:
        """What its successive versions share. A platform's download has a new name each time, so that is left out."""
        head = self.head
        if head.sender is None:
            return stamp(head.file, head.student)
        parts = head.file.split("/")
        return stamp(head.sender.name, head.sender.number, *(parts[1:][-2:] or parts))

    @property
    def reference(self) -> str:
        """Names it in review.csv. The letter keeps a spreadsheet from taking it for a number."""
        return "f" + stamp(self.place, self.head.digest)[:11]

    @property
    def received(self) -> Submission | Refused:
        why = Explained(self.refusal, dict(self.details))
        return Refused(self.head.file, why, self.head.sender, self.harmless) if self.refusal else self.head


class Handed(BaseModel):
    """When a platform says that a student handed their work in."""

    at: datetime | None = None
    late: bool = False
    extended: datetime | None = None  # the student's own due date
    draft: bool = False  # the student has not submitted it


class Index(BaseModel):
    """private/submissions.json"""

    format: Literal[1] = 1
    entries: list[Entry] = []
    times: dict[str, Handed] = {}  # by student


class Store:
    def __init__(self, private: Path) -> None:
        self._private, self._file = private, private / "submissions.json"
        self.index = load(Index, self._file) if self._file.exists() else Index()
        self.index.entries = [entry for entry in self.index.entries if not _is_refused_review(entry)]

    def add(self, items: Iterable[Submission | Refused], run: RunMode) -> set[str]:
        """Returns the references of the items. A file that is seen again, unchanged, keeps its place."""
        entries = {entry.reference: entry for entry in self.index.entries}
        batch = 1 + max((entry.seen for entry in entries.values()), default=0)
        latest = {entry.place: entry.seen for entry in sorted(entries.values(), key=lambda entry: entry.seen)}
        seen = set()
        for item in items:
            entry = self._entry(item, batch, run)
            entry.seen, before = batch, entries.get(entry.reference)
            # Unless the student has gone back to it from another version, or the teacher names it.
            if before and before.seen >= latest.get(entry.place, 0) and not entry.head.direct:
                entry.batch, entry.head.modified = before.batch, before.head.modified
            entries[entry.reference] = entry
            seen.add(entry.reference)
        # A refusal is forgotten once a file of that name has come again.
        again = {entries[reference].head.file for reference in seen}
        self.index.entries = [e for r, e in entries.items() if r in seen or not (e.refusal and e.head.file in again)]
        return seen

    def save(self) -> None:
        write_atomic(self._file, self.index.model_dump_json(), durable=True)

    def _entry(self, item: Submission | Refused, batch: int, run: RunMode) -> Entry:
        if isinstance(item, Refused):
            details = {name: str(value) for name, value in item.why.values.items()}
            head = Submission(file=item.file, digest=stamp(str(item.why)), sender=item.sender)
            return Entry(head=head, batch=batch, refusal=item.why.key, details=details, harmless=item.harmless)
        write_atomic(body_file(self._private, item.digest), item.model_dump_json())
        filled = {q: [a.text for a in given if a.text or a.origin == "unrun"] for q, given in item.answers.items()}
        return Entry(
            head=item.head(),
            batch=batch,
            run=run,
            answered=len({q for q, texts in filled.items() if texts} | set(item.garbled)),
            exercises=sorted({question.rpartition(".")[0][:100] for question in (*item.garbled, *filled)})[:100],
            numbered=_is_numbered(item),
        )


def _is_numbered(submission: Submission) -> bool:
    has_ids = any(re.fullmatch(r"\D+\.\D.*", question) for question in submission.answers)
    return not has_ids and any(_NUMBERED.search(cell.text) for cell in submission.saved)


def _is_refused_review(entry: Entry) -> bool:
    """The first release kept review.csv, if it was named, as a file that is not a notebook."""
    named = entry.head.file.rpartition("/")[2] == "review.csv" and not entry.head.sender
    return named and entry.refusal == "submissions.not_notebook"


def body_file(private: Path, digest: str) -> Path:
    return private / "submissions" / f"{digest[:32]}.json"
