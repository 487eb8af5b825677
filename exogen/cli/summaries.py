"""What each command says when it is done."""

from __future__ import annotations

from collections import Counter
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING

from exogen.cli.console import show, warn
from exogen.errors import quoted

if TYPE_CHECKING:
    from exogen.commands.calc import Calculated
    from exogen.commands.catalogue import Listed
    from exogen.commands.check import ExerciseCheck
    from exogen.commands.demo import Demo
    from exogen.commands.generate import Generated
    from exogen.commands.history import Decided, Undone
    from exogen.commands.init import Initialised
    from exogen.commands.keys import Keys
    from exogen.commands.preview import Previewed
    from exogen.commands.results import Graded
    from exogen.commands.withdraw import Withdrawn
    from grader.gradebooks import Exported

_LONGEST_LIST = 40


def demo(done: Demo) -> None:
    _class_line(done.graded)
    folder, student = done.folder, done.example
    show(
        "The students are simulated: some careful, some careless, one who copies and one who hands nothing in.",
        "Open:",
        f"  {folder / 'handouts' / student}.pdf  (a worksheet; its notebook is beside it)",
        f"  {folder / 'keys' / student}.pdf  (its corrected key)",
        f"  {folder / 'results' / 'report.html'}  (the class report)",
        "Next: `exogen list`, then `exogen init` for your own class.",
    )


def catalogue(listed: list[Listed]) -> None:
    for exercise in listed:
        show(
            f"{exercise.name}: {exercise.title} ({exercise.level}; {exercise.duration} min)",
            f"    {exercise.summary}",
        )
    show("Next: `exogen preview NAME` to see one, or `exogen init DIR --roster FILE --exercises A,B`.")


def init(done: Initialised) -> None:
    show(f"Wrote {done.folder}: {_count(done.students, 'student')}, {_count(done.questions, 'question')}.")
    warn(done.warnings)
    show(f"Next: look over students.csv and assignment.toml there, then `exogen generate {quoted(done.folder)}`.")


def generate(done: Generated) -> None:
    show(
        f"{_count(done.students, 'student')}, {_count(done.drawn, 'new sheet')}.",
        _written(done.folder, done.written),
    )
    warn(done.warnings)
    how = "hand out each student's notebook or PDF (all.pdf prints two-sided)"
    if "class.ipynb" in done.written:
        how = "share class.ipynb, and give each student their code from codes.csv"
    elif "moodle.zip" in done.written:
        how = "upload moodle.zip with 'Upload multiple feedback files in a zip'"
    show(f"Next: {how}. When the work is back: `exogen grade {quoted(done.folder.parent)} FOLDER_OR_ZIP`.")


def grade(done: Graded) -> None:
    results, folder = done.results, quoted(done.folder.parent)
    _class_line(done)
    students = list(results.students.values())
    _listing("Not graded:", [f"{file.file}: {file.reason}" for file in results.unmatched])
    _listing("Flagged:", [f"{s.name}: {flag.code}" for s in students for flag in s.flags])
    if results.ignored:
        count = _count(len(results.ignored), "file")
        show(f"{count} left aside (earlier versions, withdrawn or system files): see the report.")
    warn(done.warnings)
    show(f"Wrote in {done.folder}: grades.csv, grades.xlsx, results.json, review.csv, report.html.")
    pending = sum(mark.awaited for student in students for mark in student.questions.values())
    if pending or results.unmatched or any(student.flags for student in students):
        waiting = f" ({_count(pending, 'answer')} to mark)" if pending else ""
        show(f"Next: go through review.csv{waiting}, then `exogen grade {folder}` and `exogen keys {folder}`.")
    else:
        show(f"Next: open report.html, then `exogen keys {folder}`.")


def withdraw(done: Withdrawn) -> None:
    _listing("Withdrawn:", done.files)
    if done.revision:
        show(f"`exogen undo {quoted(done.graded.folder.parent)} {done.revision}` puts that back.")
    grade(done.graded)


def history(folder: Path, changes: list[Decided]) -> None:
    for (revision, at, source), together in groupby(changes, lambda one: (one.revision, one.at, one.source)):
        show(f"{revision}. {at:%Y-%m-%d %H:%M}, {source}", *(f"  {_change(change)}" for change in together))
    show(f"Next: `exogen undo {quoted(folder)} N` takes one back." if changes else "No decision has been recorded.")


def undo(done: Undone) -> None:
    show("Undone:" if done.changes else "Nothing was undone.", *(f"  {_change(change)}" for change in done.changes))
    grade(done.graded)


