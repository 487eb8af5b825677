"""`exogen check`: many draws of an exercise, marked with their own answers and their own mistakes."""

import copy
import itertools
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from exogen.assignment.settings import Settings
from exogen.assignment.sheet import Item, Sheet
from exogen.authoring.catalogue import catalogue_folders, find_exercise
from exogen.authoring.cross_check import cross_check
from exogen.authoring.exercise import Exercise
from exogen.authoring.fair_draws import draw_part
from exogen.authoring.part import Part
from exogen.errors import ExogenError, explain
from exogen.messages import catalogue
from exogen.metrology.conventions import PRESETS
from exogen.metrology.rounding import round_digits, to_decimal
from exogen.metrology.writing import Written
from exogen.notices import Notice
from exogen.own_readings.parts import with_readings
from exogen.publishing.key import key_pdf
from exogen.publishing.notebook import notebook
from exogen.publishing.proofing import proof, unprinted
from exogen.publishing.worksheet import worksheet_pdf
from exogen.questions.base import Words
from exogen.questions.choice import Choice
from exogen.questions.function import Function
from exogen.questions.numeric import Numeric
from exogen.workers import Progress, Workers, quietly
from grader.grading import functions
from grader.marking.follow_through import Trail
from grader.marking.judge import judge
from grader.running import Returned

DEFAULT_DRAWS = 20


@dataclass
class QuestionCheck:
    name: str
    spread: str  # how the answers differ over a class
    # By convention: the mistakes that some sheets cannot tell apart, with the share of those sheets.
    hidden: dict[str, dict[str, float]] = field(default_factory=dict)


@dataclass
class ExerciseCheck:
    name: str
    faults: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    questions: list[QuestionCheck] = field(default_factory=list)

    @property
    def sound(self) -> bool:
        return not self.faults


def check(
    exercises: Sequence[str | Path] = (), *, draws: int = DEFAULT_DRAWS, progress: Progress = quietly
) -> list[ExerciseCheck]:
    """Try exercises, or the whole catalogue, in each language and under each convention."""
    if draws < 1:
        raise ExogenError.at(None, "check.no-draws")
    folders = [find_exercise(name) for name in exercises] or list(catalogue_folders().values())
    with Workers() as workers:
        reports = workers.map(_check, [(folder, draws) for folder in folders])
        return list(progress(Notice("progress.checking"), len(folders), reports))


def _check(folder: Path, draws: int) -> ExerciseCheck:
    report = ExerciseCheck(folder.resolve().name)
    try:
        for preset, convention in PRESETS.items():
            exercise = Exercise(folder, convention)
            parts = [draw_part(exercise, f"check {index}") for index in range(draws)]
            with exercise.locating_errors():
                _check_parts(report, parts, preset)
        if any(node.own for part in parts for node in part.model.graph.leaves):
            _check_at_bench(report, Exercise(folder, own_readings=True), draws)
    except ExogenError as error:
        report.faults.append(explain(error))
    report.faults, report.warnings = list(dict.fromkeys(report.faults)), list(dict.fromkeys(report.warnings))
    return report


def _check_parts(report: ExerciseCheck, parts: list[Part], preset: str) -> None:
    exercise = parts[0].exercise
    # One sheet for each option of each variant is typeset, and the first in any case.
    typeset = {parts[0], *{option: part for part in parts for option in part.model.variants.items()}.values()}
    told: dict[str, Counter[str]] = defaultdict(Counter)
    possible: dict[str, Counter[str]] = defaultdict(Counter)
    for lang in exercise.languages:
        settings = Settings.model_validate({"exercises": [exercise.name], "language": lang, "convention": preset})
        for part in parts:
            sheet = Sheet("AAA-AAAA", ["Camille"], settings, [part])
            for item in sheet.items:
                codes = _check_item(report, item, settings)
                told[item.question.name].update(codes)
                possible[item.question.name].update(item.question.mistake_codes())
            if part in typeset:
                proof(part, lang)
                report.warnings += unprinted(part, lang)
                for publish in (worksheet_pdf, key_pdf, notebook):
                    publish(sheet)
    if not report.questions:
        # Uncertainties do not depend on the convention, so the first one will do.
        for part in sorted(typeset, key=parts.index):
            report.warnings += part.model.warnings
            for disagreement in cross_check(part):
                (report.faults if disagreement.is_fault else report.warnings).append(disagreement.notice)
        report.questions = [QuestionCheck(name, _spread(name, parts)) for name in parts[0].model.questions]
    for question in report.questions:
        shares = {code: 1 - told[question.name][code] / count for code, count in possible[question.name].items()}
        question.hidden[preset] = {code: share for code, share in sorted(shares.items()) if share > 0}


