"""Time exogen as whole processes, on Linux. docs/benchmarks.md gives the method and the figures."""

import argparse
import csv
import json
import os
import shutil
import sys
import tempfile
import time
from pathlib import Path

from tests.benchmarks.timing import median, timed

EXOGEN = [sys.executable, "-m", "exogen"]
# Run apart, since a child's peak memory starts from its parent's.
STUDENTS = [sys.executable, Path(__file__).with_name("titration_class.py")]
SMALL_CLASS = 30


def exogen(folder, *arguments, **environment):
    return timed([*EXOGEN, *arguments], folder, **environment)


def titration(name, students):
    return ["init", name, "--count", str(students), "--exercises", "acid-base-titration", "--secret", "benchmark"]


def results(folder):
    return json.loads((folder / "results" / "results.json").read_text(encoding="utf-8"))["students"]


def three_steps(folder, students, *options, program=EXOGEN, faults=True):
    """The timings of generate, grade and keys. `fresh` is left as a copy from before grading."""
    folder.mkdir()
    timed([*program, *titration("class", students), *options], folder)
    steps = {"generate": timed([*program, "generate", "class"], folder)}
    timed([*STUDENTS, "class/handouts", "submitted", *(["--faults"] if faults else [])], folder)
    shutil.copytree(folder / "class", folder / "fresh", ignore=shutil.ignore_patterns("handouts"))
    steps["grade"] = timed([*program, "grade", "class", "submitted"], folder)
    steps["keys"] = timed([*program, "keys", "class"], folder)
    return steps


def shown_steps(folder, students, *options, faults=True):
    steps = three_steps(folder, students, *options, faults=faults)
    for name, timing in steps.items():
        timing.show(" ".join(["exogen", name, *options]) + f", {students}")
    with (folder / "class" / "results" / "results.json").open(encoding="utf-8") as file:
        full = sum(line.strip() == '"mark": 20.0,' for line in file)
    print(f"  {full} full marks")
    return steps


def warm_up(folder):
    """So that no timing pays for compiling a library, or for reading it from the disk."""
    three_steps(folder, 2)
    exogen(folder, "grade", "fresh", "submitted", "--run", "always")


def nbgrader_steps(course, students, nbgrader):
    """The timings of its three steps, and how many students have full marks."""
    from tests.benchmarks import nbgrader_course

    def step(*arguments):
        return timed([nbgrader, *arguments], course, PATH=f"{Path(nbgrader).parent}{os.pathsep}{os.environ['PATH']}")

    nbgrader_course.write_source(course)
    timings = {"generate_assignment": step("generate_assignment", "cube")}
    nbgrader_course.answer_release(course, students)
    timings |= {name: step(name, "cube") for name in ("autograde", "generate_feedback")}
    step("export")
    with (course / "grades.csv").open(encoding="utf-8") as file:
        return timings, sum(float(row["score"]) == 6 for row in csv.DictReader(file))


def against_nbgrader(folder, options):
    """Both classes have every answer right."""
    students, nbgrader, ours = options.students, options.nbgrader, folder / "ours"
    steps = shown_steps(ours, students, faults=False)
    for name in ("one-core", "faults"):
        shutil.copytree(ours / "fresh", ours / name)
    timed([*STUDENTS, "class/handouts", "with-faults", "--faults"], ours)
    exogen(ours, "grade", "faults", "with-faults").show("exogen grade, a class with faults")
    run = exogen(ours, "grade", "fresh", "submitted", "--run", "always").show("exogen grade --run always")
    exogen(ours, "grade", "one-core", "submitted", EXOGEN_JOBS="1").show("exogen grade, one process")
    same = results(ours / "class") == results(ours / "fresh") == results(ours / "one-core")
    print(f"  the same results all three ways: {same}")
    late = min((ours / "submitted").iterdir())
    late.write_text(late.read_text(encoding="utf-8").replace("u(c_2)/c_2", "u(c_2)"), encoding="utf-8")
    exogen(ours, "grade", "class", str(late)).show("exogen grade, one late notebook")
    exogen(ours, "keys", "class").show("exogen keys, after it")

    nbgrader_steps(folder / "warm-up", 1, nbgrader)
    timings, full = nbgrader_steps(folder / "nbgrader", students, nbgrader)
    release, autograde, feedback = (timing.show(f"nbgrader {name}") for name, timing in timings.items())
    print(f"  {full} full marks")
    print(f"saved answers: {autograde.wall / steps['grade'].wall:.0f} times faster (120 wanted; no code is run)")
    print(f"--run always: {autograde.wall / run.wall:.0f} times faster (45 wanted)")
    theirs = release.wall + autograde.wall + feedback.wall
    print(f"three steps: {theirs / sum(step.wall for step in steps.values()):.1f} times faster (14 wanted)")


