"""A Moodle assignment, as its offline grading worksheet describes it."""

import re
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Literal

from pydantic import BaseModel

from exogen.assignment.dates import read_date
from exogen.assignment.frozen import load
from exogen.assignment.names import fold
from exogen.assignment.tables import read_table
from exogen.errors import ExogenError
from exogen.files import write_atomic

HEADERS = {
    "identifier": ("identifier", "identifiant"),
    "name": ("full name", "nom complet"),
    "email": ("email address", "adresse de courriel"),
    "status": ("status", "statut"),
    "due": ("due date", "date limite", "date de remise", "a rendre jusqu au"),  # only if somebody has an override
    "group": ("group", "groupe"),  # only if students submit in groups
    "grade": ("grade", "note"),
    "maximum": ("maximum grade", "note maximale"),
    "workflow": ("marking workflow state", "statut du flux d evaluation", "etat du flux d evaluation"),
    "open": ("grade can be changed", "la note peut etre modifiee"),
    "graded at": ("last modified grade", "derniere modification note"),
    "comment": ("feedback comments", "feedback par commentaires", "commentaires de feedback"),
}
# What the column of groups says of a student who is in none, or in several.
_NO_GROUP = re.compile(r"default group|groupe par defaut|.*\b(?:member|membre)\b.*\b(?:group|groupe)s?\b.*")
_EXTENSION = re.compile(r"(?:extension granted|prolongation accord)\D*?:(.*?)(?: - |$)", re.IGNORECASE)


@dataclass(frozen=True)
class Participant:
    number: str
    name: str  # empty when marking is anonymous
    email: str
    group: str
    status: str


@dataclass(frozen=True)
class Worksheet:
    file: Path
    table: list[list[str]]
    top: int  # the row of the headings
    columns: dict[str, int]  # by the names of HEADERS
    participants: dict[int, Participant]  # by row

    @classmethod
    def read(cls, file: Path) -> "Worksheet":
        table = read_table(file)
        for top, row in enumerate(table[:30]):
            columns = {kind: x for x, cell in enumerate(row) for kind, names in HEADERS.items() if fold(cell) in names}
            if "identifier" in columns and "grade" in columns:
                found = ((y, _participant(table[y], columns)) for y in range(top + 1, len(table)))
                return cls(file, table, top, columns, {y: one for y, one in found if one})
        raise ExogenError.at(file, "gradebooks.not-moodle")

    @property
    def in_groups(self) -> bool:
        """Moodle then reads the number in a folder's name as a group's, and the worksheet has no group's number."""
        return "group" in self.columns and any(self.table[y][self.columns["group"]] for y in self.participants)

    @property
    def has_workflow(self) -> bool:
        """Students then see no feedback file and no mark until the teacher releases them."""
        return "workflow" in self.columns


def _participant(row: list[str], columns: dict[str, int]) -> Participant | None:
    name, email, group, status = (row[columns[k]] if k in columns else "" for k in ("name", "email", "group", "status"))
    number = participant_number(row[columns["identifier"]])
    return Participant(number, name, email, group_name(group), status) if number else None


def participant_number(identifier: str) -> str:
    found = re.fullmatch(r"\D*([0-9]+)", identifier)
    return found[1] if found else ""


def group_name(cell: str) -> str:
    return "" if _NO_GROUP.fullmatch(fold(cell)) else cell


def is_draft(status: str) -> bool:
    return bool(re.match(r"(?:draft|brouillon)\b", fold(status)))


def is_late(status: str) -> bool:
    return bool(re.search(r"\b(?:late|retard)\b", fold(status)))


def extension(status: str) -> datetime | None:
    found = _EXTENSION.search(status)
    return read_date(found[1]) if found else None


class MoodleClass(BaseModel):
    """private/moodle.json: what `generate` must know of the worksheet that was last given."""

    format: Literal[1] = 1
    in_groups: bool = False
    has_workflow: bool = False
    numbers: dict[str, str] | None = None  # by student id; None for those of students.csv

    @classmethod
    def load(cls, private: Path) -> "MoodleClass | None":
        file = private / "moodle.json"
        return load(cls, file) if file.exists() else None

    def save(self, private: Path) -> None:
        write_atomic(private / "moodle.json", self.model_dump_json(indent=1), durable=True)
