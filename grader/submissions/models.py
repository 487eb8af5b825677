"""What is kept of a returned file."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from pydantic import BaseModel

from exogen.messages import Explained


class Answer(BaseModel):
    """One answer to one question.

    It is `typed` in the source, computed and read from the `saved` output, computed but `unrun` (its text is
    then empty), or copied from `paper`.
    """

    text: str
    origin: Literal["typed", "saved", "unrun", "paper"]
    # An index in `Submission.cells`. For a cell turned into Markdown, that of the next code cell, if any.
    cell: int


class Sender(BaseModel):
    """Who handed the file in, according to the platform."""

    platform: Literal["moodle", "canvas", "capytale"]
    name: str
    number: str = ""
    # The folder that Moodle expects this student's feedback in.
    folder: str = ""
    late: bool = False


class Submission(BaseModel):
    """A notebook, or one student's lines in a table of answers given on paper."""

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


@dataclass(frozen=True)
class Refused:
    """A file that gives no submission. It is `harmless` when the teacher has nothing to do about it."""

    file: str
    why: Explained
    sender: Sender | None = None
    harmless: bool = False
