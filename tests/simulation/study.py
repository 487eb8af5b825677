"""A simulated class, through the real commands: `python -m tests.simulation.study --students 1000`."""

import argparse
import json
import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import exogen
from exogen.messages import catalogue
from tests.simulation.handout import Handout
from tests.simulation.methods import EXERCISES, SAME_WORKING
from tests.simulation.roles import ROLES, Copy, hand_in
from tests.simulation.student import CONVENTIONS

_MISTAKES = {code for code in catalogue("mistakes", "en") if not code.endswith("-advice")}


@dataclass
class Figures:
    """For each thing counted: how often it happened, out of how many cases, and the cases that went against it."""

    hits: Counter[str] = field(default_factory=Counter)
    cases: Counter[str] = field(default_factory=Counter)
    against: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))

    def count(self, name: str, hit: float, case: str = "", out_of: float = 1) -> None:
        self.hits[name] += hit
        self.cases[name] += out_of
        if case and hit < out_of:
            self.against[name].append(case)

    def share(self, name: str) -> float:
        return self.hits[name] / self.cases[name]

    def lines(self) -> Iterator[str]:
        for name, cases in sorted(self.cases.items()):
            yield f"{name:<62}{self.hits[name]:>8.6g} / {cases:<7.6g}{self.share(name):>8.2%}"


def study(folder: Path, students: int, convention: str, seed: str = "study", roles: Sequence[str] = ROLES) -> Figures:
    """A `folder` that holds the class already keeps its sheets."""
    assignment, handed = folder / "assignment", folder / "handed-in"
    if not assignment.exists():
        exogen.init(
            assignment, exercises=list(EXERCISES), count=students, lang="en", convention=convention, secret=seed
        )
    exogen.generate(assignment, pdf=False)
    handed.mkdir(exist_ok=True)
    files, copies = sorted((assignment / "handouts").glob("*.ipynb")), {}
    for rank, file in enumerate(files):
        # The neighbour is a careful student.
        own, neighbour = Handout(file), Handout(files[rank - rank % len(roles)])
        copies[file.stem] = hand_in(roles[rank % len(roles)], own, neighbour, convention, f"{seed} {rank}")
        own.fill(copies[file.stem].answers, handed / file.name)
    exogen.grade(assignment, [handed])
    results = json.loads((assignment / "results" / "results.json").read_text(encoding="utf-8"))["students"]
    figures = Figures()
    for student, copy in copies.items():
        _tally(figures, student, copy, results[student])
    return figures


def _tally(figures: Figures, student: str, copy: Copy, result: dict[str, Any]) -> None:
    flagged = any(flag["code"] == "copied" for flag in result["flags"])
    if copy.role.startswith("copies"):
        figures.count(f"{copy.role}: flagged", flagged, student)
        return
    figures.count("all but copiers: not flagged", not flagged, f"{student} {copy.role} {result['flags']}")
    for question, mark in result["questions"].items():
        case = f"{student} {question} {mark['given']!r} for {mark['expected']!r}: {mark['points']} {mark['reasons']}"
        _tally_answer(figures, copy, question, mark, case)
        _tally_diagnosis(figures, copy, question, mark, case)
    single = {} if copy.role == "chain" else {question.split(".")[0]: fault for question, fault in copy.faults.items()}
    for exercise, fault in (single | copy.missteps).items():
        marks = {q: mark for q, mark in result["questions"].items() if q.startswith(f"{exercise}.")}
        lost = [
            f"{q} {m['given']!r} for {m['expected']!r} {m['reasons']}"
            for q, m in marks.items()
            if m["status"] != "correct"
        ]
        figures.count(f"{copy.role}: costs one question at most", len(lost) <= 1, f"{student} {fault}: {lost}")
    if copy.role in ("careful", "sentences"):
        figures.count(f"{copy.role}: students with full marks", result["points"] == result["max_points"])


def _tally_answer(figures: Figures, copy: Copy, question: str, mark: dict[str, Any], case: str) -> None:
    full, fault = mark["status"] == "correct", copy.faults.get(question)
    if question in copy.guessed:
        figures.count("inventor, parrot: points from guessed choices", mark["points"], "", mark["max_points"])
    elif copy.role in ("inventor", "parrot", "lists"):
        figures.count(f"{copy.role}: answers that earn nothing", not mark["points"], case)
        figures.count(f"{copy.role}: points earned", mark["points"], "", mark["max_points"])
    elif copy.role in ("careful", "sentences"):
        figures.count(f"{copy.role}: answers with full marks", full, case)
    elif copy.role == "chain":
        if not fault:
            faults = {q: code for q, code in copy.faults.items() if q.split(".")[0] == question.split(".")[0]}
            figures.count("chain: answers with no error of their own have full marks", full, f"{case} after {faults}")
    elif fault == "slip":
        if question not in copy.hidden:
            figures.count("slip: the slip itself loses marks", not full, case)
    elif fault:
        hidden = question in copy.hidden
        figures.count("wrong-method: cannot be told apart", hidden)
        figures.count(f"wrong-method: cannot be told apart: {fault}", hidden)
        if not hidden:
            named = fault in mark["reasons"]
            figures.count("wrong-method: told apart, and loses marks", not full, f"{case} by {fault}")
            figures.count("wrong-method: told apart, and named", named, f"{case} by {fault}")
            figures.count("wrong-method: told apart, and named as a fact", named and "unsure" not in mark["reasons"])


def _tally_diagnosis(figures: Figures, copy: Copy, question: str, mark: dict[str, Any], case: str) -> None:
    """A mistake named is true if the student made it there, in an unasked step, or in the same calculation."""
    made = {copy.faults.get(question), copy.missteps.get(question.split(".")[0])}
    if question in SAME_WORKING:
        made.add(copy.faults.get(SAME_WORKING[question]))
    named = [code for code in mark["reasons"] if code in _MISTAKES]
    if named and "unsure" in mark["reasons"]:
        figures.count("all: suggestions that hold the mistake made", not made.isdisjoint(named))
    else:
        for code in named:
            figures.count("all: mistakes stated as fact that are true", code in made, f"{case} {copy.role} {made}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=1000, help="in each class")
    parser.add_argument("--convention", choices=CONVENTIONS, action="append", help="all three by default")
    parser.add_argument("--role", choices=sorted(set(ROLES)), action="append", help="a class of these alone")
    parser.add_argument("--seed", default="study")
    parser.add_argument("--keep", type=Path, help="a folder in which to keep the classes")
    parser.add_argument("--cases", type=int, default=5, help="how many contrary cases to print for each figure")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        for convention in options.convention or CONVENTIONS:
            folder = (options.keep or Path(scratch)) / convention
            figures = study(folder, options.students, convention, options.seed, options.role or ROLES)
            print(f"\n{convention}, {options.students} students", *figures.lines(), sep="\n")
            for name, cases in sorted(figures.against.items()):
                print(f"Against '{name}':", *cases[: options.cases], sep="\n  ", flush=True)


if __name__ == "__main__":
    main()
