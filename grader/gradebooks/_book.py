"""What every gradebook is given, and what they all do with a mark."""

import codecs
import csv
import io
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import ROUND_DOWN, ROUND_HALF_UP, Decimal
from pathlib import Path

from exogen.assignment.results import Results
from exogen.assignment.students import Student
from exogen.assignment.tables import guard, read_number
from exogen.errors import ExogenError
from exogen.files import read_bytes, write_atomic
from exogen.notices import Notice

_CENT = Decimal("0.01")


@dataclass(frozen=True)
class Gradebook:
    students: list[Student]
    results: Results
    # By student id: the keys that exist, and the Moodle folders that the submissions came in.
    keys: Mapping[str, Path]
    folders: Mapping[str, str]
    # The teacher's worksheet or gradebook export. It is never overwritten.
    into: Path | None
    out: Path
    # By the name that Moodle gave it, every folder that work came in. Some may be groups'.
    all_folders: Mapping[str, str] = field(default_factory=dict)
    all_keys: bool = False  # also for the students whose work is not in
    # By student id, the comments on the whole work that the teacher has since changed.
    former_comments: Mapping[str, Sequence[str]] = field(default_factory=dict)
    before_writing: Callable[[Path], None] = lambda path: None

    def mark(self, student: Student, maximum: float) -> Decimal | None:
        """The mark out of `maximum`, to the hundredth. Never above it: Moodle would skip it silently."""
        result = self.results.students.get(student.id)
        if result is None or result.mark is None:
            return None
        top = Decimal(str(maximum))
        scaled = Decimal(str(max(0.0, result.mark))) * top / Decimal(str(self.results.out_of))
        return min(scaled.quantize(_CENT, ROUND_HALF_UP), top.quantize(_CENT, ROUND_DOWN))

    def target(self, name: str) -> Path:
        """Where to write a file of that name, which is never the teacher's own."""
        path = self.out / name
        if self.into is not None and path.exists() and self.into.exists() and path.samefile(self.into):
            path = path.with_stem(f"{path.stem}-filled")
        self.before_writing(path)
        return path

    def source(self, missing: str) -> Path:
        """`missing` is the key of the error that says how to get the platform's file."""
        if self.into is None:
            raise ExogenError.at(None, missing)
        return self.into


@dataclass(frozen=True)
class Exported:
    files: list[Path]
    warnings: list[str]
    next_step: str


def label(student: Student) -> str:
    return f"{student.name} ({student.id})"


def listed(key: str, students: Iterable[Student], **values: object) -> list[str]:
    """One warning that names these students, or none if there are none."""
    names = ", ".join(map(label, students))
    return [Notice(key, names=names, **values)] if names else []


def class_warnings(book: Gradebook) -> list[str]:
    """What the teacher should know, whatever the platform."""
    known = book.results.students
    graded = [(student, known[student.id]) for student in book.students if student.id in known]
    warnings = [
        *listed("gradebooks.added", (s for s in book.students if s.id not in known)),
        *listed(
            "gradebooks.unreadable",
            (s for s, result in graded if result.status == "unreadable" and result.mark is None),
        ),
        *listed(
            "gradebooks.provisional",
            (s for s, result in graded if result.provisional and result.mark is not None),
        ),
        *listed(
            "gradebooks.flagged",
            (s for s, result in graded if result.flags and result.mark is not None),
        ),
        *listed(
            "gradebooks.capped",
            (s for s, result in graded if (result.mark or 0) > book.results.out_of + 1e-9),
        ),
    ]
    if files := ", ".join(entry.file for entry in book.results.unmatched):
        warnings.append(Notice("gradebooks.ungraded-files", files=files))
    return warnings


def differs(cell: str, mark: Decimal) -> bool:
    """Whether the cell already holds another mark."""
    return cell not in ("", "-") and read_number(cell) != float(mark)


def write_upload(target: Path, rows: Iterable[list[str]], like: Path) -> None:
    """Write the CSV that platforms read by default, UTF-8 with commas, with a BOM if `like` has one."""
    stream = io.StringIO()
    # The platform would take a guard for part of a negative mark, or of the dash that means "never".
    csv.writer(stream).writerows(
        [cell if cell == "-" or read_number(cell) is not None else guard(cell) for cell in row]
        for row in rows
        if any(row)
    )
    marked = read_bytes(like).startswith(codecs.BOM_UTF8)
    write_atomic(target, ("\ufeff" if marked else "") + stream.getvalue())
