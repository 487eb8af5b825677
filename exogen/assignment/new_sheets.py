"""Drawing the sheets that are missing. A sheet that exists is never drawn again."""

import difflib
from collections.abc import Container, Mapping

from exogen.assignment.codes import sheet_code
from exogen.assignment.folder import Assignment
from exogen.assignment.freezing import freeze, thaw
from exogen.assignment.frozen import FrozenSheet
from exogen.assignment.names import name_key
from exogen.authoring.fair_draws import draw_part
from exogen.errors import ExogenError, quoted
from exogen.files import remove_folder, unwritable, write_atomic
from exogen.notices import Notice
from exogen.workers import Progress, Workers

Layout = dict[str, list[str]]  # the questions that have a number, by exercise


def forget_sheets(assignment: Assignment, *, in_use: bool) -> None:
    """`in_use` is whether some work or some mark depends on the sheets."""
    if in_use:
        raise ExogenError.at(assignment.folder, "assignment.graded-already", folder=quoted(assignment.folder))
    remove_folder(assignment.private / "sheets")
    assignment.sheets_changed()


def draw_sheets(assignment: Assignment, workers: Workers, progress: Progress, *, in_use: bool) -> tuple[int, list[str]]:
    """Returns how many sheets are new, and warnings."""
    stored = {id_: sheet for id_ in assignment.all_codes if (sheet := assignment.frozen_sheet(id_))}
    layout, warnings = _layout(assignment, next(iter(stored.values()), None), in_use)
    codes = set(assignment.all_codes.values())
    taken = {name: {s.parts[name].signature for s in stored.values() if name in s.parts} for name in layout}
    new = [owner for owner in assignment.owners if owner not in stored]
    lacking = [id_ for id_, sheet in stored.items() if not _fits(sheet, layout, _members(assignment, id_))] + new
    warnings += _replaced_sheets(assignment, new)

    sheets = workers.map(_complete, [(assignment, owner, layout, {}) for owner in lacking])
    for sheet, owner in zip(progress(Notice("progress.drawing"), len(lacking), sheets), lacking, strict=True):
        before = stored.get(owner)
        fresh = [name for name in layout if not before or name not in before.parts]
        if any(sheet.parts[name].signature in taken[name] for name in fresh):
            sheet = _complete(assignment, owner, layout, taken)
        attempt = 0
        while not before and sheet.code in codes:
            attempt += 1
            sheet.code = sheet_code(assignment.frozen.secret, owner, attempt)
        codes.add(sheet.code)
        for name in fresh:
            taken[name].add(sheet.parts[name].signature)
        write_atomic(assignment.sheet_file(owner), sheet.model_dump_json(), durable=True)
    assignment.sheets_changed()
    return len(new), warnings


def relabelled_teams(assignment: Assignment) -> dict[str, str]:
    """The new id of each former sheet whose students are, today, a team that has no sheet."""
    former = {frozenset(sheet.students): id_ for id_, sheet in assignment.former.items()}
    sheetless = [owner for owner in assignment.owners if owner not in assignment.codes] if former else []
    return {former[team]: owner for owner in sheetless if (team := frozenset(_members(assignment, owner))) in former}


def rename_sheets(assignment: Assignment, names: Mapping[str, str]) -> None:
    for old, new in names.items():
        try:
            assignment.sheet_file(old).rename(assignment.sheet_file(new))
        except OSError as error:
            raise unwritable(assignment.sheet_file(old), error) from error
    assignment.sheets_changed()


def _layout(assignment: Assignment, printed: FrozenSheet | None, in_use: bool) -> tuple[Layout, list[str]]:
    """A dropped question keeps its number, since answers on paper go by the numbers that were printed."""
    before = {name: list(part.questions) for name, part in printed.parts.items()} if printed else {}
    layout, drop = {}, assignment.settings.drop
    for name, exercise in assignment.exercises.items():
        old = before.get(name, [])
        wanted = [q for q in exercise.model().questions if q in old or f"{name}.{q}" not in drop]
        layout[name] = old if [q for q in old if q in wanted] == wanted else wanted
    now, then = _numbers(layout), _numbers(before)
    if all(then.get(question, number) == number for question, number in now.items()):
        return layout, []
    if in_use:
        raise ExogenError.at(assignment.settings_file, "assignment.would-renumber")
    return layout, [Notice("assignment.renumbered")]


def _numbers(layout: Layout) -> dict[tuple[str, str], tuple[int, int]]:
    return {(name, q): (rank, n) for rank, name in enumerate(layout) for n, q in enumerate(layout[name])}


def _members(assignment: Assignment, owner: str) -> dict[str, str]:
    return {student.id: student.name for student in assignment.owners.get(owner, [])}


def _fits(sheet: FrozenSheet, layout: Layout, members: Mapping[str, str]) -> bool:
    printed = [(name, list(part.questions)) for name, part in sheet.parts.items()]
    return printed[: len(layout)] == list(layout.items()) and members.keys() <= sheet.students.keys()


def _replaced_sheets(assignment: Assignment, new: list[str]) -> list[str]:
    """Warnings for the newcomers who may have been handed another sheet already."""
    warnings: list[str] = []
    present = {student.id for student in assignment.students}
    had = {id_: sheet for sheet in assignment.former.values() for id_ in sheet.students}
    gone = {name_key(sheet.students[id_]): id_ for id_, sheet in had.items() if id_ not in present}
    newcomers = [student for owner in new for student in assignment.owners[owner]]
    if moved := ", ".join(student.name for student in newcomers if student.id in had):
        warnings.append(Notice("assignment.changed-team", names=moved))
    for student in newcomers:
        if student.id not in had and (close := difflib.get_close_matches(name_key(student.name), gone, 1)):
            id_ = gone[close[0]]
            warnings.append(Notice("assignment.renamed", name=student.name, former=had[id_].students[id_], id=id_))
    return warnings


def _complete(assignment: Assignment, owner: str, layout: Layout, taken: Mapping[str, Container[str]]) -> FrozenSheet:
    """The sheet, with the exercises that it lacks and today's list of questions."""
    secret, lang = assignment.frozen.secret, assignment.settings.language
    sheet = assignment.frozen_sheet(owner) or FrozenSheet(code=sheet_code(secret, owner), parts={})
    sheet.students |= _members(assignment, owner)
    parts = {}
    for name, exercise in assignment.exercises.items():
        if before := sheet.parts.pop(name, None):
            part = thaw(before, exercise, lang)
        else:
            part = draw_part(exercise, f"{secret}\0{owner}", taken.get(name, ()))
        today = freeze(part, lang)
        questions = {question: today.questions.get(question, []) for question in layout[name]}
        parts[name] = (before or today).model_copy(update={"questions": questions})
    # An exercise taken off the list keeps its readings, should it come back.
    sheet.parts = parts | sheet.parts
    return sheet
