"""What is kept of a returned file."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from pydantic import BaseModel

from exogen.messages import Explained
from exogen.own_readings.taken import Taken


@dataclass(frozen=True)
class SavedCell:
    """A cell of any type, with what came out of it on the student's computer."""

    text: str
    is_code: bool = True
    printed: str = ""
    failed: bool = False
    shown: str = ""  # the value of its last expression
    count: int | None = None  # Jupyter's execution count
    handed_out: bool = False  # whether it still has the id that the hand-out gave it
    figures: tuple[str, ...] = ()  # shown or pasted in it: see `figures.py`


class Answer(BaseModel):
    """One answer to one question.

    It is `typed` in the source, computed and read from the `saved` output, computed but `unrun` (its text is
    then empty), or copied from `paper`.
    """

    text: str
    origin: Literal["typed", "saved", "unrun", "paper"]
    # An index in `Submission.cells`. For a cell turned into Markdown, that of the next code cell, if any.
    cell: int
    # The argument of the call, when it has no quotes and was taken for code: `c`, `P/b`.
    unquoted: str = ""
    # Whether the saved output cannot have come from the call as it now stands.
    stale: bool = False


class Stray(BaseModel):
    """What a student wrote for a question, outside a call that names it.

    A `plain` one is marked. A `likely` one is marked if it earns something: otherwise it may be scratch work, and
    goes to review, as an `unclear` one always does.
    """

    text: str
    certainty: Literal["plain", "likely", "unclear"]


class Sender(BaseModel):
    """Who handed the file in, according to the platform."""

    platform: Literal["moodle", "canvas", "capytale"]
    name: str
    number: str = ""
    # The folder that Moodle expects this student's feedback in.
    folder: str = ""
    late: bool = False


class Submission(BaseModel):
    """A notebook, the file saved by a web worksheet, or one student's lines in a table of answers given on paper."""

    # For people: "export.zip/dupont_zoe.ipynb".
    file: str
    # SHA-256 of the file, or of that student's lines.
    digest: str
    modified: datetime | None = None
    # Whether the file was itself named on the command line.
    direct: bool = False
    sender: Sender | None = None
    code: str = ""
    # Different codes set earlier in the same notebook.
    other_codes: list[str] = []
    # The student cell of a table.
    student: str = ""
    # The sources of the code cells.
    cells: list[str] = []
    # The other cells that hold a `def`: code turned into Markdown.
    inert: list[str] = []
    # By question, in notebook order, blank ones included.
    answers: dict[str, list[Answer]] = {}
    # By question, what the student wrote last, when it is not blank but cannot be read safely.
    garbled: dict[str, str] = {}
    # All the cells, in order. A submission that the first release stored has none.
    saved: list[SavedCell] = []
    # The student's own readings in a notebook, by id.
    readings: dict[str, Taken] = {}
    # Saved by a web worksheet: it has no cells until it is placed, and its pictures are by question.
    from_web: bool = False
    pictures: dict[str, str] = {}

    # The rest needs the sheet: `place_answers` fills it in.
    strays: dict[str, Stray] = {}
    # By code cell and id as written, the question that those calls answer: "" for none.
    moved: dict[int, dict[str, str]] = {}
    # The questions whose last answer may have been meant for another, and that one's number.
    contested: dict[str, str] = {}

    def all_cells(self) -> list[SavedCell]:
        return self.saved or [SavedCell(text) for text in self.cells]

    def saved_code(self, cell: int) -> SavedCell:
        """`cells[cell]`, with its outputs if they were kept."""
        return [saved for saved in self.all_cells() if saved.is_code][cell]

    def head(self) -> "Submission":
        """What tells whose it is, without its content."""
        return self.model_copy(
            update={"cells": [], "inert": [], "answers": {}, "garbled": {}, "saved": [], "readings": {}, "pictures": {}}
        )


@dataclass(frozen=True)
class Refused:
    """A file that gives no submission. It is `harmless` when the teacher has nothing to do about it."""

    file: str
    why: Explained
    sender: Sender | None = None
    harmless: bool = False
