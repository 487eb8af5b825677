"""The results of the whole class, put together."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from exogen.assignment.folder import Assignment
from exogen.assignment.results import Flag, QuestionInfo, Results, StudentResult, Unmatched
from exogen.assignment.sheet import Sheet
from exogen.messages import say, typeset
from grader.bench.pooling import class_outcomes
from grader.grading.copying import Copy, find_copies
from grader.grading.mark_class import Record
from grader.reporting.corrected_readings import changed_since
from grader.reporting.data_flags import DataFindings, data_flags
from grader.reporting.decisions import Decisions, flag_reference
from grader.reporting.paper_flags import paper_flags
from grader.reporting.totals import handed_in, is_late, settle
from grader.submissions.attributing import Sorted
from grader.submissions.store import Handed

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_QUOTED = 5  # copied answers that a flag spells out; it numbers them all


@dataclass(frozen=True)
class Findings:
    """What shows only when each sheet is held against the others."""

    copies: Mapping[str, Copy]
    data: DataFindings


def class_results(
    assignment: Assignment,
    sheet: Sheet,
    files: Sorted,
    records: Mapping[str, Record],
    decisions: Decisions,
    times: Mapping[str, Handed],
) -> Results:
    """`sheet` is any sheet of the class: they all have the same questions."""
    settings, students = assignment.settings, dict[str, StudentResult]()
    findings = class_findings(records)
    for owner, members in assignment.owners.items():
        result = sheet_result(assignment, sheet, files, records, decisions, times, findings, owner)
        students |= {member.id: result.model_copy(update={"name": member.name}) for member in members}
    titles = {part.exercise.name: typeset(part.statement(sheet.lang).title, sheet.lang) for part in sheet.parts}
    names = {owner: [member.name for member in members] for owner, members in assignment.owners.items()}
    outcomes = {owner: record.bench.outcomes for owner, record in records.items()}
    questions = [
        QuestionInfo(
            id=item.id,
            number=item.number,
            exercise=titles[item.part.exercise.name],
            prompt=_lowered(item.prompt.body.plain(sheet.lang, numbers=False)),
            points=item.points,
        )
        for item in sheet.items
    ]
    return Results(
        title=sheet.title,
        language=settings.language,
        out_of=settings.out_of,
        questions=questions,
        mistakes={code: info for record in records.values() for code, info in sorted(record.marked.mistakes.items())},
        students={student.id: students[student.id] for student in assignment.students},
        # Validation would make plain text of each reason, which the terminal may have to say in another language.
        unmatched=[Unmatched.model_construct(file=entry.head.file, reason=reason) for entry, reason in files.unmatched],
        ignored=[Unmatched(file=entry.head.file, reason=reason) for entry, reason in files.ignored],
        measured=class_outcomes(outcomes, names, findings.data.twins, [*titles]),
    )


def class_findings(records: Mapping[str, Record]) -> Findings:
    copies = find_copies(
        {owner: record.bounds for owner, record in records.items()},
        {owner: record.marked.unexplained for owner, record in records.items()},
        at_bench=any(record.readings for record in records.values()),
    )
    return Findings(copies, DataFindings.of({owner: record.bench for owner, record in records.items()}))


def sheet_result(
    assignment: Assignment,
    sheet: Sheet,
    files: Sorted,
    records: Mapping[str, Record],
    decisions: Decisions,
    times: Mapping[str, Handed],
    findings: Findings,
    owner: str,
) -> StudentResult:
    """That of one student or team, without a name. A decision on their work changes no other."""
    settings, members = assignment.settings, assignment.owners[owner]
    result = StudentResult(status="missing", name="", points=0, max_points=sheet.max_points)
    if owner in records:
        result.readings = records[owner].readings
    if work := files.works.get(owner):
        result.status, result.questions = "graded", dict(records[owner].marked.marks)
        result.figures = records[owner].marked.figures
        result.file = ", ".join(entry.head.file for entry in work.entries)
        marked = {question for question, said in decisions.marks.get(owner, {}).items() if said.points is not None}
        result.flags = [*work.flags, *records[owner].flags, *paper_flags(work, assignment, sheet, marked)]
        result.flags += changed_since(work, decisions.marks.get(owner, {}), assignment)
        result.sheet = assignment.all_codes[work.sheet]
        sender = work.notebook.head.sender if work.notebook else None
        handed, team = handed_in(members, sender, times), [times[m.id] for m in members if m.id in times]
        result.late = is_late(settings, handed, bool(sender and sender.late), team)
        if handed and handed.draft:
            result.flags.append(Flag(code="draft", detail=say(sheet.lang, "review.draft")))
    elif owner in files.unreadable:
        result.status, result.file = "unreadable", files.unreadable[owner].head.file
    if owner in findings.copies:
        result.flags.append(_copied(findings.copies[owner], result, assignment, sheet))
    if owner in records:
        result.flags += data_flags(owner, records[owner].bench, findings.data, assignment)
    settle(result, decisions.marks.get(owner, {}), sheet)
    result.dismissed = [flag for flag in result.flags if flag_reference(owner, flag) in decisions.dismissed]
    result.flags = [flag for flag in result.flags if flag not in result.dismissed]
    return result


def _lowered(text: str) -> str:
    """V₃ for V_3."""
    return re.sub(r"(?<=\b[^\W\d_])_(\d+)\b", lambda index: index[1].translate(_SUBSCRIPTS), text)


def _copied(copy: Copy, result: StudentResult, assignment: Assignment, sheet: Sheet) -> Flag:
    numbers = {item.id: item.number for item in sheet.items}
    evidence = [
        say(
            sheet.lang,
            "review.copied-evidence",
            number=numbers[id_],
            given=mark.given,
            expected=mark.expected,
        )
        for id_, mark in result.questions.items()
        if id_ in copy.questions
    ]
    detail = say(
        sheet.lang,
        "review.copied",
        questions=", ".join(numbers[id_] for id_ in copy.questions),
        names=", ".join(f"{student.name} ({student.id})" for student in assignment.owners[copy.source]),
        evidence=" · ".join(evidence[:_QUOTED] + ["etc"] * (len(evidence) > _QUOTED)),
    )
    return Flag(code="copied", detail=detail)
