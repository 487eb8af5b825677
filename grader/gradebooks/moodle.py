"""Moodle: an assignment's offline grading worksheet, and its zips of feedback files."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from exogen.assignment.dates import read_date
from exogen.assignment.moodle import Worksheet, is_draft
from exogen.assignment.names import fold
from exogen.assignment.students import Student
from exogen.assignment.tables import read_number
from exogen.errors import ExogenError
from exogen.messages import say
from exogen.notices import Notice
from grader.gradebooks._book import Exported, Gradebook, differs, listed, write_upload
from grader.gradebooks._matching import Row, match_rows
from grader.gradebooks._moodle_comments import is_bare, is_ours, our_comment, says_more, says_provisional
from grader.gradebooks._moodle_zip import folder_number, group_folders, student_folders, write_zip

Matched = Mapping[int, Student]  # by row


def export(book: Gradebook) -> Exported:
    worksheet = Worksheet.read(book.source("gradebooks.moodle-needs-file"))
    if "maximum" not in worksheet.columns:
        raise ExogenError.at(worksheet.file, "gradebooks.moodle-no-maximum", line=worksheet.top + 1)
    senders = {} if worksheet.in_groups else {id_: folder_number(folder) for id_, folder in book.folders.items()}
    matched, warnings = match_participants(worksheet, book.students, senders)
    marked, about_marks = _enter_marks(book, worksheet, matched)
    exported = _write_worksheets(book, worksheet, marked)
    archives, about_keys = _write_keys(book, worksheet, matched)
    warnings += [*about_marks, *exported.warnings, *about_keys, *_about_settings(worksheet, matched, marked)]
    step = exported.next_step
    for archive in archives:
        step = Notice("gradebooks.moodle-zip-step", first=step, file=archive.name)
    return Exported(exported.files + archives, warnings, step)


def match_participants(
    worksheet: Worksheet, students: Sequence[Student], senders: Mapping[str, str]
) -> tuple[dict[int, Student], list[str]]:
    rows = {y: Row(one.name, one.email, one.number) for y, one in worksheet.participants.items()}
    return match_rows(rows, students, worksheet.file, senders)


def handout_zip(students: Sequence[Student], files: Mapping[str, Sequence[Path]], target: Path) -> list[Student]:
    """`files` is by id. Returns the students who have no participant number of their own, and so are left out."""
    folders = student_folders(students, {})
    write_zip(target, {f"{folder}/{path.name}": path for id_, folder in folders.items() for path in files[id_]})
    return [student for student in students if student.id not in folders]


def _enter_marks(book: Gradebook, worksheet: Worksheet, matched: Matched) -> tuple[Matched, list[str]]:
    """Returns the rows that were given a mark, and warnings."""
    columns = worksheet.columns
    grade = columns["grade"]
    french = fold(worksheet.table[worksheet.top][grade]) == "note"
    marked, changed, closed, kept = {}, [], [], []
    for y, student in matched.items():
        row = worksheet.table[y]
        maximum = read_number(row[columns["maximum"]])
        if maximum is None or maximum <= 0:
            raise ExogenError.at(worksheet.file, "gradebooks.moodle-bad-maximum", y + 1, cell=row[columns["maximum"]])
        mark = book.mark(student, maximum)
        if mark is None:
            if read_number(row[grade]) is not None:
                kept.append(student)
            continue
        if differs(row[grade], mark):
            changed.append(student)
        if "open" in columns and fold(row[columns["open"]]) in ("no", "non"):
            closed.append(student)
        marked[y], row[grade] = student, str(mark).replace(".", ",") if french else str(mark)
        # Moodle skips a row that is older than its own grade, and it reads dates in English alone, even its own.
        if french and "graded at" in columns and (at := read_date(row[columns["graded at"]])):
            row[columns["graded at"]] = f"{at:%Y-%m-%d %H:%M}"
    return marked, [
        *listed("gradebooks.moodle-replaced", changed),
        *listed("gradebooks.moodle-kept", kept),
        *listed("gradebooks.moodle-locked", closed),
    ]


def _write_worksheets(book: Gradebook, worksheet: Worksheet, marked: Matched) -> Exported:
    """One file with the marks and our comments; or, if the teacher has written comments in Moodle, one for each."""
    table, top, column = worksheet.table, worksheet.top, worksheet.columns.get("comment")
    target, results = book.target("moodle-grades.csv"), {y: book.results.students[s.id] for y, s in marked.items()}
    step = Notice("gradebooks.moodle-step", file=target.name)
    _discard(book, "moodle-comments.csv")
    if column is None:
        write_upload(target, table[top:], like=worksheet.file)
        untold = any(result.provisional for result in results.values())
        return Exported([target], [Notice("gradebooks.moodle-no-comments")] if untold else [], step)

    cells = {y: table[y][column] for y in range(top + 1, len(table))}
    ours = [
        y for y, s in marked.items() if is_ours(cells[y], [results[y].comment, *book.former_comments.get(s.id, ())])
    ]
    for y in ours:
        table[y][column] = our_comment(results[y], book.results.language)
    if not any(cells[y] for y in cells.keys() - ours):
        write_upload(target, table[top:], like=worksheet.file)
        return Exported([target], [], step)

    write_upload(target, [row[:column] + row[column + 1 :] for row in table[top:]], like=worksheet.file)
    left_alone = [y for y in marked if y not in ours]
    warnings = [
        *listed("gradebooks.moodle-comment-unsent", (marked[y] for y in left_alone if says_more(results[y]))),
        *listed(
            "gradebooks.moodle-still-provisional",
            (marked[y] for y in left_alone if says_provisional(cells[y]) and not results[y].provisional),
        ),
    ]
    # A second upload is asked for only if it changes more than the signature.
    news = [table[y] for y in ours if says_more(results[y]) or not is_bare(cells[y])]
    if not news:
        return Exported([target], warnings, step)
    comments = book.target("moodle-comments.csv")
    write_upload(comments, [table[top], *news], like=worksheet.file)
    step = Notice("gradebooks.moodle-two-steps", first=comments.name, second=target.name)
    return Exported([target, comments], warnings, step)


def _write_keys(book: Gradebook, worksheet: Worksheet, matched: Matched) -> tuple[list[Path], list[str]]:
    _discard(book, "moodle-feedback.zip")
    if not any(student.id in book.keys for student in matched.values()):
        return [], [Notice("gradebooks.moodle-no-zip")]
    # A key gives the answers to a sheet that its student may still hand in.
    due = {y: student for y, student in matched.items() if book.all_keys or _is_in(book, student, worksheet, y)}
    warnings = listed("gradebooks.moodle-key-withheld", (s for y, s in matched.items() if y not in due))
    warnings += listed("gradebooks.moodle-no-key", (s for s in due.values() if s.id not in book.keys))
    folders = _folders(book, worksheet, matched)
    lost = "gradebooks.moodle-no-group-folder" if worksheet.in_groups else "gradebooks.moodle-no-key"
    warnings += listed(lost, (s for s in due.values() if s.id in book.keys and s.id not in folders))
    files, delivered = {}, set()
    for student in due.values():
        # All of a group get the files of its folder, and the keys of a team are the same.
        copy = (folders.get(student.id), fold(student.team) or student.id)
        if student.id in book.keys and student.id in folders and copy not in delivered:
            # Under the name of the worksheet, a key would replace it.
            name = say(book.results.language, "gradebooks.key_file", id=student.id)
            files[f"{folders[student.id]}/{name}.pdf"] = book.keys[student.id]
            delivered.add(copy)
    if not files:
        return [], warnings
    archive = book.target("moodle-feedback.zip")
    write_zip(archive, files)
    return [archive], warnings


def _is_in(book: Gradebook, student: Student, worksheet: Worksheet, row: int) -> bool:
    result = book.results.students.get(student.id)
    return bool(result and result.status == "graded") and not is_draft(worksheet.participants[row].status)


def _folders(book: Gradebook, worksheet: Worksheet, matched: Matched) -> dict[str, str]:
    """By student id."""
    participants = worksheet.participants
    if worksheet.in_groups:
        folders = group_folders({one.group for one in participants.values()} - {""}, book.all_folders)
        return {s.id: folders[participants[y].group] for y, s in matched.items() if participants[y].group in folders}
    # The worksheet's numbers are this assignment's: those of the roster may be another's.
    return student_folders([replace(s, platform_id=participants[y].number) for y, s in matched.items()], book.folders)


def _discard(book: Gradebook, name: str) -> None:
    """A file of an earlier export, which this one may not write again, must not be uploaded with it."""
    book.target(name).unlink(missing_ok=True)


def _about_settings(worksheet: Worksheet, matched: Matched, marked: Matched) -> list[str]:
    participants, groups = worksheet.participants, defaultdict(list)
    warnings = listed("gradebooks.moodle-draft", (s for y, s in marked.items() if is_draft(participants[y].status)))
    for y, student in matched.items():
        groups[participants[y].group].append(student)
    for group, members in groups.items():
        if group and len({fold(member.team) or member.id for member in members}) > 1:
            warnings += listed("gradebooks.moodle-not-a-team", members, group=group)
    if worksheet.has_workflow:
        warnings.append(Notice("gradebooks.moodle-workflow"))
    return warnings
