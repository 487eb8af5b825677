"""Moodle: an assignment's offline grading worksheet, and its zip of feedback files."""

import html
import re
import zipfile
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from exogen.assignment.names import fold
from exogen.assignment.results import StudentResult
from exogen.assignment.students import Student
from exogen.assignment.tables import guard, read_number, read_table
from exogen.errors import ExogenError
from exogen.files import read_bytes, replacing
from exogen.messages import LANGUAGES, say
from exogen.notices import Notice
from grader.gradebooks._book import Exported, Gradebook, differs, listed, write_upload
from grader.gradebooks._matching import Row, match_rows

_HEADERS = {
    "identifier": ("identifier", "identifiant"),
    "name": ("full name", "nom complet"),
    "email": ("email address", "adresse de courriel"),
    "grade": ("grade", "note"),
    "maximum": ("maximum grade", "note maximale"),
    "open": ("grade can be changed", "la note peut etre modifiee"),
    "comment": ("feedback comments", "feedback par commentaires", "commentaires de feedback"),
}
# Moodle cuts a folder's name at each underscore, and reads the second part as the participant.
_FOLDER = re.compile(r"[^_/\\]*_([0-9]+)_assignsubmission_[a-z]+_?")
_NUMBER = re.compile(r"_([0-9]+)_assignsubmission_")


def export(book: Gradebook) -> Exported:
    source = book.source("gradebooks.moodle-needs-file")
    table = read_table(source)
    top, columns = _header(table, source)
    rows = _participants(table, top, columns)
    senders = {student: _number(folder) for student, folder in book.folders.items()}
    matched, warnings = match_rows(rows, book.students, source, senders)
    warnings += _fill(book, table, top, columns, matched, source)

    worksheet = book.target("moodle-grades.csv")
    write_upload(worksheet, table[top:], like=source)
    step = Notice("gradebooks.moodle-step", file=worksheet.name)
    # The worksheet's numbers are this assignment's: those of the roster may be another's.
    students = [replace(student, platform_id=rows[y].number) for y, student in matched.items()]
    keys = {student.id: [book.keys[student.id]] for student in students if student.id in book.keys}
    if not keys:
        return Exported([worksheet], [*warnings, Notice("gradebooks.moodle-no-zip")], step)
    folders = {s.id: book.folders[s.id] for s in students if senders.get(s.id) == s.platform_id}
    archive = book.target("moodle-feedback.zip")
    feedback_zip(students, keys, folders, archive)
    warnings += listed("gradebooks.moodle-no-key", (s for s in students if s.id not in keys))
    step = Notice("gradebooks.moodle-zip-step", first=step, file=archive.name)
    return Exported([worksheet, archive], warnings, step)


def _header(table: list[list[str]], source: Path) -> tuple[int, dict[str, int]]:
    for top, row in enumerate(table[:30]):
        columns = {kind: x for x, cell in enumerate(row) for kind, names in _HEADERS.items() if fold(cell) in names}
        if "identifier" in columns and "grade" in columns:
            if "maximum" not in columns:
                raise ExogenError.at(source, "gradebooks.moodle-no-maximum", line=top + 1)
            return top, columns
    raise ExogenError.at(source, "gradebooks.not-moodle")


def _participants(table: list[list[str]], top: int, columns: dict[str, int]) -> dict[int, Row]:
    rows = {}
    for y in range(top + 1, len(table)):
        cells = {kind: table[y][x] for kind, x in columns.items()}
        if number := re.fullmatch(r"\D*([0-9]+)", cells["identifier"]):
            rows[y] = Row(cells.get("name", ""), cells.get("email", ""), number[1])
    return rows