def _change(change: Decided) -> str:
    return f"{change.subject}: {change.before} -> {change.after}"


def keys(done: Keys) -> None:
    folder = quoted(done.folder.parent)
    marks = "with their marks" if done.with_marks else "without marks, as the class is not graded"
    show(f"Keys for {_count(done.students, 'student')}, {marks}.", _written(done.folder, done.written))
    warn(done.warnings)
    if done.with_marks:
        export = f"`exogen export {folder} --to pronote` (or moodle, canvas)"
        show(f"Next: once no mark is provisional, give the keys back, and {export}.")
    else:
        show(f"Next: `exogen grade {folder} FOLDER_OR_ZIP`, then `exogen keys {folder}` again.")


def export(done: Exported) -> None:
    show(*(f"Wrote {file}" for file in done.files))
    warn(done.warnings)
    show(f"Next: {done.next_step}")


def check(reports: list[ExerciseCheck]) -> None:
    for report in reports:
        show(f"{report.name}: {'sound' if report.sound else 'UNSOUND'}")
        for question in report.questions:
            show(f"  {question.name}: {question.spread}")
            for convention, hidden in question.hidden.items():
                if hidden:
                    shares = ", ".join(f"{code} {share:.0%}" for code, share in hidden.items())
                    show(f"      {convention}: share of sheets where a mistake goes unseen: {shares}")
        show(*(f"  Warning: {warning}" for warning in report.warnings))
        show(*(f"  Fault: {fault}" for fault in report.faults[:_LONGEST_LIST]))
    unsound = [report.name for report in reports if not report.sound]
    show(f"{len(reports) - len(unsound)} of {_count(len(reports), 'exercise')} sound. Nothing was written.")
    show(f"Next: mend {', '.join(unsound)}, and check again." if unsound else "Next: `exogen init`.")


def new(files: list[Path]) -> None:
    folder = quoted(files[0].parent)
    show(f"Wrote in {files[0].parent}: {', '.join(file.name for file in files)}. One language is enough.")
    show(f"Next: edit them, then `exogen preview {folder}` and `exogen check {folder}`.")


def preview(exercise: str, done: Previewed) -> None:
    show(f"Wrote in {done.files[0].parent}: {', '.join(file.name for file in done.files)}.")
    warn(done.warnings)
    show(f"Next: open them, then `exogen check {quoted(Path(exercise))}` or `exogen init`.")


def calc(done: Calculated) -> None:
    run, unit = done.monte_carlo, f" {done.unit}" if done.unit else ""
    width = max(len("input"), *(len(term.name) for term in done.budget))
    show(done.formula, f"Result: {done.result}", "", f"{'input':<{width}}  sensitivity  contribution  share")
    for term in done.budget:
        show(f"{term.name:<{width}}  {term.sensitivity:>11.4g}  {term.contribution:>12.3g}  {term.share:>5.0%}")
    show(
        "",
        f"First order:  {done.value:.7g}{unit}, u = {done.uncertainty:.3g}{unit}",
        f"Monte-Carlo:  {run.mean:.7g}{unit}, u = {run.uncertainty:.3g}{unit}, "
        f"95 % within [{run.interval_95[0]:.6g}; {run.interval_95[1]:.6g}]{unit}",
    )
    warn(done.warnings)


def _class_line(done: Graded) -> None:
    students = done.results.students.values()
    counts = Counter(student.status for student in students)
    marks = [student.mark for student in students if student.mark is not None]
    line = ", ".join(f"{counts[status]} {status}" for status in ("graded", "missing", "unreadable") if counts[status])
    mean = f"; mean {sum(marks) / len(marks):.1f} / {done.results.out_of:g}" if marks else ""
    provisional = " (provisional)" if any(student.provisional for student in students) else ""
    show(f"{line}{mean}{provisional}. Marked this time: {done.marked}; notebooks run: {done.ran}.")


def _written(folder: Path, names: list[str]) -> str:
    if not names:
        return f"Everything in {folder} was up to date."
    own = [name for name in names if name.partition(".")[0] in ("all", "class", "codes", "answers", "moodle")]
    kinds = Counter("notebook" if name.endswith(".ipynb") else "PDF" for name in names if name not in own)
    return f"Wrote in {folder}: {', '.join([*(_count(count, kind) for kind, count in kinds.items()), *own])}."


def _listing(title: str, lines: list[str]) -> None:
    if lines:
        show(title, *(f"  {line}" for line in lines[:_LONGEST_LIST]))
    if len(lines) > _LONGEST_LIST:
        show(f"  and {len(lines) - _LONGEST_LIST} more, in review.csv")


def _count(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"