def against_older(folder, options):
    """The two take turns, so that a slow spell of the machine falls on both."""
    programs = {"today": EXOGEN, "older": ["env", "-u", "PYTHONPATH", options.older]}
    for name, program in programs.items():
        three_steps(folder / name, SMALL_CLASS, program=program)
    cases = {
        f"init, {SMALL_CLASS}": (lambda turn: titration(f"new-{turn}", SMALL_CLASS), options.repeats, 1 / 3),
        "grade, the same files again": (lambda _: ["grade", "class", "submitted"], options.repeats, 1 / 3),
        "grade, no files": (lambda _: ["grade", "class"], options.repeats, 1 / 3),
        "keys, nothing to redo": (lambda _: ["keys", "class"], options.repeats, 1 / 3),
        "demo": (lambda turn: ["demo", f"demo-{turn}"], (options.repeats + 1) // 2, 1 / 2),
    }
    for label, (arguments, repeats, wanted) in cases.items():
        timings = {name: [] for name in programs}
        for turn in range(repeats):
            for name, program in programs.items():
                timings[name].append(timed([*program, *arguments(turn)], folder / name))
        today, older = (median(own).show(f"{label}: {name}") for name, own in timings.items())
        print(f"  {today.wall / older.wall:.2f} of the older's time ({wanted:.2f} at most)")


def scale(folder, options, *flags):
    counts = (options.students, 10 * options.students)
    small, large = (list(shown_steps(folder / str(count), count, *flags).values()) for count in counts)
    ratios = ", ".join(f"{big.wall / little.wall:.1f}" for little, big in zip(small, large, strict=True))
    total = sum(step.wall for step in large) / sum(step.wall for step in small)
    print(f"ten times the students: {total:.1f} times as long (11 at most); by step {ratios}")
    print(f"largest process: {max(step.megabytes for step in large):.0f} MB (1024 at most)")


def scale_on_own_readings(folder, options):
    scale(folder, options, "--own-readings")


def against_typst(folder, options):
    from exogen.assignment.folder import Assignment
    from exogen.commands.demo import EXERCISES
    from exogen.publishing import pdf
    from exogen.publishing.key import key_source

    exogen(folder, "init", "four", "--count", str(options.students), "--exercises", ",".join(EXERCISES))
    exogen(folder, "generate", "four", "--no-pdf").show("exogen generate --no-pdf, four exercises")
    keys = exogen(folder, "keys", "four").show("exogen keys, four exercises")
    assignment = Assignment(folder / "four")
    documents = [key_source(assignment.sheet(owner), None) for owner in assignment.owners]
    start = time.perf_counter()
    for document in documents:
        pdf.compile_pdf(*document)
    alone = time.perf_counter() - start
    print(f"{'Typst alone, one reused compiler':<48}{alone:8.2f} s")
    print(f"keys: {keys.wall / alone:.1f} times Typst's time, {keys.cpu / alone:.1f} in CPU time (4 at most)")


# Those that make this process large come last.
PARTS = {
    "older": against_older,
    "scale": scale,
    "own-readings": scale_on_own_readings,
    "nbgrader": against_nbgrader,
    "typst": against_typst,
}


def command(name):
    found = shutil.which(name)
    return found and str(Path(found).absolute())


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks.run", description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"among {', '.join(PARTS)}; by default, all that can be run")
    parser.add_argument("--students", type=int, default=300)
    parser.add_argument("--nbgrader", type=command, default="nbgrader", help="its command, if not on the PATH")
    parser.add_argument("--older", type=command, help="the command of an older exogen")
    parser.add_argument("--repeats", type=int, default=5, help="of each short command of `older`")
    options = parser.parse_args()
    possible = [part for part in PARTS if getattr(options, part, True)]
    for part in options.parts:
        if part not in possible:
            parser.error(f"{part} needs --{part} COMMAND" if part in PARTS else f"there is no part called {part}")
    with tempfile.TemporaryDirectory() as scratch:
        # Every program then starts from bytecode, as after `pip install`, and none is written to.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["PYTHONPYCACHEPREFIX"] = str(Path(scratch, "bytecode"))
        warm_up(Path(scratch, "warm-up"))
        for part in possible:
            if part in (options.parts or possible):
                Path(scratch, part).mkdir()
                PARTS[part](Path(scratch, part), options)


if __name__ == "__main__":
    main()
