"""`exogen bank`: draws of exercises as a question bank for Moodle."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from exogen.assignment.sheet import Sheet
from exogen.commands.draws import Draws, plan_draws
from exogen.errors import ExogenError
from exogen.files import write_atomic
from exogen.notices import Notice
from exogen.publishing.bank_question import BankQuestion, bank_question, why_unmarked
from exogen.publishing.moodle_xml import category, moodle_xml
from exogen.publishing.proofing import proof, unprinted
from exogen.workers import Progress, Workers, quietly
from grader.tabulating import answer_table


@dataclass(frozen=True)
class Unmarked:
    """A question that a bank cannot hold. Its prompt and its solution are shown, with no field."""

    id: str
    number: str
    reason: str


@dataclass(frozen=True)
class BankedExercise:
    name: str
    category: str
    draws: int
    marked: int  # questions, in each draw
    unmarked: list[Unmarked]


@dataclass(frozen=True)
class Banked:
    file: Path
    size: int  # in bytes
    exercises: list[BankedExercise]
    warnings: list[str]


def bank(
    exercises: Sequence[str | Path],
    *,
    out: str | Path,
    count: int = 30,
    lang: str | None = None,
    convention: str = "standard",
    secret: str | None = None,
    progress: Progress = quietly,
) -> Banked:
    """Write Moodle XML: for each exercise a category, with one Cloze question for each of `count` draws.

    Each call draws other numbers, unless it is given the same `secret`.
    """
    file = Path(out)
    if file.suffix.lower() != ".xml":
        raise ExogenError.at(file, "bank.not-xml")
    plans = plan_draws(exercises, count=count, lang=lang, convention=convention, secret=secret)
    # A fault in the last exercise is told before the others are drawn.
    surveys = [_survey(plan) for plan in plans]
    categories: dict[str, list[BankQuestion]] = {}
    done, warnings = [], list[str]()
    with Workers() as workers:
        for plan, (marked, unmarked, lacks) in zip(plans, surveys, strict=True):
            questions = plan.each(_question, workers, progress)
            name = category(questions[0].title, [plan.name, *([] if convention == "standard" else [convention])])
            categories[name] = questions
            done.append(BankedExercise(plan.name, name, len(questions), marked, unmarked))
            warnings += [Notice("terminal.pair", name=plan.name, text=lack) for lack in lacks]
            if len(questions) < count:
                warnings.append(Notice("bank.fewer-draws", name=plan.name, count=len(questions)))
    content = moodle_xml(categories)
    write_atomic(file, content)
    return Banked(file, len(content), done, warnings)


def _survey(plan: Draws) -> tuple[int, list[Unmarked], list[str]]:
    """From one sheet: how many questions Moodle marks, the others, and what the statement lacks."""
    sheet = plan.sheet(0)
    (part,) = sheet.parts
    proof(part, sheet.lang)
    with part.exercise.locating_errors():
        reasons = {entry.item: why_unmarked(entry) for entry in answer_table(sheet)}
    unmarked = [Unmarked(item.id, item.number, Notice(f"bank.why-{why}")) for item, why in reasons.items() if why]
    if len(unmarked) == len(reasons):
        raise ExogenError.at(plan.folder, "bank.nothing-to-mark", name=plan.name)
    return len(reasons) - len(unmarked), unmarked, [*unprinted(part, sheet.lang), *part.model.warnings]


def _question(sheet: Sheet) -> BankQuestion:
    return bank_question(sheet, answer_table(sheet))