def _fill(
    book: Gradebook,
    table: list[list[str]],
    top: int,
    columns: dict[str, int],
    matched: dict[int, Student],
    source: Path,
) -> list[str]:
    """Enter the marks and comments in the table, and return the warnings."""
    grade, comment = columns["grade"], columns.get("comment")
    french = fold(table[top][grade]) == "note"
    changed, closed, kept = [], [], []
    for y, student in matched.items():
        row = table[y]
        shown = row[columns["maximum"]]
        maximum = read_number(shown)
        if maximum is None or maximum <= 0:
            raise ExogenError.at(source, "gradebooks.moodle-bad-maximum", line=y + 1, cell=shown)
        mark = book.mark(student, maximum)
        if mark is None:
            if read_number(row[grade]) is not None:
                kept.append(student)
            continue
        if differs(row[grade], mark):
            changed.append(student)
        if "open" in columns and fold(row[columns["open"]]) in ("no", "non"):
            closed.append(student)
        row[grade] = str(mark).replace(".", ",") if french else str(mark)
        if comment is not None:
            ours = _comment(book.results.students[student.id], book.results.language)
            row[comment] = _own_words(row[comment]) + ours
    if comment is not None:
        for row in table[top + 1 :]:
            # Moodle would show the formula guard to the student; an entity does the same job unseen.
            if guard(row[comment]) != row[comment]:
                row[comment] = f"&#{ord(row[comment][0])};{row[comment][1:]}"
    warnings = [
        *listed("gradebooks.moodle-replaced", changed),
        *listed("gradebooks.moodle-kept", kept),
        *listed("gradebooks.moodle-locked", closed),
    ]
    if comment is None and any(result.provisional for result in book.results.students.values()):
        warnings.append(Notice("gradebooks.moodle-no-comments"))
    return warnings


def _comment(result: StudentResult, lang: str) -> str:
    sentences = [say(lang, "gradebooks.signature")]
    if result.provisional:
        sentences.append(say(lang, "gradebooks.provisional"))
    if result.penalty:
        sentences.append(say(lang, "gradebooks.late"))
    text = html.escape(" ".join([*sentences, result.comment]).strip())
    return "<p>{}</p>".format(text.replace("\n", "<br>"))


def _own_words(comment: str) -> str:
    """What the teacher wrote in Moodle, without the paragraph that an earlier export added."""
    for lang in LANGUAGES:
        signature = re.escape(say(lang, "gradebooks.signature"))
        comment = re.sub(rf"(?:<p[^<>]*>)?{signature}.*?(?:</p>|\Z)", "", comment, flags=re.DOTALL)
    return comment.strip()


def feedback_zip(
    students: Sequence[Student], files: Mapping[str, Sequence[Path]], folders: Mapping[str, str], target: Path
) -> list[Student]:
    """Zip each student's files for 'Upload multiple feedback files in a zip'.

    Returns the students who have files but no participant number of their own, and so are left out.
    """
    numbers = _own_numbers(students, folders)
    # Before version 4.1 Moodle needs a last underscore; later versions read both forms.
    ending = "" if any(folder.endswith("_file") for folder in folders.values()) else "_"
    left_out = []
    with replacing(target) as temporary, zipfile.ZipFile(temporary, "w", zipfile.ZIP_DEFLATED) as archive:
        for student in students:
            paths = files.get(student.id, ())
            number, folder = numbers.get(student.id), folders.get(student.id, "")
            if number is None:
                left_out += [student] if paths else []
                continue
            if not _FOLDER.fullmatch(folder) or _number(folder) != number:
                name = " ".join(re.sub(r'[_/\\:*?"<>|\x00-\x1f]', " ", student.name).split())
                folder = f"{name[:80].strip('.~ ') or 'Participant'}_{number}_assignsubmission_file{ending}"
            for path in paths:
                archive.writestr(f"{folder}/{path.name}", read_bytes(path))
    return left_out


def _number(folder: str) -> str:
    found = _NUMBER.search(folder)
    return found[1] if found else ""


def _own_numbers(students: Sequence[Student], folders: Mapping[str, str]) -> dict[str, str]:
    """The folder's number, unless it is a partner's or a classmate's; or else the roster's."""
    sent = {student.id: _number(folders.get(student.id, "")) for student in students}
    claims = Counter(number for s in students for number in {sent[s.id], s.platform_id})
    chosen = {s.id: sent[s.id] if sent[s.id] and claims[sent[s.id]] == 1 else s.platform_id for s in students}
    uses = Counter(chosen.values())
    return {student: number for student, number in chosen.items() if number and uses[number] == 1}
