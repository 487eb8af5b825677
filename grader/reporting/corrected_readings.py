"""What the teacher says of a student's own readings: other values, or simulated ones."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from exogen.assignment.folder import Assignment
from exogen.assignment.names import fold
from exogen.assignment.results import Flag, StudentResult
from exogen.assignment.sheet import Sheet
from exogen.assignment.tables import Cell, read_number
from exogen.errors import ExogenError
from exogen.messages import Message, say
from exogen.own_readings.taken import from_text
from grader.grading.own_sheets import SIMULATED, OwnSheet
from grader.reporting.decisions import READING, Decision, Decisions, Subject
from grader.submissions.attributing import Work, sort_entries
from grader.submissions.store import Store


def own_sheets(assignment: Assignment, decisions: Decisions, works: Mapping[str, Work]) -> dict[str, OwnSheet]:
    """One for each sheet of the class, handed in or not."""
    return {owner: OwnSheet(owner, works.get(owner), corrections(decisions, owner)) for owner in assignment.codes}


def class_sheets(assignment: Assignment, decisions: Decisions) -> dict[str, OwnSheet]:
    """The same, from all that has been handed in so far. `.sheet(assignment)` then has the student's readings."""
    entries = Store(assignment.private).index.entries
    return own_sheets(assignment, decisions, sort_entries(assignment, entries, decisions.files).works)


def corrections(decisions: Decisions, owner: str) -> dict[str, str]:
    said = decisions.marks.get(owner, {})
    return {key.removeprefix(READING): one.reading for key, one in said.items() if one.reading}


def correction(
    sheet: Sheet, owner: str, name: str, text: str, file: Path | None = None, line: int | None = None
) -> tuple[Subject, Decision]:
    """`name` is a reading of the owner's `sheet`, or for simulated readings an exercise. An empty text undoes.

    Values that cannot be used are refused here, so that they do not go unnoticed.
    """
    exercises = sorted({id_.partition(".")[0] for id_ in sheet.own_readings})
    text = SIMULATED if fold(text).startswith("simul") else text.strip()
    id_ = sheet.find_reading(f"reading {name}")
    if id_ is None and text in (SIMULATED, "") and (name in exercises or (not name and len(exercises) == 1)):
        id_ = name or exercises[0]
    if id_ is None:
        raise ExogenError.at(file, "bench.no-reading", line, name=name, known=", ".join(sheet.own_readings))
    if text not in (SIMULATED, ""):
        problem = sheet.with_readings({id_: from_text(text, "corrected")}).own_readings[id_].problem
        if problem:
            why = Message.of("en", f"bench.{problem.code}", **problem.values)
            raise ExogenError.at(file, "bench.unreadable", line, text=text[:100], name=id_, why=why)
    return Subject(owner, READING + id_), Decision(reading=text)


def simulation(
    decisions: Decisions, owner: str, exercises: Sequence[str], wanted: bool = True
) -> list[tuple[Subject, Decision]]:
    """Simulated readings for these exercises, or else the student's own again. Either way, no correction stays."""
    names = [name for name in corrections(decisions, owner) if name.partition(".")[0] in exercises]
    said = dict.fromkeys(names, "") | dict.fromkeys(exercises, SIMULATED if wanted else "")
    return [(Subject(owner, READING + name), Decision(reading=text)) for name, text in said.items()]


def is_as_written(kept: str, cell: str) -> bool:
    """Whether a cell of review.csv still says what was decided. A spreadsheet rewrites numbers and some signs."""
    if read_number(kept) is not None:
        return read_number(kept) == read_number(cell)
    return len(kept) == len(cell) and all(
        a == b or (b == "?" and ord(a) > 127) for a, b in zip(kept, cell, strict=True)
    )


def reading_rows(result: StudentResult, said: Mapping[str, Decision], lang: str) -> Iterator[dict[str, Cell]]:
    """For review.csv: the readings that hold an answer back, and those that the teacher has replaced."""
    decided = {key.removeprefix(READING): one.reading for key, one in said.items() if one.reading}
    waiting = {id_: mark for id_, mark in result.questions.items() if mark.pending and "readings" in mark.reasons}
    causes = {sentence for mark in waiting.values() for sentence in mark.feedback}
    faults = {info.problem or info.doubt for info in result.readings.values()}
    # Where no single reading is at fault, as when all are equal, any of them may need correcting.
    held = {id_.partition(".")[0] for id_, mark in waiting.items() if faults.isdisjoint(mark.feedback)}
    for id_ in dict.fromkeys([*result.readings, *decided]):
        info, text = result.readings.get(id_), decided.get(id_, "")
        why = (info.problem or info.doubt) if info else ""
        if text or why in causes or (id_.partition(".")[0] in held and info and info.origin != "simulated"):
            yield {
                "what": "settled" if text and not why else "reading",
                "question": id_,
                "given": info.given if info else "",
                "correction": say(lang, "bench.simulated") if text == SIMULATED else text,
                "detail": why if text else f"{why} {say(lang, 'bench.how-to-correct')}".strip(),
            }


def changed_since(work: Work, said: Mapping[str, Decision], assignment: Assignment) -> Iterator[Flag]:
    """A correction outlives a new notebook, whose reading may well be better."""
    corrected = {key.removeprefix(READING): one for key, one in said.items() if one.reading not in ("", SIMULATED)}
    if not corrected:
        return
    taken = work.readings(assignment, assignment.sheet(work.sheet))
    for id_, decision in corrected.items():
        given = taken[id_].text if id_ in taken else ""
        if decision.given is None:
            decision.given = given
        if given not in (decision.given, ""):
            detail = say(assignment.settings.language, "bench.reading-changed", name=id_, given=given)
            yield Flag(code="reading-changed", detail=detail)