def _check_at_bench(report: ExerciseCheck, exercise: Exercise, draws: int) -> None:
    """The model and the texts may differ there. One blank sheet is tried for each variant."""
    count = draws if exercise.model().variants else 1
    parts = {part.model: part for index in range(count) for part in [draw_part(exercise, f"check {index}")]}
    for lang, drawn in itertools.product(exercise.languages, parts.values()):
        blank = with_readings(drawn, {}, lang)
        proof(blank, lang)
        report.warnings += [Notice("bench.at-the-bench", lack=lack) for lack in unprinted(blank, lang)]


def _check_item(report: ExerciseCheck, item: Item, settings: Settings) -> set[str]:
    """The codes of the mistakes that this sheet tells apart."""
    question, solution = item.question, item.part.solution
    where = f"{question.name} ({item.lang}, {settings.convention})"
    for code in question.mistake_codes() - catalogue("mistakes", item.lang).keys():
        if code not in item.part.exercise.text(item.lang).mistakes:
            report.faults.append(Notice("check.no-words", lang=item.lang, code=code))
    if question.kind in ("text", "plot"):
        return set()
    if isinstance(question, Function):
        return _check_function(report, item, question)
    answer = question.answer(solution, item.words)
    judgement = judge(item, answer, Trail(solution, settings.policy))
    if judgement.credit != 1:
        feedback = " ".join(judgement.feedback)
        report.faults.append(Notice("check.key-loses", where=where, answer=answer, feedback=feedback))
    told, exercise = set(), item.part.exercise
    for code, text in question.wrong_answers(solution, item.words):
        judgement = judge(item, text, Trail(solution, settings.policy))
        # As a fact or as something to check. Where three wrong methods give one number, two are named.
        is_named = code in judgement.mistakes or len(set(judgement.mistakes) & question.mistake_codes()) > 1
        # A teacher can do nothing about a built-in mistake that loses its marks and is not named.
        must_be_named = code in exercise.text(item.lang).mistakes or exercise.folder in catalogue_folders().values()
        if judgement.credit == 1 or (must_be_named and not is_named):
            key = "check.mistake-accepted" if judgement.credit == 1 else "check.mistake-unnamed"
            report.faults.append(Notice(key, where=where, code=code, text=text, answer=answer))
        elif is_named:
            told.add(code)
    return told


def _check_function(report: ExerciseCheck, item: Item, question: Function) -> set[str]:
    """The model's own source is run as a notebook would hold it: with NumPy and the earlier functions only."""
    cases = functions.cases(item, "check")
    earlier = [q.source for q in item.part.model.questions.values() if isinstance(q, Function) and q is not question]
    for code, source in [("", question.source), *question.wrong_answers(item.part.solution, item.words)]:
        namespace: dict[str, Any] = {"np": np}
        exec("\n\n".join([*earlier, source]), namespace)
        try:
            returns = [Returned(namespace[question.function_name](*copy.deepcopy(c.call.arguments))) for c in cases]
        except NameError as error:
            report.faults.append(Notice("check.undefined", name=question.name, error=str(error)))
            break
        judgement = functions.mark_returns(item, cases, returns)
        if code not in judgement.reasons if code else not judgement.credit:
            key = "check.mistake-uncaught" if code else "check.solution-fails"
            report.faults.append(Notice(key, name=question.name, code=code))
    return set(question.mistakes)


def _spread(name: str, parts: list[Part]) -> str:
    asked = [(part.model.questions[name], part.solution) for part in parts]
    question = asked[0][0]
    if isinstance(question, Choice):
        counts = Counter(q.right(solution) for q, solution in asked if isinstance(q, Choice))
        shares = [Notice("check.share", name=key, share=count / len(parts)) for key, count in counts.most_common()]
        return Notice("check.shares", shares=shares)
    if not isinstance(question, Numeric):
        count = len({q.answer(s, Words("en")) for q, s in asked})
        return Notice("check.same") if count == 1 else Notice("check.different", count=count)
    written = [q.written(solution) for q, solution in asked if isinstance(q, Numeric)]
    low, high = (
        Written(round_digits(to_decimal(end.value), 3), None, end.unit)
        for end in (min(written, key=lambda w: w.value), max(written, key=lambda w: w.value))
    )
    return Notice("check.range", low=low, high=high, count=len(set(written)))
