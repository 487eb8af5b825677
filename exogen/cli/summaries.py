"""What each command says when it is done."""

from __future__ import annotations

from collections import Counter
from dataclasses import asdict
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING

from exogen.cli.console import show, told, warn
from exogen.errors import quoted
from exogen.notices import Notice, wordings

if TYPE_CHECKING:
    from exogen.commands.bank import Banked
    from exogen.commands.calc import Calculated
    from exogen.commands.catalogue import Listed
    from exogen.commands.check import ExerciseCheck
    from exogen.commands.demo import Demo
    from exogen.commands.generate import Generated
    from exogen.commands.history import Decided, Undone
    from exogen.commands.init import Initialised
    from exogen.commands.outcomes import Graded, Keys
    from exogen.commands.practice import PracticePage
    from exogen.commands.preview import Previewed
    from exogen.commands.readings import Readings
    from exogen.commands.withdraw import Withdrawn
    from grader.gradebooks import Exported

_LONGEST_LIST = 40


def app(address: str) -> None:
    show(Notice("app.address", address=address), Notice("app.keep-open"))
    # A script that waits for the address reads it through a pipe.
    print(end="", flush=True)


def shortcut(file: Path) -> None:
    show(Notice("app.shortcut", file=file))


def demo(done: Demo) -> None:
    _class_line(done.graded)
    folder, file = done.folder, f"{done.example}.pdf"
    report = folder / "results" / "report.html"
    show(Notice("terminal.demo", sheet=folder / "handouts" / file, key=folder / "keys" / file, report=report))


def catalogue(listed: list[Listed]) -> None:
    for one in listed:
        show(Notice("terminal.listed", name=one.name, title=one.title, level=one.level, duration=one.duration))
        show(one.summary, indent=4)
    show(Notice("terminal.list-next"))


def init(done: Initialised) -> None:
    show(Notice("terminal.init", folder=done.folder, students=done.students, questions=done.questions))
    warn(done.warnings)
    show(Notice("terminal.init-next", folder=quoted(done.folder)))


def generate(done: Generated) -> None:
    show(Notice("terminal.generate", students=done.students, drawn=done.drawn), _written(done.folder, done.written))
    warn(done.warnings)
    how = Notice("terminal.hand-out")
    if "class.ipynb" in done.written:
        how = Notice("terminal.hand-out-shared")
    elif "moodle.zip" in done.written:
        how = Notice("terminal.hand-out-moodle")
    elif any(name.endswith(".html") for name in done.written):
        how = Notice("terminal.hand-out-web")
    show(Notice("terminal.generate-next", how=how, folder=quoted(done.folder.parent)))


def grade(done: Graded) -> None:
    results, folder = done.results, quoted(done.folder.parent)
    _class_line(done)
    students = list(results.students.values())
    _listing(Notice("terminal.not-graded"), [_pair(file.file, file.reason) for file in results.unmatched])
    _listing(Notice("terminal.flagged"), [_pair(s.name, _flag(flag.code)) for s in students for flag in s.flags])
    if results.ignored:
        show(Notice("terminal.left-aside", count=len(results.ignored)))
    warn(done.warnings)
    files = ["grades.csv", "grades.xlsx", "results.json", "review.csv", "report.html"]
    show(Notice("terminal.wrote-in", folder=done.folder, files=files))
    pending = sum(mark.awaited for student in students for mark in student.questions.values())
    if pending or results.unmatched or any(student.flags for student in students):
        waiting = Notice("terminal.waiting", count=pending) if pending else ""
        show(Notice("terminal.grade-next-review", waiting=waiting, folder=folder))
    else:
        show(Notice("terminal.grade-next", folder=folder))


def withdraw(done: Withdrawn) -> None:
    _listing(Notice("terminal.withdrawn"), done.files)
    if done.revision:
        show(Notice("terminal.withdraw-undo", folder=quoted(done.graded.folder.parent), revision=done.revision))
    grade(done.graded)


def readings(done: Readings) -> None:
    show(", ".join(done.names))
    for id_, reading in done.readings.items():
        show(f"{id_} = {reading.given or '?'}", indent=2)
        show(*filter(None, (reading.problem, reading.doubt)), indent=4)
    warn(done.warnings)


def history(folder: Path, changes: list[Decided]) -> None:
    for (revision, at, source), together in groupby(changes, lambda one: (one.revision, one.at, one.source)):
        shown = f"`exogen {source}`" if source in ("app", "readings", "undo", "withdraw") else source
        show(Notice("terminal.revision", revision=revision, at=at, source=shown))
        show(*map(_change, together), indent=2)
    show(Notice("terminal.history-next", folder=quoted(folder)) if changes else Notice("terminal.no-history"))


def undo(done: Undone) -> None:
    show(Notice("terminal.undone" if done.changes else "terminal.nothing-undone"))
    show(*map(_change, done.changes), indent=2)
    grade(done.graded)


def keys(done: Keys) -> None:
    key = "terminal.keys-marked" if done.with_marks else "terminal.keys-unmarked"
    show(Notice(key, count=done.students), _written(done.folder, done.written))
    warn(done.warnings)
    show(Notice(f"{key}-next", folder=quoted(done.folder.parent)))


