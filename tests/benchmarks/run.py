"""Time exogen as whole processes, on Linux: `python -m tests.benchmarks.run [PART ...]`.

The parts are nbgrader, scale and typst. docs/benchmarks.md gives the method and the figures.
"""

import argparse
import csv
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from tests.benchmarks import assignments


@dataclass
class Timing:
    wall: float
    cpu: float
    megabytes: float  # of the largest process


def timed(label, command, folder, **environment):
    start = time.perf_counter()
    with tempfile.TemporaryFile() as log:
        process = subprocess.Popen(command, cwd=folder, stdout=log, stderr=log, env=os.environ | environment)
        _, status, usage = os.wait4(process.pid, 0)
        if status:
            log.seek(0)
            sys.exit(f"{command} failed:\n{log.read().decode()[-3000:]}")
    timing = Timing(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)
    if label:
        print(f"{label:<48}{timing.wall:8.1f} s {timing.cpu:8.1f} s CPU {timing.megabytes:6.0f} MB", flush=True)
    return timing


def exogen(label, folder, *arguments, **environment):
    return timed(label, [sys.executable, "-m", "exogen", *arguments], folder, **environment)


def results(folder):
    return json.loads((folder / "results" / "results.json").read_text(encoding="utf-8"))["students"]


def three_steps(folder, students):
    """generate, grade and keys on the six-question assignment. `fresh` is a copy from before grading."""
    folder.mkdir()
    exogen("", folder, "new", "cube")
    exogen("", folder, "init", "class", "--count", str(students), "--exercises", "cube", "--secret", "benchmark")
    generate = exogen(f"exogen generate, {students}", folder, "generate", "class")
    assignments.answer_handouts(folder / "class" / "handouts", folder / "submitted")
    shutil.copytree(folder / "class", folder / "fresh", ignore=shutil.ignore_patterns("handouts"))
    grade = exogen(f"exogen grade, saved answers, {students}", folder, "grade", "class", "submitted")
    keys = exogen(f"exogen keys, {students}", folder, "keys", "class")
    marked = results(folder / "class").values()
    full, flagged = sum(s["mark"] == 20 for s in marked), sum(bool(s["flags"]) for s in marked)
    print(f"  {full} full marks; {flagged} flagged, of {students // assignments.COPIERS} who copied")
    return generate, grade, keys


def against_nbgrader(folder, students, nbgrader):
    steps = three_steps(folder / "ours", students)
    ours = folder / "ours"
    shutil.copytree(ours / "fresh", ours / "one-core")
    run = exogen("exogen grade --run always", ours, "grade", "fresh", "submitted", "--run", "always")
    exogen("exogen grade, one process", ours, "grade", "one-core", "submitted", EXOGEN_JOBS="1")
    same = results(ours / "class") == results(ours / "fresh") == results(ours / "one-core")
    print(f"  the same results all three ways: {same}")
    late = ours / "submitted" / "s001.ipynb"
    late.write_text(late.read_text(encoding="utf-8").replace("(3*u(a)/a)", "(u(a)/a)"), encoding="utf-8")
    exogen("exogen grade, one late notebook", ours, "grade", "class", str(late))
    exogen("exogen keys, after it", ours, "keys", "class")
    exogen("exogen --help", ours, "--help")

    course, path = folder / "nbgrader", {"PATH": f"{Path(nbgrader).parent}{os.pathsep}{os.environ['PATH']}"}
    assignments.write_nbgrader_source(course)
    release = timed("nbgrader generate_assignment", [nbgrader, "generate_assignment", "cube"], course, **path)
    assignments.answer_nbgrader_release(course, students)
    autograde = timed("nbgrader autograde", [nbgrader, "autograde", "cube"], course, **path)
    feedback = timed("nbgrader generate_feedback", [nbgrader, "generate_feedback", "cube"], course, **path)
    timed("", [nbgrader, "export"], course, **path)
    with (course / "grades.csv").open(encoding="utf-8") as file:
        print(f"  {sum(float(row['score']) == 6 for row in csv.DictReader(file))} full marks")
    print(f"saved answers: {autograde.wall / steps[1].wall:.0f} times faster (50 wanted; no code is run)")
    print(f"--run always: {autograde.wall / run.wall:.0f} times faster (10 wanted)")
    theirs = release.wall + autograde.wall + feedback.wall
    print(f"three steps: {theirs / sum(step.wall for step in steps):.0f} times faster (10 wanted)")


def against_typst(folder, students):
    from exogen.assignment.folder import Assignment
    from exogen.commands.demo import EXERCISES
    from exogen.publishing import pdf
    from exogen.publishing.key import key_source

    exogen("", folder, "init", "four", "--count", str(students), "--exercises", ",".join(EXERCISES))
    exogen("exogen generate --no-pdf, four exercises", folder, "generate", "four", "--no-pdf")
    keys = exogen("exogen keys, four exercises", folder, "keys", "four")
    assignment = Assignment(folder / "four")
    documents = [key_source(assignment.sheet(owner), None) for owner in assignment.owners]
    start = time.perf_counter()
    for document in documents:
        pdf.compile_pdf(*document)
    alone = time.perf_counter() - start
    print(f"{'Typst alone, one reused compiler':<48}{alone:8.1f} s")
    print(f"keys: {keys.wall / alone:.1f} times Typst's time, {keys.cpu / alone:.1f} in CPU time (4 at most)")


def scale(folder, students):
    small, large = (three_steps(folder / f"scale-{count}", count) for count in (students, 10 * students))
    ratios = ", ".join(f"{big.wall / little.wall:.1f}" for little, big in zip(small, large, strict=True))
    total = sum(step.wall for step in large) / sum(step.wall for step in small)
    print(f"ten times the students: {total:.1f} times as long (11 at most); by step {ratios}")
    print(f"largest process: {max(step.megabytes for step in large):.0f} MB (1024 at most)")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["nbgrader", "scale", "typst"])
    parser.add_argument("--students", type=int, default=300)
    parser.add_argument("--nbgrader", default=shutil.which("nbgrader"), help="its command, if not on the PATH")
    options = parser.parse_args()
    if "nbgrader" in options.parts and not options.nbgrader:
        parser.error('nbgrader is missing: pip install ".[benchmark]"')
    with tempfile.TemporaryDirectory() as scratch:
        if "nbgrader" in options.parts:
            against_nbgrader(Path(scratch), options.students, options.nbgrader)
        if "scale" in options.parts:
            scale(Path(scratch), options.students)
        # Last: it makes this process large, and a child's peak memory starts from its parent's.
        if "typst" in options.parts:
            against_typst(Path(scratch), options.students)


if __name__ == "__main__":
    main()