def export(done: Exported) -> None:
    show(*(Notice("terminal.wrote", file=file) for file in done.files))
    warn(done.warnings)
    show(Notice("terminal.next", step=done.next_step))


def practice(done: PracticePage) -> None:
    show(*(Notice("practice.draws", name=name, count=count) for name, count in done.draws.items()))
    if done.unjudged:
        show(Notice("practice.unjudged", ids=done.unjudged))
    warn(done.warnings)
    show(Notice("bank.wrote", file=done.file, size=max(0.1, done.size / 1e6)), Notice("practice.next"))


def bank(done: Banked) -> None:
    for one in done.exercises:
        show(Notice("bank.exercise", name=one.name, draws=one.draws, marked=one.marked, category=one.category))
        show(*(Notice("bank.unmarked", id=q.id, number=q.number, reason=q.reason) for q in one.unmarked), indent=2)
    warn(done.warnings)
    show(Notice("bank.wrote", file=done.file, size=max(0.1, done.size / 1e6)), Notice("bank.next"))


def check(reports: list[ExerciseCheck]) -> None:
    for report in reports:
        show(Notice("terminal.sound" if report.sound else "terminal.unsound", name=report.name))
        for question in report.questions:
            show(_pair(question.name, question.spread), indent=2)
            for convention, hidden in question.hidden.items():
                if shares := [Notice("check.share", name=code, share=share) for code, share in hidden.items()]:
                    show(Notice("terminal.unseen", convention=convention, shares=shares), indent=6)
        warn(report.warnings, indent=2)
        show(*(Notice("terminal.fault", text=fault) for fault in report.faults[:_LONGEST_LIST]), indent=2)
    unsound = [report.name for report in reports if not report.sound]
    show(Notice("terminal.checked", sound=len(reports) - len(unsound), count=len(reports)))
    show(Notice("terminal.check-next-mend", names=unsound) if unsound else Notice("terminal.check-next"))


def new(files: list[Path]) -> None:
    show(Notice("terminal.new", folder=files[0].parent, files=[file.name for file in files]))
    show(Notice("terminal.new-next", folder=quoted(files[0].parent)))


def preview(exercise: str, done: Previewed) -> None:
    show(Notice("terminal.wrote-in", folder=done.files[0].parent, files=[file.name for file in done.files]))
    warn(done.warnings)
    show(Notice("terminal.preview-next", exercise=quoted(Path(exercise))))


def calc(done: Calculated) -> None:
    run, unit = done.monte_carlo, f" {done.unit}" if done.unit else ""
    rows = [(told(Notice("terminal.calc-input")), Notice("terminal.calc-headings"))]
    rows += [(term.name, Notice("terminal.calc-term", **asdict(term))) for term in done.budget]
    width = max(len(name) for name, _ in rows)
    show(done.formula, Notice("terminal.calc-result", result=done.result), "")
    show(*(f"{name:<{width}}  {told(cells)}" for name, cells in rows), "")
    low, high = run.interval_95
    show(Notice("terminal.calc-first-order", value=done.value, u=done.uncertainty, unit=unit))
    show(Notice("terminal.calc-monte-carlo", value=run.mean, u=run.uncertainty, low=low, high=high, unit=unit))
    warn(done.warnings)


def _class_line(done: Graded) -> None:
    students = done.results.students.values()
    found = Counter(student.status for student in students)
    counts = [Notice(f"terminal.class-{s}", count=found[s]) for s in ("graded", "missing", "unreadable") if found[s]]
    marks = [student.mark for student in students if student.mark is not None]
    mean = Notice("terminal.class-mean", mean=sum(marks) / len(marks), out_of=done.results.out_of) if marks else ""
    provisional = Notice("terminal.class-provisional") if any(student.provisional for student in students) else ""
    show(Notice("terminal.class", counts=counts, mean=mean, provisional=provisional, marked=done.marked, ran=done.ran))


def _written(folder: Path, names: list[str]) -> str:
    if not names:
        return Notice("terminal.up-to-date", folder=folder)
    own = [
        name
        for name in names
        if name.partition(".")[0] in ("all", "class", "short", "short keys", "codes", "answers", "moodle")
    ]
    kinds = Counter(name.rpartition(".")[2] for name in names if name not in own)
    counts = [Notice(f"terminal.files-{kind}", count=count) for kind, count in kinds.items()]
    return Notice("terminal.wrote-in", folder=folder, files=[*counts, *own])


def _listing(title: str, lines: list[str]) -> None:
    if lines:
        show(title)
        show(*lines[:_LONGEST_LIST], indent=2)
    if len(lines) > _LONGEST_LIST:
        show(Notice("terminal.more", count=len(lines) - _LONGEST_LIST), indent=2)


def _pair(name: str, text: str) -> str:
    return Notice("terminal.pair", name=name, text=text)


def _change(change: Decided) -> str:
    return Notice("terminal.change", subject=change.subject, before=change.before, after=change.after)


def _flag(code: str) -> str:
    return Notice(f"flags.{code}") if code in wordings("flags") else code
